//! The simulator's columns, filled from NumPy arrays and read into them.
//!
//! An array of numbers has a row for each case, and in it 64-bit limbs, the lowest first. `bits` gives
//! each of a bus's nets as its power of two and its position.

use std::mem::replace;

use circ2lp::Batch;
use numpy::{PyReadonlyArray2, PyReadwriteArray2};
use pyo3::prelude::*;

use crate::error::Result;
use crate::task::Task;

#[pyclass(module = "circ2lp._native")]
pub struct Inputs(Batch);

impl Inputs {
    pub fn take(&mut self) -> Batch {
        replace(&mut self.0, Batch::new(0))
    }
}

#[pymethods]
impl Inputs {
    #[new]
    fn new(nets: usize, cases: usize) -> Self {
        Self(Batch::zeros(nets, cases))
    }

    /// Takes a row for each net.
    #[staticmethod]
    fn of_packed(py: Python<'_>, packed: PyReadonlyArray2<'_, u64>) -> Result<Self> {
        let packed = packed.as_array();
        let columns = py.detach(|| packed.rows().into_iter().map(|row| row.to_vec()).collect());
        Ok(Self(Batch::from_columns(columns, packed.ncols() * u64::BITS as usize)?))
    }

    fn put_constant(&mut self, position: usize, value: bool) {
        self.0.fill(position, value);
    }

    fn put_numbers(
        &mut self,
        task: &Task,
        numbers: PyReadonlyArray2<'_, u64>,
        bits: Vec<(usize, usize)>,
    ) -> Result<()> {
        let (py, numbers) = (numbers.py(), numbers.as_slice().map_err(PyErr::from)?);
        Ok(task.run_briefly(py, |context| self.0.write_numbers(&bits, numbers, context))?)
    }
}

#[pyclass(frozen, module = "circ2lp._native")]
pub struct Outputs(pub Batch);

#[pymethods]
impl Outputs {
    fn get_numbers(
        &self,
        task: &Task,
        mut numbers: PyReadwriteArray2<'_, u64>,
        bits: Vec<(usize, usize)>,
    ) -> Result<()> {
        let py = numbers.py();
        let numbers = numbers.as_slice_mut().map_err(PyErr::from)?;
        Ok(task.run_briefly(py, |context| self.0.read_numbers(&bits, numbers, context))?)
    }

    fn get_packed(&self, py: Python<'_>, mut packed: PyReadwriteArray2<'_, u64>) {
        let mut packed = packed.as_array_mut();
        py.detach(|| {
            for (mut row, column) in packed.rows_mut().into_iter().zip(self.0.columns()) {
                row.assign(&numpy::ndarray::aview1(column));
            }
        });
    }
}
