//! Copying every instance into the top model.

use circ2lp_circuit::{Gate, Lit};
use circ2lp_source::{Context, Diagnostic, Result, listed};
use fixedbitset::FixedBitSet;
use hashbrown::HashMap;

use super::link;
use crate::ReadOptions;
use crate::files::{Files, Place};
use crate::model::{Definition, Design, Driver, Instance, Model, Net, Register, Symbol};

/// A longer path of instances is dropped from names, which would otherwise grow with the depth.
const LONGEST_PATH: usize = 120;

/// One model without instances. A net `n` inside the first `adder` is called `adder_0.n`.
pub fn flatten(
    mut design: Design,
    top: usize,
    files: &Files,
    options: &ReadOptions,
    context: &Context,
) -> Result<Model> {
    let instance_count = link::check(&design, top, files, options)?;
    let empty = design.definitions[top].model.successor();
    let flat = std::mem::replace(&mut design.definitions[top].model, empty);
    if instance_count == 0 {
        remark_on_asynchronous(&flat, context);
        return Ok(flat);
    }
    let ports = design.definitions.iter().map(|definition| Ports::of(&definition.model)).collect();
    let nets = (0..flat.net_count()).map(|index| Net::new(index).lit()).collect();
    let root = Scope::new(&design.definitions[top], nets, String::new());
    let mut flattener = Flattener { design: &design, files, ports, flat, placed: 0, passed_on: Vec::new() };
    flattener.expand(root, instance_count, context)?;
    flattener.pass_on();
    if !flattener.flat.annotations.cells.is_empty() {
        flattener.flat.annotations.cells.without_data.clone_from(&design.cells_without_data);
    }
    remark_on_asynchronous(&flattener.flat, context);
    Ok(flattener.flat)
}

fn remark_on_asynchronous(flat: &Model, context: &Context) {
    let is_asynchronous = |register: &&Register| register.state != register.output;
    if flat.registers.iter().any(|register| is_asynchronous(&register)) {
        let names = listed(flat.registers.iter().filter(is_asynchronous).map(|register| flat.name_of(register.output)));
        context.remark(Diagnostic::note(format!(
            "an asynchronous set, reset or load is taken to last a whole cycle, for {names}"
        )));
    }
}

struct Ports {
    inputs: FixedBitSet,
    outputs: FixedBitSet,
}

impl Ports {
    fn of(model: &Model) -> Self {
        let set = |nets: &[Net]| nets.iter().map(|net| net.index()).collect();
        // A declared clock may be bound like an input.
        let clocks = model.clocks.iter().copied().filter(|&net| *model.driver(net) == Driver::Missing);
        Self {
            inputs: set(&model.inputs.iter().copied().chain(clocks).collect::<Vec<_>>()),
            outputs: set(&model.outputs),
        }
    }
}

/// A model that is copied, but whose own instances are not all yet.
struct Scope<'a> {
    instances: std::slice::Iter<'a, Instance>,
    /// What each of its nets is in the flat model.
    nets: Vec<Lit>,
    path: String,
    uses: HashMap<Symbol, usize>,
}

impl<'a> Scope<'a> {
    fn new(definition: &'a Definition, nets: Vec<Lit>, path: String) -> Self {
        Self { instances: definition.instances.iter(), nets, path, uses: HashMap::new() }
    }

    /// What has no name of its own goes by that of its instance.
    fn full_name(&self, name: &str) -> String {
        match (name, self.path.strip_suffix('.')) {
            ("", Some(instance)) => instance.to_owned(),
            _ => [&self.path, name].concat(),
        }
    }

    fn net(&self, net: Net) -> Net {
        self.nets[net.index()].node()
    }
}

struct Flattener<'a> {
    design: &'a Design,
    files: &'a Files,
    ports: Vec<Ports>,
    flat: Model,
    placed: usize,
    /// Pairs of nets that a port joins, with no sign of which one drives the other.
    passed_on: Vec<([Net; 2], Place)>,
}

impl<'a> Flattener<'a> {
    fn expand(&mut self, root: Scope<'a>, instance_count: usize, context: &Context) -> Result<()> {
        let progress = context.progress("flattening", instance_count as u64);
        let mut scopes = vec![root];
        while let Some(scope) = scopes.last_mut() {
            match scope.instances.next() {
                Some(instance) => {
                    let inner = self.place(instance, scope)?;
                    scopes.push(inner);
                    progress.advance(1)?;
                }
                None => drop(scopes.pop()),
            }
        }
        Ok(())
    }

    /// Drives the undriven net of each pair from the other, also along chains of pairs.
    fn pass_on(&mut self) {
        let mut pairs_of: HashMap<Net, Vec<usize>> = HashMap::new();
        for (position, (nets, _)) in self.passed_on.iter().enumerate() {
            for &net in nets.iter() {
                pairs_of.entry(net).or_default().push(position);
            }
        }
        let nets = self.passed_on.iter().flat_map(|&(nets, _)| nets);
        let mut driven: Vec<Net> = nets.filter(|&net| *self.flat.driver(net) != Driver::Missing).collect();
        let mut done = FixedBitSet::with_capacity(self.passed_on.len());
        while let Some(from) = driven.pop() {
            for position in pairs_of.remove(&from).into_iter().flatten().filter(|&position| !done.put(position)) {
                let (nets, place) = self.passed_on[position];
                if let Some(to) = nets.into_iter().find(|&net| net != from) {
                    self.flat.drive(to, Driver::Alias(from.lit()), place);
                    driven.push(to);
                }
            }
        }
    }

