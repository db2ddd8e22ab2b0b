//! The stream of tokens, after compiler directives and macros.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use circ2lp_source::{Context, Diagnostic, ErrorKind, Result, Severity, Source, counted};
use hashbrown::HashMap;

use super::lexer::{self, Kind};
use super::macros::{self, Macro, Macros, Span};
use super::package::Packages;
use super::paste;
use crate::files::{Files, Place};
use crate::limits::{EXPANSION_PER_BYTE, LEAST_EXPANSION, MAX_INCLUDE_DEPTH, MAX_MACRO_DEPTH, MAX_PASTED};

/// What an expansion counts for besides its text, in bytes.
const EXPANSION_OVERHEAD: usize = 16;

#[derive(Clone, Copy, Debug, Default)]
pub struct Token {
    pub kind: Kind,
    pub place: Place,
    span: Span,
}

impl Token {
    #[inline]
    fn is_special(self) -> bool {
        matches!(self.kind, Kind::Directive | Kind::End | Kind::Unclosed | Kind::Translate { .. })
    }

    pub fn is_just_before(self, other: Self) -> bool {
        (self.span.file, self.span.end) == (other.span.file, other.span.start)
    }
}

/// A token that is kept for later, with the start of the gap before it.
pub type Saved = (Token, usize);

/// A text that is being read: a file, a macro's body or an argument.
#[derive(Clone)]
struct Frame {
    rest: Span,
    /// The use of a macro whose formal arguments the text may name.
    call: Option<Rc<Call>>,
    includes: usize,
    macros: usize,
}

struct Call {
    definition: Rc<Macro>,
    arguments: Vec<Frame>,
}

impl Call {
    fn argument(&self, name: &str) -> Option<&Frame> {
        Some(&self.arguments[*self.definition.formals.as_ref()?.get(name)?])
    }
}

/// An `ifdef` that is open.
struct Condition {
    place: Place,
    is_active: bool,
    /// Whether no later branch can be taken.
    is_decided: bool,
}

/// The `defparam` statements that a `translate_off` starts with are let through, since they may say what a cell does.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Defparams {
    MayFollow,
    Within,
    Past,
}

pub struct Preprocessor<'a> {
    files: &'a mut Files,
    macros: &'a mut Macros,
    context: &'a Context,
    frame: Frame,
    outer: Vec<Frame>,
    conditions: Vec<Condition>,
    folders: HashMap<usize, PathBuf>,
    included: HashMap<PathBuf, usize>,
    expanded: usize,
    pasted: usize,
    /// Where the white space, comments and attributes before the last token start.
    gap_start: usize,
    /// Tokens that were looked at ahead of their turn, or are read again.
    ahead: VecDeque<Saved>,
    /// The `translate_off` that is in force.
    off_since: Option<Place>,
    defparams: Defparams,
    /// Whether nothing waits, and no macro, `ifdef` or `translate_off` has a say on the next token.
    is_direct: bool,
    pub forbids_implicit_nets: bool,
    /// Whether `celldefine` is in force.
    pub defines_cells: bool,
}

impl<'a> Preprocessor<'a> {
    pub fn new(
        source: Source,
        path: Option<PathBuf>,
        macros: &'a mut Macros,
        files: &'a mut Files,
        context: &'a Context,
    ) -> Result<Self> {
        let rest = Span { file: files.count(), start: 0, end: source.text().len() };
        files.add(source)?;
        macros.define_given(files)?;
        let folder = path.as_deref().and_then(Path::parent).map(|folder| (rest.file, folder.to_owned()));
        Ok(Self {
            files,
            macros,
            context,
            frame: Frame { rest, call: None, includes: 0, macros: 0 },
            outer: Vec::new(),
            conditions: Vec::new(),
            folders: folder.into_iter().collect(),
            included: HashMap::new(),
            expanded: 0,
            pasted: 0,
            gap_start: 0,
            ahead: VecDeque::new(),
            off_since: None,
            defparams: Defparams::Past,
            is_direct: true,
            forbids_implicit_nets: false,
            defines_cells: false,
        })
    }

