//! Choosing and repeating generate blocks. All are declared before any is lowered, so each can name the others' nets.

use std::sync::LazyLock;

use circ2lp_circuit::Lit;

use super::Scope;
use super::names::{Binding, Entity, Frame, FrameId, Kind};
use crate::cells::Constant;
use crate::files::Place;
use crate::limits::MAX_GENERATED;
use crate::verilog::syntax::{Block, Branch, Case, Construct, Expression, Generate, Name};
use crate::verilog::{Fault, Outcome};

static NO_BLOCK: LazyLock<Block> = LazyLock::new(Block::default);

impl<'a> Scope<'a> {
    /// Adds the frames that the current one generates to `frames`.
    pub(super) fn expand(&mut self, frames: &mut Vec<FrameId>) -> Outcome<()> {
        for (position, generate) in self.frames[self.frame].block.generates.iter().enumerate() {
            self.generate(generate, position + 1, frames)?;
        }
        Ok(())
    }

    /// `number` counts the constructs of a scope, and names a block that has no label.
    fn generate(&mut self, generate: &'a Generate, number: usize, frames: &mut Vec<FrameId>) -> Outcome<()> {
        let place = generate.place;
        let chosen = match &generate.construct {
            Construct::Block(branch) => Some(branch),
            Construct::If(branches) => self.first_that_holds(branches)?,
            Construct::Case(case) => self.matching_arm(case, place)?,
            Construct::For { .. } => return self.generate_loop(generate, number, frames),
        };
        let Some(branch) = chosen else { return Ok(()) };
        if branch.is_direct {
            return self.generate(&branch.block.generates[0], number, frames);
        }
        let frame = self.generated_block(branch, &self.block_name(branch, number), frames, place)?;
        if let Some(label) = self.label(branch, number) {
            self.bind_new(
                self.frame,
                label,
                Entity { kind: Kind::Block, first: frame as u32, ..Entity::default() },
                place,
            )?;
        }
        self.complete(frame)?;
        self.within(frame, |scope| scope.expand(frames))
    }

    /// The name that leads into a block. That of one without a label matters only if the module uses it.
    fn label(&self, branch: &Branch, number: usize) -> Option<Name> {
        branch.label.or_else(|| {
            let name = Name(self.module.names.find(&self.block_name(branch, number))? as u32);
            (self.entity_in(self.frame, name).kind == Kind::Undeclared).then_some(name)
        })
    }

    fn block_name(&self, branch: &Branch, number: usize) -> String {
        branch.label.map_or_else(|| format!("genblk{number}"), |label| self.module.text(label).to_owned())
    }

    fn generated_block(
        &mut self,
        branch: &'a Branch,
        name: &str,
        frames: &mut Vec<FrameId>,
        place: Place,
    ) -> Outcome<FrameId> {
        if frames.len() > MAX_GENERATED {
            return Err(Fault::limit(
                place,
                format!("with this, the module passes the limit of {MAX_GENERATED} generated blocks"),
            ));
        }
        let mut frame: Frame<'a> = self.inner_frame(&branch.block, name);
        frame.is_structural = true;
        let frame = self.open(frame, place)?;
        frames.push(frame);
        Ok(frame)
    }

    fn holds(&mut self, condition: Expression) -> Outcome<bool> {
        let value = self.constant(condition, None)?;
        value.truth().ok_or_else(|| Fault::new(self.module.place_of(condition), "this condition is x or z"))
    }

    fn first_that_holds(&mut self, branches: &'a [(Option<Expression>, Branch)]) -> Outcome<Option<&'a Branch>> {
        for (condition, branch) in branches {
            if condition.map_or(Ok(true), |condition| self.holds(condition))? {
                return Ok(Some(branch));
            }
        }
        Ok(None)
    }

    fn matching_arm(&mut self, case: &'a Case<Branch>, place: Place) -> Outcome<Option<&'a Branch>> {
        for (hit, (_, branch)) in self.choice(case)?.hits.into_iter().zip(&case.arms) {
            match hit {
                Lit::TRUE => return Ok(Some(branch)),
                Lit::FALSE => {}
                _ => return Err(Fault::new(place, "a `case` outside procedural code must choose by constants")),
            }
        }
        Ok(case.default.as_ref())
    }

    fn generate_loop(&mut self, generate: &'a Generate, number: usize, frames: &mut Vec<FrameId>) -> Outcome<()> {
        let (Construct::For { variable, first, condition, next, body }, place) = (&generate.construct, generate.place)
        else {
            return Ok(());
        };
        let label = self.label(body, number);
        if let Some(label) = label {
            self.bind_new(self.frame, label, Entity { kind: Kind::Blocks, ..Entity::default() }, place)?;
        }
        // The variable lives in a frame of its own, and each copy of the body has its value as a parameter.
        let head = self.open(self.inner_frame(&NO_BLOCK, ""), place)?;
        let (name, mut index, mut seen) =
            (self.block_name(body, number), self.integer(*first)?, hashbrown::HashSet::new());
        loop {
            self.set_genvar(head, *variable, index, place)?;
            if !self.within(head, |scope| scope.holds(*condition))? {
                return Ok(());
            }
            if !seen.insert(index) {
                return Err(Fault::new(place, format!("this loop never ends: it comes back to {index}")));
            }
            let frame = self.generated_block(body, &format!("{name}[{index}]"), frames, place)?;
            self.generated.extend(label.map(|label| ((self.frame, label, index), frame)));
            self.set_genvar(frame, *variable, index, place)?;
            self.complete(frame)?;
            self.within(frame, |scope| scope.expand(frames))?;
            index = self.within(head, |scope| scope.integer(*next))?;
        }
    }

    fn set_genvar(&mut self, frame: FrameId, name: Name, value: i32, place: Place) -> Outcome<Binding> {
        let ty = self.types.vector(32, true);
        self.within(frame, |scope| scope.bind_constant(name, ty, Constant::of_integer(value.into()).bits, place))
    }

    /// The frame of a generate block, or of one copy in a loop.
    pub(super) fn generated_frame(&self, block: Binding, index: Option<i32>, place: Place) -> Outcome<FrameId> {
        let name = self.module.text(block.name);
        match (block.entity.kind, index) {
            (Kind::Block, None) => Ok(block.entity.first as usize),
            (Kind::Blocks, None) => Err(Fault::new(place, format!("`{name}` is a loop, and needs an index"))),
            (_, index) => {
                let found = index.and_then(|index| self.generated.get(&(block.frame as usize, block.name, index)));
                let missing = || Fault::new(place, format!("there is no block `{name}[{}]`", index.unwrap_or(0)));
                found.copied().ok_or_else(missing)
            }
        }
    }
}
