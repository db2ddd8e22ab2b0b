//! A shipped program under test, with its inputs and outputs as numbers.

use bitvec::prelude::{BitSlice, BitVec};
use circ2lp_circuit::Circuit;
use circ2lp_pseudo::{DEFAULT_MAX_GATES, Parameters, Program, compile};
use circ2lp_sim::Simulator;
use circ2lp_source::Source;
use circ2lp_testkit::{Remarks, bits, shipped};

use crate::back_ends::{assert_direct_agrees, number};

/// An input, and what an independent implementation says about it.
pub trait Case: std::fmt::Debug {
    fn input(&self, subject: &Subject) -> BitVec;

    /// Panics unless the outputs are right.
    fn judge(&self, outputs: Outputs<'_>);
}

/// The bits of an array of numbers.
pub fn packed(numbers: impl IntoIterator<Item = u64>, width: usize) -> BitVec {
    numbers.into_iter().flat_map(|number| bits(number, width)).collect()
}

/// The numbers in the bits of an array.
pub fn unpacked(bits: &BitSlice, width: usize) -> Vec<u64> {
    bits.chunks(width).map(number).collect()
}

pub struct Subject {
    pub program: Program,
}

impl Subject {
    pub fn new(name: &str, defines: &[(&str, usize)]) -> Self {
        let defines = defines.iter().map(|&(name, value)| (name.to_owned(), value as i64)).collect();
        let source = Source::open(&shipped(&format!("{name}.pseudo"))).unwrap();
        let remarks = Remarks::default();
        let program = compile(source, &Parameters { defines, ..Parameters::default() }, &remarks.context())
            .unwrap_or_else(|errors| panic!("{errors}"));
        assert_eq!(remarks.text(), "", "a shipped program draws no warning");
        Self { program }
    }

    /// The input of a program that takes an array of numbers and then a threshold.
    pub fn with_threshold(&self, numbers: &[u64], width: usize, k: u64) -> BitVec {
        let mut input = packed(numbers.iter().copied(), width);
        let threshold = bits(k, self.program.input_names().len() - input.len());
        assert_eq!(number(&threshold), k, "k is too narrow");
        input.extend(threshold);
        input
    }

    pub fn circuit(&self) -> Circuit {
        self.program.unroll(DEFAULT_MAX_GATES, &Default::default()).unwrap().circuit
    }

    /// Judges the circuit on all the cases, and the interpreter on `interpreted` of them, evenly spread.
    pub fn check(&self, cases: &[impl Case], interpreted: usize) {
        let circuit = self.circuit();
        assert_eq!(circuit.outputs().len(), self.program.output_names().len(), "no input can fault");
        let inputs: Vec<BitVec> = cases.iter().map(|case| case.input(self)).collect();
        let results = Simulator::new(&circuit).evaluate(&inputs);
        for (case, bits) in cases.iter().zip(&results) {
            case.judge(Outputs { names: self.program.output_names(), bits });
        }
        let count = interpreted.min(cases.len());
        for at in (0..count).map(|index| index * cases.len() / count) {
            let run = self.program.run(&inputs[at]);
            assert_eq!((run.fault, &run.outputs), (None, &results[at]), "{:?}", cases[at]);
        }
    }

    /// Compares the direct LP, row by row, with the interpreter.
    pub fn check_direct(&self, cases: &[impl Case]) {
        let direct = self.program.direct(DEFAULT_MAX_GATES as u64, &Default::default()).unwrap();
        assert_direct_agrees(&self.program, &direct, cases.iter().map(|case| case.input(self)));
    }

    /// Judges the direct method's register machine, where its rows are too many to store.
    pub fn check_machine(&self, cases: &[impl Case]) {
        let direct = self.program.direct(1 << 32, &Default::default()).unwrap();
        for case in cases {
            let point = direct.point(&case.input(self));
            let bits: BitVec = direct.outputs().iter().map(|&(_, column)| point[column as usize]).collect();
            case.judge(Outputs { names: self.program.output_names(), bits: &bits });
        }
    }
}

#[derive(Clone, Copy)]
pub struct Outputs<'a> {
    names: &'a [String],
    bits: &'a BitSlice,
}

impl Outputs<'_> {
    /// The first output, which must be called `w`.
    pub fn w(self) -> bool {
        assert_eq!(self.names[0], "w");
        self.bits[0]
    }

    /// The bits of an array or integer.
    pub fn bits(self, name: &str) -> BitVec {
        let is_part = |net: &str| net.strip_prefix(name).is_some_and(|rest| rest.starts_with('['));
        self.names.iter().zip(self.bits).filter(|(net, _)| is_part(net)).map(|(_, bit)| *bit).collect()
    }

    pub fn number(self, name: &str) -> u64 {
        number(&self.bits(name))
    }
}
