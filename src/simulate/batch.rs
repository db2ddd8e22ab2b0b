//! Many inputs at once, packed as the bit-parallel simulator wants them.

use bitvec::prelude::BitVec;
use circ2lp_sim::Simulator;
use circ2lp_source as source;
use rayon::prelude::*;

use super::transpose::{Limb, pack, unpack};
use crate::{Circuit, Context, Diagnostic, Error, Result};

/// With fewer cases than this, interpreting a program beats unrolling it.
const FEWEST_UNROLLED: usize = 256;

const WORD: usize = u64::BITS as usize;

/// A power of two, and a net's position.
type Bit = (usize, usize);

/// The values of some nets in many cases: one column of words per net, where case `i` is bit
/// `i % 64` of word `i / 64`.
///
/// ```
/// use circ2lp::{Batch, Circuit, Context};
///
/// let double = Circuit::compile("input int(4) a\noutput int(5) y\ny = 2 * a", &[])?;
/// let (a, y, context) = (&double.input_ports()[0], &double.output_ports()[0], Context::new());
/// let mut inputs = Batch::zeros(double.inputs().len(), 3);
/// inputs.write_numbers(&a.bits, &[1, 7, 15], &context)?;
/// let mut numbers = [0; 3];
/// double.simulate_batch(&inputs, &context)?.outputs.read_numbers(&y.bits, &mut numbers, &context)?;
/// assert_eq!(numbers, [2, 14, 30]);
/// # Ok::<(), circ2lp::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Batch {
    columns: Vec<Vec<u64>>,
    cases: usize,
}

impl Batch {
    /// No cases yet, for so many nets.
    pub fn new(nets: usize) -> Self {
        Self { columns: vec![Vec::new(); nets], cases: 0 }
    }

    /// So many cases, in which every net is 0.
    pub fn zeros(nets: usize, cases: usize) -> Self {
        Self { columns: (0..nets).map(|_| vec![0; cases.div_ceil(WORD)]).collect(), cases }
    }

    /// Takes columns that are packed already. Bits past the last case are cleared.
    ///
    /// # Errors
    /// If a column has more or fewer words than the cases need.
    pub fn from_columns(mut columns: Vec<Vec<u64>>, cases: usize) -> Result<Self> {
        let words = cases.div_ceil(WORD);
        for column in &mut columns {
            if column.len() != words {
                return Err(Error::saying(format!(
                    "{cases} cases take {words} words, but a column has {}",
                    column.len()
                )));
            }
            clear_past(cases, column);
        }
        Ok(Self { columns, cases })
    }

    /// Adds a case. Nets past the end of `values` are 0, and values past the last net are dropped.
    pub fn push(&mut self, values: impl IntoIterator<Item = bool>) {
        let (word, bit) = (self.cases / WORD, self.cases % WORD);
        if bit == 0 {
            for column in &mut self.columns {
                column.push(0);
            }
        }
        for (column, value) in self.columns.iter_mut().zip(values) {
            column[word] |= u64::from(value) << bit;
        }
        self.cases += 1;
    }

    /// Gives the net at this position one value in every case.
    ///
    /// # Panics
    /// If there is no such net.
    pub fn fill(&mut self, position: usize, value: bool) {
        self.columns[position].fill(if value { u64::MAX } else { 0 });
        clear_past(self.cases, &mut self.columns[position]);
    }

    /// Gives a bus a number in each case, which is much faster than [`Self::push`].
    ///
    /// `bits` is the bus's [`Port::bits`](crate::Port::bits). Each number is one `u64`, or for a wider bus
    /// several, the lowest first. A negative one is in two's complement. Bits that have no net are dropped.
    ///
    /// # Errors
    /// If the batch lacks a net, or `numbers` has not the same count for each case, enough for the bus.
    pub fn write_numbers(&mut self, bits: &[(usize, usize)], numbers: &[u64], context: &Context) -> Result<()> {
        for (limb, bits) in self.by_limb(bits, numbers.len())? {
            let mut columns = Self::zeros(bits.len(), self.cases).columns;
            let powers = bits.iter().map(|&(power, _)| power);
            context.run(|_| pack(numbers, &limb, powers.zip(columns.iter_mut().map(Vec::as_mut_slice)).collect()));
            for ((_, position), mut column) in bits.into_iter().zip(columns) {
                clear_past(self.cases, &mut column);
                self.columns[position] = column;
            }
        }
        Ok(())
    }

