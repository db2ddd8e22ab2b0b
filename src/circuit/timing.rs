//! What becomes of a design's registers: they are cut, or unrolled.

use circ2lp_design::{Design, Start};
use circ2lp_source::{Context, Diagnostic, Result, counted, listed};

#[derive(Clone, Debug, Default)]
pub(super) struct Timing {
    /// How many clock cycles to unroll.
    pub frames: Option<usize>,
    /// Whether the registers will be put back, so that cutting them needs no note.
    pub keeps_registers: bool,
}

impl Timing {
    pub fn apply(&self, design: Design, max_gates: usize, context: &Context) -> Result<Design> {
        let Some(frames) = self.frames else {
            if !design.registers.is_empty() && !self.keeps_registers {
                remark_on_cut(&design, context);
            }
            return Ok(design);
        };
        let unrolled = design.unroll(&Start::of(&design), frames, max_gates, context)?;
        remark_on_frames(&design, context);
        Ok(unrolled)
    }
}

fn remark_on_cut(design: &Design, context: &Context) {
    let latches = counted(design.registers.len(), "latch");
    let note = Diagnostic::note(format!("cut {latches}: each state is an input, each next state an output"));
    context.remark(note.help("`--frames K` unrolls K clock cycles from the initial state"));
}

fn remark_on_frames(design: &Design, context: &Context) {
    let registers = 0..design.registers.len();
    let unknown: Vec<usize> = registers.filter(|&register| design.registers[register].initial.is_none()).collect();
    if !unknown.is_empty() {
        let names = listed(unknown.iter().map(|&register| design.state_name(register)));
        context.remark(Diagnostic::note(format!("unknown initial values are inputs in cycle 0: {names}")));
    }
    if !design.follows_one_edge() {
        let warning = Diagnostic::warning("the latches do not all follow one edge of one input clock");
        context.remark(warning.help("`--frames` steps every latch once per cycle, whatever its clock and type"));
    }
}
