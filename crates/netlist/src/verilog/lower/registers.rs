//! Flip-flops, from `always` blocks.

use circ2lp_circuit::Lit;
use circ2lp_words::Gates;
use hashbrown::{HashMap, HashSet};

use super::Scope;
use crate::Trigger;
use crate::files::Place;
use crate::model::{Net, Register};
use crate::verilog::syntax::{Always, Assignment, Expression, Name, Step};
use crate::verilog::{Fault, Outcome};

/// The next value of each bit that a block has assigned so far, with a way back.
#[derive(Default)]
struct NextValues {
    values: HashMap<Net, Lit>,
    /// Each change, with the value before it.
    changes: Vec<(Net, Lit)>,
}

impl NextValues {
    fn get(&self, net: Net) -> Lit {
        self.values.get(&net).copied().unwrap_or(net.lit())
    }

    fn set(&mut self, net: Net, value: Lit) {
        self.changes.push((net, self.get(net)));
        self.values.insert(net, value);
    }

    /// Takes back the changes from `mark` on, and gives what they came to.
    fn undo(&mut self, mark: usize) -> HashMap<Net, Lit> {
        let mut results = HashMap::new();
        for (net, before) in self.changes.drain(mark..).rev() {
            let after = self.values.insert(net, before).unwrap_or(before);
            results.entry(net).or_insert(after);
        }
        results
    }
}

/// An `if` that is open.
struct Branch {
    condition: Lit,
    mark: usize,
    then: HashMap<Net, Lit>,
    is_asynchronous: bool,
}

/// What an `always` block does.
#[derive(Default)]
struct Effect {
    /// The bits in the order of their first assignment, each with its place.
    assigned: Vec<(Net, Place)>,
    next: NextValues,
    /// Each asynchronous control with the values that it forces, the strongest first.
    forced: Vec<(Lit, HashMap<Net, Lit>)>,
}

fn odd_reset(place: Place) -> Fault {
    Fault::behavioural(place, "a block with several edges that is not one chain of `if (reset) ... else ...`")
}

