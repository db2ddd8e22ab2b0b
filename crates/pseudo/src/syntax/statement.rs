//! Statements and blocks. After a mistake, parsing goes on at the next statement.

use circ2lp_source::{Result, Source};

use super::cursor::Parser;
use super::token::{RESERVED, Token};
use super::tree::{Arm, Expression, ForLoop, Form, Function, Kind, Name, Role, Statement};
use crate::operator::Operator;
use crate::report::{Checked, Span};

const BLOCKS: [&str; 5] = ["if", "for", "while", "function", "procedure"];

pub fn parse(source: &Source) -> Result<Vec<Statement>> {
    let mut parser = Parser::new(source);
    let mut statements = parser.statements();
    while *parser.peek() != Token::End && !parser.report.is_full() {
        parser.report.add(parser.error(parser.here(), "no block is open here"));
        parser.advance();
        parser.skip_line();
        statements.extend(parser.statements());
    }
    parser.report.finish(statements)
}

impl Parser<'_> {
    /// The statements up to the end of a block.
    fn statements(&mut self) -> Vec<Statement> {
        let mut statements = Vec::new();
        while !self.at_block_end() && !self.report.is_full() {
            if self.at_line_end() {
                self.advance();
                continue;
            }
            match self.statement() {
                Ok(statement) => statements.push(statement),
                Err(_) => self.skip_line(),
            }
        }
        statements
    }

    /// `end` is a free name, as in `end = 3`, unless it stands alone or before a block's word.
    fn at_block_end(&self) -> bool {
        match self.peek() {
            Token::Name(name) if name == "end" => match self.peek_ahead(1) {
                Token::Fixed(next) => BLOCKS.contains(next) || *next == "else" || next.starts_with("end"),
                _ => true,
            },
            Token::Fixed(word) => *word == "else" || word.starts_with("end"),
            token => *token == Token::End,
        }
    }

    fn skip_line(&mut self) {
        while !self.at_line_end() && !self.at_block_end() {
            self.advance();
        }
    }

    fn statement(&mut self) -> Checked<Statement> {
        let start = self.here();
        if self.sees_ahead(1, ":") && matches!(self.peek(), Token::Name(_) | Token::Number(_)) {
            let label = self.label()?;
            self.advance();
            return Ok(Statement { kind: Kind::Label(label), span: start });
        }
        let statement = match *self.peek() {
            Token::Fixed(word) if BLOCKS.contains(&word) => self.nested(|parser| parser.compound(word))?,
            _ => Statement { kind: self.simple()?, span: self.since(start) },
        };
        if self.at_line_end() || self.at_block_end() {
            Ok(statement)
        } else {
            Err(self.expected("the end of the line"))
        }
    }

    fn simple(&mut self) -> Checked<Kind> {
        if self.sees_type() {
            return self.variables(Role::Inner);
        }
        if self.sees("go") && self.sees_ahead(1, "to") {
            self.advance();
            self.advance();
            return self.label().map(Kind::GoTo);
        }
        let parse: fn(&mut Self) -> Checked<Kind> = match self.peek() {
            Token::Name(_) => return self.assignment_or_call(),
            Token::Fixed("parameter") => |parser| parser.constant(true),
            Token::Fixed("constant") => |parser| parser.constant(false),
            Token::Fixed("input") => |parser| parser.variables(Role::Input),
            Token::Fixed("output") => |parser| parser.variables(Role::Output),
            Token::Fixed("goto") => |parser| parser.label().map(Kind::GoTo),
            Token::Fixed("break") => |_| Ok(Kind::Break),
            Token::Fixed("continue") => |_| Ok(Kind::Continue),
            Token::Fixed("assert") => |parser| parser.expression().map(Kind::Assert),
            Token::Fixed("return") => |parser| {
                let has_value = !parser.at_line_end() && !parser.at_block_end();
                has_value.then(|| parser.expression()).transpose().map(Kind::Return)
            },
            _ => return Err(self.expected("a statement")),
        };
        self.advance();
        parse(self)
    }

    fn label(&mut self) -> Checked<Name> {
        match *self.peek() {
            Token::Number(number) => Ok(Name { text: number.to_string(), span: self.advance() }),
            Token::Name(_) => self.name(),
            _ => Err(self.expected("a label")),
        }
    }

    fn assignment_or_call(&mut self) -> Checked<Kind> {
        if self.sees_ahead(1, "(") {
            return Ok(Kind::Call(self.name()?, self.parenthesized(Self::expression)?));
        }
        let target = self.target()?;
        let Token::Fixed(sign @ ("=" | ":=" | "+=" | "-=" | "++" | "--")) = *self.peek() else {
            let error = self.unexpected("`=`").suggest(&target.name.text, RESERVED.iter().copied());
            return Err(self.report.add(error));
        };
        let start = self.advance();
        let value = if matches!(sign, "++" | "--") { self.node(start, Form::Number(1)) } else { self.expression() }?;
        let operator = match sign {
            "+=" | "++" => Some(Operator::Add),
            "-=" | "--" => Some(Operator::Subtract),
            _ => None,
        };
        Ok(Kind::Assign(target, operator, value))
    }

    /// A statement with a body. The body is read even if the heading is wrong, to stay in step.
    fn compound(&mut self, word: &'static str) -> Checked<Statement> {
        let start = self.advance();
        self.open_blocks.push(word);
        let statement = match word {
            "if" => self.conditional(start),
            "for" => self
                .headed(start, "do", Self::for_heading)
                .map(|(heading, span, body)| Statement { kind: Kind::For(ForLoop { body, ..heading }), span }),
            "while" => self.headed(start, "do", |parser| Ok((parser.expression()?, parser.while_bound()?))).map(
                |((condition, bound), span, body)| Statement { kind: Kind::While { condition, bound, body }, span },
            ),
            _ => self
                .headed(start, "do", Self::signature)
                .map(|(heading, span, body)| Statement { kind: Kind::Function(Function { body, ..heading }), span }),
        };
        if self.open_blocks.pop().is_some() {
            self.close(word, start);
        }
        statement
    }

    /// A heading, its place, and the statements under it. `link` may be left out at a line's end.
    fn headed<T>(
        &mut self,
        start: Span,
        link: &str,
        heading: impl FnOnce(&mut Self) -> Checked<T>,
    ) -> Checked<(T, Span, Vec<Statement>)> {
        let heading = heading(self);
        let span = self.since(start);
        let heading = heading
            .and_then(|heading| if self.at_line_end() { Ok(heading) } else { self.expect(link).map(|()| heading) });
        if heading.is_err() {
            self.skip_line();
        }
        let body = self.statements();
        Ok((heading?, span, body))
    }

    fn conditional(&mut self, start: Span) -> Checked<Statement> {
        let (mut arms, mut otherwise) = (Vec::new(), Vec::new());
        loop {
            arms.push(self.headed(start, "then", Self::expression));
            if !self.take("else") {
                break;
            }
            if !self.take("if") {
                otherwise = self.statements();
                break;
            }
        }
        let span = arms[0].as_ref().map_or(start, |&(_, span, _)| span);
        let arms = arms.into_iter().map(|arm| arm.map(|(condition, _, body)| Arm { condition, body }));
        Ok(Statement { kind: Kind::If(arms.collect::<Checked<_>>()?, otherwise), span })
    }

    fn for_heading(&mut self) -> Checked<ForLoop> {
        let counter = self.name()?;
        if !self.take(":=") {
            self.expect("=")?;
        }
        let first = self.expression()?;
        let downward = self.take("downto");
        if !downward {
            self.expect("to")?;
        }
        let bounds = [first, self.expression()?];
        let stride = self.take("step").then(|| self.expression()).transpose()?;
        Ok(ForLoop { counter, bounds, downward, stride, body: Vec::new() })
    }

    fn while_bound(&mut self) -> Checked<Option<Expression>> {
        if !self.take("at") {
            return Ok(None);
        }
        self.expect("most")?;
        let bound = self.expression()?;
        self.expect("times")?;
        Ok(Some(bound))
    }

    /// Takes `endif`, `end if` or `end`, and likewise for the other blocks.
    fn close(&mut self, word: &str, opened: Span) {
        let (closes, length) = match *self.peek() {
            Token::Fixed(closer) => (closer.strip_prefix("end"), 1),
            Token::Name(_) => match *self.peek_ahead(1) {
                Token::Fixed(block) if BLOCKS.contains(&block) => (Some(block), 2),
                _ => (Some(word), 1),
            },
            _ => (None, 0),
        };
        if closes != Some(word) {
            let error = self.error(opened, format!("this `{word}` has no `end{word}`"));
            self.report.add(error.help(format!("its block ends at line {}", self.here().line)));
        }
        // The end of an outer block is left for that block.
        if closes.is_some_and(|block| block == word || !self.open_blocks.contains(&block)) {
            for _ in 0..length {
                self.advance();
            }
        }
    }
}
