//! The ports of a module, as nets of its model.

use super::Scope;
use crate::cells::{Direction, Port, is_power_pin};
use crate::model::{Net, Term};
use crate::verilog::syntax::{Expression, HeaderPort, Operation};
use crate::verilog::{Fault, Outcome};

impl Scope<'_> {
    pub(super) fn ports(&mut self) -> Outcome<Vec<Port>> {
        let module = self.module;
        let mut is_listed = vec![false; self.entities.len()];
        let ports: Vec<Port> =
            module.ports.iter().map(|port| self.port(port, &mut is_listed)).collect::<Outcome<_>>()?;
        let mut declared =
            module.body.declarations.iter().filter(|one| module.shapes[one.shape as usize].direction.is_some());
        if let Some(stray) = declared.find(|one| !is_listed[one.name.0 as usize]) {
            let name = module.text(stray.name);
            return Err(Fault::new(stray.place, format!("`{name}` is not in the port list of `{}`", module.name)));
        }
        Ok(ports)
    }

    fn port(&mut self, header: &HeaderPort, is_listed: &mut [bool]) -> Outcome<Port> {
        let name = header.name.map_or("", |name| self.module.text(name));
        let mut port = Port { name: name.to_owned(), direction: Direction::Idle, signed: false, bits: Vec::new() };
        let Some(expression) = header.nets else { return Ok(port) };
        port.direction = self.direction(expression, is_listed)?;
        if port.direction == Direction::Inout && is_power_pin(name) && self.module.is_empty() {
            return Ok(Port { direction: Direction::Idle, ..port });
        }
        (port.bits, _) = self.targets(self.module.nodes_of(expression))?;
        let root = self.module.nodes[expression.end as usize - 1].operation;
        if let Operation::Name(inner) = root {
            port.signed = self.types[self.entities[inner.0 as usize].ty].signed;
        }
        if header.name.is_some_and(|name| root != Operation::Name(name)) && port.direction != Direction::Inout {
            for position in 0..port.bits.len() {
                let outer = if port.bits.len() == 1 { name.to_owned() } else { format!("{name}[{position}]") };
                port.bits[position] = self.outer_net(&outer, port.bits[position], port.direction, header)?;
            }
        }
        if port.bits.len() > 1 {
            self.model.vector_ports.push(name.to_owned());
        }
        for &net in &port.bits {
            match port.direction {
                Direction::Input => self.model.add_input(net, header.place),
                _ => self.model.outputs.push(net),
            }
        }
        Ok(port)
    }

    /// The net that the outside sees of `.p({a, b})`.
    fn outer_net(&mut self, name: &str, inner: Net, direction: Direction, header: &HeaderPort) -> Outcome<Net> {
        if self.model.name_of(inner) == name {
            return Ok(inner);
        }
        let outer = self.named_net(name, header.place)?;
        let (from, to) = if direction == Direction::Input { (outer, inner) } else { (inner, outer) };
        self.model.define(to, Term::from(from), header.place);
        Ok(outer)
    }

    fn direction(&self, expression: Expression, is_listed: &mut [bool]) -> Outcome<Direction> {
        let mut common = None;
        for node in self.module.nodes_of(expression) {
            let Some(name) = node.operation.name().filter(|&name| !self.is_parameter(name)) else { continue };
            let text = self.module.text(name);
            let Some(direction) = self.entities[name.0 as usize].direction else {
                let fault = Fault::new(node.place, format!("port `{text}` has no direction"));
                return Err(fault.help("declare it with `input` or `output`"));
            };
            if common.replace(direction).is_some_and(|earlier| earlier != direction) {
                return Err(Fault::new(
                    node.place,
                    format!("`{text}` has another direction than the rest of its port"),
                ));
            }
            is_listed[name.0 as usize] = true;
        }
        common.ok_or_else(|| Fault::new(self.module.place_of(expression), "a port must be made of nets"))
    }

    /// The values of inputs that an instance leaves open.
    pub(super) fn port_defaults(&mut self) -> Outcome<Vec<(Net, bool)>> {
        let mut defaults = Vec::new();
        for default in &self.module.body.defaults {
            let (nets, ty) = self.targets(self.module.nodes_of(default.target))?;
            let bits = self.constant_bits(default.value, ty)?;
            defaults.extend(nets.into_iter().zip(bits).filter_map(|(net, bit)| Some((net, bit.value()?))));
        }
        Ok(defaults)
    }

    pub(super) fn drives_a_port(&self) -> bool {
        self.entities.iter().any(|entity| entity.direction == Some(Direction::Output))
    }
}
