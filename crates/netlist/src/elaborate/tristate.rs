//! Nets that may be z: buses with several drivers, pulled nets, and an `inout` that is released.
//!
//! Each signal that a z reaches gets two that are 0 or 1: whether it floats, and its value while it does not. A bus
//! becomes plain gates if no two drivers can be on at once. What may still float after that is left as it is.

use circ2lp_circuit::Lit;
use circ2lp_source::{Context, Diagnostic, Result};
use fixedbitset::FixedBitSet;
use hashbrown::{HashMap, HashSet};

use super::enables::Logic;
use super::order::{cycle_error, sort};
use crate::Undriven;
use crate::files::{Files, Place};
use crate::model::{Driver, Model, Net, Unknown, Wiring};

/// A signal that may be z.
#[derive(Clone, Copy)]
struct Level {
    floats: Lit,
    /// It means nothing while the signal floats.
    value: Lit,
}

pub fn resolve(model: &mut Model, files: &Files, choice: Option<Undriven>, context: &Context) -> Result<()> {
    let compared = std::mem::take(&mut model.wiring.compared_with_z);
    resolve_levels(model, &compared, files, choice, context)?;
    check_none_floats(model, &compared, files)
}

/// Every signal is 0 or 1 in the end, so code cannot ask whether a net is z.
fn check_none_floats(model: &Model, compared: &[Net], files: &Files) -> Result<()> {
    if compared.is_empty() {
        return Ok(());
    }
    let Some(z) = first_z(model, compared.iter().copied()) else { return Ok(()) };
    let error = files.error(model.place(z), "this `z` reaches a comparison with `z`, which is not supported");
    Err(error.help("test the drivers' enables instead").into())
}

fn first_z(model: &Model, roots: impl Iterator<Item = Net>) -> Option<Net> {
    model.cone(roots).ones().map(Net::new).find(|&net| model.driver(net).is_z())
}

/// The nets that are `compared` with z matter, as the model's results do.
fn resolve_levels(
    model: &mut Model,
    compared: &[Net],
    files: &Files,
    choice: Option<Undriven>,
    context: &Context,
) -> Result<()> {
    let is_wired = !model.wiring.further_drivers.is_empty() || !model.wiring.pulls.is_empty();
    let has_z = model.has_z();
    if !has_z {
        model.check_drivers(files)?;
    }
    let z_matters = || first_z(model, model.results().chain(compared.iter().copied())).is_some();
    // Without a bus or a pull, a user who has said what a z is means every z.
    if !(is_wired || has_z && choice.is_none() && z_matters()) {
        model.remove_stand_ins();
        return Ok(());
    }
    let Wiring { further_drivers, pulls, weak, inouts, .. } = std::mem::take(&mut model.wiring);
    let mut further: HashMap<Net, Vec<(Driver, Place)>> = HashMap::new();
    for (net, driver, place) in further_drivers {
        further.entry(net).or_default().push((driver, place));
    }
    let order = sorted(model, &further, files)?;
    let mut resolver = Resolver {
        pulls: pull_of_each(model, &pulls, &weak, files)?,
        inouts: inouts.into_iter().collect(),
        first_new: model.net_count(),
        logic: Logic::new(model),
        files,
        levels: HashMap::new(),
        has_changed: false,
    };
    for (count, net) in order.into_iter().enumerate() {
        let further = further.remove(&net).unwrap_or_default();
        if count % 1024 == 0 || !further.is_empty() {
            context.check()?;
        }
        resolver.net(net, &further)?;
    }
    resolver.drop_spare_gates();
    model.check_size(&model.name)
}

/// All nets, each after those that any of its drivers reads.
fn sorted(model: &Model, further: &HashMap<Net, Vec<(Driver, Place)>>, files: &Files) -> Result<Vec<Net>> {
    let fanins = |vertex: u32| {
        let net = Net::new(vertex as usize);
        let drivers = further.get(&net).into_iter().flatten().map(|(driver, _)| driver).chain([model.driver(net)]);
        drivers.flat_map(Driver::fanins).map(|lit| lit.node().index() as u32)
    };
    match sort(model.net_count(), 0..model.net_count() as u32, fanins) {
        Ok(order) => Ok(order.into_iter().map(|vertex| Net::new(vertex as usize)).collect()),
        Err(cycle) => Err(cycle_error(model, cycle, files)),
    }
}

