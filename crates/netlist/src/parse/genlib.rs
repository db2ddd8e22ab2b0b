//! Genlib: the cell library of SIS and ABC.

use circ2lp_design::CellType;
use circ2lp_lp::parse_rational;
use circ2lp_names::NameTable;
use circ2lp_source::Result;
use hashbrown::HashMap;
use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{is_not, tag_no_case, take_till1};
use nom::character::complete::{char, one_of};
use nom::combinator::{all_consuming, recognize};
use nom::number::complete::recognize_float;
use nom::sequence::delimited;

use super::{Parsed, expected, keyword, skip_lines};
use crate::Trigger;
use crate::cells::{describe, signals_of};
use crate::files::File;
use crate::model::{Driver, Expression, Model, Operator, Register, Term, Token};

/// The cells by name.
pub type Library = HashMap<String, Model>;

#[derive(Clone, Copy)]
enum Entry {
    Gate,
    Latch,
    Sequence,
    Control,
    /// A name, a phase, an input load, and numbers that only matter for timing.
    Pin,
    /// A name, and numbers that only matter for timing.
    Constraint,
}

const ENTRIES: [(&str, Entry); 6] = [
    ("GATE", Entry::Gate),
    ("LATCH", Entry::Latch),
    ("SEQ", Entry::Sequence),
    ("CONTROL", Entry::Control),
    ("PIN", Entry::Pin),
    ("CONSTRAINT", Entry::Constraint),
];

const TRIGGERS: [(&str, Trigger); 5] = [
    ("RISING_EDGE", Trigger::RisingEdge),
    ("FALLING_EDGE", Trigger::FallingEdge),
    ("ACTIVE_HIGH", Trigger::ActiveHigh),
    ("ACTIVE_LOW", Trigger::ActiveLow),
    ("ASYNCH", Trigger::Asynchronous),
];

const CONSTANTS: [(&str, bool); 6] =
    [("CONST0", false), ("CONST1", true), ("0", false), ("1", true), ("1'b0", false), ("1'b1", true)];

pub fn parse(file: &File, max_gates: usize) -> Result<Library> {
    let mut parser = Genlib { file, rest: skip_lines(file.text()) };
    let mut library = Library::new();
    let new_cell = || Model::new(NameTable::default(), max_gates);
    let mut last_latch = None;
    let mut last_cell = "";
    // The input load of each cell's pin, or of `*` for all of them.
    let mut loads = HashMap::new();
    while !parser.rest.is_empty() {
        let first = parser.take(word, "`GATE`")?;
        let entry = keyword(&ENTRIES, first).ok_or_else(|| {
            file.error(first, format!("expected `GATE`, `LATCH` or `PIN` in a genlib library, found `{first}`"))
        })?;
        match entry {
            Entry::Gate | Entry::Latch => {
                let name = parser.take(word, "the cell's name")?;
                parser.take(number, "the cell's area")?;
                let output = parser.take(pin_name, "the output pin")?;
                parser.take(recognize(char('=')), "`=`")?;
                // A cell comes again for each further output, or with other delays for the same one.
                let (cell, mut repeat) = (library.entry_ref(name).or_insert_with(new_cell), new_cell());
                let is_repeat = cell.find(output).is_some_and(|net| *cell.driver(net) != Driver::Missing);
                let is_latch = matches!(entry, Entry::Latch);
                parser.output(if is_repeat { &mut repeat } else { cell }, output, is_latch)?;
                last_latch = is_latch.then_some(name);
                last_cell = name;
            }
            Entry::Sequence | Entry::Control => {
                let cell = last_latch.and_then(|name| library.get_mut(name));
                let cell = cell.ok_or_else(|| file.error(first, format!("`{first}` belongs after a `LATCH`")))?;
                let pin = parser.latch_detail(cell, entry)?;
                if let (Entry::Control, Ok((_, load))) = (entry, number(parser.rest)) {
                    loads.insert((last_cell, pin), load);
                }
            }
            Entry::Pin => {
                let pin = parser.take(word, "a pin and its data")?;
                parser.take(word, "a pin and its data")?;
                if let Ok((_, load)) = number(parser.rest) {
                    loads.entry((last_cell, pin)).or_insert(load);
                }
            }
            Entry::Constraint => drop(parser.take(word, "a pin and its data")?),
        }
        while let Ok((rest, _)) = number(parser.rest) {
            parser.rest = skip_lines(rest);
        }
    }
    for (name, cell) in &mut library {
        name.clone_into(&mut cell.name);
        for pin in cell.undriven() {
            cell.add_input(pin, cell.place(pin));
        }
        let load = |pin| loads.get(&(name.as_str(), pin)).and_then(|load| parse_rational(load));
        let capacitances = cell.inputs.iter().map(|&pin| load(cell.name_of(pin)).or_else(|| load("*"))).collect();
        let signal_count = signals_of(cell).len();
        describe(
            cell,
            CellType { name: name.clone(), signal_count, capacitances, capacitance_unit: None, leakage: None },
        );
    }
    Ok(library)
}

