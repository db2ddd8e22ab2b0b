//! The keywords of `Circuit.count`, as the library's options.

use circ2lp::{CountOptions, Error};
use pyo3::prelude::*;

use crate::options::{flagged, given};

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Asked {
    set: Vec<String>,
    require: Vec<String>,
    mean: Vec<String>,
    outputs: bool,
    engine: String,
    random: Option<u64>,
    seed: u64,
    memory_limit: Option<usize>,
}

impl Asked {
    pub fn options(&self) -> Result<CountOptions, Error> {
        let mut options = CountOptions::new().engine(self.engine.parse()?).seed(self.seed);
        options = given(options, &self.set, |options, values| options.set(values));
        options = given(options, &self.require, |options, condition| options.require(condition));
        options = given(options, &self.mean, |options, expression| options.mean(expression));
        options = given(options, self.random, CountOptions::random);
        options = given(options, self.memory_limit, CountOptions::memory_limit);
        Ok(flagged(options, self.outputs, CountOptions::outputs))
    }
}