    #[inline]
    pub fn text(&self, token: Token) -> &str {
        &self.files.get(token.span.file).text()[token.span.start..token.span.end]
    }

    /// What was passed over before `token`, the last one.
    pub fn gap_before(&self, token: Token) -> &str {
        self.files.get(token.span.file).text().get(self.gap_start..token.span.start).unwrap_or("")
    }

    /// How much of the outermost file is read.
    pub fn offset(&self) -> usize {
        self.outer.first().unwrap_or(&self.frame).rest.start
    }

    /// Replaces `token` by the next one, since returning it costs more than finding it. The use of a macro that is
    /// not defined comes through as a token.
    pub fn read(&mut self, token: &mut Token) -> Result<()> {
        if !self.is_direct {
            return self.read_indirectly(token);
        }
        *token = self.next_in_frame();
        if token.is_special() { self.read_on(token) } else { Ok(()) }
    }

    #[inline(never)]
    fn read_indirectly(&mut self, token: &mut Token) -> Result<()> {
        let Some(saved) = self.ahead.pop_front() else { return self.read_from_text(token) };
        (*token, self.gap_start) = saved;
        self.is_direct = self.ahead.is_empty() && self.is_plain_text();
        Ok(())
    }

    /// The token that `read` will give after so many others.
    pub fn peek(&mut self, others: usize) -> Result<Token> {
        let gap_start = self.gap_start;
        while self.ahead.len() <= others {
            let mut token = Token::default();
            self.read_from_text(&mut token)?;
            self.ahead.push_back((token, self.gap_start));
            self.is_direct = false;
        }
        self.gap_start = gap_start;
        Ok(self.ahead[others].0)
    }

    /// Keeps `token`, the last one.
    pub fn save(&self, token: Token) -> Saved {
        (token, self.gap_start)
    }

    /// Makes some tokens come next, and then the `last` one again.
    pub fn replay(&mut self, tokens: &[Saved], last: Token) -> Result<()> {
        self.count_expansion(2 * tokens.len(), last)?;
        self.is_direct = false;
        self.ahead.push_front(self.save(last));
        for &saved in tokens.iter().rev() {
            self.ahead.push_front(saved);
        }
        Ok(())
    }

    #[inline]
    pub fn has_packages(&self) -> bool {
        self.macros.packages.has_any()
    }

    pub fn packages(&mut self) -> &mut Packages {
        &mut self.macros.packages
    }

    /// The folder of the file that holds a token.
    pub fn folder(&self, token: Token) -> Option<&PathBuf> {
        self.folders.get(&token.span.file)
    }

    pub fn warn(&self, place: Place, message: &str) {
        self.context.remark(self.files.error(place, message).severity(Severity::Warning));
    }

    #[inline(never)]
    fn read_from_text(&mut self, token: &mut Token) -> Result<()> {
        *token = self.next_in_frame();
        self.read_on(token)
    }

    /// Replaces `token` until it is one for the parser.
    #[inline(never)]
    fn read_on(&mut self, token: &mut Token) -> Result<()> {
        self.is_direct = false;
        while (token.is_special() || !self.is_plain_text()) && !self.lets_through(*token)? {
            *token = self.next_in_frame();
        }
        self.is_direct = self.ahead.is_empty() && self.is_plain_text();
        Ok(())
    }

    #[inline]
    fn is_plain_text(&self) -> bool {
        self.frame.call.is_none() && self.off_since.is_none() && self.is_active()
    }

    #[inline(always)]
    fn next_in_frame(&mut self) -> Token {
        let rest = &mut self.frame.rest;
        let file = self.files.get(rest.file);
        let (kind, start, end) = lexer::token(&file.text().as_bytes()[..rest.end], rest.start);
        self.gap_start = std::mem::replace(&mut rest.start, end);
        Token { kind, place: file.place_at(start), span: Span { file: rest.file, start, end } }
    }

    #[inline]
    fn is_active(&self) -> bool {
        self.conditions.last().is_none_or(|condition| condition.is_active)
    }

