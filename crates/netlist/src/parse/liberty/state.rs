//! The `ff` and `latch` groups of a Liberty cell.

use circ2lp_source::Result;
use hashbrown::{HashMap, HashSet};

use super::bus::Position;
use super::function::Logic;
use super::pins::{Pin, too_many_pins};
use super::syntax::Group;
use super::table::TableLatch;
use crate::cells::{Control, Storage};
use crate::limits::MAX_CELL_PINS;
use crate::model::Operator::{And, Or};
use crate::model::{Net, Term};

/// The attributes that give the two variables while clear and preset are both active.
const BOTH_ACTIVE: [&str; 2] = ["clear_preset_var1", "clear_preset_var2"];

/// One bit of a group.
struct State<'g, 'a> {
    group: &'g Group<'a>,
    position: Position,
    /// Its first variable.
    net: Net,
    /// Its second variable, if that is not always the negation.
    inverse: Option<Net>,
}

/// The values of the two variables while clear and preset are both active, as far as they are `L` or `H`.
fn when_both(group: &Group<'_>) -> [Option<bool>; 2] {
    let value = |name| group.get(name).filter(|&value| value == "L" || value == "H").map(|value| value == "H");
    let has_both = group.get("clear").is_some() && group.get("preset").is_some();
    BOTH_ACTIVE.map(|name| value(name).filter(|_| has_both))
}

impl<'a> Logic<'a> {
    /// Adds a latch for each bit of each group. Gives their nets: a pin that only shows a state is that state itself.
    pub fn add_state(&mut self, cell: &Group<'a>, pins: &[Pin<'_, 'a>]) -> Result<HashSet<Net>> {
        let mut readers: HashMap<&str, Vec<&Pin<'_, '_>>> = HashMap::new();
        for pin in pins {
            if let Some(function) = pin.function() {
                readers.entry(function.trim_matches(['(', ')', ' '])).or_default().push(pin);
            }
        }
        let mut states = Vec::new();
        for group in cell.groups.iter().filter(|group| matches!(group.kind, "ff" | "latch" | "ff_bank" | "latch_bank"))
        {
            let Some(&variable) = group.arguments.first() else {
                return Err(self.file.error(group.kind, format!("this `{}` names no variable", group.kind)).into());
            };
            let bits = group.arguments.get(2).and_then(|bits| bits.parse::<usize>().ok()).unwrap_or(1).max(1);
            if bits > MAX_CELL_PINS - states.len() {
                return Err(too_many_pins(self.file, group.kind));
            }
            let (place, mut signals) = (self.file.place(variable), [Vec::new(), Vec::new()]);
            let shown = self.showing(readers.get(variable).map_or(&[], Vec::as_slice), bits);
            for (member, shown) in shown.into_iter().enumerate() {
                let net = match shown {
                    Some(net) => net,
                    None if bits == 1 => self.model.fresh_net(variable, place),
                    None => self.model.fresh_net(&format!("{variable}[{member}]"), place),
                };
                let [first, second] = when_both(group);
                let inverse = (second == Some(first.unwrap_or(false))).then(|| self.model.unnamed_net(place));
                signals[0].push(Term::from(net));
                signals[1].push(inverse.map_or(!Term::from(net), Term::from));
                states.push(State { group, position: Position::within(member, bits), net, inverse });
            }
            self.signals.extend(group.arguments.iter().map(|&name| name.to_owned()).zip(signals));
        }
        let mut nets: HashSet<Net> = states.iter().map(|state| state.net).collect();
        for latch in cell.groups.iter().filter_map(TableLatch::of) {
            let net = self.table_state(latch.node, readers.get(latch.node).map_or(&[], Vec::as_slice), pins)?;
            latch.store(net, self)?;
            nets.insert(net);
        }
        for state in &states {
            self.store(state)?;
        }
        Ok(nets)
    }

    /// For each bit of a variable, the first of the pins whose function is that variable to show it.
    fn showing(&self, readers: &[&Pin<'_, '_>], bits: usize) -> Vec<Option<Net>> {
        let mut shown = vec![None; bits];
        for pin in readers.iter().rev() {
            let position = pin.position();
            let member = if bits == 1 { Some(position.whole.index) } else { position.in_operand(bits, false) };
            if let Some(net) = member.and_then(|member| shown.get_mut(member)) {
                *net = self.model.find(&pin.name);
            }
        }
        shown
    }

    /// The net for the node of a `statetable`, which is often also the name of an internal pin.
    fn table_state(&mut self, node: &str, readers: &[&Pin<'_, '_>], pins: &[Pin<'_, 'a>]) -> Result<Net> {
        if let Some(map) = pins.iter().find_map(|pin| pin.get("input_map")) {
            return Err(self.file.error(map, "`input_map` is not supported").into());
        }
        let net = self.showing(readers, 1)[0].unwrap_or_else(|| self.model.fresh_net(node, self.file.place(node)));
        self.signals.entry_ref(node).or_insert_with(|| vec![net.into()]);
        Ok(net)
    }

    fn attribute(&mut self, state: &State<'_, 'a>, name: &str) -> Result<Option<Term>> {
        let Some(text) = state.group.get(name) else { return Ok(None) };
        let term = self.function(text, state.position)?;
        Ok(Some(Term::Signal(self.model.signal(term))))
    }

    fn store(&mut self, state: &State<'_, 'a>) -> Result<()> {
        let (group, place) = (state.group, self.file.place(state.group.kind));
        for name in ["clocked_on_also", "enable_also"] {
            if let Some(value) = group.get(name) {
                return Err(self.file.error(value, format!("a second clock, by `{name}`, is not supported")).into());
            }
        }
        if group.get("clear").is_some() && group.get("preset").is_some() {
            for name in BOTH_ACTIVE {
                if let Some(value) = group.get(name).filter(|&value| !matches!(value, "L" | "H" | "X")) {
                    return Err(self.file.error(value, format!("`{name} : {value}` is not supported")).into());
                }
            }
        }
        let mut storage = Storage { output: state.net, clock: None, data: None, controls: Vec::new(), initial: None };
        let is_latch = group.kind.starts_with("latch");
        let names = if is_latch { ["enable", "data_in"] } else { ["clocked_on", "next_state"] };
        match (self.attribute(state, names[0])?, self.attribute(state, names[1])?) {
            (Some(when), Some(data)) if is_latch => storage.controls.push(Control::Load { when, data }),
            (Some(clock), data @ Some(_)) => {
                let clock = self.model.signal(clock);
                (storage.clock, storage.data) = (Some((clock.node(), !clock.is_negated())), data);
            }
            (None, None) if group.get("clear").or(group.get("preset")).is_some() => {}
            _ => {
                let message = format!("this `{}` needs both `{}` and `{}`", group.kind, names[0], names[1]);
                return Err(self.file.error(group.kind, message).into());
            }
        }
        let (clear, preset) = (self.attribute(state, "clear")?, self.attribute(state, "preset")?);
        let winner = when_both(group)[0].unwrap_or(false);
        for value in [!winner, winner] {
            storage.controls.extend(if value { preset } else { clear }.map(|when| Control::Force { when, value }));
        }
        storage.add_to(&mut self.model, place);
        if let (Some(inverse), Some(clear), Some(preset)) = (state.inverse, clear, preset) {
            let (both, negated) = (self.model.join(And, clear, preset), !Term::from(state.net));
            let value = if winner { self.model.join(Or, negated, both) } else { self.model.join(And, negated, !both) };
            self.model.define(inverse, value, place);
        }
        Ok(())
    }
}
