//! Writing a circuit in a netlist format.

use std::io::Write;

use circ2lp_design::{Clocking, Design};
use circ2lp_netlist::Renamed;
use circ2lp_source::{Diagnostic, counted, listed};
use serde::Serialize;

use super::Circuit;
use super::timing::claims_of;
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
            let design = self.design(context)?;
            let registers = design.registers.clone();
            let netlist = Design { circuit: self.dag(context)?, registers, ..Design::default() };
            let renamed = circ2lp_netlist::write(&netlist, format, &mut out, context)?;
            if !renamed.is_empty() {
                context.remark(warning(&renamed, language));
            }
            for loss in losses(&design, language) {
                context.remark(loss);
            }
            Ok(Conversion { renamed: renamed.into_iter().map(|port| (port.from, port.to)).collect() })
        })
    }
}

/// What the written file lacks, and that could change a verdict on it.
fn losses(design: &Design, language: Language) -> Vec<Diagnostic> {
    let mut losses = Vec::new();
    let names: Vec<&str> = claims_of(design).map(|claim| claim.name.as_str()).collect();
    if !names.is_empty() {
        let note = Diagnostic::note(format!("these are not written as assertions or assumptions: {}", listed(names)));
        losses.push(note.help("give `prove` the original file"));
    }
    let keeps_meaning = matches!(language, Language::Blif | Language::Verilog | Language::Dot);
    if !keeps_meaning && design.clocking() == Clocking::Other {
        let note = Diagnostic::note(format!(
            "the latches do not all follow one edge of one input clock, but in {language} each steps in every cycle"
        ));
        losses.push(note.help("BLIF and Verilog keep clocks"));
    }
    losses
}

fn warning(renamed: &[Renamed], language: Language) -> Diagnostic {
    let ports = counted(renamed.len(), "port");
    let shown = renamed.iter().take(SHOWN).map(|port| format!("`{}` is now `{}`", port.from, port.to));
    let more = if renamed.len() > SHOWN { ", ..." } else { "" };
    let shown = shown.collect::<Vec<_>>().join(", ");
    Diagnostic::warning(format!("renamed {ports} that the format {language} cannot spell: {shown}{more}"))
        .help("the gate language (.gates) keeps every name")
}
