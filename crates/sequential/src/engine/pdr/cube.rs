//! Sets of states, each given by the values of some latches.

use circ2lp_circuit::Lit;
use circ2lp_transition::{Start, System};
use foldhash::HashMap;

/// The states in which all of some latches' signals are 1.
#[derive(Clone, Debug)]
pub(super) struct Cube {
    /// In order.
    signals: Vec<Lit>,
    /// A bit for each signal, by which most cubes are seen at once not to contain each other.
    sketch: u64,
}

impl Cube {
    pub(super) fn new(mut signals: Vec<Lit>) -> Self {
        signals.sort_unstable();
        let sketch = signals.iter().fold(0, |sketch, signal| sketch | 1 << (signal.code() % 61));
        Self { signals, sketch }
    }

    pub(super) fn signals(&self) -> &[Lit] {
        &self.signals
    }

    pub(super) fn has(&self, signal: Lit) -> bool {
        self.signals.binary_search(&signal).is_ok()
    }

    /// Whether it has all the states of the other.
    pub(super) fn contains(&self, other: &Self) -> bool {
        let mut others = other.signals.iter();
        self.sketch & !other.sketch == 0 && self.signals.iter().all(|signal| others.any(|each| each == signal))
    }
}

/// The clause that holds in all other states.
pub(super) fn negated(cube: &[Lit]) -> Vec<Lit> {
    cube.iter().map(|&signal| !signal).collect()
}

/// The initial states.
pub(super) struct Starts {
    first_state: usize,
    starts: Vec<Start>,
}

impl Starts {
    pub(super) fn new(system: &System) -> Self {
        Self { first_state: 1 + system.input_count(), starts: system.starts() }
    }

    pub(super) fn of(&self, signal: Lit) -> Start {
        self.starts[signal.node().index() - self.first_state]
    }

    /// Signals of the cube, perhaps one twice, that no initial state makes both 1.
    pub(super) fn conflict(&self, cube: &[Lit]) -> Option<[Lit; 2]> {
        let mut by_root = HashMap::default();
        cube.iter().find_map(|&signal| match self.of(signal) {
            Start::Constant(value) => (value == signal.is_negated()).then_some([signal; 2]),
            Start::Unknown(root) => {
                let first = *by_root.entry(root).or_insert(signal);
                (first.is_negated() != signal.is_negated()).then_some([first, signal])
            }
        })
    }

    pub(super) fn meet(&self, cube: &[Lit]) -> bool {
        self.conflict(cube).is_none()
    }
}
