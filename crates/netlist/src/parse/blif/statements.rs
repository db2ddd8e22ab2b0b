//! The statements of one BLIF file.

use circ2lp_source::{Context, Diagnostic, Result, Severity};

use super::cover::Cover;
use super::directive::{DIRECTIVES, Directive};
use super::lines::Lines;
use super::plain::PlainCovers;
use super::state_table::StateTable;
use super::{Findings, stray_line};
use crate::Trigger;
use crate::cells::{Constant, Key, Override};
use crate::files::File;
use crate::model::{Definition, Driver, Instance, Model, Net, Pin, Register};
use crate::parse::{keyword, reading};

/// The constants that Yosys leaves undefined with `-impltf`.
const IMPLIED_CONSTANTS: [(&str, bool); 3] = [("$true", true), ("$false", false), ("$undef", false)];

/// The size limit and the context are consulted after so many bytes of plain covers.
const PLAIN_STRETCH: usize = 1 << 16;

pub fn parse(file: &File, findings: &mut Findings, max_gates: usize, context: &Context) -> Result<()> {
    let current = Definition::new(Model::for_text(file.text(), max_gates), file.place_at(0));
    let mut parser = Blif {
        file,
        findings,
        current,
        section: Section::BeforeModels,
        cover: Cover::default(),
        table: StateTable::default(),
        declares_ports: false,
        follows_instance: false,
    };
    let (mut lines, mut words, progress) = (Lines::new(file.text()), Vec::new(), reading(file, context));
    let mut plain = PlainCovers::new(file);
    loop {
        let before = lines.offset();
        if parser.section == Section::Logic && plain.may_start_at(before) {
            parser.cover.close(&mut parser.current.model);
            parser.follows_instance = false;
            lines.seek(plain.read(before, before + PLAIN_STRETCH, &mut parser.current.model));
            parser.current.model.check_size(file.source.name())?;
        }
        lines.read(&mut words);
        if words.is_empty() {
            return parser.end_model();
        }
        parser.line(&words)?;
        parser.current.model.check_size(file.source.name())?;
        progress.advance((lines.offset() - before) as u64)?;
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    BeforeModels,
    Logic,
    StateTable,
    DontCares,
    AfterEnd,
}

struct Blif<'a> {
    file: &'a File,
    findings: &'a mut Findings,
    current: Definition,
    section: Section,
    cover: Cover,
    table: StateTable<'a>,
    declares_ports: bool,
    /// Whether a `.cname` here would name an instance, and a `.param` belong to it.
    follows_instance: bool,
}

