//! From text to modules.

mod assertion;
mod case;
mod data_type;
mod declaration;
mod expression;
mod generate;
mod instance;
mod iscas;
mod item;
mod lexer;
mod literal;
mod lookahead;
mod loops;
mod macros;
mod package;
mod paste;
mod preprocess;
mod routine;
mod simple;
mod statement;
mod table;

use std::path::PathBuf;

use circ2lp_names::NameTable;
use circ2lp_source::{Context, Progress, Result, Source};

use self::lexer::Kind;
pub use self::macros::Macros;
use self::preprocess::{Preprocessor, Token};
use super::fault::{Fault, Outcome};
use super::syntax::{Binary, Block, Module, Name};
use crate::files::{Files, Place};
use crate::limits::MAX_SCOPE_DEPTH;

/// The modules of a file and of those that it includes. One that cannot be read carries its fault.
pub fn parse(
    source: Source,
    path: Option<PathBuf>,
    macros: &mut Macros,
    files: &mut Files,
    context: &Context,
) -> Result<Vec<Module>> {
    let length = source.text().len();
    let progress = context.progress(format!("reading {}", source.name()), length as u64);
    let name = source.name().to_ascii_lowercase();
    let is_system_verilog = [".sv", ".svh"].iter().any(|ending| name.trim_end_matches(".gz").ends_with(ending));
    let mut tokens = Preprocessor::new(source, path, macros, files, context)?;
    let mut token = Token::default();
    tokens.read(&mut token)?;
    let module = Module { names: NameTable::with_slots(length / 4), ..Module::default() };
    let parser = Parser {
        tokens,
        token,
        module,
        block: Block::default(),
        pending: Vec::new(),
        named_packages: Vec::new(),
        depth: 0,
        has_types: false,
        is_in_property: false,
        is_system_verilog,
        progress,
        reported: 0,
    };
    parser.modules().map_err(|fault| fault.into_error(files))
}

pub fn starts_like_verilog(text: &str) -> bool {
    let (kind, start, end) = lexer::token(text.as_bytes(), 0);
    let is_named = matches!(lexer::token(text.as_bytes(), end).0, Kind::Word | Kind::Escaped | Kind::Directive);
    let is_directive = kind == Kind::Directive && end > start + 1 || matches!(kind, Kind::Translate { .. });
    is_directive
        || is_named
            && matches!(&text[start..end], "module" | "macromodule" | "primitive" | "package" | "typedef" | "import")
}

struct Parser<'a> {
    tokens: Preprocessor<'a>,
    /// The next one, which is not yet taken.
    token: Token,
    module: Module,
    /// The innermost scope that is being read.
    block: Block,
    pending: Vec<expression::Pending>,
    /// The packages that the module has named so far.
    named_packages: Vec<Name>,
    /// Of scopes and types, which are read by recursion.
    depth: usize,
    /// Whether a name can be that of a type. Telling takes a look ahead, which a netlist is spared.
    has_types: bool,
    is_in_property: bool,
    is_system_verilog: bool,
    progress: Progress,
    reported: usize,
}

