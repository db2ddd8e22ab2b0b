//! Statements that hold no others: assignments, calls, jumps and system tasks.

use super::Parser;
use super::lexer::Kind;
use crate::files::Place;
use crate::verilog::fault::{Fault, Outcome};
use crate::verilog::syntax::{Action, Assignment, Binary, Exit, Expression, Message, Operation};

/// Whether a system task only tells something to whoever runs a simulation.
fn only_displays(task: &str) -> bool {
    const STEMS: [&str; 14] = [
        "$display",
        "$write",
        "$strobe",
        "$monitor",
        "$fdisplay",
        "$fwrite",
        "$fstrobe",
        "$fmonitor",
        "$dump",
        "$fflush",
        "$fclose",
        "$timeformat",
        "$printtimescale",
        "$sdf_annotate",
    ];
    task == "$info" || STEMS.iter().any(|stem| task.starts_with(stem))
}

impl Parser<'_> {
    pub(super) fn simple_statement(&mut self) -> Outcome<Action> {
        let place = self.token.place;
        if self.take(b';')? {
            return Ok(Action::Nothing);
        }
        if self.is_at_ending() || matches!(self.word(), "always" | "initial") {
            return Err(self.expected("a statement"));
        }
        let action = match self.token.kind {
            Kind::System => self.system_task(place)?,
            _ => match self.jump()? {
                Some(jump) => jump,
                None => self.assignment_or_call(place)?,
            },
        };
        self.expect(b';')?;
        Ok(action)
    }

    /// Passes over a wait for a delay, an event or a condition, and says why it cannot be read.
    pub(super) fn timing_control(&mut self) -> Outcome<Option<Fault>> {
        let place = self.token.place;
        let what = if self.is_at(b'#') {
            self.skip_delay()?;
            "a statement that waits for a delay"
        } else if self.take(b'@')? {
            self.skip_operand()?;
            "a statement that waits for an event"
        } else if self.take_word("wait")? {
            self.skip_operand()?;
            "`wait`"
        } else {
            return Ok(None);
        };
        Ok(Some(Fault::unsupported(place, what)))
    }

    fn jump(&mut self) -> Outcome<Option<Action>> {
        let after = self.peek(1)?.kind;
        let is_assigned = matches!(after, Kind::Sign(b'=' | b'[') | Kind::Binary(Binary::LessOrEqual));
        let exit = match self.word() {
            _ if is_assigned => return Ok(None),
            "break" => Exit::Loop,
            "continue" => Exit::Round,
            "disable" => {
                self.advance()?;
                return Ok(Some(Action::Leave(Exit::Named(self.name("the name of a block")?.0))));
            }
            "return" => {
                self.advance()?;
                return Ok(Some(Action::Return(if self.is_at(b';') { None } else { Some(self.expression()?) })));
            }
            "assign" | "deassign" | "force" | "release" => {
                let fault = Fault::unsupported(self.token.place, &format!("`{}` in procedural code", self.word()));
                self.skip_to_semicolon()?;
                return Ok(Some(Action::Refused(fault)));
            }
            _ => return self.refusal().map_or(Ok(None), Err),
        };
        self.advance()?;
        Ok(Some(Action::Leave(exit)))
    }

    /// Gives the first string on the way.
    fn skip_to_semicolon(&mut self) -> Outcome<String> {
        let mut text = None;
        while !self.is_at(b';') {
            if self.token.kind == Kind::End || self.is_at_ending() {
                return Err(self.expected("`;`"));
            }
            if self.token.kind == Kind::Text && text.is_none() {
                text = Some(self.tokens.text(self.token).to_owned());
            }
            self.advance()?;
        }
        Ok(text.unwrap_or_default())
    }

    fn system_task(&mut self, place: Place) -> Outcome<Action> {
        let task = self.tokens.text(self.token).to_owned();
        if matches!(&*task, "$readmemh" | "$readmemb") {
            self.advance()?;
            self.expect(b'(')?;
            let mut arguments = vec![self.expression()?];
            while self.list_goes_on(b')')? {
                arguments.push(self.expression()?);
            }
            let bits_per_digit = if task == "$readmemh" { 4 } else { 1 };
            return Ok(Action::ReadMemory { bits_per_digit, arguments: arguments.into() });
        }
        let text = self.skip_to_semicolon()?;
        Ok(match &*task {
            "$error" | "$fatal" | "$warning" | "$finish" | "$stop" => Action::Message(Box::new(Message { task, text })),
            _ if only_displays(&task) => Action::Nothing,
            _ => Action::Refused(Fault::unsupported(place, &format!("the system task `{task}`"))),
        })
    }

    fn assignment_or_call(&mut self, place: Place) -> Outcome<Action> {
        if self.is_at_increment()? {
            return Ok(Action::Assign { assignment: self.blocking_assignment()?, is_blocking: true });
        }
        if self.token.kind == Kind::Binary(Binary::Subtract) {
            return Err(Fault::unsupported(place, "triggering an event"));
        }
        if self.is_at_variable()? {
            return Err(Fault::new(place, "a declaration must come before the statements of its block"));
        }
        let target = self.target()?;
        let root = self.module.nodes[target.end as usize - 1].operation;
        if self.is_at(b';') && matches!(root, Operation::Call(..) | Operation::Name(_)) {
            if let Operation::Name(task) = root {
                self.module.nodes[target.start as usize].operation = Operation::Call(task, 0);
            }
            return Ok(Action::Call(target));
        }
        if self.token.kind != Kind::Binary(Binary::LessOrEqual) {
            return Ok(Action::Assign { assignment: self.assignment_to(target)?, is_blocking: true });
        }
        self.advance()?;
        self.skip_delay()?;
        Ok(Action::Assign { assignment: Assignment { target, value: self.expression()? }, is_blocking: false })
    }

    /// `a = b`, `a += b`, `a++` or `++a`.
    pub(super) fn blocking_assignment(&mut self) -> Outcome<Assignment> {
        let increment = self.increment()?;
        let target = self.target()?;
        match increment {
            Some(operation) => self.updated(target, operation, true),
            None => self.assignment_to(target),
        }
    }

    fn increment(&mut self) -> Outcome<Option<Operation>> {
        let (true, Kind::Binary(operator)) = (self.is_at_increment()?, self.token.kind) else { return Ok(None) };
        self.advance()?;
        self.advance()?;
        Ok(Some(Operation::Binary(operator)))
    }

    fn assignment_to(&mut self, target: Expression) -> Outcome<Assignment> {
        use Binary::{Add, Divide, Multiply, Remainder, ShiftLeft, ShiftRight, ShiftRightSigned, Subtract};
        if self.take(b'=')? {
            self.skip_delay()?;
            return Ok(Assignment { target, value: self.expression()? });
        }
        if let Some(operation) = self.increment()? {
            return self.updated(target, operation, true);
        }
        let operation = match self.token.kind {
            Kind::Bitwise(operator) => Operation::Run(operator, 2),
            Kind::Binary(operator @ (Add | Subtract | Multiply | Divide | Remainder)) => Operation::Binary(operator),
            Kind::Binary(operator @ (ShiftLeft | ShiftRight | ShiftRightSigned)) => Operation::Binary(operator),
            _ => return Err(self.expected("`=` or `<=`")),
        };
        self.advance()?;
        self.expect(b'=')?;
        self.updated(target, operation, false)
    }

    /// `target = target operation operand`, where the operand is 1 or else is next.
    fn updated(&mut self, target: Expression, operation: Operation, is_by_one: bool) -> Outcome<Assignment> {
        let (start, place) = (self.module.nodes.len() as u32, self.module.place_of(target));
        self.copy(target);
        if is_by_one {
            self.leaf(Operation::Integer(1), place);
        } else {
            self.expression()?;
        }
        Ok(Assignment { target, value: Expression { start, end: self.leaf(operation, place).end } })
    }
}
