//! The heads of loops.

use super::Parser;
use super::lexer::Kind;
use crate::files::Place;
use crate::verilog::Outcome;
use crate::verilog::syntax::{
    Action, Base, DataType, Expression, IntegerType, Loop, Operation, Rounds, Sequence, Shape, StatementId, Storage,
};

/// All that comes before the statement that is repeated.
#[derive(Default)]
pub struct LoopHead {
    /// Declares and sets the loop's variables.
    start: Sequence,
    /// Of loops within each other, the outermost first.
    rounds: Vec<Rounds>,
}

impl LoopHead {
    /// For a statement that runs once, after another.
    pub fn after(first: StatementId) -> Self {
        Self { start: Sequence { statements: vec![first], ..Sequence::default() }, rounds: Vec::new() }
    }
}

impl Parser<'_> {
    pub(super) fn loop_head(&mut self) -> Outcome<Option<LoopHead>> {
        let read: fn(&mut Self, &mut LoopHead) -> Outcome<()> = match self.word() {
            "for" => Self::for_head,
            "foreach" => Self::foreach_head,
            "while" => |parser, head| {
                head.rounds.push(Rounds::While { condition: Some(parser.condition()?), steps: Vec::new() });
                Ok(())
            },
            "repeat" => |parser, head| parser.condition().map(|count| head.rounds.push(Rounds::Repeat(count))),
            "forever" => |_, head| {
                head.rounds.push(Rounds::While { condition: None, steps: Vec::new() });
                Ok(())
            },
            _ => return Ok(None),
        };
        self.advance()?;
        let mut head = LoopHead::default();
        let (block, ()) = self.nested(|parser| read(parser, &mut head))?;
        head.start.block = (!block.declarations.is_empty()).then(|| block.into());
        Ok(Some(head))
    }

    fn for_head(&mut self, head: &mut LoopHead) -> Outcome<()> {
        self.expect(b'(')?;
        let mut declared = None;
        let mut goes_on = !self.take(b';')?;
        while goes_on {
            if self.is_at_type()? {
                declared = Some(self.data_type()?);
            }
            if let (Some(data_type), true) = (declared, self.is_at_name()) {
                let name = self.intern(self.token);
                self.declare(name, automatic(data_type), self.token.place);
            }
            head.start.statements.push(self.assignment_statement()?);
            goes_on = self.list_goes_on(b';')?;
        }
        let condition = if self.is_at(b';') { None } else { Some(self.expression()?) };
        self.expect(b';')?;
        let mut steps = Vec::new();
        goes_on = !self.take(b')')?;
        while goes_on {
            steps.push(self.assignment_statement()?);
            goes_on = self.list_goes_on(b')')?;
        }
        head.rounds.push(Rounds::While { condition, steps });
        Ok(())
    }

    fn assignment_statement(&mut self) -> Outcome<StatementId> {
        let (place, assignment) = (self.token.place, self.blocking_assignment()?);
        Ok(self.add_statement(Action::Assign { assignment, is_blocking: true }, place))
    }

    fn foreach_head(&mut self, head: &mut LoopHead) -> Outcome<()> {
        self.expect(b'(')?;
        let (name, place) = self.name("an array")?;
        let mut array: Expression = self.leaf(Operation::Name(name), place);
        while self.take(b'.')? {
            let (member, _) = self.name("a name")?;
            array.end = self.leaf(Operation::Member(member), place).end;
        }
        self.expect(b'[')?;
        for dimension in 0.. {
            if self.token.kind != Kind::Sign(b',') {
                let (name, place) = self.name("a name for the index")?;
                self.declare(name, automatic(DataType { base: Base::Integer(IntegerType::INT), signed: None }), place);
                head.rounds.push(Rounds::Each { array, dimension, index: self.leaf(Operation::Name(name), place) });
            }
            if !self.list_goes_on(b']')? {
                break;
            }
        }
        self.expect(b')')
    }

    pub(super) fn close_loop(&mut self, head: LoopHead, mut body: StatementId, place: Place) -> Action {
        let LoopHead { mut start, rounds } = head;
        for (depth, rounds) in rounds.into_iter().enumerate().rev() {
            body = self.add_statement(Action::Loop(Box::new(Loop { rounds, body, is_inner: depth > 0 })), place);
        }
        start.statements.push(body);
        Action::Sequence(Box::new(start))
    }
}

fn automatic(data_type: DataType) -> Shape {
    Shape { storage: Storage::Automatic, data_type, ..Shape::default() }
}
