//! The cells that Yosys and ABC use without defining them. Their names say what they do.

use circ2lp_design::Property;
use nom::bytes::complete::{tag, take_till1};
use nom::character::complete::char;
use nom::combinator::{all_consuming, opt};
use nom::sequence::{preceded, terminated};
use nom::{IResult, Parser};

use super::{Bit, Builder, Control, Storage};
use crate::limits::MAX_LUT_INPUTS;
use crate::model::Operator::{And, Or, Xor};
use crate::model::{Operator, Term};

/// Builds a cell such as `$_MUX_` or `$_SDFFE_PN0P_`.
pub fn build(cell: &mut Builder<'_>, name: &str) -> Option<()> {
    let (pin, value) = match name {
        "_const0_" | "_const1_" => ("z", Term::constant(name == "_const1_")),
        "$lut" => ("Y", cell.yosys_lut()),
        "$assert" | "$assume" => {
            cell.claim(name == "$assume");
            return Some(());
        }
        "$initstate" => {
            let (output, data) = (cell.output_net("Y"), Some(Term::constant(false)));
            cell.store(Storage { output, clock: None, data, controls: Vec::new(), initial: Some(true) });
            return Some(());
        }
        _ => match split(name).ok()?.1 {
            ("FF", None) => return cell.yosys_flip_flop(None, &[]),
            (family, None) => ("Y", cell.gate(family)?),
            (family @ ("DLATCH" | "DLATCHSR" | "SR"), Some(letters)) => {
                return cell.yosys_latch(family, letters.as_bytes());
            }
            (family, Some(letters)) => return cell.yosys_flip_flop(Some(family), letters.as_bytes()),
        },
    };
    cell.output(pin, value);
    Some(())
}

/// What to do about a cell of Yosys that is not read. `writer` is the command that wrote the file.
pub fn refusal(name: &str, writer: &str) -> Option<String> {
    if name.starts_with("$_TBUF_") {
        Some("this Yosys cell has a third state; run `tribuf -logic` before `synth`".to_owned())
    } else if name.starts_with('$') {
        Some(format!("this Yosys cell is not broken into gates; run `synth` before `{writer}`"))
    } else {
        None
    }
}

/// The family and the letters of `$_FAMILY_LETTERS_`.
fn split(name: &str) -> IResult<&str, (&str, Option<&str>), ()> {
    let part = || terminated(take_till1(|c| c == '_'), char('_'));
    all_consuming(preceded(tag("$_"), (part(), opt(part())))).parse(name)
}

/// A control pin, with the letters for its polarity and for the value that it gives.
#[derive(Clone, Copy)]
enum Pin {
    Enable(u8),
    Reset(u8, u8),
    Force(&'static str, u8, u8),
    Load(u8),
    /// The enable of a latch.
    Open(u8),
}

/// The clock's polarity, and the controls from the weakest to the strongest.
fn control_pins(family: &str, letters: &[u8]) -> Option<(u8, Vec<Pin>)> {
    use Pin::{Enable, Force, Load, Reset};
    let (&clock, letters) = letters.split_first()?;
    let controls = match (family, letters) {
        ("DFF", []) => vec![],
        ("DFFE", &[e]) => vec![Enable(e)],
        ("SDFF", &[r, value]) => vec![Reset(r, value)],
        ("SDFFE", &[r, value, e]) => vec![Enable(e), Reset(r, value)],
        ("SDFFCE", &[r, value, e]) => vec![Reset(r, value), Enable(e)],
        ("DFF", &[r, value]) => vec![Force("R", r, value)],
        ("DFFE", &[r, value, e]) => vec![Enable(e), Force("R", r, value)],
        ("DFFSR", &[s, r]) => vec![Force("S", s, b'1'), Force("R", r, b'0')],
        ("DFFSRE", &[s, r, e]) => vec![Enable(e), Force("S", s, b'1'), Force("R", r, b'0')],
        ("ALDFF", &[l]) => vec![Load(l)],
        ("ALDFFE", &[l, e]) => vec![Enable(e), Load(l)],
        _ => return None,
    };
    Some((clock, controls))
}

fn is_positive(polarity: u8) -> Option<bool> {
    matches!(polarity, b'P' | b'N').then_some(polarity == b'P')
}

fn is_one(value: u8) -> Option<bool> {
    matches!(value, b'0' | b'1').then_some(value == b'1')
}

impl Builder<'_> {
    fn active(&mut self, pin: &str, polarity: u8) -> Option<Term> {
        Some(self.input(pin) ^ !is_positive(polarity)?)
    }

    /// It has no name of its own, and so takes that of its instance.
    fn claim(&mut self, is_assumed: bool) {
        let holds = self.pair(Or, "A", "EN", true);
        let claim = Property { name: String::new(), holds: self.model.signal(holds), clock: None };
        let annotations = &mut self.model.annotations;
        if is_assumed { annotations.constraints.push(claim) } else { annotations.properties.push(claim) }
    }

