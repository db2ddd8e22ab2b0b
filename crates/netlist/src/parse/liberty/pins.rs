//! The pins of a Liberty cell, and its model.

use circ2lp_names::NameTable;
use circ2lp_source::{Result, listed};
use hashbrown::HashMap;

use super::Header;
use super::bus::{BRACKETS, Bit, BusTypes, Position, bus_type, indexed, selection};
use super::function::Logic;
use super::power::cell_type;
use super::syntax::{Group, arguments};
use super::table::TableLatch;
use crate::ReadOptions;
use crate::cells::{Cell, Direction, Port, describe, is_power_pin, settle_loops};
use crate::files::File;
use crate::limits::MAX_CELL_PINS;
use crate::model::{Model, Term};

/// A lone pin, or one of a bus or a bundle.
pub struct Pin<'g, 'a> {
    pub name: String,
    /// The groups that describe it, the most general first, each with the pin's place among those that it describes.
    groups: Vec<(&'g Group<'a>, Bit)>,
    /// Whether it may show the node of a `statetable` that can be read.
    has_table: bool,
}

impl<'a> Pin<'_, 'a> {
    pub fn get(&self, attribute: &str) -> Option<&'a str> {
        self.groups.iter().rev().find_map(|(group, _)| group.get(attribute))
    }

    pub fn function(&self) -> Option<&'a str> {
        self.get("function").or_else(|| self.get("state_function")).or_else(|| self.table_node())
    }

    /// The node of the `statetable` that it shows. With an `input_map`, it has a copy of the table to itself.
    fn table_node(&self) -> Option<&'a str> {
        self.get("internal_node").filter(|_| self.has_table && self.get("input_map").is_none())
    }

    /// Where it stands, for the operands of its function.
    pub fn position(&self) -> Position {
        let giving = |attribute| self.groups.iter().rfind(|(group, _)| group.get(attribute).is_some());
        let whole = self.groups[0].1;
        let slice = giving("function").or_else(|| giving("state_function")).map_or(whole, |&(_, bit)| bit);
        Position { whole, slice }
    }

    /// `None` for an internal pin.
    fn direction(&self) -> Option<Direction> {
        match (self.get("direction"), self.function()) {
            (Some("internal"), _) => None,
            (Some("output"), _) | (Some("inout") | None, Some(_)) => Some(Direction::Output),
            (Some("inout"), None) if is_power_pin(&self.name) => Some(Direction::Idle),
            _ => Some(Direction::Input),
        }
    }

    pub fn is_input(&self) -> bool {
        self.direction() == Some(Direction::Input)
    }

    /// Some text to point at.
    fn fragment(&self) -> &'a str {
        self.groups[0].0.kind
    }
}

pub fn cell<'a>(file: &'a File, group: &Group<'a>, header: &'a Header, options: &ReadOptions) -> Result<Cell> {
    let mut model = Model::new(NameTable::default(), options.max_gates);
    group.arguments[0].clone_into(&mut model.name);
    let style = group.get("bus_naming_style").or(header.bus_naming_style.as_deref()).unwrap_or(BRACKETS);
    let has_table = group.groups.iter().any(|inner| TableLatch::of(inner).is_some());
    let mut logic = Logic::new(file, model, style, group.groups.iter().any(|inner| inner.kind == "statetable"));
    let (mut pins, mut ports) = (Vec::new(), Vec::new());
    for inner in group.groups.iter().filter(|inner| matches!(inner.kind, "pin" | "bus" | "bundle")) {
        for &name in &inner.arguments {
            let names = member_names(file, group, inner, name, &header.bus_types)?;
            let width = names.len();
            // Stored certificates have the rows of a box for an output that has only an `internal_node`.
            let has_table = has_table && (!options.cut_boxes || inner.get("direction") == Some("internal"));
            let member = |(index, name)| Pin { name, groups: vec![(inner, Bit { index, width })], has_table };
            let mut members: Vec<Pin<'_, 'a>> = names.into_iter().enumerate().map(member).collect();
            add_inner_pins(&mut members, inner, name, &logic)?;
            if pins.len() + members.len() > MAX_CELL_PINS {
                return Err(too_many_pins(file, name));
            }
            declare(&mut logic, inner.kind, name, &members, &mut ports);
            pins.extend(members);
        }
    }
    for supply in group.groups.iter().filter(|inner| inner.kind == "pg_pin") {
        let is_ground = supply.get("pg_type").is_some_and(|kind| kind.contains("ground") || kind.contains("pwell"));
        for &name in &supply.arguments {
            logic.signals.insert(name.to_owned(), vec![Term::constant(!is_ground)]);
            ports.push(Port { name: name.to_owned(), direction: Direction::Idle, signed: false, bits: Vec::new() });
        }
    }
    let outcome = define(&mut logic, group, &pins);
    let is_black_box = outcome.is_err() && options.cut_boxes && pins.iter().any(lacks_function);
    if !is_black_box {
        outcome?;
        settle_loops(&mut logic.model);
        let of = cell_type(&logic, group, &pins, &header.power);
        describe(&mut logic.model, of);
    }
    Ok(Cell { model: logic.model, ports, is_ordered: true, defaults: Vec::new(), is_black_box })
}

fn lacks_function(pin: &Pin<'_, '_>) -> bool {
    pin.direction() == Some(Direction::Output) && pin.function().is_none()
}

