//! Scopes within a module, and finding what a name stands for.
//!
//! A parameter, a type or a net is worked out when it is first needed, so their order in the text does not matter.

use hashbrown::HashMap;

use super::types::TypeId;
use super::{Budget, Scope};
use crate::cells::Direction;
use crate::files::Place;
use crate::limits::MAX_CALL_DEPTH;
use crate::verilog::syntax::{Block, Meaning, Name};
use crate::verilog::{Fault, Outcome};

/// A position in [`Scope::frames`].
pub type FrameId = usize;

/// The module's own scope.
pub const ROOT: FrameId = 0;

#[derive(Clone, Copy, Debug, Default)]
pub struct Entity {
    pub kind: Kind,
    pub direction: Option<Direction>,
    pub ty: TypeId,
    /// Where its bits start among the scope's nets, constants or locals, or as its kind says.
    pub first: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    #[default]
    Undeclared,
    /// A wire, or a variable that keeps its value.
    Net,
    Supply(bool),
    Parameter,
    /// A variable that exists only while its function, task or block runs.
    Local,
    Type,
    Genvar,
    /// `first` is the position of its definition.
    Routine,
    Property,
    /// A generate block. `first` is its frame.
    Block,
    /// A generate loop.
    Blocks,
    /// Not yet worked out. `first` is the position of its definition or declaration.
    PendingDefinition,
    PendingDeclaration,
    BeingDefined,
}

/// An entity, with where it was found.
#[derive(Clone, Copy, Debug)]
pub struct Binding {
    pub frame: u32,
    pub name: Name,
    pub entity: Entity,
}

/// One copy of a block.
pub struct Frame<'a> {
    pub block: &'a Block,
    pub parent: Option<FrameId>,
    /// What the names of its nets and instances start with.
    pub prefix: String,
    /// Whose locals it has, as a position in [`Scope::local_counts`]. It is 0 outside functions and tasks.
    pub owner: usize,
    /// Whether it belongs to the module's structure, and not to procedural code or a package.
    pub is_structural: bool,
    names: HashMap<Name, Entity>,
}

impl<'a> Frame<'a> {
    pub fn new(block: &'a Block, parent: Option<FrameId>, prefix: String) -> Self {
        Self { block, parent, prefix, owner: 0, is_structural: false, names: HashMap::new() }
    }
}

impl<'a> Scope<'a> {
    /// Makes the frames of the module and of its packages, with nothing worked out.
    pub(super) fn open_module(&mut self) -> Outcome<()> {
        let module = self.module;
        let has_unit = matches!(module.packages.first(), Some((None, _)));
        let root = Frame { is_structural: true, ..Frame::new(&module.body, has_unit.then_some(1), String::new()) };
        self.open(root, module.place)?;
        for (name, block) in &module.packages {
            let prefix = format!("{}.", name.map_or("$unit", |name| module.text(name)));
            self.open(Frame::new(block, None, prefix), module.place)?;
        }
        Ok(())
    }