impl<'a> Blif<'a> {
    #[inline]
    fn line(&mut self, words: &[&'a str]) -> Result<()> {
        let (first, last) = (words[0], words.len() - 1);
        if self.section == Section::StateTable {
            if !self.table.line(self.file, words)? {
                self.section = Section::Logic;
            }
            Ok(())
        } else if first.starts_with('.') {
            self.cover.close(&mut self.current.model);
            let directive = keyword(&DIRECTIVES, first).ok_or_else(|| self.unknown_directive(first))?;
            self.statement(directive, first, &words[1..])
        } else if self.cover.is_open() {
            self.cover.row(&mut self.current.model, self.file, &words[..last], words[last])
        } else if self.section == Section::DontCares && first.starts_with(['0', '1', '-']) {
            Ok(())
        } else {
            Err(stray_line(self.file, first).into())
        }
    }

    fn unknown_directive(&self, word: &str) -> Diagnostic {
        let error = self.file.error(word, format!("unknown directive `{word}`"));
        match word {
            ".i" | ".o" => {
                error.help("a KISS table goes between `.start_kiss` and `.end_kiss`; for a PLA, pass `--from pla`")
            }
            _ => error.suggest(word, DIRECTIVES.map(|(name, _)| name)),
        }
    }

    #[inline]
    fn statement(&mut self, directive: Directive, word: &'a str, arguments: &[&'a str]) -> Result<()> {
        let file = self.file;
        match (self.section, directive) {
            (_, Directive::Model | Directive::End | Directive::Search) => {}
            (Section::DontCares, _) => return Ok(()),
            (Section::AfterEnd, _) => {
                let error = file.error(word, format!("`{word}` comes after `.end`, outside any model"));
                return Err(error.help("move the `.end` down, or start another model with `.model`").into());
            }
            _ => self.section = Section::Logic,
        }
        let usage = |form: &str| Err(file.error(word, format!("expected `{word}{form}`")).into());
        let followed_instance = std::mem::take(&mut self.follows_instance);
        match (directive, arguments) {
            (Directive::Names, [inputs @ .., output]) => self.cover.open(&mut self.current.model, file, inputs, output),
            (Directive::Names, []) => return usage(" INPUTS... OUTPUT"),
            (Directive::Model, _) => {
                self.end_model()?;
                self.section = Section::Logic;
                self.current.model.name = arguments.join(" ");
                self.current.place = file.place(arguments.first().unwrap_or(&word));
            }
            (Directive::Inputs | Directive::Outputs | Directive::Clock, _) => self.ports(directive, arguments),
            (Directive::Latch, [next, state, rest @ ..]) if rest.len() <= 3 => self.latch(next, state, rest)?,
            (Directive::Latch, _) => return usage(" INPUT OUTPUT [TYPE CLOCK] [INITIAL]"),
            (Directive::Subcircuit | Directive::Gate | Directive::MappedLatch, _) => match arguments {
                [of, pins @ ..] => self.instance(directive, of, pins)?,
                [] => return usage(" NAME PORT=NET..."),
            },
            (Directive::Connection, [from, to]) => {
                let (from, net) = (self.net(from), self.net(to));
                self.current.model.define(net, from.into(), file.place(to));
            }
            (Directive::Connection, _) => return usage(" FROM TO"),
            (Directive::Search, [first, ..]) => {
                self.findings.searches.push((arguments.join(" ").trim_matches('"').to_owned(), file.place(first)));
            }
            (Directive::Search, []) => return usage(" FILE"),
            (Directive::BlackBox, []) => self.current.is_black_box = true,
            (Directive::End, []) => self.end_model()?,
            (Directive::StateTable, []) => {
                self.table.start(file, word)?;
                self.section = Section::StateTable;
            }
            (Directive::BlackBox | Directive::End | Directive::StateTable, _) => return usage(""),
            (Directive::StateCode, [state, code]) => self.table.codes.push((state, code)),
            (Directive::StateCode, _) => return usage(" STATE BITS"),
            (Directive::LatchOrder, _) => self.table.latch_order.extend(arguments),
            (Directive::InstanceName, [name, ..]) if followed_instance => {
                let name = self.findings.design.symbol(name);
                if let Some(instance) = self.current.instances.last_mut() {
                    instance.name = Some(name);
                }
                self.follows_instance = true;
            }
            (Directive::Parameter, [name, value @ ..]) if followed_instance => {
                let (key, value) = (Key::Name((*name).to_owned()), Constant::of_eblif(&value.join(" ")));
                let overrides = self.current.overrides.entry(self.current.instances.len() - 1).or_default();
                overrides.push(Override { path: Vec::new(), key, value, special: None });
                self.follows_instance = true;
            }
            (Directive::InstanceName | Directive::Parameter | Directive::Annotation, _) => {
                self.follows_instance = followed_instance;
            }
            (Directive::Timing, _) => self.pass_over(word),
            (Directive::DontCares, _) => {
                self.pass_over(word);
                self.section = Section::DontCares;
            }
        }
        Ok(())
    }

    fn net(&mut self, name: &str) -> Net {
        self.current.model.net(name, self.file.place(name))
    }

    fn pass_over(&mut self, word: &str) {
        if !self.findings.passed_over.iter().any(|(kind, _)| kind.eq_ignore_ascii_case(word)) {
            self.findings.passed_over.push((word.to_owned(), self.file.place(word)));
        }
    }

    fn ports(&mut self, directive: Directive, names: &[&str]) {
        self.declares_ports |= directive != Directive::Clock;
        for name in names {
            let net = self.net(name);
            match directive {
                Directive::Inputs => self.current.model.add_input(net, self.file.place(name)),
                Directive::Outputs => self.current.model.outputs.push(net),
                _ => self.current.model.clocks.push(net),
            }
        }
    }

    fn latch(&mut self, next: &str, state: &str, rest: &[&str]) -> Result<()> {
        let next = self.net(next).lit();
        let mut register = Register::new(self.net(state), next, None);
        if let [kind, clock, ..] = rest {
            let trigger = keyword(&Trigger::ALL.map(|trigger| (trigger.blif_name(), trigger)), kind);
            let unknown = || self.file.error(kind, format!("a latch's type is re, fe, ah, al or as, not `{kind}`"));
            register.trigger = Some(trigger.ok_or_else(unknown)?);
            if rest.len() == 2 && self.initial_value(clock).is_ok() && self.current.model.find(clock).is_none() {
                let error = self.file.error(clock, format!("expected the latch's clock after `{kind}`"));
                return Err(error.help(format!("for none, write `{kind} NIL {clock}`")).into());
            }
            register.clock = self.clock(clock);
        }
        if let [initial] | [_, _, initial] = rest {
            register.initial = self.initial_value(initial)?;
        }
        self.current.model.add_register(register, self.file.place(state));
        Ok(())
    }