    /// Acts on a token. Tells whether it is for the parser.
    #[cold]
    fn lets_through(&mut self, token: Token) -> Result<bool> {
        match token.kind {
            Kind::Unclosed => {
                let what = if self.text(token).starts_with('/') { "comment" } else { "attribute" };
                Err(self.error(token, format!("this {what} is never closed")).into())
            }
            Kind::End => match (self.outer.pop(), self.conditions.last()) {
                (Some(frame), _) => {
                    self.frame = frame;
                    Ok(false)
                }
                (None, Some(open)) => Err(self.files.error(open.place, "this conditional has no `endif`").into()),
                (None, None) => {
                    if let Some(place) = self.off_since.take() {
                        self.warn(place, "no `translate_on` follows, so the rest of the file is passed over");
                    }
                    Ok(true)
                }
            },
            Kind::Directive => self.directive(token),
            _ if !self.is_active() => Ok(false),
            Kind::Translate { is_on } => {
                self.off_since = (!is_on).then_some(token.place);
                self.defparams = Defparams::MayFollow;
                Ok(false)
            }
            _ if self.off_since.is_some() && !self.is_in_defparam(token) => Ok(false),
            _ => match self.argument_named(token) {
                Some(argument) => self.enter(argument, token).map(|()| false),
                None => Ok(true),
            },
        }
    }

    fn is_in_defparam(&mut self, token: Token) -> bool {
        self.defparams = match (self.defparams, self.text(token)) {
            (Defparams::Within, ";") => Defparams::MayFollow,
            (Defparams::Within, _) | (Defparams::MayFollow, "defparam") => Defparams::Within,
            _ => Defparams::Past,
        };
        self.defparams != Defparams::Past
    }

    pub fn is_translated_off(&self) -> bool {
        self.off_since.is_some()
    }

    fn argument_named(&self, token: Token) -> Option<Frame> {
        self.frame.call.as_ref()?.argument(self.text(token)).cloned()
    }

    fn error(&self, token: Token, message: String) -> Diagnostic {
        self.files.error(token.place, message)
    }

    fn frame_text(&self) -> &str {
        &self.files.get(self.frame.rest.file).text()[..self.frame.rest.end]
    }

    fn operand(&mut self, directive: Token, kind: Kind, wanted: &str) -> Result<String> {
        let token = self.next_in_frame();
        if token.kind != kind {
            return Err(self.error(directive, format!("expected {wanted} after {}", self.text(directive))).into());
        }
        Ok(self.text(token).to_owned())
    }

    fn skip_line(&mut self) {
        self.frame.rest.start = macros::end_of_definition(self.frame_text(), self.frame.rest.start);
    }

    fn directive(&mut self, token: Token) -> Result<bool> {
        let name = self.text(token)[1..].to_owned();
        match name.as_str() {
            "ifdef" | "ifndef" | "elsif" | "else" | "endif" => self.conditional(&name, token)?,
            "define" if !self.is_active() => self.skip_line(),
            _ if !self.is_active() => {}
            "define" => self.define(token)?,
            "undef" => {
                let name = self.operand(token, Kind::Word, "a macro's name")?;
                self.macros.undefine(&name);
            }
            "include" => self.include(token)?,
            "timescale" => match lexer::timescale_length(&self.frame_text().as_bytes()[self.frame.rest.start..]) {
                Some(length) => self.frame.rest.start += length,
                None => self.skip_line(),
            },
            "default_nettype" => match self.operand(token, Kind::Word, "a net type")?.as_str() {
                kind @ ("none" | "wire" | "tri" | "uwire") => self.forbids_implicit_nets = kind == "none",
                kind => return Err(self.error(token, format!("nets of type `{kind}` are not supported")).into()),
            },
            "resetall" => self.forbids_implicit_nets = false,
            "pragma" if self.frame_text()[self.frame.rest.start..].trim_start().starts_with("protect") => {
                return Err(self.error(token, "this text is encrypted by `pragma protect`".to_owned()).into());
            }
            "line" | "pragma" | "begin_keywords" | "default_decay_time" | "default_trireg_strength" => self.skip_line(),
            "celldefine" | "endcelldefine" => self.defines_cells = name == "celldefine",
            "end_keywords" | "nounconnected_drive" | "protect" | "endprotect" => {}
            "suppress_faults" | "nosuppress_faults" | "enable_portfaults" | "disable_portfaults" => {}
            "delay_mode_path" | "delay_mode_unit" | "delay_mode_zero" | "delay_mode_distributed" => {}
            "unconnected_drive" | "protected" | "uselib" => {
                return Err(self.error(token, format!("the directive `{name}` is not supported")).into());
            }
            _ => match self.macros.consult(&name) {
                Some(definition) => self.expand(definition, token)?,
                None => return Ok(self.off_since.is_none()),
            },
        }
        Ok(false)
    }

