//! Bytes to text, in whatever encoding an editor saved them.

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How many bytes decide whether a file without a byte-order mark is UTF-16, or binary.
const SAMPLE: usize = 1024;

/// The byte-order mark, also where files were joined, and what comes along from web pages.
const ZERO_WIDTH: [char; 3] = ['\u{feff}', '\u{200b}', '\u{2060}'];

#[derive(Clone, Copy)]
enum Wide {
    Utf16 { big_endian: bool },
    Utf32 { big_endian: bool },
}

/// By the byte-order mark, or else by the zero bytes that ASCII has in UTF-16.
fn wide_encoding(bytes: &[u8]) -> Option<Wide> {
    let pairs = bytes[..bytes.len().min(SAMPLE)].as_chunks::<2>().0;
    let is_mostly_ascii =
        |high: usize| 2 * pairs.iter().filter(|pair| pair[high] == 0 && pair[1 - high] != 0).count() > pairs.len();
    match bytes {
        [0xff, 0xfe, 0, 0, ..] => Some(Wide::Utf32 { big_endian: false }),
        [0, 0, 0xfe, 0xff, ..] => Some(Wide::Utf32 { big_endian: true }),
        [0xff, 0xfe, ..] => Some(Wide::Utf16 { big_endian: false }),
        [0xfe, 0xff, ..] => Some(Wide::Utf16 { big_endian: true }),
        _ => [false, true]
            .into_iter()
            .find(|&big| is_mostly_ascii(usize::from(!big)))
            .map(|big_endian| Wide::Utf16 { big_endian }),
    }
}

/// Whether the start of a file rules out that it is text.
pub(crate) fn starts_as_binary(bytes: &[u8]) -> bool {
    wide_encoding(bytes).is_none() && bytes[..bytes.len().min(4 * SAMPLE)].contains(&0)
}

/// Decodes UTF-8, UTF-16 or UTF-32. Bytes that are not UTF-8 are read as Latin-1, each on its own,
/// so that a comment pasted in from an old file does not change the names around it.
pub fn decode_text(bytes: Vec<u8>) -> String {
    match wide_encoding(&bytes) {
        Some(Wide::Utf16 { big_endian }) => if big_endian { UTF_16BE } else { UTF_16LE }.decode(&bytes).0.into_owned(),
        Some(Wide::Utf32 { big_endian }) => {
            let code = if big_endian { u32::from_be_bytes } else { u32::from_le_bytes };
            let units = bytes.as_chunks::<4>().0.iter();
            units.map(|&unit| char::from_u32(code(unit)).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
        }
        None => String::from_utf8(bytes).unwrap_or_else(|failure| {
            let mut text = String::with_capacity(failure.as_bytes().len());
            for chunk in failure.as_bytes().utf8_chunks() {
                text.push_str(chunk.valid());
                text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
            }
            text
        }),
    }
}

/// Whether `c` is a control character, has no width, or is a space other than the plain one.
/// Such a character may not come back as it was when a text is read.
pub fn is_invisible(c: char) -> bool {
    c.is_control() || (c != ' ' && c.is_whitespace()) || ZERO_WIDTH.contains(&c)
}

/// Drops what the user cannot see, and makes spaces of what looks like one.
pub(crate) fn without_invisibles(mut text: String) -> String {
    // DOS ended a file with Ctrl-Z, and some tools pad one with zeros.
    text.truncate(text.trim_end_matches(['\x1a', '\0']).len());
    if text.is_ascii() {
        return text;
    }
    let visible = |c: char| match c {
        _ if ZERO_WIDTH.contains(&c) => None,
        _ if c.is_whitespace() && !c.is_ascii() => Some(' '),
        _ => Some(c),
    };
    if text.chars().all(|c| visible(c) == Some(c)) { text } else { text.chars().filter_map(visible).collect() }
}