fn word(text: &str) -> Parsed<'_, &str> {
    alt((delimited(char('"'), is_not("\"\n"), char('"')), take_till1(|c| c <= ' ' || c == '#'))).parse(text)
}

fn number(text: &str) -> Parsed<'_, &str> {
    word.and_then(all_consuming(recognize_float)).parse(text)
}

fn pin_name(text: &str) -> Parsed<'_, &str> {
    take_till1(|c| c <= ' ' || "!'*&+|^()=;#".contains(c)).parse(text)
}

struct Genlib<'a> {
    file: &'a File,
    rest: &'a str,
}

impl<'a> Genlib<'a> {
    fn take(
        &mut self,
        mut parser: impl Parser<&'a str, Output = &'a str, Error = ()>,
        wanted: &str,
    ) -> Result<&'a str> {
        let (rest, found) = parser.parse(self.rest).map_err(|_| expected(self.file, self.rest, wanted))?;
        self.rest = skip_lines(rest);
        Ok(found)
    }

    fn output(&mut self, cell: &mut Model, pin: &str, is_latch: bool) -> Result<()> {
        let place = self.file.place(pin);
        let (net, value) = (cell.net(pin, place), self.formula(cell)?);
        if is_latch {
            let next = cell.signal(value);
            cell.add_register(Register::new(net, next, None), place);
        } else {
            cell.define(net, value, place);
        }
        cell.outputs.push(net);
        cell.check_size(self.file.source.name())
    }

    /// Reads up to the `;`. Two operands side by side are ANDed.
    fn formula(&mut self, cell: &mut Model) -> Result<Term> {
        let mut expression = Expression::new(self.file);
        loop {
            let sized_bit = recognize((tag_no_case("1'b"), one_of("01")));
            let text =
                self.take(alt((sized_bit, pin_name, recognize(one_of("!'*&+|^();")))), "`;` to end the formula")?;
            let token = match text {
                ";" if expression.wants_operand() => return Err(expected(self.file, text, "a pin").into()),
                ";" => return expression.finish(cell, text),
                "!" => Token::Not,
                "'" => Token::NotAfter,
                "*" | "&" => Token::Binary(Operator::And),
                "+" | "|" => Token::Binary(Operator::Or),
                "^" => Token::Binary(Operator::Xor),
                "(" => Token::Open,
                ")" => Token::Close,
                _ => Token::Operand(match keyword(&CONSTANTS, text) {
                    Some(value) => Term::constant(value),
                    None => cell.net(text, self.file.place(text)).into(),
                }),
            };
            if !expression.wants_operand() && matches!(token, Token::Operand(_) | Token::Not | Token::Open) {
                expression.push(cell, Token::Binary(Operator::And), text)?;
            }
            expression.push(cell, token, text)?;
        }
    }

    /// Reads `SEQ OUTPUT FEEDBACK TYPE` or `CONTROL CLOCK`. Gives the first pin.
    fn latch_detail(&mut self, cell: &mut Model, entry: Entry) -> Result<&'a str> {
        let pin = self.take(word, "a pin")?;
        let Some(mut register) = cell.registers.pop() else {
            return Err(self.file.error(pin, "this cell is already defined as a `GATE`").into());
        };
        if let Entry::Control = entry {
            register.clock = Some(cell.net(pin, self.file.place(pin)));
        } else {
            let feedback = self.take(word, "the name of the present state, or `ANY`")?;
            if let Some(net) = cell.find(feedback).filter(|&net| *cell.driver(net) == Driver::Missing) {
                cell.define(net, register.state.into(), self.file.place(feedback));
            }
            let kind = self.take(word, "the latch's type")?;
            let unknown = || {
                self.file.error(kind, format!("a latch's type is one of {}", TRIGGERS.map(|(name, _)| name).join(", ")))
            };
            register.trigger = Some(keyword(&TRIGGERS, kind).ok_or_else(unknown)?);
        }
        cell.registers.push(register);
        Ok(pin)
    }
}