    /// A frame for a block within the current one.
    pub(super) fn inner_frame(&self, block: &'a Block, label: &str) -> Frame<'a> {
        let outer = &self.frames[self.frame];
        Frame { owner: outer.owner, ..Frame::new(block, Some(self.frame), format!("{}{label}.", outer.prefix)) }
    }

    /// Adds a frame, and makes its names known.
    pub(super) fn open(&mut self, frame: Frame<'a>, place: Place) -> Outcome<FrameId> {
        let (id, block) = (self.frames.len(), frame.block);
        // The names of an inner frame go into a table of its own.
        let per_declaration = if id == ROOT { 1 } else { 3 };
        let size = frame.prefix.len() / 4
            + 4 * block.definitions.len()
            + per_declaration * block.declarations.len()
            + block.items.len();
        self.budget.spend(Budget::FRAME + size, place)?;
        self.frames.push(frame);
        for (position, definition) in block.definitions.iter().enumerate() {
            let kind = match definition.meaning {
                Meaning::Parameter { .. } | Meaning::Type(_) => Kind::PendingDefinition,
                Meaning::Routine(_) => Kind::Routine,
                Meaning::Property(_) => Kind::Property,
                Meaning::Genvar => Kind::Genvar,
            };
            self.bind_new(
                id,
                definition.name,
                Entity { kind, first: position as u32, ..Entity::default() },
                definition.place,
            )?;
        }
        // A netlist's nets are declared in order, with nothing that could ask for one before.
        if id != ROOT || !block.definitions.is_empty() {
            for (position, declaration) in block.declarations.iter().enumerate() {
                if self.entity_in(id, declaration.name).kind == Kind::Undeclared {
                    let pending =
                        Entity { kind: Kind::PendingDeclaration, first: position as u32, ..Entity::default() };
                    self.bind(id, declaration.name, pending);
                }
            }
        }
        Ok(id)
    }

    /// Works out all that a frame defines and declares.
    pub(super) fn complete(&mut self, frame: FrameId) -> Outcome<()> {
        for definition in &self.frames[frame].block.definitions {
            self.resolve(frame, definition.name, definition.place)?;
        }
        self.within(frame, Self::declare_all)
    }

    pub(super) fn within<T>(&mut self, frame: FrameId, work: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        let outer = std::mem::replace(&mut self.frame, frame);
        let outcome = work(self);
        self.frame = outer;
        outcome
    }

    /// Does something that may recurse.
    pub(super) fn deeper<T>(&mut self, place: Place, work: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        if self.depth == MAX_CALL_DEPTH {
            let message = format!("calls and definitions are nested more than {MAX_CALL_DEPTH} deep");
            return Err(Fault::limit(place, message).help("a recursion must end by its constant arguments alone"));
        }
        self.depth += 1;
        let outcome = work(self);
        self.depth -= 1;
        outcome
    }

    #[inline]
    pub(super) fn entity_in(&self, frame: FrameId, name: Name) -> Entity {
        match frame {
            ROOT => self.entities[name.0 as usize],
            _ => self.frames[frame].names.get(&name).copied().unwrap_or_default(),
        }
    }

    #[inline]
    pub(super) fn bind(&mut self, frame: FrameId, name: Name, entity: Entity) -> Binding {
        match frame {
            ROOT => self.entities[name.0 as usize] = entity,
            _ => drop(self.frames[frame].names.insert(name, entity)),
        }
        Binding { frame: frame as u32, name, entity }
    }

    pub(super) fn bind_new(&mut self, frame: FrameId, name: Name, entity: Entity, place: Place) -> Outcome<Binding> {
        if self.entity_in(frame, name).kind != Kind::Undeclared {
            return Err(Fault::new(place, format!("`{}` is declared twice", self.module.text(name))));
        }
        Ok(self.bind(frame, name, entity))
    }

    fn package_frame(&self, package: Name) -> Option<FrameId> {
        self.module.packages.iter().position(|(name, _)| *name == Some(package)).map(|position| position + 1)
    }

    /// The nearest frame in which a name has a kind that `fits`, and the name there.
    pub(super) fn locate(&self, name: Name, fits: fn(Kind) -> bool) -> Option<(FrameId, Name)> {
        let has = |frame: FrameId, name| {
            let kind = self.entity_in(frame, name).kind;
            kind != Kind::Undeclared && fits(kind)
        };
        let mut next = Some(self.frame);
        while let Some(frame) = next {
            if has(frame, name) {
                return Some((frame, name));
            }
            for wanted in [Some(name), None] {
                let imports = self.frames[frame].block.imports.iter().filter(|import| import.name == wanted);
                let mut packages = imports.filter_map(|import| self.package_frame(import.package));
                if let Some(package) = packages.find(|&package| has(package, name)) {
                    return Some((package, name));
                }
            }
            next = self.frames[frame].parent;
        }
        let &[package, item] = self.module.qualified.get(&name)?;
        self.package_frame(package).filter(|&frame| has(frame, item)).map(|frame| (frame, item))
    }

    /// What a name means in one frame, worked out if it is not yet.
    pub(super) fn resolve(&mut self, frame: FrameId, name: Name, place: Place) -> Outcome<Binding> {
        let entity = self.entity_in(frame, name);
        let (block, position) = (self.frames[frame].block, entity.first as usize);
        match entity.kind {
            Kind::PendingDefinition | Kind::PendingDeclaration => {}
            Kind::BeingDefined => {
                return Err(Fault::new(place, format!("`{}` is defined by itself", self.module.text(name))));
            }
            _ => return Ok(Binding { frame: frame as u32, name, entity }),
        }
        self.bind(frame, name, Entity { kind: Kind::BeingDefined, ..entity });
        self.deeper(place, |scope| {
            scope.within(frame, |scope| match entity.kind {
                Kind::PendingDefinition => scope.define(&block.definitions[position]),
                _ => scope.declare_early(&block.declarations[position..]),
            })
        })
    }

    pub(super) fn lookup(&mut self, name: Name, place: Place) -> Outcome<Option<Binding>> {
        self.locate(name, |_| true).map(|(frame, name)| self.resolve(frame, name, place)).transpose()
    }

    pub(super) fn named_type(&mut self, name: Name, place: Place) -> Outcome<TypeId> {
        match self.lookup(name, place)? {
            Some(Binding { entity: Entity { kind: Kind::Type, ty, .. }, .. }) => Ok(ty),
            _ => Err(Fault::new(place, format!("`{}` is no type", self.module.text(name)))),
        }
    }

    pub(super) fn is_parameter(&self, name: Name) -> bool {
        let kind = self.locate(name, |_| true).map(|(frame, name)| self.entity_in(frame, name).kind);
        matches!(kind, Some(Kind::Parameter | Kind::PendingDefinition))
    }

    /// With the names of the blocks around it.
    pub(super) fn full_name(&self, binding: Binding) -> String {
        [&self.frames[binding.frame as usize].prefix, self.module.text(binding.name)].concat()
    }
}
