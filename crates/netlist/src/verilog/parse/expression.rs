//! Expressions, turned into postfix order on an explicit stack.

use super::Parser;
use super::lexer::Kind;
use crate::files::Place;
use crate::limits::{MAX_INSIDE_NODES, MAX_NESTING};
use crate::model::Operator;
use crate::verilog::fault::{Fault, Outcome};
use crate::verilog::syntax::{
    Binary, Expression, IntegerType, Name, Node, Operation, Select, Temporal, Unary, start_of_last,
};

/// What waits for an operand to end, and where it is written.
pub type Pending = (Waiting, Place);

#[derive(Clone, Copy)]
pub enum Waiting {
    /// With its precedence.
    Operation(Operation, u8),
    /// Between `?` and `:`.
    Question,
    Parenthesis,
    /// For the `)` after the last operand of this.
    Call(Operation),
    /// With the number of parts that have ended.
    Braces(u32),
    Replication,
    Brackets(Select),
    /// With the number of parts that have ended.
    Pattern(u32),
    RepeatedPattern(u32),
    Set(Set),
}

/// The braces after `inside`. Each member is compared with a copy of the `subject`.
#[derive(Clone, Copy)]
pub struct Set {
    subject: Expression,
    is_first: bool,
    /// The comparison that the operand in hand completes.
    comparison: Binary,
}

const ANY: u8 = 0;
const IMPLICATION: u8 = 1;
const DELAY: u8 = 2;
const CONDITIONAL: u8 = 3;
const UNARY: u8 = 15;

fn precedence(operator: Binary) -> u8 {
    match operator {
        Binary::EitherTrue => 4,
        Binary::BothTrue => 5,
        Binary::Xnor => bitwise_precedence(Operator::Xor),
        Binary::Equal | Binary::Unequal | Binary::Identical { .. } | Binary::Matches { .. } => 9,
        Binary::Less | Binary::LessOrEqual | Binary::Greater | Binary::GreaterOrEqual => 10,
        Binary::ShiftLeft | Binary::ShiftRight | Binary::ShiftRightSigned => 11,
        Binary::Add | Binary::Subtract => 12,
        Binary::Multiply | Binary::Divide | Binary::Remainder => 13,
        Binary::Power => 14,
    }
}

fn bitwise_precedence(operator: Operator) -> u8 {
    match operator {
        Operator::Or => 6,
        Operator::Xor => 7,
        Operator::And => 8,
    }
}

fn prefix(kind: Kind) -> Option<Waiting> {
    let unary = match kind {
        Kind::Sign(b'(') => return Some(Waiting::Parenthesis),
        Kind::Sign(b'{') => return Some(Waiting::Braces(0)),
        Kind::Sign(b'~') => Unary::Complement,
        Kind::Sign(b'!') => Unary::Not,
        Kind::Binary(Binary::Add) => Unary::Plus,
        Kind::Binary(Binary::Subtract) => Unary::Minus,
        Kind::Binary(Binary::Xnor) => Unary::Reduce { operator: Operator::Xor, negated: true },
        Kind::Bitwise(operator) => Unary::Reduce { operator, negated: false },
        Kind::Negated(operator) => Unary::Reduce { operator, negated: true },
        _ => return None,
    };
    Some(Waiting::Operation(Operation::Unary(unary), UNARY))
}

fn with_another_argument(call: Operation) -> Option<Operation> {
    match call {
        Operation::Call(name, count) => Some(Operation::Call(name, count + 1)),
        Operation::System(name, count) => Some(Operation::System(name, count + 1)),
        _ => None,
    }
}

