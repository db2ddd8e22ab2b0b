//! What to count, and how.

use crate::Options;
use crate::spelling::spellings;

/// The megabytes that diagrams may take, unless the caller says otherwise.
const DEFAULT_MEGABYTES: usize = 1000;

/// Who counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CountEngine {
    /// The one that suits the question.
    #[default]
    Auto,
    /// The simulator, on every input that the question reads.
    Simulation,
    /// Binary decision diagrams.
    Bdd,
}

spellings!(CountEngine, "engine", { Auto => "auto", Simulation => "simulation", Bdd => "bdd" });

/// What [`Circuit::count`](crate::Circuit::count) is asked. Each method is the command line's option of that name, and
/// takes the same text. The time limit and the threads are the [`Context`](crate::Context)'s.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct CountOptions {
    pub(super) conditions: Options,
    pub(super) means: Vec<String>,
    pub(super) outputs: bool,
    pub(super) engine: CountEngine,
    pub(super) random: Option<u64>,
    pub(super) seed: u64,
    megabytes: Option<usize>,
}

impl CountOptions {
    /// Every input, exactly.
    pub fn new() -> Self {
        Self::default()
    }

    /// Counts only the inputs on which nets or buses have these values, as in `"s=200,cout=0"`. Repeatable.
    pub fn set(self, values: &str) -> Self {
        Self { conditions: self.conditions.set(values), ..self }
    }

    /// Counts only the inputs that meet a condition such as `"a <= b"`. Repeatable.
    pub fn require(self, condition: &str) -> Self {
        Self { conditions: self.conditions.require(condition), ..self }
    }

    /// Asks for the mean of an expression such as `"abs(O - A*B)"` over the inputs that are counted. Repeatable.
    pub fn mean(mut self, expression: &str) -> Self {
        self.means.push(expression.to_owned());
        self
    }

    /// Asks for each output's probability of being 1 on them.
    pub fn outputs(self) -> Self {
        Self { outputs: true, ..self }
    }

    /// Chooses who counts.
    pub fn engine(self, engine: CountEngine) -> Self {
        Self { engine, ..self }
    }

    /// Estimates from this many random inputs instead.
    pub fn random(self, samples: u64) -> Self {
        Self { random: Some(samples), ..self }
    }

    /// Chooses those inputs. The same seed gives the same ones on every machine.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// About how many megabytes the diagrams may take: 1000 by default.
    pub fn memory_limit(self, megabytes: usize) -> Self {
        Self { megabytes: Some(megabytes), ..self }
    }

    pub(super) fn megabytes(&self) -> usize {
        self.megabytes.unwrap_or(DEFAULT_MEGABYTES)
    }
}
