//! The fast way to spell a row of an LP file, for the short ones that nearly all are.
//!
//! Signs and the lengths of names follow no pattern that a processor could predict. So each piece is
//! copied at a fixed length and cut back, which takes neither a branch nor a call.

use crate::{Names, Row, Sense, block_of};

/// The longest name that this copies.
const NAME: usize = 32;

/// With more terms, a line could need breaking.
const MOST_TERMS: usize = 3;

/// Room for the row's name and each term, with their padding.
const LINE: usize = 256;

struct Line<'a> {
    bytes: &'a mut [u8; LINE + NAME],
    length: u8,
}

impl Line<'_> {
    #[inline(always)]
    fn push<const N: usize>(&mut self, padded: &[u8; N], length: usize) {
        self.bytes[usize::from(self.length)..][..N].copy_from_slice(padded);
        self.length += length as u8;
    }
}

/// Bytes that are kept initialised past their end, so that a line can be written in place.
#[derive(Default)]
pub struct Text {
    bytes: Vec<u8>,
    length: usize,
}

impl Text {
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes[..self.length]
    }

    pub fn clear(&mut self) {
        self.length = 0;
    }

    pub fn push_str(&mut self, text: &str) {
        self.room(text.len())[..text.len()].copy_from_slice(text.as_bytes());
        self.length += text.len();
    }

    #[inline(always)]
    fn room(&mut self, wanted: usize) -> &mut [u8] {
        if self.bytes.len() < self.length + wanted {
            self.bytes.resize(self.length + wanted.max(64 * LINE), 0);
        }
        &mut self.bytes[self.length..]
    }

    /// Appends a row of a block that has unit coefficients, short names and one-digit numbers. For
    /// any other row it does nothing, and gives `None`.
    #[inline(always)]
    pub fn push_short_row(&mut self, row: &Row<'_>, names: &Names) -> Option<()> {
        let (block, number) = block_of(row.tag);
        if !(1..=MOST_TERMS).contains(&row.terms.len()) || number > 9 || row.rhs.unsigned_abs() > 9 {
            return None;
        }
        let mut line = Line { bytes: self.room(LINE + NAME).first_chunk_mut()?, length: 0 };
        let (name, length) = names.padded::<NAME>(block as usize)?;
        line.push(b" ", 1);
        line.push(name, length);
        line.push(&[b'.', b'0' + number as u8, b':'], 3);
        for (index, term) in row.terms.iter().enumerate() {
            let (name, length) = names.padded::<NAME>(term.column as usize).filter(|_| term.coefficient.abs() == 1)?;
            let is_negative = term.coefficient < 0;
            line.push([b" +  ", b" -  "][usize::from(is_negative)], 1 + 2 * usize::from((index > 0) | is_negative));
            line.push(name, length);
        }
        let sense = match row.sense {
            Sense::AtMost => b" <= -",
            Sense::AtLeast => b" >= -",
            Sense::Equal => b" = --",
        };
        line.push(sense, 4 - usize::from(row.sense == Sense::Equal) + usize::from(row.rhs < 0));
        line.push(&[b'0' + row.rhs.unsigned_abs() as u8, b'\n'], 2);
        self.length += usize::from(line.length);
        Some(())
    }
}