    fn conditional(&mut self, directive: &str, token: Token) -> Result<()> {
        let holds = matches!(directive, "else" | "endif") || {
            let name = self.operand(token, Kind::Word, "a macro's name")?;
            self.macros.consult(&name).is_some() != (directive == "ifndef")
        };
        let open = match directive {
            "ifdef" | "ifndef" => Condition { place: token.place, is_active: false, is_decided: !self.is_active() },
            _ => {
                self.conditions.pop().ok_or_else(|| self.error(token, format!("this `{directive}` has no `ifdef`")))?
            }
        };
        if directive != "endif" {
            let is_active = holds && !open.is_decided;
            self.conditions.push(Condition { is_active, is_decided: holds || open.is_decided, ..open });
        }
        Ok(())
    }

    fn define(&mut self, token: Token) -> Result<()> {
        let name = self.operand(token, Kind::Word, "a macro's name")?;
        let text = self.frame_text();
        let mut body = Span { end: macros::end_of_definition(text, self.frame.rest.start), ..self.frame.rest };
        let (mut formals, mut defaults) = (None, Vec::new());
        if text[body.start..].starts_with('(') {
            let faulty = || self.error(token, format!("expected the names of the arguments of `{name}`, then `)`"));
            let (parts, end) = macros::arguments(text, body).ok_or_else(faulty)?;
            let mut positions = HashMap::new();
            for (position, &part) in parts.iter().enumerate() {
                let sign = text[part.start..part.end].find('=').map(|at| part.start + at);
                let name = text[part.start..sign.unwrap_or(part.end)].trim_matches([' ', '\t', '\n', '\\']);
                positions.insert(name.to_owned(), position);
                defaults.push(sign.map(|sign| Span { start: sign + 1, ..part }));
            }
            if positions.len() != parts.len() {
                return Err(faulty().into());
            }
            (formals, body.start) = (Some(positions), end);
        }
        self.frame.rest.start = body.end;
        self.macros.define(name, Macro { formals, defaults, body });
        Ok(())
    }

    fn expand(&mut self, definition: Rc<Macro>, token: Token) -> Result<()> {
        let name = || &self.text(token)[1..];
        if self.frame.macros == MAX_MACRO_DEPTH {
            let error = self.error(token, format!("macros are nested more than {MAX_MACRO_DEPTH} deep"));
            return Err(error.kind(ErrorKind::Limit).help(format!("does `{}` use itself?", name())).into());
        }
        let mut inner = Frame { rest: definition.body, call: None, macros: self.frame.macros + 1, ..self.frame };
        if let Some(formals) = &definition.formals {
            let found = macros::arguments(self.frame_text(), self.frame.rest);
            let fits = |count| definition.defaults.get(count..).is_some_and(|rest| rest.iter().all(Option::is_some));
            let (parts, end) = found.filter(|(parts, _)| fits(parts.len())).ok_or_else(|| {
                self.error(token, format!("macro `{}` takes {}", name(), counted(formals.len(), "argument")))
            })?;
            // An argument counts as one level deeper too, which bounds the chain of calls.
            let argument = |rest| Frame { rest, macros: inner.macros, ..self.frame.clone() };
            let mut arguments: Vec<Frame> = parts.into_iter().map(argument).collect();
            arguments.resize(formals.len(), argument(Span { end: 0, start: 0, ..definition.body }));
            for (argument, default) in arguments.iter_mut().zip(&definition.defaults) {
                if let Some(rest) = default.filter(|_| self.text_of(argument.rest).trim().is_empty()) {
                    (argument.rest, argument.call) = (rest, None);
                }
            }
            inner.call = Some(Rc::new(Call { definition: definition.clone(), arguments }));
            self.frame.rest.start = end;
        }
        if paste::pastes(self.text_of(inner.rest)) {
            inner = self.pasted(inner, token)?;
        }
        self.enter(inner, token)
    }

