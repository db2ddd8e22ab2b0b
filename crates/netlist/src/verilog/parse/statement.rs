//! `always`, and statements that hold others, which wait on an explicit stack.

use super::Parser;
use super::lexer::Kind;
use super::loops::LoopHead;
use crate::files::Place;
use crate::verilog::fault::{Fault, Outcome};
use crate::verilog::syntax::{
    Action, Always, Binary, Body, Case, Edge, Events, Expression, Item, Label, Loop, Name, Rounds, Sequence, Statement,
    StatementId,
};

/// A statement that waits for one inside it to end.
enum Open {
    Sequence(Box<Sequence>),
    Then(Expression),
    Else(Expression, StatementId),
    Arm(Box<Case<StatementId>>, Vec<Label>),
    Loop(LoopHead),
    Do,
    /// An assertion, whose actions only report. They start at this statement.
    Report {
        check: Action,
        first: usize,
        may_have_else: bool,
    },
}

/// How far a statement is read.
enum Progress {
    Open(Open),
    Done(Action),
}

/// An assertion's actions are passed over, so they may only report.
fn refusal_in_action(Statement { action, place }: Statement) -> Option<Fault> {
    let what = match action {
        Action::Assign { .. } | Action::ReadMemory { .. } => "an assignment",
        Action::Call(_) => "a call",
        Action::Leave(_) | Action::Return(_) => "a jump",
        Action::Check(_) => "an assertion",
        Action::Refused(fault) => return Some(fault),
        _ => return None,
    };
    Some(Fault::unsupported(place, &format!("{what} in an assertion's action")))
}

