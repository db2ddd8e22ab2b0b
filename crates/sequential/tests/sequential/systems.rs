//! Systems to test on.

use circ2lp_circuit::{Builder, Lit};
use circ2lp_testkit::rng;
use circ2lp_transition::{Initial, Latch, System};
use rand::{Rng, RngExt};

/// A system under construction.
pub struct Draft {
    pub builder: Builder,
    pub inputs: Vec<Lit>,
    pub states: Vec<Lit>,
    pub latches: Vec<Latch>,
    pub constraints: Vec<Lit>,
}

impl Draft {
    pub fn new(inputs: usize, latches: usize) -> Self {
        let mut builder = Builder::sharing(usize::MAX);
        let inputs = (0..inputs).map(|input| builder.input(&format!("x{input}"))).collect();
        let states = (0..latches).map(|latch| builder.input(&format!("q{latch}"))).collect();
        Self { builder, inputs, states, latches: Vec::new(), constraints: Vec::new() }
    }

    /// Defines the next latches, which start at 0.
    pub fn store(&mut self, next: &[Lit]) {
        self.latches.extend(next.iter().map(|&next| Latch { next, initial: Initial::Constant(false) }));
    }

    pub fn finish(self, bad: Lit) -> System {
        let Self { builder, latches, constraints, .. } = self;
        System { circuit: builder.finish().unwrap(), latches, constraints, bad, hints: Vec::new() }
    }

    /// The leaves, and then so many random gates.
    fn random_signals(&mut self, leaves: &[Lit], count: usize, rng: &mut impl Rng) -> Vec<Lit> {
        let mut signals = leaves.to_vec();
        for _ in 0..count {
            let [a, b] = [(); 2].map(|()| pick(&signals, rng));
            signals.push(if rng.random_ratio(1, 4) { self.builder.xor(a, b) } else { self.builder.and(a, b) });
        }
        signals
    }
}

fn pick(signals: &[Lit], rng: &mut impl Rng) -> Lit {
    signals[rng.random_range(0..signals.len())] ^ rng.random()
}

fn random_initial(position: usize, rng: &mut impl Rng) -> Initial {
    match rng.random_range(0..10) {
        0 => Initial::Free,
        1 if position > 0 => Initial::SameAs(rng.random_range(0..position)),
        _ => Initial::Constant(rng.random()),
    }
}

/// A property for an even seed, and a miter for an odd one.
pub fn random_system(seed: u64) -> System {
    if seed.is_multiple_of(2) { random_property(seed) } else { random_miter(seed) }
}

fn random_property(seed: u64) -> System {
    let rng = &mut rng(seed);
    let mut draft = Draft::new(rng.random_range(0..3), rng.random_range(3..9));
    let signals = draft.random_signals(&[&draft.inputs[..], &draft.states].concat(), 14, rng);
    for position in 0..draft.states.len() {
        draft.latches.push(Latch { next: pick(&signals, rng), initial: random_initial(position, rng) });
    }
    while rng.random_ratio(1, 4) {
        draft.constraints.push(pick(&signals, rng));
    }
    let mut bad = pick(&signals, rng);
    for state in draft.states.clone().into_iter().take(4) {
        bad = draft.builder.and(bad, state ^ rng.random());
    }
    draft.finish(bad)
}

/// Two copies of a design. The second may store some latches negated, and may have one fault.
fn random_miter(seed: u64) -> System {
    let chance = &mut rng(seed);
    let width = chance.random_range(2..5);
    let mut draft = Draft::new(chance.random_range(1..3), 2 * width);
    let mut outputs = Vec::new();
    for side in 0..2 {
        let design = &mut rng(!seed);
        let negations: Vec<bool> = (0..width).map(|_| side == 1 && chance.random_ratio(1, 8)).collect();
        let states = (0..width).map(|bit| draft.states[side * width + bit] ^ negations[bit]);
        let leaves: Vec<Lit> = draft.inputs.iter().copied().chain(states).collect();
        let signals = draft.random_signals(&leaves, 10, design);
        for (bit, &is_negated) in negations.iter().enumerate() {
            let initial = match random_initial(0, design) {
                Initial::Constant(value) => Initial::Constant(value != is_negated),
                _ if side == 1 => Initial::SameAs(bit),
                free => free,
            };
            draft.latches.push(Latch { next: pick(&signals, design) ^ is_negated, initial });
        }
        outputs.push(pick(&signals[draft.inputs.len()..], design));
        if side == 1 && chance.random() {
            let [a, b] = [(); 2].map(|()| pick(&signals, chance));
            let fault = draft.builder.and(a, b);
            let latch = &mut draft.latches[width + chance.random_range(0..width)];
            latch.next = draft.builder.xor(latch.next, fault);
        }
        if chance.random_ratio(1, 6) {
            draft.constraints.push(pick(&signals, chance));
        }
    }
    let bad = draft.builder.xor(outputs[0], outputs[1]);
    System { hints: (0..width).map(|bit| [bit, width + bit]).collect(), ..draft.finish(bad) }
}
