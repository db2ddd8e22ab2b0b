//! Gate primitives.

use super::Scope;
use crate::model::{Net, Term};
use crate::verilog::syntax::{Expression, Gate, Primitive};
use crate::verilog::{Fault, Outcome};

impl Scope<'_> {
    pub(super) fn gate(&mut self, gate: &Gate) -> Outcome<()> {
        let copies = gate.array.map(|bounds| self.range(bounds)).transpose()?.map_or(1, |range| range.width());
        let terminals = self.module.connections_in(&gate.terminals);
        self.budget.spend(copies.saturating_mul(4 * terminals.len()), gate.place)?;
        if let Primitive::Pull(value) = gate.primitive {
            return terminals.iter().filter_map(|terminal| terminal.value).try_for_each(|nets| self.pull(nets, value));
        }
        let is_buffer = matches!(gate.primitive, Primitive::Buffer { .. });
        let (outputs, inputs) = terminals.split_at(if is_buffer { terminals.len() - 1 } else { 1 });

        // Each terminal takes `copies` entries in turn.
        let mut targets = Vec::with_capacity(copies * outputs.len());
        for expression in outputs.iter().filter_map(|terminal| terminal.value) {
            self.gate_output(expression, copies, &mut targets)?;
        }
        let mut sources = Vec::with_capacity(copies * inputs.len());
        for expression in inputs.iter().filter_map(|terminal| terminal.value) {
            self.gate_input(expression, copies, &mut sources)?;
        }
        for copy in 0..copies {
            self.terms.extend(sources.iter().skip(copy).step_by(copies));
            let mut term = match gate.primitive {
                Primitive::Join { operator, negated } => self.model.tree(operator, &mut self.terms) ^ negated,
                Primitive::Buffer { negated } => self.terms[0] ^ negated,
                Primitive::TriState { negated, is_on_at } => {
                    self.model.tri_state(self.terms[1] ^ !is_on_at, self.terms[0] ^ negated, gate.place)
                }
                Primitive::Pull(_) | Primitive::Nmos => unreachable!("a pull is done, and a switch is a fault"),
            };
            self.terms.clear();
            for (&net, terminal) in targets.iter().skip(copy).step_by(copies).zip(outputs) {
                self.model.define(net, term, terminal.place);
                term = net.into();
            }
        }
        Ok(())
    }

    pub(super) fn pull(&mut self, expression: Expression, value: bool) -> Outcome<()> {
        let ((nets, _), place) = (self.targets(self.module.nodes_of(expression))?, self.module.place_of(expression));
        self.budget.spend(nets.len(), place)?;
        self.model.wiring.pulls.extend(nets.into_iter().map(|net| (net, value, place)));
        Ok(())
    }

    fn gate_output(&mut self, expression: Expression, copies: usize, targets: &mut Vec<Net>) -> Outcome<()> {
        let (nets, _) = self.targets(self.module.nodes_of(expression))?;
        if nets.len() != copies {
            return Err(self.terminal_misfit(expression, nets.len(), copies));
        }
        targets.extend(nets);
        Ok(())
    }

    fn gate_input(&mut self, expression: Expression, copies: usize, sources: &mut Vec<Term>) -> Outcome<()> {
        if let Some(term) = self.single_bit(self.module.nodes_of(expression))? {
            let term = if copies > 1 { Term::Signal(self.model.signal(term)) } else { term };
            sources.extend(std::iter::repeat_n(term, copies));
            return Ok(());
        }
        let mut tree = self.tree(self.module.nodes_of(expression))?;
        let mut bits = self.widened(&mut tree, 0)?;
        // A plain `0` or `1` has 32 bits.
        let is_plain_bit =
            tree.sizes[tree.root()].is_constant && bits[1..].iter().all(|bit| bit.as_constant() == Some(false));
        if bits.len() != copies && (bits.len() == 1 || is_plain_bit) {
            bits = vec![bits[0]; copies];
        }
        if bits.len() != copies {
            return Err(self.terminal_misfit(expression, bits.len(), copies));
        }
        self.scratch.commit(&mut self.model, &mut bits, &[], self.module.place_of(expression))?;
        sources.extend(bits.into_iter().map(Term::Signal));
        Ok(())
    }

    fn terminal_misfit(&self, expression: Expression, width: usize, copies: usize) -> Fault {
        let (width, gates) = (circ2lp_source::counted(width, "bit"), circ2lp_source::counted(copies, "gate"));
        Fault::new(self.module.place_of(expression), format!("this terminal has {width}, for {gates}"))
            .help("a gate takes one bit; an array such as `and g[3:0] (...)` takes vectors")
    }
}
