//! The library cells that some gates stand for, with what their library says of power.

use std::sync::Arc;

use bitvec::prelude::BitVec;
use circ2lp_circuit::Lit;
use circ2lp_names::NameList;
use circ2lp_source::Diagnostic;
use dashu_ratio::RBig;

/// A design's instances of library cells.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cells {
    types: Vec<Arc<CellType>>,
    names: NameList,
    /// Those of each instance in turn.
    signals: Vec<Lit>,
    /// The other cells in use, of which no library gives any figure.
    pub without_data: Vec<String>,
}

/// One use of a cell.
#[derive(Clone, Copy, Debug)]
pub struct Instance<'a> {
    /// With its path, and its cycle if the design is unrolled.
    pub name: &'a str,
    /// What it is an instance of.
    pub of: &'a Arc<CellType>,
    /// Its inputs, then the bits that it stores, then its outputs.
    pub signals: &'a [Lit],
}

/// A cell of a library.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CellType {
    /// As the library has it.
    pub name: String,
    /// How many signals an instance has.
    pub signal_count: usize,
    /// The capacitance of each input, where it is known.
    pub capacitances: Vec<Option<RBig>>,
    /// Their unit.
    pub capacitance_unit: Option<Unit>,
    /// `None` if the library says nothing. A mistake in what it says matters only to a question about leakage.
    pub leakage: Option<Result<Leakage, Diagnostic>>,
}

/// A unit of power or of capacitance.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unit {
    /// Such as `nW` or `100 uW`.
    pub name: String,
    /// In watts or farads.
    pub size: RBig,
}

/// What a cell leaks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Leakage {
    /// The value in each state.
    pub table: CostTable,
    /// The unit of those.
    pub unit: Option<Unit>,
    /// A warning, if the library leaves some state in doubt.
    pub doubt: Option<Diagnostic>,
}

/// A cost for each state of a cell. A state is a number, whose bits are the values of the variables, the first lowest.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CostTable {
    /// The inputs and stored bits that the cost may depend on, as positions among an instance's signals.
    pub variables: Vec<usize>,
    /// By state.
    pub costs: Vec<RBig>,
    /// The outputs that the variables decide, each with its position and its value by state.
    pub outputs: Vec<(usize, BitVec)>,
}

impl Cells {
    /// Whether there is no instance.
    pub fn is_empty(&self) -> bool {
        self.types.is_empty()
    }

    /// Adds an instance, with as many signals as its type has.
    pub fn push(&mut self, name: &str, of: Arc<CellType>, signals: impl IntoIterator<Item = Lit>) {
        let before = self.signals.len();
        self.signals.extend(signals);
        assert_eq!(self.signals.len() - before, of.signal_count, "an instance of `{}` has all its signals", of.name);
        self.names.push(name);
        self.types.push(of);
    }

    /// In the order of the source.
    pub fn iter(&self) -> impl Iterator<Item = Instance<'_>> {
        let mut rest = &self.signals[..];
        self.names.iter().zip(&self.types).map(move |(name, of)| {
            let signals;
            (signals, rest) = rest.split_at(of.signal_count);
            Instance { name, of, signals }
        })
    }

    pub(crate) fn append(&mut self, other: &Self, rename: impl Fn(&str) -> String, image: impl Fn(Lit) -> Lit) {
        for Instance { name, of, signals } in other.iter() {
            // In its own model a cell has no name, and takes that of the path to it.
            let renamed = rename(name);
            let renamed = renamed.strip_suffix('.').filter(|_| name.is_empty()).unwrap_or(&renamed);
            self.push(renamed, of.clone(), signals.iter().copied().map(&image));
        }
        for name in &other.without_data {
            if !self.without_data.contains(name) {
                self.without_data.push(name.clone());
            }
        }
    }
}
