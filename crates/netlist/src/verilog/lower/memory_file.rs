//! `$readmemh` and `$readmemb`.

use std::path::Path;

use circ2lp_circuit::Lit;
use circ2lp_source::{Source, counted};
use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_until};
use nom::character::complete::multispace1;
use nom::combinator::recognize;
use nom::multi::many0_count;

use super::Scope;
use super::access::{Destination, Piece};
use super::process::Timing;
use crate::cells::Bit;
use crate::files::Place;
use crate::verilog::syntax::Expression;
use crate::verilog::{Fault, Outcome};

/// The numbers and addresses of a file.
fn words(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let line_comment = recognize((tag("//"), take_till(|c| c == '\n')));
        let block_comment = recognize((tag("/*"), take_until("*/"), tag("*/")));
        let (rest, _) = many0_count(alt((multispace1::<_, ()>, line_comment, block_comment))).parse(text).ok()?;
        let mut characters = rest.char_indices().skip(1);
        let length = characters.find(|&(_, c)| c.is_ascii_whitespace() || c == '/').map_or(rest.len(), |(at, _)| at);
        text = &rest[length..];
        (length > 0).then(|| &rest[..length])
    })
}

/// Lowest first.
fn digits(word: &str, bits_per_digit: u32) -> Option<Vec<Bit>> {
    let mut bits = Vec::new();
    for digit in word.chars().rev().filter(|&digit| digit != '_') {
        let value =
            if matches!(digit, 'x' | 'X' | 'z' | 'Z') { None } else { Some(digit.to_digit(1 << bits_per_digit)?) };
        bits.extend(
            (0..bits_per_digit).map(|position| value.map_or(Bit::X, |value| Bit::from(value >> position & 1 == 1))),
        );
    }
    Some(bits)
}

impl Scope<'_> {
    #[inline(never)]
    pub(super) fn read_memory(&mut self, bits_per_digit: u32, arguments: &[Expression], place: Place) -> Outcome<()> {
        if self.timing() != Some(Timing::Initial) {
            return Err(Fault::unsupported(place, "reading a file outside an `initial` block"));
        }
        let misused =
            || Fault::new(place, "expected a file, an array of words, and perhaps a first and a last address");
        let ([file, memory], bounds) =
            arguments.split_first_chunk().filter(|(_, rest)| rest.len() <= 2).ok_or_else(misused)?;
        let Destination { pieces, ty } = self.destination(self.module.nodes_of(*memory))?;
        let (range, element) = self.types[ty].elements();
        let (true, [Piece { binding, spans, .. }]) = (self.types[ty].is_unpacked(), &pieces[..]) else {
            return Err(misused());
        };
        let &[(Lit::TRUE, whole)] = &spans[..] else { return Err(misused()) };
        if self.types[element].is_unpacked() {
            return Err(Fault::unsupported(place, "reading a file into an array of several dimensions"));
        }
        let first = bounds.first().map_or(Ok(range.low()), |&bound| self.integer(bound))?;
        let last = bounds.get(1).map_or(Ok(range.high()), |&bound| self.integer(bound))?;
        if range.position(first).and(range.position(last)).is_none() {
            return Err(Fault::new(place, "these addresses lie outside the array"));
        }
        let Some(source) = self.memory_file(*file)? else { return Ok(()) };

        let (width, allowed) = (self.types[element].width, i64::from(first.min(last))..=i64::from(first.max(last)));
        let (mut address, mut left_over) = (i64::from(first), 0);
        for word in words(source.text()) {
            if let Some(number) = word.strip_prefix('@') {
                let number = u32::from_str_radix(&number.replace('_', ""), 16);
                address = number.map_err(|_| source.error(word, "expected a hexadecimal address"))?.into();
                continue;
            }
            let base = if bits_per_digit == 4 { "hexadecimal" } else { "binary" };
            let mut bits =
                digits(word, bits_per_digit).ok_or_else(|| source.error(word, format!("expected a {base} number")))?;
            if allowed.contains(&address) {
                bits.resize(width, bits.last().copied().filter(|&bit| bit == Bit::X).unwrap_or(Bit::Zero));
                let bits: Vec<Lit> = bits.into_iter().map(|bit| self.scratch.signal(bit, place)).collect();
                let spans = vec![(Lit::TRUE, whole.narrowed(range.offset(address) * width as i64, width))];
                self.store(
                    &Destination { pieces: vec![Piece { binding: *binding, spans, width, place }], ty: element },
                    &bits,
                    true,
                )?;
            } else {
                left_over += 1;
            }
            address += if first <= last { 1 } else { -1 };
        }
        if left_over > 0 {
            self.warn(&format!("{} has {} outside the array", source.name(), counted(left_over, "word")), place);
        }
        Ok(())
    }

    /// `None` if the name is empty, which is how a parameter says that there is no file.
    fn memory_file(&mut self, name: Expression) -> Outcome<Option<Source>> {
        let (place, bits) = (self.module.place_of(name), self.constant(name, None)?.bits);
        let byte = |bits: &[Lit]| bits.iter().rev().fold(0, |byte, &bit| byte << 1 | u8::from(bit == Lit::TRUE));
        let bytes: Vec<u8> = bits.chunks(8).rev().map(byte).filter(|&byte| byte != 0).collect();
        let name = String::from_utf8_lossy(&bytes);
        if name.is_empty() {
            return Ok(None);
        }
        let beside = self.module.folder.as_ref().map(|folder| folder.join(&*name));
        let mut candidates = beside.into_iter().chain([Path::new(&*name).to_owned()]);
        let Some(path) = candidates.find(|path| self.context.identify(path).is_some()) else {
            let fault = Fault::new(place, format!("there is no file {name}"));
            return Err(fault.help("it is looked for beside the module's file, then in the current folder"));
        };
        let source = self.context.open_text(&path)?;
        self.budget.spend(1000 + source.text().len(), place)?;
        Ok(Some(source))
    }
}
