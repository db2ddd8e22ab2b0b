//! Liberty's buses: their types, the names of their pins, and which bits a function pairs.

use hashbrown::HashMap;

use super::syntax::Group;
use crate::limits::MAX_CELL_PINS;

/// The `bus_naming_style` of a library that gives none. Pins are always so named in a model.
pub const BRACKETS: &str = "%s[%d]";

/// The first and the last index of each type of bus.
pub type BusTypes = HashMap<String, [i32; 2]>;

pub fn bus_type(group: &Group<'_>) -> Option<(String, [i32; 2])> {
    let number = |name| group.get(name).and_then(|value| value.parse::<i32>().ok());
    let last = number("bit_width").and_then(|width| width.checked_sub(1));
    let ends = match (number("bit_from"), number("bit_to")) {
        (None, None) if group.get("downto") == Some("true") => [last?, 0],
        (None, None) => [0, last?],
        (from, to) => [from.unwrap_or(0), to.unwrap_or(0)],
    };
    Some(((*group.arguments.first()?).to_owned(), ends))
}

/// The names of a range of pins. `None` if there are too many.
pub fn indexed(bus: &str, [from, to]: [i32; 2]) -> Option<Vec<String>> {
    let count = Some(from.abs_diff(to)).filter(|&count| (count as usize) < MAX_CELL_PINS)? as i32;
    Some((0..=count).map(|step| format!("{bus}[{}]", if from < to { from + step } else { from - step })).collect())
}

/// The pins of `bus` that a text such as `A[3:0]` or `A_2` stands for, in the library's `style` or in brackets.
pub fn selection(bus: &str, written: &str, style: &str) -> Option<Vec<String>> {
    [style, BRACKETS].into_iter().find_map(|style| {
        let (before, after) = style.split_once("%d")?;
        let range = written.strip_prefix(&before.replace("%s", bus))?.strip_suffix(&after.replace("%s", bus))?;
        let (from, to) = range.split_once(':').unwrap_or((range, range));
        indexed(bus, [from.parse().ok()?, to.parse().ok()?])
    })
}

/// One of `width` bits, counted from the left.
#[derive(Clone, Copy)]
pub struct Bit {
    pub index: usize,
    pub width: usize,
}

/// The bit that a function is read for.
#[derive(Clone, Copy)]
pub struct Position {
    /// In its bus, bundle or bank.
    pub whole: Bit,
    /// Among the pins of the group that gives the function, such as `pin (Z[0:1])`.
    pub slice: Bit,
}

impl Position {
    pub fn within(index: usize, width: usize) -> Self {
        Self { whole: Bit { index, width }, slice: Bit { index, width } }
    }

    /// Which bit of an operand goes with this one, if the widths fit. Where both readings fit, a slice pairs with the
    /// slice and a whole bus with the bus.
    pub fn in_operand(self, width: usize, is_slice: bool) -> Option<usize> {
        if width == 1 {
            return Some(0);
        }
        let readings = if is_slice { [self.slice, self.whole] } else { [self.whole, self.slice] };
        readings.into_iter().find(|bit| bit.width == width).map(|bit| bit.index)
    }
}
