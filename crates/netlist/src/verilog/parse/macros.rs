//! Text macros. A body stays where it is written, so that every token has a place in a file.

use std::path::PathBuf;
use std::rc::Rc;

use circ2lp_source::{Result, Source};
use hashbrown::{HashMap, HashSet};

use super::lexer::{self, Kind};
use super::package::Packages;
use crate::ReadOptions;
use crate::files::Files;

/// Some bytes of one file.
#[derive(Clone, Copy, Debug, Default)]
pub struct Span {
    pub file: usize,
    pub start: usize,
    pub end: usize,
}

#[derive(Debug)]
pub struct Macro {
    /// The position of each formal argument, if it has a list of them.
    pub formals: Option<HashMap<String, usize>>,
    /// What each argument is if it is left out.
    pub defaults: Vec<Option<Span>>,
    pub body: Span,
}

/// The macros and packages of a design, which its later files see too.
#[derive(Debug)]
pub struct Macros {
    defined: HashMap<String, Rc<Macro>>,
    /// Those of the command line, until there is a file to hold their text.
    given: Vec<(String, String)>,
    pub(super) include_folders: Vec<PathBuf>,
    consulted: HashSet<String>,
    pub(super) packages: Packages,
}

impl Macros {
    pub fn new(options: &ReadOptions) -> Self {
        let mut given = vec![("SYNTHESIS".to_owned(), "1".to_owned())];
        given.extend(options.macros.iter().cloned());
        given.extend(options.defines.iter().map(|(name, value)| (name.clone(), value.to_string())));
        Self {
            defined: HashMap::new(),
            given,
            include_folders: options.include_folders.clone(),
            consulted: HashSet::new(),
            packages: Packages::default(),
        }
    }

    pub(super) fn define_given(&mut self, files: &mut Files) -> Result<()> {
        for (name, value) in std::mem::take(&mut self.given) {
            let text = format!("{name}={value}");
            let body = Span { file: files.count(), start: name.len() + 1, end: text.len() };
            files.add(Source::new("-D", text))?;
            self.define(name, Macro { formals: None, defaults: Vec::new(), body });
        }
        Ok(())
    }

    pub(super) fn define(&mut self, name: String, definition: Macro) {
        self.defined.insert(name, Rc::new(definition));
    }

    pub(super) fn undefine(&mut self, name: &str) {
        self.defined.remove(name);
    }

    pub(super) fn consult(&mut self, name: &str) -> Option<Rc<Macro>> {
        self.consulted.get_or_insert_with(name, str::to_owned);
        self.defined.get(name).cloned()
    }

    pub fn was_consulted(&self, name: &str) -> bool {
        self.consulted.contains(name)
    }
}

/// Where the line ends that `at` is in, counting lines that end in a backslash as one with the next.
pub fn end_of_definition(text: &str, mut at: usize) -> usize {
    loop {
        let Some(length) = text[at..].find('\n') else { return text.len() };
        let line = &text[at..at + length];
        if line.trim_end().ends_with('\\') {
            at += length + 1;
            continue;
        }
        return open_comment(text, at, at + length).unwrap_or(at + length);
    }
}

/// The start of a block comment that runs on past `end`.
fn open_comment(text: &str, mut at: usize, end: usize) -> Option<usize> {
    loop {
        match lexer::token(&text.as_bytes()[..end], at) {
            (Kind::End, ..) => return None,
            (Kind::Unclosed, start, _) => return Some(start),
            (_, _, after) => at = after,
        }
    }
}

/// Splits the `(a, b)` that `within` starts with. Gives the parts, and the end of the list.
pub fn arguments(text: &str, within: Span) -> Option<(Vec<Span>, usize)> {
    let text = &text.as_bytes()[..within.end];
    let (Kind::Sign(b'('), _, mut at) = lexer::token(text, within.start) else { return None };
    let (mut parts, mut part_start, mut depth) = (Vec::new(), at, 0usize);
    loop {
        let (kind, start, end) = lexer::token(text, at);
        at = end;
        match kind {
            Kind::End | Kind::Unclosed => return None,
            Kind::Sign(sign @ (b',' | b')')) if depth == 0 => {
                parts.push(Span { start: part_start, end: start, ..within });
                part_start = end;
                if sign == b')' {
                    return Some((parts, end));
                }
            }
            Kind::Sign(b'(' | b'[' | b'{') => depth += 1,
            Kind::Sign(b')' | b']' | b'}') => depth = depth.checked_sub(1)?,
            _ => {}
        }
    }
}
