//! Instances of modules and cells, connected bit by bit.

use std::borrow::Cow;

use circ2lp_source::{closest, counted, listed};

use super::scratch::as_net;
use super::sizing::compares;
use super::{Budget, Linker, Scope};
use crate::cells::{Direction, Interface, Port, is_power_pin};
use crate::files::Place;
use crate::model::{Instance, Net, Pin, Symbol, Term};
use crate::verilog::syntax::{self, Binary, Connection, Name, Node, Operation, Unary};
use crate::verilog::{Fault, Outcome};

const MISFIT: &str = "this connection is not as wide as its port, so it is cut or extended";
const WIDENED: &str = "this is worked out at the width of its port, as the standard says; Icarus 11 and Yosys 0.23 \
    work it out at its own width, and lose the bits above that";

/// Whether an expression's value can depend on the width of its context.
fn follows_context(root: Operation) -> bool {
    use Binary::{BothTrue, EitherTrue};
    match root {
        Operation::Binary(operator) => !compares(operator) && !matches!(operator, BothTrue | EitherTrue),
        _ => matches!(root, Operation::Unary(Unary::Minus | Unary::Complement)),
    }
}

type Wire<'a> = (usize, Cow<'a, [Node]>, Place);

impl<'a> Scope<'a> {
    pub(super) fn instance(&mut self, instance: &syntax::Instance, catalog: &mut impl Linker) -> Outcome<()> {
        let (module, place) = (self.module, instance.place);
        let connections = module.connections_in(&instance.pins);
        let name = instance.name.map(|name| match &*self.frames[self.frame].prefix {
            "" => Cow::Borrowed(module.text(name)),
            prefix => Cow::Owned([prefix, module.text(name)].concat()),
        });
        let name = name.as_deref();
        let (of, overrides) = (catalog.design().symbol(module.text(instance.of)), self.overrides(instance, name)?);
        let Some(interface) = catalog.find(of, overrides, place)? else {
            let is_idle =
                |one: &Connection| one.value.is_none() || one.name.is_some_and(|pin| is_power_pin(module.text(pin)));
            catalog.note_unknown(of, place, !instance.has_wildcard && connections.iter().all(is_idle));
            return Ok(());
        };
        let range = instance.array.map(|bounds| self.range(bounds)).transpose()?;
        let copies = range.map_or(1, |range| range.width());
        let steps = Budget::INSTANCE + interface.ports.len() + name.map_or(0, str::len) / 4;
        self.budget.spend(copies.saturating_mul(steps), place)?;

        let mut pins = vec![Vec::new(); copies];
        for (position, value, place) in self.bindings(instance, &interface)? {
            let port = &interface.ports[position];
            self.budget.spend(copies.saturating_mul(port.bits.len()), place)?;
            let mut nets = self.connect(port, &value, copies, place)?;
            if port.direction != Direction::Input && !module.is_plain {
                self.instance_outputs.extend(&nets);
            }
            if interface.is_black_box {
                self.name_box_nets(&mut nets, name.unwrap_or(&interface.name), port, catalog, place)?;
            }
            for (pins, nets) in pins.iter_mut().zip(nets.chunks(port.bits.len()).cycle()) {
                pins.extend(port.bits.iter().zip(nets).map(|(&port, &net)| Pin { port, net, place }));
            }
        }
        if interface.is_idle {
            catalog.note_idle(of, place);
            for pins in &pins {
                interface.record_idle(name, pins, &mut self.model.annotations.cells);
            }
            return Ok(());
        }
        for (copy, pins) in pins.into_iter().enumerate() {
            let name = name.map(|name| match range {
                Some(range) => catalog.design().symbol(&format!("{name}[{}]", range.index(copy))),
                None => catalog.design().symbol(name),
            });
            let initial = self.initial_at_pins(&interface, &pins);
            let target = interface.position;
            self.instances.push(Instance {
                of,
                target,
                is_cell: false,
                name,
                pins: pins.into(),
                clock: None,
                initial,
                place,
            });
        }
        Ok(())
    }