impl Parser<'_> {
    pub(super) fn always(&mut self) -> Outcome<()> {
        let events = match self.word() {
            "always_comb" => Some(Events::Levels(Vec::new())),
            "always_latch" => Some(Events::Latch),
            _ => None,
        };
        let place = self.take_token()?.place;
        let events = match events {
            Some(events) => events,
            None if self.take(b'@')? => self.events(place)?,
            None => Events::Absent,
        };
        let body = self.body_of_process(!matches!(events, Events::Absent))?;
        self.block.items.push(Item::Always(Box::new(Always { events, body, place })));
        Ok(())
    }

    /// What follows `@`.
    pub(super) fn events(&mut self, place: Place) -> Outcome<Events> {
        let is_list = self.take(b'(')?;
        let (mut edges, mut levels) = (Vec::new(), Vec::new());
        if self.token.kind == Kind::Binary(Binary::Multiply) {
            self.advance()?;
        } else if !is_list {
            levels.push(self.target()?);
        } else {
            loop {
                match self.word() {
                    word @ ("posedge" | "negedge") => {
                        let rises = word == "posedge";
                        self.advance()?;
                        edges.push(Edge { signal: self.expression()?, rises });
                    }
                    _ => levels.push(self.expression()?),
                }
                if !self.take_word("or")? && !self.take(b',')? {
                    break;
                }
            }
        }
        if self.word() == "iff" {
            return Err(Fault::unsupported(self.token.place, "`iff` in a list of events"));
        }
        if is_list {
            self.expect(b')')?;
        }
        match (edges.is_empty(), levels.is_empty()) {
            (true, _) => Ok(Events::Levels(levels)),
            (false, true) => Ok(Events::Edges(edges)),
            (false, false) => Err(Fault::unsupported(place, "a block that waits for both edges and levels")),
        }
    }

    pub(super) fn add_statement(&mut self, action: Action, place: Place) -> StatementId {
        self.module.statements.push(Statement { action, place });
        self.module.statements.len() as u32 - 1
    }

    /// One statement. Where an event starts it, a delay changes nothing that counts, and `may_delay`.
    pub(super) fn body_of_process(&mut self, may_delay: bool) -> Outcome<Body> {
        let first = self.module.statements.len() as u32;
        let mut open: Vec<(Open, Place)> = Vec::new();
        loop {
            let mut place = self.token.place;
            let mut progress = self.start_statement(may_delay)?;
            loop {
                match progress {
                    Progress::Open(waiting) => break open.push((waiting, place)),
                    Progress::Done(action) => {
                        let inner = self.add_statement(action, place);
                        let Some((outer, outer_place)) = open.pop() else { return Ok(first..inner + 1) };
                        place = outer_place;
                        progress = self.continue_statement(outer, inner, place)?;
                    }
                }
            }
        }
    }

    fn start_statement(&mut self, may_delay: bool) -> Outcome<Progress> {
        if may_delay {
            self.skip_delay()?;
        }
        let mut label = None;
        let is_labelled = self.is_at_name() && self.peek(1)?.kind == Kind::Sign(b':');
        if is_labelled && self.word() != "begin" && !self.is_at_ending() {
            label = Some(self.name("a label")?.0);
            self.advance()?;
        }
        let mut is_full = false;
        if matches!(self.word(), "unique" | "unique0" | "priority")
            && self.is_before_word(&["if", "case", "casez", "casex"])?
        {
            is_full = self.word() != "unique0";
            self.advance()?;
        }
        match self.word() {
            "begin" => self.open_sequence(label),
            "if" => {
                self.advance()?;
                Ok(Progress::Open(Open::Then(self.condition()?)))
            }
            "case" | "casez" | "casex" => {
                let case = Box::new(self.case_header(is_full)?);
                self.next_arm(case)
            }
            _ => self.start_rarer_statement(label),
        }
    }

    fn start_rarer_statement(&mut self, label: Option<Name>) -> Outcome<Progress> {
        if let Some(head) = self.loop_head()? {
            return Ok(Progress::Open(Open::Loop(head)));
        }
        if self.word() == "do" && self.peek(1)?.kind == Kind::Word {
            self.advance()?;
            return Ok(Progress::Open(Open::Do));
        }
        if self.is_at_check()? {
            let check = self.check(label)?;
            let may_have_else = !self.take_word("else")?;
            if may_have_else && self.take(b';')? {
                return Ok(Progress::Done(check));
            }
            return Ok(Progress::Open(Open::Report { check, first: self.module.statements.len(), may_have_else }));
        }
        if let Some(fault) = self.timing_control()? {
            let refusal = self.add_statement(Action::Refused(fault), self.token.place);
            return Ok(Progress::Open(Open::Loop(LoopHead::after(refusal))));
        }
        self.simple_statement().map(Progress::Done)
    }

    fn open_sequence(&mut self, label: Option<Name>) -> Outcome<Progress> {
        self.advance()?;
        let label = self.label()?.or(label);
        let (block, ()) = self.nested(|parser| {
            while parser.take_declaration()? {}
            Ok(())
        })?;
        let declares = !(block.declarations.is_empty() && block.definitions.is_empty() && block.imports.is_empty());
        self.next_in_sequence(Box::new(Sequence {
            label,
            block: declares.then(|| block.into()),
            statements: Vec::new(),
        }))
    }

    fn next_in_sequence(&mut self, sequence: Box<Sequence>) -> Outcome<Progress> {
        if !self.take_word("end")? {
            return Ok(Progress::Open(Open::Sequence(sequence)));
        }
        self.label()?;
        Ok(Progress::Done(Action::Sequence(sequence)))
    }

    fn next_arm(&mut self, case: Box<Case<StatementId>>) -> Outcome<Progress> {
        if self.take_word("endcase")? {
            return Ok(Progress::Done(Action::Case(case)));
        }
        let labels = self.case_labels(&case)?;
        Ok(Progress::Open(Open::Arm(case, labels)))
    }

    /// Goes on with a statement after the `inner` one has ended.
    fn continue_statement(&mut self, outer: Open, inner: StatementId, place: Place) -> Outcome<Progress> {
        Ok(Progress::Done(match outer {
            Open::Sequence(mut sequence) => {
                sequence.statements.push(inner);
                return self.next_in_sequence(sequence);
            }
            Open::Then(condition) if self.take_word("else")? => {
                return Ok(Progress::Open(Open::Else(condition, inner)));
            }
            Open::Then(condition) => Action::If { condition, then: inner, otherwise: None },
            Open::Else(condition, then) => Action::If { condition, then, otherwise: Some(inner) },
            Open::Arm(mut case, labels) => {
                case.add(labels, inner);
                return self.next_arm(case);
            }
            Open::Loop(head) => self.close_loop(head, inner, place),
            Open::Do => {
                self.expect_word("while")?;
                let rounds = Rounds::DoWhile(self.condition()?);
                self.expect(b';')?;
                Action::Loop(Box::new(Loop { rounds, body: inner, is_inner: false }))
            }
            Open::Report { check, first, may_have_else } => {
                if may_have_else && self.take_word("else")? {
                    return Ok(Progress::Open(Open::Report { check, first, may_have_else: false }));
                }
                self.module.statements.drain(first..).find_map(refusal_in_action).map_or(check, Action::Refused)
            }
        }))
    }
}