impl Parser<'_> {
    #[inline]
    pub(super) fn expression(&mut self) -> Outcome<Expression> {
        self.read_expression(false)
    }

    /// One operand alone, so that a `<=` after it is not read as a comparison.
    #[inline]
    pub(super) fn target(&mut self) -> Outcome<Expression> {
        self.read_expression(true)
    }

    #[inline]
    pub(super) fn leaf(&mut self, operation: Operation, place: Place) -> Expression {
        let start = self.module.nodes.len() as u32;
        self.module.nodes.push(Node { operation, place });
        Expression { start, end: start + 1 }
    }

    /// `(expression)`.
    pub(super) fn condition(&mut self) -> Outcome<Expression> {
        self.expect(b'(')?;
        let condition = self.expression()?;
        self.expect(b')')?;
        Ok(condition)
    }

    /// Puts the nodes of an expression at the end again.
    pub(super) fn copy(&mut self, expression: Expression) {
        self.module.nodes.extend_from_within(expression.start as usize..expression.end as usize);
    }

    fn read_expression(&mut self, is_one_operand: bool) -> Outcome<Expression> {
        let start = self.module.nodes.len() as u32;
        self.pending.clear();
        loop {
            self.operand()?;
            if !self.wants_operand(is_one_operand)? {
                return Ok(Expression { start, end: self.module.nodes.len() as u32 });
            }
        }
    }

    /// Reads prefixes and opening signs, up to a name or a number.
    #[inline]
    fn operand(&mut self) -> Outcome<()> {
        loop {
            let place = self.token.place;
            let waiting = if self.is_at_name() {
                let (name, _) = self.name("a name")?;
                if !matches!(self.token.kind, Kind::Sign(b'(' | b'\'') | Kind::Scope) {
                    self.leaf(Operation::Name(name), place);
                    return Ok(());
                }
                self.rarer_name(name, place)?
            } else if let Some(waiting) = prefix(self.token.kind) {
                self.refuse_increment()?;
                self.advance()?;
                Some(waiting)
            } else {
                self.rarer_operand(place)?
            };
            let Some(waiting) = waiting else { return Ok(()) };
            if self.pending.len() >= MAX_NESTING {
                let fault = Fault::limit(place, format!("this expression is nested more than {MAX_NESTING} deep"));
                return Err(fault.help("give the inner parts names of their own"));
            }
            self.pending.push((waiting, place));
        }
    }

    /// SystemVerilog's `++i` must not pass as two signs.
    #[inline]
    fn refuse_increment(&mut self) -> Outcome<()> {
        if self.is_system_verilog && self.is_at_increment()? {
            return Err(Fault::unsupported(self.token.place, "`++` or `--` within an expression"));
        }
        Ok(())
    }

    /// A name that is called, cast to or qualified. `None` if the operand is complete.
    fn rarer_name(&mut self, name: Name, place: Place) -> Outcome<Option<Waiting>> {
        let name = self.qualify(name, place)?;
        if self.is_at(b'(') {
            return self.arguments(Operation::Call(name, 0), place);
        }
        let operation = match self.module.text(name) {
            word @ ("signed" | "unsigned") => {
                let cast = Unary::Cast { signed: word == "signed" };
                self.expect(b'\'')?;
                self.expect(b'(')?;
                return Ok(Some(Waiting::Call(Operation::Unary(cast))));
            }
            word => IntegerType::of_keyword(word).map_or(Operation::Name(name), Operation::Keyword),
        };
        self.leaf(operation, place);
        Ok(None)
    }

    /// `None` if the operand is complete.
    fn rarer_operand(&mut self, place: Place) -> Outcome<Option<Waiting>> {
        let operation = match self.token.kind {
            Kind::System => return self.system_call(place),
            Kind::Sign(b'\'') => {
                self.advance()?;
                self.expect(b'{')?;
                self.pending.push((Waiting::Pattern(0), place));
                return if self.is_at_key()? {
                    self.key().map(Some)
                } else {
                    Ok(self.pending.pop().map(|open| open.0))
                };
            }
            // A sequence that starts with a delay follows one that always holds.
            Kind::Sign(b'#') if self.is_in_property => Operation::Integer(1),
            Kind::Binary(Binary::ShiftLeft | Binary::ShiftRight)
                if matches!(self.pending.last(), Some((Waiting::Braces(0), _))) =>
            {
                return Err(Fault::unsupported(place, "a streaming operator"));
            }
            _ => self.number()?,
        };
        self.leaf(operation, place);
        Ok(None)
    }

    fn is_at_key(&mut self) -> Outcome<bool> {
        Ok(self.is_at_name() && self.peek(1)?.kind == Kind::Sign(b':'))
    }

    /// `name:` in a pattern.
    fn key(&mut self) -> Outcome<Waiting> {
        let is_default = self.word() == "default";
        let (name, _) = self.name("a name")?;
        self.advance()?;
        Ok(Waiting::Operation(Operation::Keyed((!is_default).then_some(name)), ANY))
    }

    fn system_call(&mut self, place: Place) -> Outcome<Option<Waiting>> {
        let token = self.take_token()?;
        let function = match self.tokens.text(token) {
            "$signed" => Unary::Cast { signed: true },
            "$unsigned" => Unary::Cast { signed: false },
            "$clog2" => Unary::CeilingLog2,
            text => {
                let is_of_type = text == "$bits";
                let name = self.intern(token);
                let waiting = self.arguments(Operation::System(name, 0), place)?;
                if let (true, Some(open), Some(keyword)) = (is_of_type, waiting, IntegerType::of_keyword(self.word())) {
                    self.pending.push((open, place));
                    self.advance()?;
                    self.leaf(Operation::Keyword(keyword), place);
                    return Ok(None);
                }
                return Ok(waiting);
            }
        };
        self.expect(b'(')?;
        Ok(Some(Waiting::Call(Operation::Unary(function))))
    }

    /// Opens the arguments of a call. Without any, the operand is complete.
    fn arguments(&mut self, call: Operation, place: Place) -> Outcome<Option<Waiting>> {
        if self.take(b'(')? && !self.take(b')')? {
            if self.is_at(b'.') {
                return Err(Fault::unsupported(self.token.place, "an argument by name"));
            }
            return Ok(with_another_argument(call).map(Waiting::Call));
        }
        self.leaf(call, place);
        Ok(None)
    }

    /// Ends the operations that bind at least this tightly.
    #[inline]
    fn reduce(&mut self, least: u8) {
        while let Some(&(Waiting::Operation(operation, precedence), place)) = self.pending.last()
            && precedence >= least
        {
            self.module.nodes.push(Node { operation, place });
            self.pending.pop();
        }
    }

    /// Reads closing signs, up to an operator or the end. Tells whether the expression goes on.
    #[inline]
    fn wants_operand(&mut self, is_one_operand: bool) -> Outcome<bool> {
        loop {
            let waiting = match self.token.kind {
                Kind::Sign(b'[' | b'.' | b'\'') => match self.suffix()? {
                    true => return Ok(true),
                    false => continue,
                },
                _ if is_one_operand && self.pending.is_empty() => return Ok(false),
                Kind::Bitwise(operator) => self.run(operator),
                Kind::Binary(operator) => {
                    self.refuse_increment()?;
                    self.reduce(precedence(operator));
                    Waiting::Operation(Operation::Binary(operator), precedence(operator))
                }
                Kind::Sign(b'?') => {
                    self.reduce(CONDITIONAL + 1);
                    Waiting::Question
                }
                Kind::Implies { is_delayed } => {
                    self.reduce(IMPLICATION + 1);
                    let temporal = Temporal { delay: is_delayed.into(), implies: true };
                    Waiting::Operation(Operation::Temporal(temporal), IMPLICATION)
                }
                Kind::Sign(b'#') if self.is_in_property => {
                    self.reduce(DELAY);
                    let temporal = Temporal { delay: self.cycle_delay()?, implies: false };
                    Waiting::Operation(Operation::Temporal(temporal), DELAY)
                }
                Kind::Word if self.word() == "inside" => return self.open_set().map(|()| true),
                _ => {
                    self.reduce(ANY);
                    let Some((open, place)) = self.pending.pop() else { return Ok(false) };
                    if self.go_on_within(open, place)? {
                        return Ok(true);
                    }
                    continue;
                }
            };
            self.pending.push((waiting, self.token.place));
            self.advance()?;
            return Ok(true);
        }
    }

    /// Takes the start of a select or a cast, or a whole `.name`. Tells whether an operand follows.
    #[inline]
    fn suffix(&mut self) -> Outcome<bool> {
        let place = self.module.nodes.last().map_or(self.token.place, |node| node.place);
        let waiting = match self.take_token()?.kind {
            Kind::Sign(b'[')
                if self.is_in_property
                    && matches!(self.token.kind, Kind::Binary(Binary::Multiply) | Kind::Sign(b'=')) =>
            {
                return Err(Fault::unsupported(self.token.place, "repetition in a sequence"));
            }
            Kind::Sign(b'[') => Waiting::Brackets(Select::Index),
            Kind::Sign(b'.') => {
                let (name, _) = self.name("a name")?;
                if self.is_at(b'(') {
                    return Err(Fault::unsupported(place, &format!("the call of `.{}`", self.module.text(name))));
                }
                self.leaf(Operation::Member(name), place);
                return Ok(false);
            }
            _ if self.is_at(b'{') => {
                self.pending.push((Waiting::Operation(Operation::Cast, UNARY), place));
                self.advance()?;
                return self.open_part(Waiting::Pattern(0), place).map(|()| true);
            }
            _ => {
                self.expect(b'(')?;
                Waiting::Call(Operation::Cast)
            }
        };
        self.pending.push((waiting, place));
        Ok(true)
    }

    /// Starts a part of a pattern.
    fn open_part(&mut self, pattern: Waiting, place: Place) -> Outcome<()> {
        self.pending.push((pattern, place));
        if self.is_at_key()? {
            let (place, key) = (self.token.place, self.key()?);
            self.pending.push((key, place));
        }
        Ok(())
    }

    fn open_set(&mut self) -> Outcome<()> {
        self.reduce(precedence(Binary::Less));
        let place = self.take_token()?.place;
        let (start, end) = (start_of_last(&self.module.nodes), self.module.nodes.len());
        if end - start > MAX_INSIDE_NODES {
            let message = format!("what stands before `inside` passes the limit of {MAX_INSIDE_NODES} parts");
            return Err(Fault::limit(place, message).help("give it a name of its own"));
        }
        self.expect(b'{')?;
        self.open_member(Expression { start: start as u32, end: end as u32 }, true, place)
    }

    fn open_member(&mut self, subject: Expression, is_first: bool, place: Place) -> Outcome<()> {
        let comparison = if self.take(b'[')? { Binary::GreaterOrEqual } else { Binary::Matches { negated: false } };
        self.pending.push((Waiting::Set(Set { subject, is_first, comparison }), place));
        Ok(())
    }

    /// Takes the sign after an operand in a set. Tells whether another operand follows.
    fn go_on_in_set(&mut self, set: Set, place: Place) -> Outcome<bool> {
        self.leaf(Operation::Binary(set.comparison), place);
        if set.comparison == Binary::GreaterOrEqual {
            self.expect(b':')?;
            self.copy(set.subject);
            self.pending.push((Waiting::Set(Set { comparison: Binary::LessOrEqual, ..set }), place));
            return Ok(true);
        }
        if set.comparison == Binary::LessOrEqual {
            self.expect(b']')?;
            self.leaf(Operation::Binary(Binary::BothTrue), place);
        }
        if !set.is_first {
            self.leaf(Operation::Binary(Binary::EitherTrue), place);
        }
        let goes_on = self.list_goes_on(b'}')?;
        if goes_on {
            self.copy(set.subject);
            self.open_member(set.subject, false, place)?;
        }
        Ok(goes_on)
    }

    /// Starts a run of one operator, or makes it longer.
    #[inline]
    fn run(&mut self, operator: Operator) -> Waiting {
        let precedence = bitwise_precedence(operator);
        self.reduce(precedence + 1);
        let mut operands = 2;
        if let Some(&(Waiting::Operation(Operation::Run(last, count), _), _)) = self.pending.last()
            && last == operator
        {
            operands = count + 1;
            self.pending.pop();
        }
        self.reduce(precedence);
        Waiting::Operation(Operation::Run(operator, operands), precedence)
    }

    /// Takes the sign after an operand within brackets of some kind. Tells whether another operand follows.
    fn go_on_within(&mut self, open: Waiting, place: Place) -> Outcome<bool> {
        let depth = self.pending.len();
        let mut wait = |waiting| self.pending.push((waiting, place));
        let mut emit = |operation| self.module.nodes.push(Node { operation, place });
        match (open, self.token.kind) {
            (Waiting::Parenthesis, Kind::Sign(b')')) => {}
            (Waiting::Call(call), Kind::Sign(b')')) => emit(call),
            (Waiting::Call(call), Kind::Sign(b',')) if let Some(call) = with_another_argument(call) => {
                wait(Waiting::Call(call))
            }
            (Waiting::Set(set), _) => return self.go_on_in_set(set, place),
            (Waiting::Pattern(parts), Kind::Sign(b',')) => {
                self.advance()?;
                return self.open_part(Waiting::Pattern(parts + 1), place).map(|()| true);
            }
            (Waiting::Pattern(parts), Kind::Sign(b'}')) => emit(Operation::Pattern(parts + 1)),
            (Waiting::Pattern(0), Kind::Sign(b'{')) => wait(Waiting::RepeatedPattern(0)),
            (Waiting::RepeatedPattern(parts), Kind::Sign(b',')) => wait(Waiting::RepeatedPattern(parts + 1)),
            (Waiting::RepeatedPattern(parts), Kind::Sign(b'}')) => {
                emit(Operation::RepeatedPattern(parts + 1));
                self.advance()?;
                return self.expect(b'}').map(|()| false);
            }
            (Waiting::Question, Kind::Sign(b':')) => wait(Waiting::Operation(Operation::Conditional, CONDITIONAL)),
            (Waiting::Braces(parts), Kind::Sign(b',')) => wait(Waiting::Braces(parts + 1)),
            (Waiting::Braces(parts), Kind::Sign(b'}')) => emit(Operation::Concatenate(parts + 1)),
            (Waiting::Braces(0), Kind::Sign(b'{')) => {
                wait(Waiting::Replication);
                wait(Waiting::Braces(0));
            }
            (Waiting::Replication, Kind::Sign(b'}')) => emit(Operation::Replicate),
            (Waiting::Brackets(Select::Index), Kind::Sign(b':')) => wait(Waiting::Brackets(Select::Range)),
            (Waiting::Brackets(Select::Index), Kind::Up) => wait(Waiting::Brackets(Select::Up)),
            (Waiting::Brackets(Select::Index), Kind::Down) => wait(Waiting::Brackets(Select::Down)),
            (Waiting::Brackets(select), Kind::Sign(b']')) => self.close_select(select, place),
            (Waiting::Question, _) => return Err(self.expected("`:`")),
            (Waiting::Braces(_) | Waiting::Replication | Waiting::Pattern(_) | Waiting::RepeatedPattern(_), _) => {
                return Err(self.expected("`}`"));
            }
            (Waiting::Brackets(..), _) => return Err(self.expected("`]`")),
            _ => return Err(self.expected("`)`")),
        }
        self.advance()?;
        // ABC ends some concatenations with a comma.
        if let Some(&(Waiting::Braces(parts @ 1..), _)) = self.pending.get(depth)
            && self.take(b'}')?
        {
            self.pending.pop();
            self.module.nodes.push(Node { operation: Operation::Concatenate(parts), place });
        }
        Ok(self.pending.len() > depth)
    }

    fn close_select(&mut self, select: Select, place: Place) {
        let nodes = &mut self.module.nodes;
        let mut operation = Operation::Select(select);
        if let (Select::Index, [.., base, index]) = (select, &nodes[..])
            && let (Operation::Name(name), Operation::Integer(index)) = (base.operation, index.operation)
        {
            operation = Operation::Bit(name, index);
            nodes.truncate(nodes.len() - 2);
        }
        nodes.push(Node { operation, place });
    }
}
