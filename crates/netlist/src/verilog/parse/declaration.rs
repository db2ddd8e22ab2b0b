//! Ports, nets, variables and parameters.

use super::lexer::Kind;
use super::{Parser, literal};
use crate::cells::Direction;
use crate::files::Place;
use crate::verilog::fault::{Fault, Outcome};
use crate::verilog::syntax::{
    Assignment, Base, DataType, Declaration, Definition, HeaderPort, Initial, Meaning, Name, Operation, Shape, Storage,
};

pub fn direction(word: &str) -> Option<Direction> {
    match word {
        "input" => Some(Direction::Input),
        "output" => Some(Direction::Output),
        "inout" => Some(Direction::Inout),
        _ => None,
    }
}

impl Parser<'_> {
    /// All between a module's name and its first item.
    pub(super) fn header(&mut self) -> Outcome<()> {
        while self.word() == "import" {
            self.imports()?;
        }
        if self.take(b'#')? {
            self.expect(b'(')?;
            if !self.take(b')')? {
                self.parameters(b')')?;
            }
        }
        if self.take(b'(')? && !self.take(b')')? {
            if direction(self.word()).is_some() { self.header_ports()? } else { self.listed_ports()? }
        }
        self.expect(b';')
    }

    fn header_ports(&mut self) -> Outcome<()> {
        for (name, place) in self.declared_ports()? {
            let nets = Some(self.leaf(Operation::Name(name), place));
            self.module.ports.push(HeaderPort { name: Some(name), nets, place });
        }
        Ok(())
    }

    /// Ports or arguments with their types, up to the `)`. Each takes what it leaves out from the one before.
    pub(super) fn declared_ports(&mut self) -> Outcome<Vec<(Name, Place)>> {
        let (mut ports, mut shape) = (Vec::new(), Shape { direction: Some(Direction::Input), ..Shape::default() });
        loop {
            self.refuse_interface_port()?;
            let is_typed = self.is_at(b'[') || matches!(self.word(), "wire" | "var" | "signed") || self.is_at_type()?;
            if is_typed || direction(self.word()).is_some() {
                let own = self.shape()?;
                shape = Shape { direction: own.direction.or(shape.direction), ..own };
            }
            ports.push(self.declared_name(shape)?);
            if !self.list_goes_on(b')')? || self.take(b')')? {
                return Ok(ports);
            }
        }
    }

    fn refuse_interface_port(&mut self) -> Outcome<()> {
        if self.word() == "ref" && self.peek(1)?.kind == Kind::Word {
            return Err(Fault::unsupported(self.token.place, "`ref`"));
        }
        if self.is_system_verilog && self.is_at_name() && self.peek(1)?.kind == Kind::Sign(b'.') {
            return Err(Fault::unsupported(self.token.place, "a port that is an interface"));
        }
        Ok(())
    }

    fn listed_ports(&mut self) -> Outcome<()> {
        loop {
            self.refuse_interface_port()?;
            let is_named = self.take(b'.')?;
            let port = self.connection(is_named)?;
            let sole_name = match port.value.map(|nets| self.module.nodes_of(nets)) {
                Some([only]) => only.operation.name().filter(|&name| only.operation == Operation::Name(name)),
                _ => None,
            };
            self.module.ports.push(HeaderPort { name: port.name.or(sole_name), nets: port.value, place: port.place });
            if !self.list_goes_on(b')')? {
                return Ok(());
            }
        }
    }

    /// Reads a declaration of the kinds that any scope may hold, if one is next.
    pub(super) fn take_declaration(&mut self) -> Outcome<bool> {
        match self.word() {
            "parameter" | "localparam" | "specparam" => self.parameters(b';')?,
            "typedef" => self.typedef()?,
            "import" => self.imports()?,
            _ => {
                if !self.is_at_variable()? {
                    return Ok(false);
                }
                self.declaration()?;
            }
        }
        Ok(true)
    }

    /// A declaration of ports, nets or variables, up to its `;`.
    pub(super) fn declaration(&mut self) -> Outcome<()> {
        let initial = literal::init_attribute(self.tokens.gap_before(self.token));
        let initial = initial.map(|literal| {
            let operation = self.literal_operation(literal);
            self.leaf(operation, self.token.place)
        });
        let shape = self.shape()?;
        loop {
            let (name, place) = self.declared_name(shape)?;
            if let Some(value) = initial {
                let assignment = Assignment { target: self.leaf(Operation::Name(name), place), value };
                self.block.initials.push(Initial::Attribute(assignment));
            }
            if !self.list_goes_on(b';')? {
                return Ok(());
            }
        }
    }

    /// Reads all that comes before the names of a declaration.
    fn shape(&mut self) -> Outcome<Shape> {
        let direction = direction(self.word());
        if direction.is_some() {
            self.advance()?;
        }
        let (mut storage, mut signed, mut is_weak) = (None, None, false);
        loop {
            match self.word() {
                "wire" | "tri" | "uwire" => storage = Some(Storage::Wire),
                "supply0" => storage = Some(Storage::Supply(false)),
                "supply1" => storage = Some(Storage::Supply(true)),
                word @ ("tri0" | "tri1") => storage = Some(Storage::Pulled(word == "tri1")),
                "trireg" => {
                    self.note_switch_level();
                    storage = Some(Storage::Charge);
                }
                "signed" => signed = Some(true),
                "unsigned" | "vectored" | "scalared" => {}
                word @ ("var" | "static" | "const" | "automatic") => {
                    let said = if word == "automatic" { Storage::Automatic } else { Storage::Variable };
                    if !matches!(self.peek(1)?.kind, Kind::Word | Kind::Escaped | Kind::Sign(b'[')) {
                        break;
                    }
                    storage = storage.or(Some(said));
                }
                "wand" | "wor" | "triand" | "trior" => {
                    return Err(self.refusal().unwrap_or_else(|| self.expected("a name")));
                }
                _ if self.is_at(b'(') => {
                    self.advance()?;
                    is_weak = self.strength()?;
                    continue;
                }
                _ => break,
            }
            self.advance()?;
        }
        let storage = storage.unwrap_or(if self.is_at_type()? { Storage::Variable } else { Storage::Wire });
        let mut data_type = self.optional_type()?;
        data_type.signed = data_type.signed.or(signed);
        self.skip_delay()?;
        Ok(Shape { direction, storage, data_type, is_weak })
    }

    /// One name of a declaration, with its dimensions and its value if it has them.
    #[inline]
    fn declared_name(&mut self, mut shape: Shape) -> Outcome<(Name, Place)> {
        let (name, place) = self.name("a name")?;
        if self.is_at(b'[') {
            shape.data_type = self.dimensions(shape.data_type, false)?;
        }
        self.declare(name, shape, place);
        if let Storage::Pulled(value) = shape.storage {
            let net = self.leaf(Operation::Name(name), place);
            self.block.pulls.push((net, value));
        }
        if self.take(b'=')? {
            let assignment = Assignment { target: self.leaf(Operation::Name(name), place), value: self.expression()? };
            match shape {
                Shape { direction: Some(Direction::Input), .. } => self.block.defaults.push(assignment),
                Shape { storage: Storage::Variable | Storage::Automatic, .. } => {
                    self.block.initials.push(Initial::Value(assignment));
                }
                _ => self.add_assignment(assignment, shape.is_weak),
            }
        }
        Ok((name, place))
    }

    #[inline]
    pub(super) fn declare(&mut self, name: Name, shape: Shape, place: Place) {
        if self.module.shapes.last() != Some(&shape) {
            self.module.shapes.push(shape);
        }
        self.block.declarations.push(Declaration { name, place, shape: self.module.shapes.len() as u32 - 1 });
    }

    /// A list of parameters, up to its `ending`.
    fn parameters(&mut self, ending: u8) -> Outcome<()> {
        let (mut is_local, mut is_type, mut common) = (false, false, DataType::default());
        loop {
            if matches!(self.word(), "parameter" | "localparam" | "specparam") {
                (is_local, is_type, common) = (self.word() != "parameter", false, DataType::default());
                self.advance()?;
            }
            if self.word() == "type" && self.peek(1)?.kind == Kind::Word {
                (is_type, self.has_types) = (true, true);
                self.advance()?;
            } else {
                let is_typed = self.is_at_type()?;
                let written = self.optional_type()?;
                if is_typed || written != DataType::default() {
                    (is_type, common) = (false, written);
                }
            }
            let (name, place) = self.name("a parameter's name")?;
            let meaning = if is_type {
                self.expect(b'=')?;
                Meaning::Type(self.data_type()?)
            } else {
                if common.base == Base::Implicit && self.is_at(b'[') {
                    return Err(Fault::unsupported(place, "an array of parameters without a type"));
                }
                let data_type = self.dimensions(common, false)?;
                let value = if self.take(b'=')? { Some(self.expression()?) } else { None };
                Meaning::Parameter { is_local, data_type, value }
            };
            self.block.definitions.push(Definition { name, place, meaning });
            if !self.list_goes_on(ending)? || ending == b')' && self.take(ending)? {
                return Ok(());
            }
        }
    }

    pub(super) fn is_at_strength(&self) -> bool {
        let level = self.word().strip_suffix(['0', '1']);
        matches!(level, Some("supply" | "strong" | "pull" | "weak" | "highz"))
    }

    /// Passes over `strong0, weak1)`. With one driver on at a time, it only matters whether that is too weak to
    /// overcome a pull, which this tells.
    pub(super) fn strength(&mut self) -> Outcome<bool> {
        let mut is_weak = false;
        loop {
            if self.word().starts_with("highz") {
                return Err(Fault::new(self.token.place, format!("the strength `{}` is tri-state logic", self.word())));
            }
            if !self.is_at_strength() {
                return Err(self.expected("a drive strength"));
            }
            is_weak |= self.word().starts_with("pull") || self.word().starts_with("weak");
            self.advance()?;
            if !self.list_goes_on(b')')? {
                return Ok(is_weak);
            }
        }
    }
}
