//! How long the runs on one path have taken.

use circ2lp_circuit::Lit;
use circ2lp_words::Bounded;

use crate::operator::Operator;
use crate::symbolic::{Logic, Value};

#[derive(Clone)]
pub struct Clock {
    /// The steps are `varying + fixed`, so that a step costs no gates until paths join.
    varying: Value,
    fixed: u64,
    /// The most lines of the register machine: in all, since the last step, and for any one step.
    lines: u64,
    recent_lines: u64,
    step_lines: u64,
}

impl Clock {
    pub const START: Self = Self { varying: Value::Known(0), fixed: 0, lines: 0, recent_lines: 0, step_lines: 0 };

    pub fn advance(&mut self, is_step: bool, lines: u64) {
        self.lines += lines;
        self.recent_lines += lines;
        if is_step {
            self.fixed += 1;
            self.step_lines = self.step_lines.max(std::mem::take(&mut self.recent_lines));
        }
    }

    /// Takes in another path's clock. Steps are counted exactly only if `exact`.
    pub fn join(&mut self, logic: &mut Logic, is_self: Lit, other: &Self, exact: bool) {
        if exact {
            let fixed = self.fixed.min(other.fixed);
            let [mine, theirs] = [&*self, other]
                .map(|clock| logic.apply(Operator::Add, &clock.varying, &Value::Known((clock.fixed - fixed).into())));
            (self.varying, self.fixed) = (logic.choose(is_self, &mine, &theirs), fixed);
        }
        self.lines = self.lines.max(other.lines);
        self.recent_lines = self.recent_lines.max(other.recent_lines);
        self.step_lines = self.step_lines.max(other.step_lines);
    }

    pub fn surely_passes(&self, bound: u64) -> bool {
        self.varying.values().low + i128::from(self.fixed) > bound.into()
    }

    pub fn passes(&self, logic: &mut Logic, bound: u64) -> Lit {
        Value::Known(i128::from(bound) - i128::from(self.fixed)).less(logic, &self.varying)
    }

    /// The most machine lines that a run within the time bound can have executed.
    pub fn most_lines(&self, bound: Option<u64>) -> u64 {
        let within = |steps: u64| steps.saturating_mul(self.step_lines).saturating_add(self.recent_lines);
        self.lines.min(bound.map_or(u64::MAX, within))
    }
}
