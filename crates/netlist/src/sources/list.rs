//! File lists, as simulators take them: files, folders and macros, with comments.

use std::path::{Path, PathBuf};

use circ2lp_source::{Context, Diagnostic, ErrorKind, Input, Result, Source};
use hashbrown::HashSet;

use crate::limits::MAX_INCLUDE_DEPTH;
use crate::{Format, ReadOptions};

/// Simulators' switches that say nothing of the design, and the beginnings of more.
const IDLE: [&str; 7] = ["-sv", "--sv", "-sverilog", "-full64", "+v2k", "+librescan", "+notimingchecks"];
const IDLE_PREFIXES: [&str; 5] = ["-W", "-g20", "-timescale=", "+timescale+", "+systemverilogext+"];

fn is_named_as_list(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("f"))
}

/// Whether its name ends in `.f`, and it is no netlist.
pub fn is_file_list(input: &Input) -> bool {
    is_named_as_list(Path::new(&input.name)) && Format::sniff(input).is_none()
}

/// What the files of a list are to the design.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    Source,
    Library,
}

/// Adds what lists say to some options.
pub struct Lists<'a> {
    pub options: ReadOptions,
    context: &'a Context,
    /// Each is read once, so lists may name each other.
    done: HashSet<(PathBuf, Role)>,
    depth: usize,
}

struct List {
    source: Source,
    folder: PathBuf,
    role: Role,
}

impl<'a> Lists<'a> {
    pub fn new(options: ReadOptions, context: &'a Context) -> Self {
        Self { options, context, done: HashSet::new(), depth: 0 }
    }

    /// Adds a file, or all that it names if it is a list.
    pub fn add(&mut self, path: &Path, role: Role) -> Result<()> {
        if is_named_as_list(path) {
            let input = self.context.open(path)?;
            if is_file_list(&input) {
                return self.read(input, role);
            }
        }
        match role {
            Role::Source => self.options.sources.push(path.to_owned()),
            Role::Library => self.options.libraries.push(path.to_owned()),
        }
        Ok(())
    }

    pub fn read(&mut self, input: Input, role: Role) -> Result<()> {
        self.context.check()?;
        let path = input.path.clone().unwrap_or_default();
        if self.context.identify(&path).is_some_and(|identity| !self.done.insert((identity, role))) {
            return Ok(());
        }
        if self.depth == MAX_INCLUDE_DEPTH {
            let message = format!("{} lies more than {MAX_INCLUDE_DEPTH} file lists deep", input.name);
            return Err(Diagnostic::error(message).kind(ErrorKind::Limit).into());
        }
        let folder = path.parent().map(Path::to_owned).unwrap_or_default();
        let list = List { source: Source::decode(input)?, folder, role };
        let mut words = list.words()?.into_iter();
        self.depth += 1;
        while let Some(word) = words.next() {
            self.entry(&list, word, &mut words)?;
        }
        self.depth -= 1;
        Ok(())
    }

    fn entry<'t>(&mut self, list: &List, word: &'t str, rest: &mut impl Iterator<Item = &'t str>) -> Result<()> {
        let mut operand =
            || rest.next().ok_or_else(|| list.source.error(word, format!("expected a name after `{word}`")));
        let parts = |prefix: &str| word.strip_prefix(prefix).map(|rest| rest.split('+').filter(|one| !one.is_empty()));
        match word {
            "-f" | "-F" => self.read(self.context.open(&list.file(operand()?, self.context)?)?, list.role)?,
            "-v" => self.add(&list.file(operand()?, self.context)?, Role::Library)?,
            "-y" => self.options.module_folders.extend(list.places(operand()?)?),
            "-I" | "-incdir" => self.options.include_folders.extend(list.places(operand()?)?),
            "-D" | "-define" => self.options.macros.push(list.definition(operand()?)?),
            "-top" | "--top" | "--top-module" => {
                let name = operand()?;
                self.options.top.get_or_insert_with(|| name.to_owned());
            }
            "-timescale" | "--timescale" => drop(operand()?),
            _ if let Some(folders) = parts("+incdir+") => {
                for folder in folders {
                    self.options.include_folders.extend(list.places(folder)?);
                }
            }
            _ if let Some(definitions) = parts("+define+") => {
                for definition in definitions {
                    self.options.macros.push(list.definition(definition)?);
                }
            }
            _ if let Some(endings) = parts("+libext+") => {
                self.options.module_endings.extend(endings.map(str::to_owned))
            }
            _ if let Some(folder) = word.strip_prefix("-I") => {
                self.options.include_folders.extend(list.places(folder)?)
            }
            _ if let Some(definition) = word.strip_prefix("-D") => {
                self.options.macros.push(list.definition(definition)?)
            }
            _ if IDLE.contains(&word) || IDLE_PREFIXES.iter().any(|prefix| word.starts_with(prefix)) => {}
            _ if word.starts_with(['-', '+']) => {
                let error = list.source.error(word, format!("a file list has no option `{word}`"));
                return Err(error.help("it takes files, +incdir+, +define+, +libext+, -f, -v, -y and -top").into());
            }
            _ => self.add(&list.file(word, self.context)?, list.role)?,
        }
        Ok(())
    }
}