pub fn too_many_pins(file: &File, at: &str) -> circ2lp_source::Error {
    file.error(at, format!("it passes the limit of {MAX_CELL_PINS} pins")).kind(circ2lp_source::ErrorKind::Limit).into()
}

/// The pins that one name of a `pin`, `bus` or `bundle` group stands for, from the left.
fn member_names<'a>(
    file: &File,
    cell: &Group<'a>,
    group: &Group<'a>,
    name: &'a str,
    bus_types: &BusTypes,
) -> Result<Vec<String>> {
    Ok(match group.kind {
        "bundle" => arguments(group.get("members").unwrap_or("")).into_iter().map(str::to_owned).collect(),
        "bus" => {
            let wanted = group.get("bus_type").unwrap_or("");
            let own = cell.groups.iter().filter(|inner| inner.kind == "type").filter_map(bus_type);
            let ends = own.filter(|(known, _)| known == wanted).map(|(_, ends)| ends).next();
            let ends = ends.or(bus_types.get(wanted).copied());
            let ends =
                ends.ok_or_else(|| file.error(name, format!("bus `{name}` has no `bus_type` that is defined")))?;
            indexed(name, ends).ok_or_else(|| too_many_pins(file, name))?
        }
        _ => vec![name.to_owned()],
    })
}

/// Adds the `pin` groups inside a bus or a bundle to the members that they name.
fn add_inner_pins<'g, 'a>(pins: &mut [Pin<'g, 'a>], group: &'g Group<'a>, name: &str, logic: &Logic<'_>) -> Result<()> {
    let positions: HashMap<String, usize> = pins.iter().map(|pin| pin.name.clone()).zip(0..).collect();
    let mut described = 0;
    for inner in group.groups.iter().filter(|inner| inner.kind == "pin") {
        let differs = |attribute| inner.get(attribute).is_some_and(|value| Some(value) != group.get(attribute));
        let bears_on_logic = ["function", "state_function", "three_state", "direction"].into_iter().any(differs);
        for &written in &inner.arguments {
            let names = match selection(name, written, logic.style).filter(|_| group.kind == "bus") {
                Some(names) => names,
                None if written == name => pins.iter().map(|pin| pin.name.clone()).collect(),
                None => vec![written.to_owned()],
            };
            described += names.len();
            if described > 2 * MAX_CELL_PINS {
                return Err(too_many_pins(logic.file, written));
            }
            for (index, member) in names.iter().enumerate() {
                match positions.get(member) {
                    Some(&position) => pins[position].groups.push((inner, Bit { index, width: names.len() })),
                    None if bears_on_logic => {
                        let error =
                            logic.file.error(written, format!("`{member}` is no pin of {} `{name}`", group.kind));
                        let known = listed(pins.iter().map(|pin| pin.name.as_str()));
                        return Err(error.help(format!("its pins are {known}")).into());
                    }
                    None => {}
                }
            }
        }
    }
    Ok(())
}

fn declare<'a>(logic: &mut Logic<'a>, kind: &str, name: &'a str, members: &[Pin<'_, '_>], ports: &mut Vec<Port>) {
    let (place, mut whole, mut is_open) = (logic.file.place(name), Vec::new(), false);
    for pin in members {
        if pin.direction().is_none() && pin.function().is_none() {
            continue;
        }
        let net = logic.model.net(&pin.name, place);
        whole.push(net.into());
        logic.signals.insert(pin.name.clone(), vec![net.into()]);
        let Some(direction) = pin.direction() else { continue };
        match direction {
            Direction::Output => logic.model.outputs.push(net),
            Direction::Input => logic.model.add_input(net, place),
            _ => drop(logic.signals.remove(&pin.name)),
        }
        if !std::mem::replace(&mut is_open, kind == "bus") {
            let name = if kind == "bus" { name } else { &pin.name }.to_owned();
            ports.push(Port { name, direction, signed: false, bits: Vec::new() });
        }
        if let Some(port) = ports.last_mut() {
            port.bits.insert(0, net);
        }
    }
    if kind == "bus" {
        logic.buses.push(name);
    }
    if kind != "pin" && !whole.is_empty() {
        logic.signals.insert(name.to_owned(), whole);
    }
}

fn define<'a>(logic: &mut Logic<'a>, group: &Group<'a>, pins: &[Pin<'_, 'a>]) -> Result<()> {
    let file = logic.file;
    for pin in pins {
        if let Some(condition) = pin.get("three_state").filter(|_| pin.direction() == Some(Direction::Output)) {
            return Err(file
                .error(condition, format!("pin `{}` is tri-state logic, by `three_state`", pin.name))
                .into());
        }
        if lacks_function(pin) {
            let error = file.error(pin.fragment(), format!("output `{}` has no `function`", pin.name));
            return Err(error
                .help("`--cut-boxes` makes its outputs inputs of the circuit, and its inputs outputs")
                .into());
        }
    }
    let states = logic.add_state(group, pins)?;
    for pin in pins.iter().filter(|pin| matches!(pin.direction(), None | Some(Direction::Output))) {
        let Some(function) = pin.function() else { continue };
        let net = logic.model.net(&pin.name, file.place(function));
        if !states.contains(&net) {
            let value = logic.function(function, pin.position())?;
            logic.model.define(net, value, file.place(function));
        }
    }
    Ok(())
}
