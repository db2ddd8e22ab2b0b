//! Building a circuit in code.

mod register;
mod word;

use std::collections::HashSet;
use std::ops::Not;
use std::sync::atomic::{AtomicU64, Ordering};

use circ2lp_circuit::{DEFAULT_MAX_GATES, Lit};

use self::register::Registers;
pub use self::word::{Operator, Word};
use crate::circuit::{Clocked, Timing};
use crate::{Circuit, Error};

const FOREIGN: &str = "a wire comes from another builder";

/// A signal in a [`Builder`]. `!wire` is its negation, which costs nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Wire {
    lit: Lit,
    builder: u64,
}

impl Not for Wire {
    type Output = Self;

    fn not(self) -> Self {
        Self { lit: !self.lit, ..self }
    }
}

/// Builds a circuit gate by gate, or [`Word`] by word. Names such as `a[0]` and `a[1]` form the bus `a`.
///
/// ```
/// let mut builder = circ2lp::Builder::new();
/// let (a, b) = (builder.input("a"), builder.input("b"));
/// let nand = !builder.and(a, b);
/// builder.output("y", nand);
/// assert_eq!(builder.finish()?.simulate(&[true, true])?, [false]);
/// # Ok::<(), circ2lp::Error>(())
/// ```
#[derive(Debug)]
pub struct Builder {
    inner: circ2lp_circuit::Builder,
    id: u64,
    names: HashSet<String>,
    registers: Registers,
    /// The first one, which [`Self::finish`] reports.
    mistake: Option<String>,
}

impl Default for Builder {
    fn default() -> Self {
        Self::new()
    }
}

impl Builder {
    /// An empty circuit.
    pub fn new() -> Self {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        let inner = circ2lp_circuit::Builder::as_written(DEFAULT_MAX_GATES);
        let id = NEXT_ID.fetch_add(1, Ordering::Relaxed);
        Self { inner, id, names: HashSet::new(), registers: Registers::default(), mistake: None }
    }

    /// Declares the next input.
    pub fn input(&mut self, name: &str) -> Wire {
        self.claim(name);
        Wire { lit: self.inner.input(name), builder: self.id }
    }

    /// Declares the next output.
    pub fn output(&mut self, name: &str, wire: Wire) {
        let lit = self.own(wire);
        if !self.registers.show(name, &wire.into(), false) {
            self.claim(name);
            self.inner.net(name, lit);
        }
        self.inner.output(name, lit);
    }

    /// A constant.
    pub fn constant(&self, value: bool) -> Wire {
        Wire { lit: Lit::constant(value), builder: self.id }
    }

    /// One AND gate.
    pub fn and(&mut self, a: Wire, b: Wire) -> Wire {
        self.join(circ2lp_circuit::Builder::and, a, b)
    }

    /// One OR gate.
    pub fn or(&mut self, a: Wire, b: Wire) -> Wire {
        self.join(circ2lp_circuit::Builder::or, a, b)
    }

    /// An exclusive or, in three gates.
    pub fn xor(&mut self, a: Wire, b: Wire) -> Wire {
        self.join(circ2lp_circuit::Builder::xor, a, b)
    }

    /// The circuit. As in a file, its registers are cut, except for a proof, a comparison or [`Circuit::unrolled`].
    ///
    /// # Errors
    /// If a name was used twice, a wire came from another builder, a register has no next value, or the circuit passes
    /// the default size limit.
    pub fn finish(self) -> Result<Circuit, Error> {
        if let Some(mistake) = self.mistake {
            return Err(Error::saying(mistake));
        }
        if self.registers.is_empty() {
            return Ok(Circuit::of_gates(self.inner.finish()?, "circuit", DEFAULT_MAX_GATES));
        }
        let clocked = Clocked::new(self.registers.design(self.inner)?, Timing::default(), false);
        let mut circuit = Circuit::of_design(clocked.design.clone(), "circuit", DEFAULT_MAX_GATES);
        circuit.clocked = Some(clocked);
        Ok(circuit)
    }

    /// The circuit so far, leaving the builder to go on.
    ///
    /// # Errors
    /// As [`Self::finish`].
    pub fn snapshot(&self) -> Result<Circuit, Error> {
        let copy = Self {
            inner: self.inner.clone(),
            id: self.id,
            names: HashSet::new(),
            registers: self.registers.clone(),
            mistake: self.mistake.clone(),
        };
        copy.finish()
    }

    fn join(&mut self, gate: fn(&mut circ2lp_circuit::Builder, Lit, Lit) -> Lit, a: Wire, b: Wire) -> Wire {
        let (a, b) = (self.own(a), self.own(b));
        Wire { lit: gate(&mut self.inner, a, b), builder: self.id }
    }

    fn own(&mut self, wire: Wire) -> Lit {
        if wire.builder == self.id {
            return wire.lit;
        }
        self.mistake.get_or_insert_with(|| FOREIGN.to_owned());
        Lit::FALSE
    }

    fn claim(&mut self, name: &str) {
        if !self.names.insert(name.to_owned()) {
            self.mistake.get_or_insert_with(|| format!("the name `{name}` is used twice"));
        }
    }
}
