//! Turning any text into a name that every solver reads, one-to-one.
//!
//! `[` and `]` become `(` and `)`. Any other byte outside `A-Z a-z 0-9 _ . $ @` becomes `#` and
//! two hex digits. A name that a reader could take for a number or a keyword gets a leading `~`.
//! So `~` never comes from a user's text, and generated names use it to stay clear of theirs.

use std::borrow::Cow;

/// Where a name is cut. CBC complains past 100 characters, and a row's name adds a suffix to its column's.
const CUT_LENGTH: usize = 88;

/// A guard that version 0.1 did not write comes on top of the cut, so that the rest of the name is as it was.
pub const MAX_NAME_LENGTH: usize = CUT_LENGTH + 1;

/// Reserved in some reader of LP or MPS files, in any letter case. Sorted.
const KEYWORDS: &[&str] = &[
    "bin",
    "binaries",
    "binary",
    "bnd",
    "bound",
    "bounds",
    "columns",
    "cuts",
    "end",
    "endata",
    "free",
    "gen",
    "general",
    "generals",
    "indicators",
    "int",
    "integer",
    "integers",
    "lazy",
    "marker",
    "max",
    "maximise",
    "maximize",
    "maximum",
    "min",
    "minimise",
    "minimize",
    "minimum",
    "name",
    "obj",
    "objsense",
    "ranges",
    "rhs",
    "rows",
    "s.t",
    "s.t.",
    "semi",
    "semis",
    "sos",
    "sos1",
    "sos2",
    "st",
    "st.",
    "subject",
    "such",
    "that",
    "to",
    "user",
];

/// Reserved by CPLEX, Gurobi, Xpress or HiGHS. Files of version 0.1 have these without a guard, and so names that start
/// with `e.`, which CPLEX takes for an exponent. Sorted.
const LATER_KEYWORDS: &[&str] = &[
    "bins",
    "cones",
    "csection",
    "g.c.",
    "gencons",
    "gens",
    "ints",
    "p.i.",
    "pwl",
    "pwlobj",
    "qcmatrix",
    "qsection",
    "range",
    "s.c.",
    "s.i.",
    "scenario",
    "subjectto",
    "suchthat",
];
const LONGEST_KEYWORD: usize = 10;

/// Appends the solver-safe form of `text`. A name that would be too long is cut, and `unique`,
/// which must differ between names, keeps it apart from the others.
pub fn push_escaped(text: &str, unique: u64, name: &mut String) {
    let guard = guard(text.as_bytes());
    if guard != Guard::None {
        name.push('~');
    }
    let start = name.len() - usize::from(guard == Guard::Always);
    if is_all_plain(text.as_bytes()) {
        name.push_str(text);
    } else {
        for byte in text.bytes().take(CUT_LENGTH + 1) {
            push_byte(byte, name);
        }
    }
    if name.len() - start > CUT_LENGTH {
        let suffix = format!("~~{unique}");
        name.truncate(start + CUT_LENGTH - suffix.len());
        name.push_str(&suffix);
    }
}

/// Today's name for a column in a file that any version has written.
pub fn current_name(name: &str) -> Cow<'_, str> {
    if guard(name.as_bytes()) == Guard::Later { format!("~{name}").into() } else { name.into() }
}

/// Appends a number in decimal, faster than `write!` does.
#[inline]
pub fn push_number(number: impl itoa::Integer + TryInto<u8>, text: &mut String) {
    match number.try_into() {
        Ok(digit @ 0..=9) => text.push(char::from(b'0' + digit)),
        _ => text.push_str(itoa::Buffer::new().format(number)),
    }
}

#[inline]
fn is_all_plain(text: &[u8]) -> bool {
    let all = |bytes: &[u8]| bytes.iter().fold(true, |all, &byte| all & is_plain(byte));
    match (text.first_chunk::<8>(), text.last_chunk::<8>()) {
        // Overlapping pieces of a fixed length save the loop.
        (Some(head), Some(tail)) if text.len() <= 16 => all(head) & all(tail),
        _ => all(text),
    }
}

