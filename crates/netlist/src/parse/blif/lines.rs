//! BLIF's logical lines: words, with comments dropped and continuations joined.

use nom::Parser;
use nom::bytes::complete::take_while;
use nom::sequence::preceded;

pub struct Lines<'a> {
    text: &'a str,
    /// Bytes, since nom is several times faster on them than on characters.
    rest: &'a [u8],
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, rest: text.as_bytes() }
    }

    /// How many bytes are read.
    pub fn offset(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    /// Fills `words` from the next line that has any. Leaves it empty at the end of the text.
    #[inline]
    pub fn read(&mut self, words: &mut Vec<&'a str>) {
        words.clear();
        while !self.rest.is_empty() {
            let before = words.len();
            self.read_physical_line(words);
            match words[before..].last().and_then(|last| last.strip_suffix('\\')) {
                Some(shortened) => {
                    words.pop();
                    words.extend(Some(shortened).filter(|word| !word.is_empty()));
                }
                None if words.is_empty() => {}
                None => return,
            }
        }
    }

    #[inline]
    fn read_physical_line(&mut self, words: &mut Vec<&'a str>) {
        let blanks = take_while::<_, _, ()>(|byte| byte <= b' ' && byte != b'\n');
        let mut next_word = preceded(blanks, word);
        while let Ok((rest, found)) = next_word.parse(self.rest) {
            self.rest = rest;
            if !found.is_empty() {
                words.push(&self.text[self.offset() - found.len()..self.offset()]);
            }
            match rest {
                [] => return,
                [b'\n', next_line @ ..] => return self.rest = next_line,
                [b'#', ..] => self.rest = &rest[rest.iter().position(|&byte| byte == b'\n').unwrap_or(rest.len())..],
                _ => {}
            }
        }
    }
}

/// Up to a blank or a comment. Most of a large file is names, so this takes eight bytes at a time.
#[inline]
fn word(text: &[u8]) -> nom::IResult<&[u8], &[u8], ()> {
    const EACH_BYTE: u64 = u64::from_le_bytes([1; 8]);
    let is_all_above_hash = |&&bytes: &&[u8; 8]| {
        let bytes = u64::from_le_bytes(bytes);
        bytes.wrapping_sub(EACH_BYTE * u64::from(b'$')) & !bytes & (EACH_BYTE * 0x80) == 0
    };
    let mut length = 8 * text.as_chunks().0.iter().take_while(is_all_above_hash).count();
    length += text[length..].iter().take_while(|&&byte| byte > b' ' && byte != b'#').count();
    Ok((&text[length..], &text[..length]))
}
