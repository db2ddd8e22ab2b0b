//! Writing a circuit in a netlist format.

use std::io::Write;

use circ2lp_design::Design;
use circ2lp_netlist::Renamed;
use circ2lp_source::{Diagnostic, counted};
use serde::Serialize;

use super::Circuit;
use crate::{Context, Error, Language, Result};

/// So many renamed ports are shown in the warning.
const SHOWN: usize = 5;

/// What [`Circuit::convert`] had to change.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Conversion {
    /// Each port that the format cannot spell: its own name, and the one that was written.
    pub renamed: Vec<(String, String)>,
}

impl Circuit {
    /// Writes the circuit as a netlist, with its port names and its latches. A program is unrolled.
    ///
    /// # Errors
    /// If `language` is only read, if a program cannot be unrolled, or if `out` fails.
    pub fn convert(self, language: Language, mut out: impl Write + Send, context: &Context) -> Result<Conversion> {
        let format = language.netlist_format().filter(|_| language != Language::Pla);
        let format = format.ok_or_else(|| Error::saying(format!("{language} is read, but not written")))?;
        context.run(|context| {
            // The writers read only the registers' names and initial values, which fit optimised gates too.
            let registers = self.design(context)?.registers.clone();
            let netlist = Design { circuit: self.dag(context)?, registers, ..Design::default() };
            let renamed = circ2lp_netlist::write(&netlist, format, &mut out, context)?;
            if !renamed.is_empty() {
                context.remark(warning(&renamed, language));
            }
            Ok(Conversion { renamed: renamed.into_iter().map(|port| (port.from, port.to)).collect() })
        })
    }
}

fn warning(renamed: &[Renamed], language: Language) -> Diagnostic {
    let ports = counted(renamed.len(), "port");
    let shown = renamed.iter().take(SHOWN).map(|port| format!("`{}` is now `{}`", port.from, port.to));
    let more = if renamed.len() > SHOWN { ", ..." } else { "" };
    let shown = shown.collect::<Vec<_>>().join(", ");
    Diagnostic::warning(format!("renamed {ports} that the format {language} cannot spell: {shown}{more}"))
        .help("the gate language (.gates) keeps every name")
}