    /// The position of each port that is connected, with its expression and the place of that.
    fn bindings(&self, instance: &syntax::Instance, interface: &Interface) -> Outcome<Vec<Wire<'a>>> {
        let (module, place) = (self.module, instance.place);
        let (mut wires, mut is_connected) =
            (Vec::with_capacity(instance.pins.len()), vec![false; interface.ports.len()]);
        for (position, connection) in module.connections_in(&instance.pins).iter().enumerate() {
            let Some(position) = self.port_position(interface, position, connection)? else { continue };
            let port = &interface.ports[position];
            if std::mem::replace(&mut is_connected[position], true) {
                return Err(Fault::new(connection.place, format!("port `{}` is connected twice", port.name)));
            }
            if let Some(value) = connection.value.filter(|_| port.direction != Direction::Idle) {
                wires.push((position, module.nodes_of(value).into(), connection.place));
            }
        }
        for (position, port) in interface.ports.iter().enumerate().filter(|_| instance.has_wildcard) {
            if is_connected[position] || port.direction == Direction::Idle {
                continue;
            }
            let name = module.names.find(&port.name).map(|position| Name(position as u32));
            let Some(name) = name.filter(|&name| self.locate(name, |_| true).is_some()) else {
                let fault = Fault::new(place, format!("`.*` finds no `{}` for the port of that name", port.name));
                return Err(fault.help(format!("declare it, or leave the port open with `.{}()`", port.name)));
            };
            wires.push((position, vec![Node { operation: Operation::Name(name), place }].into(), place));
        }
        Ok(wires)
    }

    /// `None` for a connection that says nothing.
    fn port_position(&self, interface: &Interface, position: usize, connection: &Connection) -> Outcome<Option<usize>> {
        let of = &interface.name;
        let ports = || interface.ports.iter().map(|port| port.name.as_str());
        let fault = match connection.name.map(|name| self.module.text(name)) {
            Some(name) => match interface.port_named(name) {
                Some(position) => return Ok(Some(position)),
                None if is_power_pin(name) && interface.is_cell => return Ok(None),
                None => match closest(name, ports()) {
                    Some(close) => {
                        let fault = Fault::new(connection.place, format!("`{of}` has no port `{name}`"));
                        return Err(fault.help(format!("did you mean `{close}`?")));
                    }
                    None => format!("`{of}` has no port `{name}`"),
                },
            },
            None if !interface.is_ordered => format!("the pins of `{of}` have no order, so connect them by name"),
            None if position < interface.ports.len() => return Ok(Some(position)),
            None if connection.value.is_none() => return Ok(None),
            None => format!("`{of}` has only {}", counted(interface.ports.len(), "port")),
        };
        Err(Fault::new(connection.place, fault).help(format!("its ports are {}", listed(ports()))))
    }

    /// The nets at a port: those of each copy in turn, or one set for all. An output may have fewer than the port.
    fn connect(&mut self, port: &Port<Symbol>, value: &[Node], copies: usize, place: Place) -> Outcome<Vec<Net>> {
        let width = port.bits.len();
        let is_driven = match port.direction {
            Direction::Inout => self.may_be_target(value),
            direction => direction == Direction::Output,
        };
        let (mut nets, own_width) = match is_driven {
            true => {
                let (nets, _) = self.targets(value)?;
                let own_width = nets.len();
                (nets, own_width)
            }
            false => self.sources(value, width, place)?,
        };
        if own_width == width || own_width == width * copies {
            return Ok(nets);
        }
        if copies > 1 {
            let message =
                format!("this connection has {}, not {width} or {}", counted(own_width, "bit"), width * copies);
            return Err(
                Fault::new(place, message).help("an array of instances shares a connection, or splits it evenly")
            );
        }
        let is_widened = own_width < width && value.last().is_some_and(|root| follows_context(root.operation));
        self.warn(if is_widened { WIDENED } else { MISFIT }, place);
        if port.direction == Direction::Output && nets.len() > width {
            let extension = if port.signed { nets[width - 1].into() } else { Term::constant(false) };
            for &net in &nets[width..] {
                self.model.define(net, extension, place);
            }
        }
        nets.truncate(width);
        Ok(nets)
    }

    fn may_be_target(&self, nodes: &[Node]) -> bool {
        let operations = || nodes.iter().map(|node| node.operation);
        let is_net = |operation: Operation| operation.name().is_some_and(|name| !self.is_parameter(name));
        operations()
            .next_back()
            .is_some_and(|root| is_net(root) || root.selects() || matches!(root, Operation::Concatenate(_)))
            && operations().any(is_net)
    }

    /// Nets with the value of an expression, at least `width` of them, and its own width.
    fn sources(&mut self, value: &[Node], width: usize, place: Place) -> Outcome<(Vec<Net>, usize)> {
        if width == 1
            && let Some(term) = self.single_bit(value)?
        {
            return Ok((vec![self.net_of(term, place)], 1));
        }
        let mut tree = self.tree(value)?;
        let own_width = tree.sizes[tree.root()].width;
        // A plain number has 32 bits, but is meant for a port of any width.
        let is_unsized = matches!(tree.nodes, [only] if matches!(only.operation, Operation::Integer(_)));
        let fills = matches!(tree.nodes, [only]
            if matches!(only.operation, Operation::Literal(at) if self.module.literals[at as usize].fills));
        let own_width = if fills && own_width == 1 { width } else { own_width };
        let mut bits = self.widened(&mut tree, width)?;
        if is_unsized {
            bits.truncate(width);
        }
        self.scratch.commit(&mut self.model, &mut bits, &[], place)?;
        let nets = bits.into_iter().map(|bit| self.net_of(Term::Signal(bit), place)).collect();
        Ok((nets, if is_unsized { width } else { own_width }))
    }

    pub(super) fn net_of(&mut self, term: Term, place: Place) -> Net {
        if let Term::Signal(lit) = term
            && let Some(net) = as_net(lit)
        {
            return net;
        }
        let net = self.model.unnamed_net(place);
        self.model.define(net, term, place);
        net
    }

    /// A cut box's inputs become outputs of the circuit, and those need names.
    fn name_box_nets(
        &mut self,
        nets: &mut [Net],
        instance: &str,
        port: &Port<Symbol>,
        catalog: &mut impl Linker,
        place: Place,
    ) -> Outcome<()> {
        for (net, &bit) in nets.iter_mut().zip(port.bits.iter().cycle()) {
            if self.model.name_of(*net).is_empty() {
                let named = self.named_net(&format!("{instance}.{}", catalog.design().text(bit)), place)?;
                self.model.define(named, (*net).into(), place);
                *net = named;
            }
        }
        Ok(())
    }
}
