//! Gates for a question, whose long operations end when time is up.

use circ2lp_circuit::{Builder, Lit};
use circ2lp_source::Context;
use circ2lp_words::Gates;

/// Makes the same gates as its builder. What was built is wrong once the context has stopped, so check that afterwards.
pub struct PolledGates<'a> {
    pub builder: &'a mut Builder,
    pub context: &'a Context,
}

impl Gates for PolledGates<'_> {
    fn and(&mut self, a: Lit, b: Lit) -> Lit {
        Gates::and(self.builder, a, b)
    }

    fn or(&mut self, a: Lit, b: Lit) -> Lit {
        Gates::or(self.builder, a, b)
    }

    fn xor(&mut self, a: Lit, b: Lit) -> Lit {
        Gates::xor(self.builder, a, b)
    }

    fn mux(&mut self, select: Lit, then: Lit, otherwise: Lit) -> Lit {
        Gates::mux(self.builder, select, then, otherwise)
    }

    fn is_exhausted(&self) -> bool {
        self.builder.is_exhausted() || self.context.interruption().is_some()
    }
}