impl List {
    /// Double quotes keep white space within a word. A comment starts only where a word could.
    fn words(&self) -> Result<Vec<&str>> {
        let (mut words, mut rest) = (Vec::new(), self.source.text().trim_start());
        while !rest.is_empty() {
            let unclosed = |what: &str| self.source.error(&rest[..1], format!("this {what} is never closed"));
            let length = if rest.starts_with('#') || rest.starts_with("//") {
                rest.find('\n').unwrap_or(rest.len())
            } else if let Some(comment) = rest.strip_prefix("/*") {
                comment.find("*/").ok_or_else(|| unclosed("comment"))? + 4
            } else {
                let length = word_length(rest).ok_or_else(|| {
                    self.source.error(rest.lines().next().unwrap_or(rest), "a quotation mark here is never closed")
                })?;
                words.push(&rest[..length]);
                length
            };
            rest = rest[length..].trim_start();
        }
        Ok(words)
    }

    /// Where a name may lead: beside the list, or from the current folder.
    fn places(&self, word: &str) -> Result<Vec<PathBuf>> {
        let name = PathBuf::from(self.with_variables(word)?.replace('"', ""));
        let mut places = vec![self.folder.join(&name), name];
        places.dedup();
        Ok(places)
    }

    fn file(&self, word: &str, context: &Context) -> Result<PathBuf> {
        self.places(word)?.into_iter().find(|path| context.identify(path).is_some()).ok_or_else(|| {
            let error = self.source.error(word, format!("there is no file {word}"));
            error.help("it is looked for beside the list, then in the current folder").into()
        })
    }

    /// Replaces `$NAME`, `${NAME}` and `$(NAME)` from the environment.
    fn with_variables(&self, word: &str) -> Result<String> {
        let mut pieces = word.split('$');
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let bracketed = piece.strip_prefix(['{', '(']).and_then(|inner| inner.split_once(['}', ')']));
            let (name, rest) = bracketed.unwrap_or_else(|| piece.split_at(name_length(piece)));
            let value = Some(name).filter(|name| is_name(name)).and_then(|name| std::env::var(name).ok());
            text +=
                &value.ok_or_else(|| self.source.error(word, format!("the environment has no variable `{name}`")))?;
            text += rest;
        }
        Ok(text)
    }

    /// `NAME=TEXT`, or `NAME` for the text `1`.
    fn definition(&self, word: &str) -> Result<(String, String)> {
        let (name, text) = word.split_once('=').unwrap_or((word, "1"));
        if !is_name(name) {
            return Err(self.source.error(word, "expected a macro's name, perhaps with `=` and its text").into());
        }
        Ok((name.to_owned(), text.replace("\\\"", "\"")))
    }
}

/// `None` if the line ends within quotes.
fn word_length(text: &str) -> Option<usize> {
    let mut is_quoted = false;
    for (at, character) in text.char_indices() {
        match character {
            '"' => is_quoted = !is_quoted,
            '\n' if is_quoted => return None,
            _ if character.is_whitespace() && !is_quoted => return Some(at),
            _ => {}
        }
    }
    (!is_quoted).then_some(text.len())
}

fn name_length(text: &str) -> usize {
    text.find(|character: char| !character.is_ascii_alphanumeric() && character != '_').unwrap_or(text.len())
}

pub fn is_name(text: &str) -> bool {
    !text.is_empty() && name_length(text) == text.len()
}