    fn pair(&mut self, operator: Operator, a: &str, b: &str, negate_b: bool) -> Term {
        let (a, b) = (self.input(a), self.input(b));
        self.model.join(operator, a, b ^ negate_b)
    }

    fn gate(&mut self, family: &str) -> Option<Term> {
        Some(match family {
            "BUF" | "NOT" => self.input("A") ^ (family == "NOT"),
            "AND" | "NAND" | "ANDNOT" => self.pair(And, "A", "B", family == "ANDNOT") ^ (family == "NAND"),
            "OR" | "NOR" | "ORNOT" => self.pair(Or, "A", "B", family == "ORNOT") ^ (family == "NOR"),
            "XOR" | "XNOR" => self.pair(Xor, "A", "B", false) ^ (family == "XNOR"),
            "AOI3" | "AOI4" | "OAI3" | "OAI4" => {
                let (inner, outer) = if family.starts_with('A') { (And, Or) } else { (Or, And) };
                let left = self.pair(inner, "A", "B", false);
                let right = if family.ends_with('4') { self.pair(inner, "C", "D", false) } else { self.input("C") };
                !self.model.join(outer, left, right)
            }
            "MUX" | "NMUX" => self.multiplexer(1) ^ (family == "NMUX"),
            "MUX4" => self.multiplexer(2),
            "MUX8" => self.multiplexer(3),
            "MUX16" => self.multiplexer(4),
            _ => return None,
        })
    }

    fn multiplexer(&mut self, selects: usize) -> Term {
        let mut choices: Vec<Term> = ('A'..='P').take(1 << selects).map(|pin| self.input(&pin.to_string())).collect();
        for pin in &["S", "T", "U", "V"][..selects] {
            let select = self.input(pin);
            choices = choices.chunks(2).map(|pair| self.model.mux(select, pair[1], pair[0])).collect();
        }
        choices[0]
    }

    fn yosys_lut(&mut self) -> Term {
        let ones = |value: &super::Constant| (0..8).filter(|&bit| value.bit(bit) == Bit::One).map(|bit| 1 << bit).sum();
        let width: usize = self.parameter("WIDTH").map_or(0, ones);
        if width > MAX_LUT_INPUTS {
            self.complain(&format!("has more than {MAX_LUT_INPUTS} inputs"));
            return Term::constant(false);
        }
        let pin = |bit| if width == 1 { "A".to_owned() } else { format!("A[{bit}]") };
        let inputs: Vec<_> = (0..width).map(|bit| self.input_net(&pin(bit)).lit()).collect();
        let table = self.table("LUT", width);
        self.model.truth_table(&table, &inputs)
    }

    /// `$_FF_` has no family, clock or controls.
    fn yosys_flip_flop(&mut self, family: Option<&str>, letters: &[u8]) -> Option<()> {
        let (mut clock, mut pins) = (None, Vec::new());
        if let Some(family) = family {
            let polarity;
            (polarity, pins) = control_pins(family, letters)?;
            clock = Some((self.input_net("C"), is_positive(polarity)?));
        }
        let (output, data) = (self.output_net("Q"), Some(self.input("D")));
        let controls = pins.into_iter().map(|pin| self.control(pin)).collect::<Option<_>>()?;
        self.store(Storage { output, clock, data, controls, initial: None });
        Some(())
    }

    fn yosys_latch(&mut self, family: &str, letters: &[u8]) -> Option<()> {
        use Pin::{Force, Open};
        let pins = match (family, letters) {
            ("DLATCH", &[e]) => vec![Open(e)],
            ("DLATCH", &[e, r, value]) => vec![Open(e), Force("R", r, value)],
            ("DLATCHSR", &[e, s, r]) => vec![Open(e), Force("S", s, b'1'), Force("R", r, b'0')],
            ("SR", &[s, r]) => vec![Force("S", s, b'1'), Force("R", r, b'0')],
            _ => return None,
        };
        let output = self.output_net("Q");
        let controls = pins.into_iter().map(|pin| self.control(pin)).collect::<Option<_>>()?;
        self.store(Storage { output, clock: None, data: None, controls, initial: None });
        Some(())
    }

    fn control(&mut self, pin: Pin) -> Option<Control> {
        Some(match pin {
            Pin::Enable(polarity) => Control::Enable { when: self.active("E", polarity)? },
            Pin::Reset(polarity, to) => Control::Reset { when: self.active("R", polarity)?, value: is_one(to)? },
            Pin::Force(pin, polarity, to) => Control::Force { when: self.active(pin, polarity)?, value: is_one(to)? },
            Pin::Open(polarity) => Control::Load { when: self.active("E", polarity)?, data: self.input("D") },
            Pin::Load(polarity) => Control::Load { when: self.active("L", polarity)?, data: self.input("AD") },
        })
    }
}