#[inline]
fn is_plain(byte: u8) -> bool {
    static IS_PLAIN: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0_u8);
        while byte.is_ascii() {
            table[byte as usize] = byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.' | b'$' | b'@');
            byte += 1;
        }
        table
    };
    IS_PLAIN[usize::from(byte)]
}

fn push_byte(byte: u8, name: &mut String) {
    const HEX: &[u8; 16] = b"0123456789abcdef";
    match byte {
        b'[' => name.push('('),
        b']' => name.push(')'),
        _ if is_plain(byte) => name.push(char::from(byte)),
        _ => name.extend([b'#', HEX[usize::from(byte >> 4)], HEX[usize::from(byte & 15)]].map(char::from)),
    }
}

/// Whether a name starts with `~`, and since when.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Guard {
    None,
    Always,
    Later,
}

fn guard(text: &[u8]) -> Guard {
    let is_among = |words: &[&str]| {
        words.binary_search_by(|word| word.bytes().cmp(text.iter().map(u8::to_ascii_lowercase))).is_ok()
    };
    let start: [u8; 3] = std::array::from_fn(|index| text.get(index).map_or(0, u8::to_ascii_lowercase));
    match start {
        [b'_', ..] => Guard::None,
        [first, ..] if !first.is_ascii_alphabetic() => Guard::Always,
        // Exponents, and what `strtod` takes for infinity or not-a-number whatever follows.
        [b'e', 0 | b'0'..=b'9' | b'e', _] | [b'i', b'n', b'f'] | [b'n', b'a', b'n'] => Guard::Always,
        [b'e', b'.', _] => Guard::Later,
        [_, b'a'..=b'z' | b'.', b'a'..=b'z' | b'.' | 0] if may_be_keyword(text) => {
            if is_among(KEYWORDS) {
                Guard::Always
            } else if is_among(LATER_KEYWORDS) {
                Guard::Later
            } else {
                Guard::None
            }
        }
        _ => Guard::None,
    }
}

/// Spares most numbered nets the search.
fn may_be_keyword(text: &[u8]) -> bool {
    text.len() <= LONGEST_KEYWORD && text.iter().skip(4).all(u8::is_ascii_alphabetic)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn escaped(text: &str, unique: u64) -> String {
        let mut name = String::new();
        push_escaped(text, unique, &mut name);
        name
    }

    #[test]
    fn plain_names_stay_and_the_rest_is_escaped() {
        let cases = [
            ("cout", "cout"),
            ("_7_", "_7_"),
            ("a[0]", "a(0)"),
            ("a(0)", "a#280#29"),
            ("1", "~1"),
            ("~1", "~#7e1"),
            ("e12", "~e12"),
            ("en", "en"),
            ("inflow", "~inflow"),
            ("$n", "~$n"),
            ("", "~"),
            ("é", "~#c3#a9"),
        ];
        for (text, name) in cases {
            assert_eq!(escaped(text, 0), name);
        }
    }

    #[test]
    fn every_keyword_is_guarded_in_any_case() {
        for word in KEYWORDS.iter().chain(LATER_KEYWORDS) {
            assert_eq!(escaped(&word.to_uppercase(), 0), format!("~{}", word.to_uppercase()));
        }
    }

    #[test]
    fn long_names_are_cut_and_stay_distinct() {
        let (first, second) = (escaped(&"x/".repeat(150), 1), escaped(&"x/".repeat(151), 2));
        assert_ne!(first, second);
        assert_eq!(first.len(), CUT_LENGTH);
    }

    #[test]
    fn a_name_that_has_gained_its_guard_is_found_under_the_old_one() {
        let long = format!("e.{}", "x".repeat(200));
        let cut = format!("{}~~7", &long[..CUT_LENGTH - 3]);
        for (text, old) in
            [("Bins", "Bins"), ("e.1", "e.1"), ("e.a[0]", "e.a(0)"), (&long, &cut), ("end", "~end"), ("a", "a")]
        {
            assert_eq!(current_name(old), escaped(text, 7));
        }
    }
}
