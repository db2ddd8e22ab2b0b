//! What the questions over every cycle take, and the traces that they give.

use circ2lp::{CompareOptions, Cycle, ProveOptions, Values};
use pyo3::prelude::*;

use crate::options::{flagged, given};

/// The keywords, as the library takes them. A comparison's `require` comes as `assume`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Conditions {
    always: Vec<String>,
    assume: Vec<String>,
    set: Vec<String>,
    cut: bool,
}

impl Conditions {
    pub fn proving(&self) -> ProveOptions {
        let options = given(ProveOptions::new(), texts(&self.always), ProveOptions::always);
        let options = given(options, texts(&self.assume), ProveOptions::assume);
        given(options, texts(&self.set), ProveOptions::set)
    }

    pub fn comparing(&self) -> CompareOptions {
        let options = given(CompareOptions::new(), texts(&self.assume), CompareOptions::require);
        flagged(given(options, texts(&self.set), CompareOptions::set), self.cut, CompareOptions::cut)
    }
}

fn texts(texts: &[String]) -> impl Iterator<Item = &str> {
    texts.iter().map(String::as_str)
}

/// Each bus with its value in every cycle.
type Columns = Vec<(String, Vec<String>)>;

/// A trace as plain data, which can go to another process.
#[derive(Clone, IntoPyObject)]
pub struct Trace {
    text: String,
    vcd: String,
    witness: String,
    cycles: usize,
    /// The inputs, the outputs and the registers of each circuit.
    sides: Vec<[Columns; 3]>,
}

impl Trace {
    /// The trace, and then the reset before it if there is one.
    pub fn with_reset(trace: &circ2lp::Trace) -> Vec<Self> {
        let reset = trace.reset();
        if reset.is_empty() { vec![Self::of(trace)] } else { vec![Self::of(trace), Self::of(&reset)] }
    }

    fn of(trace: &circ2lp::Trace) -> Self {
        let (mut vcd, mut witness) = (Vec::new(), Vec::new());
        trace.write_vcd(&mut vcd).and_then(|()| trace.write_witness(&mut witness)).expect("memory takes any text");
        let first: Vec<Cycle> = (0..).map_while(|cycle| trace.cycle(cycle)).collect();
        let second: Vec<Cycle> = (0..).map_while(|cycle| trace.other_cycle(cycle)).collect();
        let side = |cycles: &Vec<Cycle>| {
            [
                columns(cycles.iter().map(|cycle| &cycle.inputs)),
                columns(cycles.iter().map(|cycle| &cycle.outputs)),
                columns(cycles.iter().map(|cycle| &cycle.registers)),
            ]
        };
        Self {
            text: trace.to_string(),
            vcd: String::from_utf8_lossy(&vcd).into_owned(),
            witness: String::from_utf8_lossy(&witness).into_owned(),
            cycles: trace.len(),
            sides: [first, second].iter().filter(|cycles| !cycles.is_empty()).map(side).collect(),
        }
    }
}

fn columns<'a>(cycles: impl Iterator<Item = &'a Values>) -> Columns {
    let mut columns = Columns::new();
    for values in cycles {
        if columns.is_empty() {
            columns.extend(values.buses().iter().map(|(name, _)| (name.clone(), Vec::new())));
        }
        for ((_, column), (_, value)) in columns.iter_mut().zip(values.buses()) {
            column.push(value.to_string());
        }
    }
    columns
}