    /// The reverse of [`Self::write_numbers`]. Bits that have no net are 0, so a sign is not extended.
    ///
    /// # Errors
    /// Likewise.
    pub fn read_numbers(&self, bits: &[(usize, usize)], numbers: &mut [u64], context: &Context) -> Result<()> {
        for (limb, bits) in self.by_limb(bits, numbers.len())? {
            let columns: Vec<_> = bits.iter().map(|&(power, position)| (power, &self.columns[position][..])).collect();
            context.run(|_| unpack(&columns, &limb, numbers));
        }
        Ok(())
    }

    /// The bits that lie in each limb of numbers that take `length` words, with their powers counted from its start.
    fn by_limb(&self, bits: &[Bit], length: usize) -> Result<Vec<(Limb, Vec<Bit>)>> {
        let stride = length.checked_div(self.cases).unwrap_or(0);
        let needed = bits.iter().map(|&(power, _)| power / WORD + 1).max().unwrap_or(0);
        if stride * self.cases != length || (stride < needed && self.cases > 0) {
            let cases = self.cases;
            return Err(Error::saying(format!(
                "expected {needed} words for each of {cases} cases, but found {length}"
            )));
        }
        let mut limbs: Vec<_> = (0..stride).map(|index| (Limb { index, stride }, Vec::new())).collect();
        for &(power, position) in bits {
            if position >= self.columns.len() {
                return Err(Error::saying(format!("the batch has no net at position {position}")));
            }
            if let Some((_, within)) = limbs.get_mut(power / WORD) {
                within.push((power % WORD, position));
            }
        }
        Ok(limbs)
    }

    /// The number of cases.
    pub fn len(&self) -> usize {
        self.cases
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.cases == 0
    }

    /// Each net's value in one case.
    ///
    /// # Panics
    /// If there is no such case.
    pub fn case(&self, index: usize) -> impl ExactSizeIterator<Item = bool> {
        assert!(index < self.cases, "case {index} of {}", self.cases);
        self.columns.iter().map(move |column| column[index / WORD] >> (index % WORD) & 1 == 1)
    }

    /// One column for each net.
    pub fn columns(&self) -> &[Vec<u64>] {
        &self.columns
    }
}

fn clear_past(cases: usize, column: &mut [u64]) {
    let spare = column.len() * WORD - cases;
    if let Some(last) = column.last_mut() {
        *last &= u64::MAX >> spare;
    }
}

/// The result of [`Circuit::simulate_batch`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BatchRun {
    /// All 0 in a case on which a program faults.
    pub outputs: Batch,
    /// The first such fault.
    pub fault: Option<Diagnostic>,
}

impl Circuit {
    /// The outputs for each case, on all the context's threads.
    ///
    /// # Errors
    /// If the batch has not one column for each input.
    pub fn simulate_batch(&self, inputs: &Batch, context: &Context) -> Result<BatchRun> {
        self.expect_inputs(inputs.columns.len())?;
        let mut outputs = context.run(|context| self.outputs_and_faults(inputs, context))?;
        let faults = outputs.columns.split_off(self.outputs().len()).pop().unwrap_or_default();
        let first =
            faults.iter().position(|&word| word != 0).map(|at| at * WORD + faults[at].trailing_zeros() as usize);
        Ok(BatchRun { outputs, fault: first.and_then(|case| self.fault(&inputs.case(case).collect::<BitVec>())) })
    }

    /// A column past the outputs is the fault bit.
    fn outputs_and_faults(&self, inputs: &Batch, context: &source::Context) -> Result<Batch> {
        if let Some(program) = self.program()
            && (inputs.cases < FEWEST_UNROLLED || self.dag(context).is_err())
        {
            let run = |case| context.check().map(|()| program.run(&inputs.case(case).collect::<BitVec>()));
            let mut outputs = Batch::new(program.output_names().len() + 1);
            for run in (0..inputs.cases).into_par_iter().map(run).collect::<source::Result<Vec<_>>>()? {
                outputs.push(run.outputs.into_iter().chain([run.fault.is_some()]));
            }
            return Ok(outputs);
        }
        let dag = self.dag(context)?;
        let simulator = Simulator::compile_within(&dag, dag.outputs().lits(), context)?;
        Batch::from_columns(
            simulator.evaluate_columns(&inputs.columns, inputs.cases.div_ceil(WORD), context)?,
            inputs.cases,
        )
    }
}