    fn path(&mut self, instance: &Instance, outer: &mut Scope<'_>) -> String {
        let earlier_uses = outer.uses.entry(instance.of).or_default();
        let model = self.design.text(instance.of);
        let mut path = match instance.name {
            Some(name) => format!("{}{}.", outer.path, self.design.text(name)),
            None => format!("{}{model}_{earlier_uses}.", outer.path),
        };
        if path.len() > LONGEST_PATH {
            path = format!("{}_{}.", &model[..model.floor_char_boundary(LONGEST_PATH / 2)], self.placed);
        }
        *earlier_uses += 1;
        self.placed += 1;
        path
    }

    fn place(&mut self, instance: &Instance, outer: &mut Scope<'_>) -> Result<Scope<'a>> {
        let target = instance.target;
        let definition = &self.design.definitions[target];
        let model = &definition.model;
        let mut bound = self.bind(instance, target, outer)?;
        if definition.is_black_box {
            return Ok(Scope { instances: [].iter(), ..Scope::new(definition, Vec::new(), String::new()) });
        }
        let path = self.path(instance, outer);
        for &(pin, value) in &definition.defaults {
            bound[pin.index()].get_or_insert_with(|| {
                let net = self.flat.unnamed_net(instance.place);
                self.flat.drive(net, Driver::Alias(Lit::constant(value)), instance.place);
                (net, instance.place)
            });
        }
        bound[0] = Some((Net::CONSTANT, instance.place));
        let mut places = Vec::with_capacity(bound.len());
        let nets = bound.into_iter().enumerate().map(|(index, bound)| {
            let (net, is_port) = (Net::new(index), self.ports[target].inputs.contains(index));
            let place = if is_port { instance.place } else { model.place(net) };
            let (net, place) = bound.unwrap_or_else(|| match model.name_of(net) {
                "" => (self.flat.unnamed_net(place), place),
                name => (self.flat.fresh_net(&[&path, name].concat(), place), place),
            });
            places.push(place);
            net.lit()
        });
        let inner = Scope::new(definition, nets.collect(), path);
        self.copy(model, instance, &inner, outer, &places);
        Ok(inner)
    }

    /// The outer net and the pin's place for each port that is connected. Cuts a black box.
    fn bind(&mut self, instance: &Instance, target: usize, outer: &Scope<'_>) -> Result<Vec<Option<(Net, Place)>>> {
        let (definition, ports) = (&self.design.definitions[target], &self.ports[target]);
        let model = &definition.model;
        let mut bound = vec![None; model.net_count()];
        for pin in &instance.pins {
            let name = self.design.text(pin.port);
            let is_port = |net: &Net| ports.inputs.contains(net.index()) || ports.outputs.contains(net.index());
            let port = model.find(name).filter(is_port).ok_or_else(|| {
                let known = || model.inputs.iter().chain(&model.outputs).map(|&net| model.name_of(net));
                let error = self.files.error(pin.place, format!("`{}` has no port `{name}`", model.name));
                error.suggest(name, known()).help(format!("its ports are {}", listed(known())))
            })?;
            let (net, is_input) = (outer.net(pin.net), ports.inputs.contains(port.index()));
            match bound[port.index()] {
                None => bound[port.index()] = Some((net, pin.place)),
                // A port that is both an input and an output is bound once as each.
                Some((first, _)) if ports.outputs.contains(port.index()) && !definition.is_black_box => {
                    self.passed_on.push(([first, net], pin.place));
                }
                Some(_) => return Err(self.files.error(pin.place, format!("port `{name}` is connected twice")).into()),
            }
            if definition.is_black_box {
                if is_input { self.flat.outputs.push(net) } else { self.flat.add_input(net, pin.place) }
            }
        }
        Ok(bound)
    }

    fn copy(&mut self, model: &Model, instance: &Instance, inner: &Scope<'_>, outer: &Scope<'_>, places: &[Place]) {
        let image = |lit: Lit| lit.through(&inner.nets);
        let first_drivers = model.definitions.iter().map(|&net| (net, *model.driver(net), places[net.index()]));
        for (net, driver, place) in first_drivers.chain(model.wiring.further_drivers.iter().copied()) {
            let driver = match driver {
                Driver::Gate(gate) => Driver::Gate(Gate { fanins: gate.fanins.map(image), ..gate }),
                Driver::Alias(lit) => Driver::Alias(image(lit)),
                other => other,
            };
            self.flat.drive(inner.net(net), driver, place);
        }
        let pulls = model.wiring.pulls.iter().map(|&(net, value, place)| (inner.net(net), value, place));
        self.flat.wiring.pulls.extend(pulls);
        self.flat.wiring.weak.extend(model.wiring.weak.iter().map(|&net| inner.net(net)));
        self.flat.wiring.compared_with_z.extend(model.wiring.compared_with_z.iter().map(|&net| inner.net(net)));
        let stand_ins = model.wiring.stand_ins.iter().map(|&(net, stand_in)| (inner.net(net), inner.net(stand_in)));
        self.flat.wiring.stand_ins.extend(stand_ins);
        for register in &model.registers {
            let copy = Register {
                state: inner.net(register.state),
                next: image(register.next),
                output: inner.net(register.output),
                initial: instance.initial.or(register.initial),
                trigger: register.trigger,
                clock: instance.clock.map(|net| outer.net(net)).or(register.clock.map(|net| inner.net(net))),
            };
            self.flat.add_register(copy, places[register.state.index()]);
            self.flat.clocks.extend(register.clock.map(|net| inner.net(net)).filter(|_| instance.clock.is_some()));
        }
        self.flat.clocks.extend(model.clocks.iter().map(|&net| inner.net(net)));
        self.flat.annotations.append(&model.annotations, |name| inner.full_name(name), image);
    }
}
