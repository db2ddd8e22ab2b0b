//! The builder, for which every value is a word.

use circ2lp::Wire;
use pyo3::prelude::*;

use crate::circuit::Circuit;
use crate::error::Result;

/// Up to this product of widths, an operator takes less time than winning back the GIL may.
const BRIEF_WORK: usize = 1 << 14;

#[pyclass(frozen, module = "circ2lp._native")]
pub struct Word(circ2lp::Word);

#[pymethods]
impl Word {
    #[classattr]
    const MAX_WIDTH: usize = circ2lp::Word::MAX_WIDTH;

    fn width(&self) -> usize {
        self.0.width()
    }

    fn is_signed(&self) -> bool {
        self.0.is_signed()
    }
}

/// A constant, or a word's bit at a position, perhaps negated.
#[derive(FromPyObject)]
enum Bit<'py> {
    Of(Bound<'py, Word>, usize, bool),
    Constant(bool),
}

#[pyclass(module = "circ2lp._native")]
pub struct Builder(circ2lp::Builder);

#[pymethods]
impl Builder {
    #[new]
    fn new() -> Self {
        Self(circ2lp::Builder::new())
    }

    fn input(&mut self, name: &str) -> Word {
        Word(self.0.input(name).into())
    }

    fn input_word(&mut self, name: &str, width: usize, signed: bool) -> Result<Word> {
        Ok(Word(self.0.input_word(name, width, signed)?))
    }

    fn register(&mut self, name: &str, initial: Option<bool>) -> Word {
        Word(self.0.register(name, initial).into())
    }

    fn register_word(&mut self, name: &str, width: usize, signed: bool, initial: Option<&Word>) -> Result<Word> {
        Ok(Word(self.0.register_word(name, width, signed, initial.map(|initial| &initial.0))?))
    }

    fn set_next(&mut self, register: &Word, next: &Word) -> Result<()> {
        Ok(self.0.set_next(&register.0, &next.0)?)
    }

    fn output(&mut self, name: &str, word: &Word) {
        self.0.output(name, word.0.wire(0));
    }

    fn output_word(&mut self, name: &str, word: &Word) {
        self.0.output_word(name, &word.0);
    }

    fn word(&self, bits: Vec<Bit<'_>>, signed: bool) -> Result<Word> {
        let wire = |bit: &Bit<'_>| match bit {
            Bit::Of(word, position, false) => word.get().0.wire(*position),
            Bit::Of(word, position, true) => !word.get().0.wire(*position),
            Bit::Constant(value) => self.0.constant(*value),
        };
        Ok(Word(self.0.word(&bits.iter().map(wire).collect::<Vec<Wire>>(), signed)?))
    }

    fn apply(&mut self, py: Python<'_>, operator: &str, a: &Word, b: &Word) -> Result<Word> {
        let operator = operator.parse()?;
        let mut apply = || self.0.apply(operator, &a.0, &b.0);
        Ok(Word(if a.width() * b.width() > BRIEF_WORK { py.detach(apply) } else { apply() }?))
    }

    fn abs(&mut self, word: &Word) -> Result<Word> {
        Ok(Word(self.0.abs(&word.0)?))
    }

    fn select(&mut self, condition: &Word, then: &Word, otherwise: &Word) -> Result<Word> {
        Ok(Word(self.0.select(condition.0.wire(0), &then.0, &otherwise.0)?))
    }

    fn lookup(&mut self, py: Python<'_>, entries: Vec<Bound<'_, Word>>, index: &Word) -> Result<Word> {
        let entries: Vec<circ2lp::Word> = entries.iter().map(|entry| entry.get().0.clone()).collect();
        Ok(Word(py.detach(|| self.0.lookup(&entries, &index.0))?))
    }

    fn snapshot(&self) -> Result<Circuit> {
        Ok(Circuit(self.0.snapshot()?))
    }
}
