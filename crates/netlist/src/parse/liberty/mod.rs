//! Liberty: the cell libraries of standard-cell flows. A file is first only indexed; a cell is read when it is used.

mod bus;
mod function;
mod pins;
mod power;
mod state;
mod syntax;
mod table;

use std::rc::Rc;

use circ2lp_source::{Context, Result};

use self::bus::{BusTypes, bus_type};
use self::power::PowerDefaults;
use self::syntax::{Reader, Statement, arguments, skip_space};
use super::reading;
use crate::ReadOptions;
use crate::cells::Cell;
use crate::files::{File, Files, Place};

/// The groups within a cell that bear on its logic or its leakage.
const KEPT_GROUPS: [&str; 11] =
    ["pin", "pg_pin", "bus", "bundle", "type", "ff", "ff_bank", "latch", "latch_bank", "statetable", "leakage_power"];

/// What a library says for all its cells.
#[derive(Debug, Default)]
struct Header {
    bus_types: BusTypes,
    bus_naming_style: Option<String>,
    power: PowerDefaults,
}

/// Where a cell's group starts.
#[derive(Debug)]
pub struct Entry {
    start: Place,
    header: Rc<Header>,
}

pub fn starts_like_liberty(text: &str) -> bool {
    let Ok((rest, name)) = syntax::name(skip_space(text)) else { return false };
    matches!(name, "library" | "cell") && skip_space(rest).starts_with('(')
}

/// The cells by name, in the order of the file.
pub fn index(file: &File, context: &Context) -> Result<Vec<(String, Entry)>> {
    let (mut reader, progress) = (Reader { file, rest: file.text() }, reading(file, context));
    let mut cells = Vec::new();
    let mut header = Header::default();
    let mut open = None;
    loop {
        let before = reader.rest.len();
        match reader.statement()? {
            Statement::Open(kind @ "library", _) if open.is_none() => open = Some(kind),
            Statement::Open(kind @ "type", list) => {
                header.bus_types.extend(bus_type(&reader.group(kind, list, 0, &[])?))
            }
            Statement::Open(kind, list) => {
                if kind == "cell" {
                    let name = arguments(list).first().map(|&name| name.to_owned());
                    cells.push((name.ok_or_else(|| file.error(kind, "this cell has no name"))?, file.place(kind)));
                }
                reader.skip_group(kind)?;
            }
            Statement::Attribute(name @ "include_file", _) => {
                let error = file.error(name, "`include_file` is not supported");
                return Err(error.help("put that file's text in its place").into());
            }
            Statement::Attribute("bus_naming_style", style) => header.bus_naming_style = Some(style.to_owned()),
            Statement::Attribute(name, value) => header.power.read(name, value),
            Statement::Close if open.take().is_some() => {}
            Statement::Close => {
                let brace = &file.text()[file.text().len() - reader.rest.len() - 1..][..1];
                return Err(file.error(brace, "this `}` closes nothing").into());
            }
            Statement::End => break,
        }
        progress.advance((before - reader.rest.len()) as u64)?;
    }
    if let Some(kind) = open {
        return Err(reader.unclosed(kind));
    }
    let header = Rc::new(header);
    Ok(cells.into_iter().map(|(name, start)| (name, Entry { start, header: header.clone() })).collect())
}

impl Entry {
    /// The cell's model. `used_at` is the place of the instance that asks for it.
    pub fn cell(&self, files: &Files, options: &ReadOptions, used_at: Place) -> Result<Cell> {
        let (file, rest) = files.rest(self.start).expect("the entry lies in a file");
        let mut reader = Reader { file, rest };
        let Statement::Open(kind, list) = reader.statement()? else { unreachable!("indexing found a group here") };
        let group = reader.group(kind, list, 2, &KEPT_GROUPS)?;
        pins::cell(file, &group, &self.header, options).map_err(|mut error| {
            let first = &mut error.0[0];
            first.message = format!("cell `{}` cannot be modelled: {}", group.arguments[0], first.message);
            first.help.push(format!("it is used at {}", files.describe(used_at)));
            error
        })
    }
}