    fn text_of(&self, span: Span) -> &str {
        &self.files.get(span.file).text()[span.start..span.end]
    }

    /// The use of a macro, written out as a file of its own.
    fn pasted(&mut self, frame: Frame, token: Token) -> Result<Frame> {
        let mut text = String::new();
        self.spell(&frame, &mut text);
        self.pasted += text.len() + EXPANSION_OVERHEAD;
        if self.pasted > MAX_PASTED {
            let error = self.error(token, format!("with this, pasted text passes the limit of {MAX_PASTED} bytes"));
            return Err(error.kind(ErrorKind::Limit).into());
        }
        let rest = Span { file: self.files.count(), start: 0, end: text.len() };
        self.files.add(Source::new(format!("macro {}", &self.text(token)[1..]), text))?;
        if let Some(folder) = self.folders.get(&self.frame.rest.file) {
            self.folders.insert(rest.file, folder.clone());
        }
        Ok(Frame { rest, call: None, ..frame })
    }

    /// Recurses once for each macro that has passed an argument on.
    fn spell(&self, frame: &Frame, out: &mut String) {
        paste::spell(self.text_of(frame.rest).trim(), out, MAX_PASTED, |word, out| {
            match frame.call.as_ref().and_then(|call| call.argument(word)) {
                Some(argument) => self.spell(argument, out),
                None => out.push_str(word),
            }
        });
    }

    fn include(&mut self, token: Token) -> Result<()> {
        let name = self.operand(token, Kind::Text, "a file's name in double quotes")?;
        let name = Path::new(name.trim_matches('"'));
        if self.frame.includes == MAX_INCLUDE_DEPTH {
            let error = self.error(token, format!("files are included more than {MAX_INCLUDE_DEPTH} deep"));
            return Err(error.kind(ErrorKind::Limit).help(format!("does {} include itself?", name.display())).into());
        }
        let beside = self.folders.get(&self.frame.rest.file).map(|folder| folder.join(name));
        let given = self.macros.include_folders.iter().map(|folder| folder.join(name));
        let mut candidates = beside.into_iter().chain(given).chain([name.to_owned()]);
        let Some((identity, path)) = candidates.find_map(|path| Some((self.context.identify(&path)?, path))) else {
            if self.off_since.is_some() {
                return Ok(());
            }
            let error = self.error(token, format!("there is no file {}", name.display()));
            return Err(error
                .help("`include` looks beside its file, in each `-I DIR`, then in the current folder")
                .into());
        };
        let file = *self.included.entry(identity).or_insert(self.files.count());
        if file == self.files.count() {
            self.files.add(self.context.open_text(&path)?)?;
            self.folders.extend(path.parent().map(|folder| (file, folder.to_owned())));
        }
        // Looking for a file takes far longer than reading a few bytes.
        self.expanded += 64 * EXPANSION_OVERHEAD;
        let rest = Span { file, start: 0, end: self.files.get(file).text().len() };
        self.enter(Frame { rest, call: None, includes: self.frame.includes + 1, ..self.frame }, token)
    }

    fn enter(&mut self, frame: Frame, token: Token) -> Result<()> {
        self.count_expansion(frame.rest.end - frame.rest.start, token)?;
        self.outer.push(std::mem::replace(&mut self.frame, frame));
        Ok(())
    }

    fn count_expansion(&mut self, bytes: usize, token: Token) -> Result<()> {
        self.expanded = self.expanded.saturating_add(bytes + EXPANSION_OVERHEAD);
        let limit = self.files.text_len().saturating_mul(EXPANSION_PER_BYTE).saturating_add(LEAST_EXPANSION);
        if self.expanded > limit {
            let error = self.error(token, format!("macros and included files pass the limit of {limit} bytes of text"));
            return Err(error.kind(ErrorKind::Limit).into());
        }
        Ok(())
    }
}