    fn clock(&mut self, name: &str) -> Option<Net> {
        (!name.eq_ignore_ascii_case("NIL")).then(|| self.net(name))
    }

    fn initial_value(&self, word: &str) -> Result<Option<bool>> {
        match word {
            "0" | "1" => Ok(Some(word == "1")),
            "2" | "3" => Ok(None),
            _ => Err(self.file.error(word, format!("a latch's initial value is 0, 1, 2 or 3, not `{word}`")).into()),
        }
    }

    fn instance(&mut self, directive: Directive, of: &str, words: &[&str]) -> Result<()> {
        let (mut pins, mut rest) = (Vec::with_capacity(words.len()), words);
        while let Some((port, net, after)) = split_pin(rest) {
            pins.push(Pin {
                port: self.findings.design.symbol(port),
                net: self.net(net),
                place: self.file.place(port),
            });
            rest = after;
        }
        let (clock, initial) = match (directive, rest) {
            (_, []) => (None, None),
            // A clock that is bound as a pin is not named again.
            (Directive::MappedLatch, [initial @ ("0" | "1" | "2" | "3")]) => (None, self.initial_value(initial)?),
            (Directive::MappedLatch, [clock]) => (self.clock(clock), None),
            (Directive::MappedLatch, [clock, initial]) => (self.clock(clock), self.initial_value(initial)?),
            (_, [word, ..]) => {
                return Err(self.file.error(word, format!("expected `PORT=NET`, found `{word}`")).into());
            }
        };
        self.current.instances.push(Instance {
            of: self.findings.design.symbol(of),
            target: 0,
            is_cell: directive != Directive::Subcircuit,
            name: None,
            pins: pins.into(),
            clock,
            initial,
            place: self.file.place(of),
        });
        self.follows_instance = true;
        Ok(())
    }

    fn end_model(&mut self) -> Result<()> {
        match std::mem::replace(&mut self.section, Section::AfterEnd) {
            Section::BeforeModels | Section::AfterEnd => return Ok(()),
            Section::StateTable => return Err(self.table.unfinished(self.file).into()),
            Section::Logic | Section::DontCares => {}
        }
        self.cover.close(&mut self.current.model);
        let next = Definition::new(self.current.model.successor(), self.current.place);
        let mut done = std::mem::replace(&mut self.current, next);
        let model = &mut done.model;
        let has_logic = !(model.definitions.is_empty() && model.registers.is_empty() && done.instances.is_empty());
        for (name, value) in IMPLIED_CONSTANTS {
            model.imply_constant(name, value);
        }
        let table = std::mem::take(&mut self.table);
        if !has_logic {
            table.build(model, self.file, &mut self.findings.remarks)?;
        } else if !self.declares_ports && done.instances.is_empty() {
            infer_ports(model);
            let message = "no ports are declared, so undriven nets are the inputs and unread nets the outputs";
            self.findings.remarks.push((Severity::Note, done.place, message.to_owned()));
        }
        model.check_size(self.file.source.name())?;
        self.declares_ports = false;
        self.findings.design.definitions.push(done);
        Ok(())
    }
}

/// Splits off `port=net`, with or without spaces around the sign.
fn split_pin<'w, 'a>(words: &'w [&'a str]) -> Option<(&'a str, &'a str, &'w [&'a str])> {
    let (port, net, rest) = match words {
        [first, rest @ ..] if first.contains('=') => first.split_once('=').map(|(port, net)| (port, net, rest))?,
        [port, second, rest @ ..] => (*port, second.strip_prefix('=')?, rest),
        _ => return None,
    };
    match (net, rest) {
        _ if port.is_empty() => None,
        ("", [net, rest @ ..]) if !net.contains('=') => Some((port, net, rest)),
        ("", _) => None,
        _ => Some((port, net, rest)),
    }
}

/// What the format prescribes for a model without `.inputs` and `.outputs`.
fn infer_ports(model: &mut Model) {
    let mut is_read = vec![false; model.net_count()];
    let fanins = model.nets().flat_map(|net| model.driver(net).fanins());
    for lit in fanins.chain(model.registers.iter().map(|register| &register.next)) {
        is_read[lit.node().index()] = true;
    }
    for net in model.nets() {
        if *model.driver(net) == Driver::Missing {
            model.add_input(net, model.place(net));
        } else if !is_read[net.index()] && !model.name_of(net).is_empty() {
            model.outputs.push(net);
        }
    }
}
