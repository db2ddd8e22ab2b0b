//! A trace as a value change dump, which waveform viewers read.

use std::io::{self, Write};

use circ2lp_circuit::{Bus, buses};
use hashbrown::HashSet;
use vcd::{IdCode, TimescaleUnit, Value, Writer};

use super::trace::Side;
use super::{Role, Trace};
use crate::values::width;

/// The nanoseconds of one cycle.
const PERIOD: u64 = 10;

struct Variable<'a> {
    side: &'a Side,
    role: Role,
    bus: Bus,
    code: IdCode,
    shown: Option<Vec<Value>>,
}

impl Variable<'_> {
    /// The one clock has its active edge as each cycle but the first begins, and goes back halfway.
    fn value(&self, row: usize, is_second_half: bool) -> Vec<Value> {
        let mut value = vec![Value::X; width(&self.bus.bits)];
        for &(power, position) in &self.bus.bits {
            value[power] = Value::from(match self.side.clock {
                Some((clock, rises)) if self.role == Role::Inputs && clock == position => {
                    (row > 0 && !is_second_half) == rises
                }
                _ => self.side.rows[row][self.role as usize][position],
            });
        }
        value.reverse();
        value
    }
}

impl Trace {
    /// Writes it as a waveform in VCD, with 10 ns for each cycle. The cycles of a reset come first.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_vcd(&self, out: impl Write) -> io::Result<()> {
        let mut writer = Writer::new(out);
        writer.timescale(1, TimescaleUnit::NS)?;
        let mut variables = Vec::new();
        for (position, side) in self.sides.iter().enumerate() {
            let name = if side.name.is_empty() { "circuit" } else { &side.name };
            writer.add_module(&identifier(if position == 0 { name } else { "other" }))?;
            let mut declared = HashSet::new();
            for role in Role::ALL {
                let names = side.names[role as usize].iter().map(String::as_str);
                for bus in buses(names, &side.shapes.buses) {
                    // An output that is a register is one signal.
                    if declared.insert((bus.name.clone(), bus.bits.len())) {
                        let code = writer.add_wire(width(&bus.bits) as u32, &identifier(&bus.name))?;
                        variables.push(Variable { side, role, bus, code, shown: None });
                    }
                }
            }
            writer.upscope()?;
        }
        writer.enddefinitions()?;

        let rows = self.sides[0].rows.len();
        let halves: &[bool] =
            if self.sides.iter().any(|side| side.clock.is_some()) { &[false, true] } else { &[false] };
        for row in 0..rows {
            for &is_second_half in halves {
                writer.timestamp(row as u64 * PERIOD + u64::from(is_second_half) * PERIOD / 2)?;
                for variable in &mut variables {
                    let value = variable.value(row, is_second_half);
                    match &value[..] {
                        _ if variable.shown.as_ref() == Some(&value) => {}
                        &[bit] => writer.change_scalar(variable.code, bit)?,
                        bits => writer.change_vector(variable.code, bits.iter().copied())?,
                    }
                    variable.shown = Some(value);
                }
            }
        }
        writer.timestamp(rows as u64 * PERIOD)
    }
}

/// A name is one word that is no command.
fn identifier(name: &str) -> String {
    let word: String = name.chars().map(|c| if c.is_whitespace() || c.is_control() { '_' } else { c }).collect();
    if word.starts_with('$') { format!("\\{word}") } else { word }
}