impl Parser<'_> {
    fn modules(mut self) -> Outcome<Vec<Module>> {
        let mut modules = Vec::new();
        while self.token.kind != Kind::End {
            match self.word() {
                "module" | "macromodule" => modules.push(self.definition("endmodule")?),
                "primitive" => modules.push(self.definition("endprimitive")?),
                "package" => self.save_package()?,
                "import" | "typedef" | "parameter" | "localparam" | "function" | "task" => self.save_unit_item()?,
                "timeunit" | "timeprecision" => self.skip_past(";")?,
                word @ ("interface" | "config" | "class" | "program" | "bind" | "checker") => {
                    return Err(Fault::unsupported(self.token.place, &format!("`{word}`")));
                }
                _ if self.token.kind == Kind::Sign(b';') => self.advance()?,
                _ => return Err(self.expected("`module`")),
            }
        }
        Ok(modules)
    }

    fn definition(&mut self, ending: &str) -> Outcome<Module> {
        self.module.forbids_implicit_nets = self.tokens.forbids_implicit_nets;
        self.module.is_cell_definition = self.tokens.defines_cells;
        self.module.folder = self.tokens.folder(self.token).cloned();
        self.has_types = self.tokens.packages().has_unit();
        self.advance()?;
        let (name, place) = self.name("the module's name")?;
        self.module.name = self.module.text(name).to_owned();
        self.module.place = place;
        self.module.is_primitive = ending == "endprimitive";
        let outcome = self.body();
        self.module.body = std::mem::take(&mut self.block);
        match outcome {
            Err(fault) if fault.is_fatal() || !self.skip_to(ending)? => return Err(fault),
            Err(fault) => drop(self.module.fault.get_or_insert(fault)),
            Ok(()) if self.module.fault.is_some() && iscas::rewrite_flip_flop(&mut self.module) => {
                (self.module.fault, self.module.is_iscas_flip_flop) = (None, true);
            }
            Ok(()) => {}
        }
        self.module.is_plain = self.module.looks_plain();
        self.named_packages.clear();
        self.advance()?;
        self.label()?;
        let names = NameTable::with_slots(self.module.names.release_slots());
        Ok(std::mem::replace(&mut self.module, Module { names, ..Module::default() }))
    }

    /// Reads up to the `endmodule`.
    fn body(&mut self) -> Outcome<()> {
        if self.module.is_primitive {
            return self.primitive();
        }
        self.header()?;
        while self.word() != "endmodule" {
            self.item()?;
            let offset = self.tokens.offset();
            self.progress.advance((offset - std::mem::replace(&mut self.reported, offset)) as u64)?;
        }
        self.copy_packages()
    }

    /// Reads something that may hold more of its kind.
    fn deeper<T>(&mut self, read: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        if self.depth == MAX_SCOPE_DEPTH {
            return Err(Fault::limit(self.token.place, format!("this is nested more than {MAX_SCOPE_DEPTH} deep")));
        }
        self.depth += 1;
        let outcome = read(self);
        self.depth -= 1;
        outcome
    }

    /// Reads the content of an inner scope.
    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<(Block, T)> {
        let outer = std::mem::take(&mut self.block);
        let outcome = self.deeper(read);
        let block = std::mem::replace(&mut self.block, outer);
        Ok((block, outcome?))
    }

    /// Reads up to and past `ending`. A fault on the way is kept for whoever uses what is read.
    fn deferring<T>(&mut self, ending: &str, read: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<Outcome<T>> {
        let outcome = match read(self) {
            Err(fault) if fault.is_fatal() => return Err(fault),
            Ok(_) if self.word() != ending => Err(self.expected(&format!("`{ending}`"))),
            outcome => outcome,
        };
        if let Err(fault) = self.skip_past(ending) {
            return Err(outcome.err().filter(|_| !fault.is_fatal()).unwrap_or(fault));
        }
        self.label()?;
        Ok(outcome)
    }

    /// `: name`, if that is next.
    fn label(&mut self) -> Outcome<Option<Name>> {
        Ok(if self.take(b':')? { Some(self.name("a name")?.0) } else { None })
    }

    fn expect_word(&mut self, word: &str) -> Outcome<()> {
        if self.take_word(word)? { Ok(()) } else { Err(self.expected(&format!("`{word}`"))) }
    }

    /// Passes over the rest of a module, noting what may be instances. Tells whether it has an end.
    fn skip_to(&mut self, ending: &str) -> Outcome<bool> {
        while self.word() != ending {
            if self.token.kind == Kind::End || self.word() == "module" {
                return Ok(false);
            }
            let was_name = self.is_at_name();
            let token = self.take_token()?;
            if was_name && (self.is_at_name() || self.is_at(b'#')) {
                let name = self.intern(token);
                self.module.uses.push(name);
            }
        }
        Ok(true)
    }

    #[inline]
    fn advance(&mut self) -> Outcome<()> {
        Ok(self.tokens.read(&mut self.token)?)
    }

    fn take_token(&mut self) -> Outcome<Token> {
        let token = self.token;
        self.advance()?;
        Ok(token)
    }

    /// The next token if it could be a keyword, or else nothing.
    #[inline]
    fn word(&self) -> &str {
        if self.token.kind == Kind::Word { self.tokens.text(self.token) } else { "" }
    }

    #[inline]
    fn is_at(&self, sign: u8) -> bool {
        self.token.kind == Kind::Sign(sign)
    }

    #[inline]
    fn is_at_name(&self) -> bool {
        matches!(self.token.kind, Kind::Word | Kind::Escaped)
    }

    #[inline]
    fn take(&mut self, sign: u8) -> Outcome<bool> {
        let is_next = self.is_at(sign);
        if is_next {
            self.advance()?;
        }
        Ok(is_next)
    }

    fn take_word(&mut self, word: &str) -> Outcome<bool> {
        let is_next = self.word() == word;
        if is_next {
            self.advance()?;
        }
        Ok(is_next)
    }

    #[inline]
    fn expect(&mut self, sign: u8) -> Outcome<()> {
        if self.take(sign)? { Ok(()) } else { Err(self.expected(&format!("`{}`", char::from(sign)))) }
    }

    /// Takes the comma before another entry of a list, or else the sign that ends the list.
    #[inline]
    fn list_goes_on(&mut self, ending: u8) -> Outcome<bool> {
        match self.token.kind {
            Kind::Sign(sign) if sign == b',' || sign == ending => self.advance().map(|()| sign == b','),
            _ => Err(self.expected(&format!("`,` or `{}`", char::from(ending)))),
        }
    }

    #[inline(always)]
    fn name(&mut self, wanted: &str) -> Outcome<(Name, Place)> {
        if !self.is_at_name() {
            return Err(self.expected(wanted));
        }
        let found = (self.intern(self.token), self.token.place);
        self.advance()?;
        Ok(found)
    }

    #[inline(always)]
    fn intern(&mut self, token: Token) -> Name {
        let text = &self.tokens.text(token)[usize::from(token.kind == Kind::Escaped)..];
        self.module.intern(text)
    }

    /// Passes over `#5` or `#(1:2:3, 4)`, if that is next.
    #[inline]
    fn skip_delay(&mut self) -> Outcome<()> {
        if !self.take(b'#')? {
            return Ok(());
        }
        if !self.is_at(b'(') && !matches!(self.token.kind, Kind::Decimal | Kind::Real | Kind::Word) {
            return Err(self.expected("a delay"));
        }
        self.skip_operand()
    }

    /// Passes over one token, or all up to the parenthesis that closes it.
    fn skip_operand(&mut self) -> Outcome<()> {
        let mut depth = 0usize;
        loop {
            match self.token.kind {
                Kind::Sign(b'(') => depth += 1,
                Kind::Sign(b')') if depth == 0 => return Err(self.expected("`(`")),
                Kind::Sign(b')') => depth -= 1,
                Kind::Sign(b';') | Kind::End => return Err(self.expected("`)`")),
                _ => {}
            }
            self.advance()?;
            if depth == 0 {
                return Ok(());
            }
        }
    }

    #[cold]
    fn expected(&self, wanted: &str) -> Fault {
        let (text, place) = (self.tokens.text(self.token), self.token.place);
        let text = &text[..text.floor_char_boundary(60)];
        let found = || Fault::new(place, format!("expected {wanted}, found `{text}`"));
        match self.token.kind {
            Kind::End => {
                Fault::new(place, format!("expected {wanted} before the end of the file")).help("is it cut short?")
            }
            Kind::Directive => Fault::new(place, format!("macro `{}` is not defined", &text[1..]))
                .help("define it before its use, or give it a number with `-D NAME=VALUE`"),
            Kind::Escaped if text.ends_with([',', ';', ')']) => found().help("an escaped name ends at white space"),
            Kind::Binary(Binary::LessOrEqual) => found().help("`<=` assigns only in an `always` block"),
            Kind::Word if self.is_in_property => Fault::unsupported(place, &format!("`{text}` in a property")),
            _ => found(),
        }
    }
}
