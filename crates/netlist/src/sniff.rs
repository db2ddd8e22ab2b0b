//! Telling formats apart by content.

use circ2lp_source::{Context, Input, Source};

use crate::files::Files;
use crate::parse::bench::starts_like_bench;
use crate::parse::blif::starts_like_blif;
use crate::parse::gates::{self, starts_like_gates};
use crate::parse::pla::starts_like_pla;
use crate::parse::skip_lines;
use crate::verilog::starts_like_verilog;
use crate::{Format, ReadOptions};

/// How much of a file is looked at, in bytes.
const HEAD: usize = 1 << 20;

impl Format {
    /// The format that the content shows. A text that starts like the gate language counts only if
    /// it goes on so, since pseudocode starts in the same way.
    pub fn sniff(input: &Input) -> Option<Self> {
        if input.is_binary_aiger() {
            return Some(Self::BinaryAiger);
        }
        let head = Input::from_bytes("", &input.bytes[..input.bytes.len().min(HEAD)]);
        let head = Source::decode(head).ok()?;
        let format = by_first_statement(head.text())?;
        (format != Self::Gates || parses_as_gates(head, input.bytes.len() > HEAD)).then_some(format)
    }
}

/// Of a text that is cut short, an error in the second half may come from the cut.
fn parses_as_gates(head: Source, is_cut: bool) -> bool {
    let lines = head.line_of(head.text().len());
    match Files::default().add(head).and_then(|file| gates::parse(file, &ReadOptions::default(), &Context::default())) {
        Ok(_) => true,
        Err(error) => is_cut && error.0[0].location.as_ref().is_some_and(|at| 2 * at.line > lines),
    }
}

pub fn by_first_statement(text: &str) -> Option<Format> {
    let text = skip_lines(text);
    let mut words = text.split_ascii_whitespace();
    if words.next()?.eq_ignore_ascii_case("aag") && words.next().is_some_and(|word| word.parse::<u64>().is_ok()) {
        Some(Format::AsciiAiger)
    } else if starts_like_blif(text) {
        Some(Format::Blif)
    } else if starts_like_pla(text) {
        Some(Format::Pla)
    } else if starts_like_verilog(text) {
        Some(Format::Verilog)
    } else if starts_like_bench(text) {
        Some(Format::Bench)
    } else {
        starts_like_gates(text).then_some(Format::Gates)
    }
}