impl Scope<'_> {
    /// An asynchronous control acts on the output within its cycle as well as on the next state, as in a Yosys cell.
    pub(super) fn always(&mut self, always: &Always) -> Outcome<()> {
        // Each is 1 just after its edge.
        let mut edges = Vec::new();
        for &(signal, rises) in &always.edges {
            edges.push(self.value(signal, 1)?[0] ^ !rises);
        }
        let effect = self.effect(always, &mut edges)?;
        if edges.len() > 1 {
            return Err(odd_reset(always.place));
        }
        self.budget.spend(effect.assigned.len().saturating_mul(4 + effect.forced.len()), always.place)?;
        let (mut shown, mut forced_nets, mut states) = (Vec::new(), Vec::new(), Vec::new());
        for &(net, place) in &effect.assigned {
            let Some(weakest) = effect.forced.iter().rposition(|(_, values)| values.contains_key(&net)) else {
                states.push(net);
                continue;
            };
            let state = self.model.unnamed_net(place);
            let mut value = state.lit();
            for (control, values) in effect.forced[..=weakest].iter().rev() {
                let forced = values.get(&net).copied().filter(|&forced| forced != net.lit());
                value = self.scratch.mux(*control, forced.unwrap_or(state.lit()), value);
            }
            shown.push(value);
            forced_nets.push(net);
            states.push(state);
        }
        let mut signals = shown;
        signals.extend(effect.assigned.iter().map(|&(net, _)| effect.next.get(net)).chain(edges.first().copied()));
        self.scratch.commit(&mut self.model, &mut signals, &forced_nets, always.place)?;

        let edge = signals.last().copied().filter(|_| !edges.is_empty());
        let trigger = edge.map(|edge| if edge.is_negated() { Trigger::FallingEdge } else { Trigger::RisingEdge });
        let nexts = &signals[forced_nets.len()..];
        for ((&(output, place), state), &next) in effect.assigned.iter().zip(states).zip(nexts) {
            let initial = self.initials.remove(&output).and_then(|initial| initial.value);
            let clock = edge.map(Lit::node);
            self.model.add_register(Register { state, next, output, initial, trigger, clock }, place);
        }
        Ok(())
    }

    /// Runs a block's steps. Removes the `edges` that turn out to be asynchronous controls.
    fn effect(&mut self, always: &Always, edges: &mut Vec<Lit>) -> Outcome<Effect> {
        let (mut effect, mut open, mut blocking) = (Effect::default(), Vec::<Branch>::new(), HashSet::new());
        let mut may_be_control = true;
        for (position, step) in always.steps.iter().enumerate() {
            let is_in_chain = std::mem::take(&mut may_be_control) && edges.len() > 1;
            match *step {
                Step::If(condition) => {
                    self.check_unaffected(condition, &blocking)?;
                    let mut tree = self.tree(condition)?;
                    let bits = self.widened(&mut tree, 0)?;
                    let condition = self.scratch.any(&bits);
                    if is_in_chain {
                        self.budget.spend(edges.len(), always.place)?;
                        let edge = edges.iter().position(|&edge| edge == condition);
                        edges.remove(edge.ok_or_else(|| odd_reset(always.place))?);
                    }
                    let mark = effect.next.changes.len();
                    open.push(Branch { condition, mark, then: HashMap::new(), is_asynchronous: is_in_chain });
                }
                Step::Else => {
                    let branch = open.last_mut().expect("each `Else` has its `If`");
                    branch.then = effect.next.undo(branch.mark);
                    if branch.is_asynchronous {
                        effect.forced.push((branch.condition, branch.then.clone()));
                        may_be_control = true;
                    }
                }
                Step::EndIf => {
                    let branch = open.pop().expect("each `EndIf` has its `If`");
                    let is_followed = !matches!(always.steps.get(position + 1), None | Some(Step::EndIf));
                    if branch.is_asynchronous && is_followed {
                        return Err(odd_reset(always.place));
                    }
                    self.merge(branch, &mut effect.next, always.place)?;
                }
                Step::Assign { assignment, is_blocking } => {
                    self.check_unaffected(assignment.value, &blocking)?;
                    if is_blocking && !always.edges.is_empty() {
                        blocking.extend(
                            self.module.nodes_of(assignment.target).iter().filter_map(|node| node.operation.name()),
                        );
                    }
                    self.assign_next(assignment, &mut effect)?;
                }
            }
        }
        Ok(effect)
    }

    fn assign_next(&mut self, Assignment { target, value }: Assignment, effect: &mut Effect) -> Outcome<()> {
        let (place, targets) = (self.module.place_of(target), self.targets(target)?);
        self.budget.spend(4 * targets.len(), place)?;
        for (&net, value) in targets.iter().zip(self.value(value, targets.len())?) {
            if !effect.next.values.contains_key(&net) {
                effect.assigned.push((net, place));
            }
            effect.next.set(net, value);
        }
        Ok(())
    }

    fn merge(&mut self, branch: Branch, next: &mut NextValues, place: Place) -> Outcome<()> {
        let otherwise = next.undo(branch.mark);
        let mut nets: Vec<Net> = branch.then.keys().chain(otherwise.keys()).copied().collect();
        self.budget.spend(8 * nets.len(), place)?;
        nets.sort_unstable();
        nets.dedup();
        for net in nets {
            let [then, otherwise] =
                [&branch.then, &otherwise].map(|side| side.get(&net).copied().unwrap_or(next.get(net)));
            next.set(net, self.scratch.mux(branch.condition, then, otherwise));
        }
        Ok(())
    }

    /// A blocking assignment is taken as a non-blocking one, which is the same unless the block reads it back.
    fn check_unaffected(&self, expression: Expression, blocking: &HashSet<Name>) -> Outcome<()> {
        for node in self.module.nodes_of(expression) {
            if let Some(name) =
                node.operation.name().filter(|name| blocking.contains(name) && !self.is_parameter(*name))
            {
                let what = format!("reading `{}` after a blocking assignment to it", self.module.text(name));
                return Err(Fault::behavioural(node.place, &what));
            }
        }
        Ok(())
    }
}