fn pull_of_each(
    model: &Model,
    pulls: &[(Net, bool, Place)],
    weak: &[Net],
    files: &Files,
) -> Result<HashMap<Net, bool>> {
    let mut pull_of = HashMap::new();
    for &(net, value, place) in pulls {
        if pull_of.insert(net, value) == Some(!value) {
            let name = model.label(net, files);
            return Err(files.error(place, format!("net `{name}` is pulled both up and down")).into());
        }
    }
    if let Some(&net) = weak.iter().find(|&net| pull_of.contains_key(net)) {
        let message = format!("net `{}` has a pull, and a driver that is no stronger", model.label(net, files));
        return Err(files.error(model.place(net), message).help("strengths are not supported; drop the weaker").into());
    }
    Ok(pull_of)
}

/// Whether it is always on, and its value has no name but its net's: an input, a register or an x.
fn is_source(driver: Driver) -> bool {
    driver.fanins().is_empty() && !driver.is_z()
}

struct Resolver<'a> {
    logic: Logic<'a>,
    files: &'a Files,
    pulls: HashMap<Net, bool>,
    inouts: HashSet<Net>,
    /// Of the nets that may float.
    levels: HashMap<Net, Level>,
    first_new: usize,
    has_changed: bool,
}

impl Resolver<'_> {
    fn net(&mut self, net: Net, further: &[(Driver, Place)]) -> Result<()> {
        let driver = *self.logic.model.driver(net);
        let is_inout = self.inouts.contains(&net);
        // What an `inout` is while we leave it alone is for the outside to say.
        let pull = self.pulls.get(&net).copied().filter(|_| !is_inout);
        let reads_z = driver.is_z() || driver.fanins().iter().any(|lit| self.levels.contains_key(&lit.node()));
        if !reads_z && further.is_empty() {
            match (driver, pull) {
                (Driver::Missing, Some(value)) => self.redefine(net, Lit::constant(value)),
                _ => self.logic.learn(net),
            }
            return Ok(());
        }
        let mut level = self.level_of(net, driver);
        for &(other, place) in further {
            if is_source(other) {
                return Err(self.clash(net, place, false).into());
            }
            let other = self.level_of(net, other);
            let one_is_off = self.logic.or(level.floats, other.floats);
            if !self.logic.always_holds(one_is_off) {
                return Err(self.clash(net, place, level.floats != Lit::FALSE && other.floats != Lit::FALSE).into());
            }
            level = self.joined(level, other);
        }
        if is_source(driver) {
            // The others are never on.
            return Ok(());
        }
        if let Some(value) = pull {
            level = self.joined(level, Level { floats: !level.floats, value: Lit::constant(value) });
        }
        let is_worth_proving = !further.is_empty() || self.is_named(net);
        if is_inout && self.logic.always_holds(level.floats) {
            self.release(net);
        } else if pull.is_some() || is_worth_proving && self.logic.always_holds(!level.floats) {
            self.redefine(net, level.value);
        } else {
            if !further.is_empty() {
                self.leave_floating(net, level);
            }
            self.levels.insert(net, level);
        }
        Ok(())
    }

    fn is_named(&self, net: Net) -> bool {
        !self.logic.model.name_of(net).is_empty()
    }

    fn level(&self, lit: Lit) -> Level {
        match self.levels.get(&lit.node()) {
            Some(&level) => Level { value: level.value ^ lit.is_negated(), ..level },
            None => Level { floats: Lit::FALSE, value: self.logic.simplest(lit) },
        }
    }

    fn level_of(&mut self, net: Net, driver: Driver) -> Level {
        match driver {
            _ if driver.is_z() => Level { floats: Lit::TRUE, value: Lit::FALSE },
            Driver::Alias(lit) => self.level(lit),
            Driver::Gate(gate) => {
                let (fanins, is_negated) = gate.as_and();
                let level = self.product(fanins);
                Level { value: level.value ^ is_negated, ..level }
            }
            Driver::Missing | Driver::Source | Driver::Unknown(_) => Level { floats: Lit::FALSE, value: net.lit() },
        }
    }

    /// An AND floats where one side does, unless the other is 0.
    fn product(&mut self, fanins: [Lit; 2]) -> Level {
        let [a, b] = fanins.map(|fanin| self.level(fanin));
        let value = self.logic.and(a.value, b.value);
        if self.are_arms_of_a_choice(fanins) {
            return Level { floats: self.logic.or(a.floats, b.floats), value };
        }
        let [through_a, through_b] = [(a, b), (b, a)].map(|(own, other)| {
            let lets_through = self.logic.or(other.floats, other.value);
            self.logic.and(own.floats, lets_through)
        });
        Level { floats: self.logic.or(through_a, through_b), value }
    }

    /// The arms of a multiplexer never hide each other. Knowing so keeps the data out of the proofs.
    fn are_arms_of_a_choice(&self, fanins: [Lit; 2]) -> bool {
        let factors = |lit: Lit| match self.logic.model.driver(lit.node()) {
            Driver::Gate(gate) if gate.as_and().1 != lit.is_negated() => Some(gate.as_and().0),
            _ => None,
        };
        let [Some(first), Some(second)] = fanins.map(factors) else { return false };
        first.iter().any(|&select| second.contains(&!select) && !self.levels.contains_key(&select.node()))
    }

    /// Two drivers that are never on together.
    fn joined(&mut self, a: Level, b: Level) -> Level {
        let [first, second] = [a, b].map(|level| self.logic.and(!level.floats, level.value));
        Level { floats: self.logic.and(a.floats, b.floats), value: self.logic.or(first, second) }
    }

    fn redefine(&mut self, net: Net, value: Lit) {
        self.has_changed = true;
        self.logic.model.replace_driver(net, Driver::Alias(value));
        self.logic.learn(net);
    }

    /// Gives a bus one driver, which is z while all of its own are.
    fn leave_floating(&mut self, net: Net, level: Level) {
        let place = self.logic.model.place(net);
        let z = self.logic.model.unnamed_net(place);
        self.logic.model.drive(z, Driver::Unknown(Unknown::Z), place);
        let (on, off) = (self.logic.and(!level.floats, level.value), self.logic.and(level.floats, z.lit()));
        let value = self.logic.or(on, off);
        self.logic.model.replace_driver(net, Driver::Alias(value));
        self.has_changed = true;
    }

    fn release(&mut self, net: Net) {
        self.has_changed = true;
        self.logic.model.replace_driver(net, Driver::Source);
        self.logic.model.inputs.push(net);
    }

    fn clash(&self, net: Net, place: Place, both_can_be_off: bool) -> Diagnostic {
        let error = self.logic.model.driven_twice(net, place, self.files);
        if !both_can_be_off {
            return error;
        }
        error.help("the enables must show that no two drivers are on at once, for any inputs and any state")
    }

    /// Drops the gates that only served the proofs, and those that new ones stand for.
    fn drop_spare_gates(self) {
        let model = self.logic.model;
        let is_spare = |net: Net| {
            let is_replaced = self.has_changed && self.levels.contains_key(&net) && model.name_of(net).is_empty();
            net.index() >= self.first_new || is_replaced
        };
        let clocks = model.registers.iter().filter_map(|register| register.clock);
        let claims = model.annotations.properties.iter().chain(&model.annotations.constraints);
        let edges = claims.filter_map(|claim| claim.clock).map(Lit::node);
        let kept = model.nets().filter(|&net| !is_spare(net));
        let is_kept: FixedBitSet = model.cone(kept.chain(model.results()).chain(clocks).chain(edges));
        let is_input: FixedBitSet = model.inputs.iter().map(|net| net.index()).collect();
        model.definitions.retain(|net| is_kept[net.index()] && !is_input.contains(net.index()));
        model.outputs.retain(|net| !(self.inouts.contains(net) && is_input.contains(net.index())));
    }
}
