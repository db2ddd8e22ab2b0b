//! The fixed questions for HiGHS. Each circuit is first hashed by ABC, so that neither encoding
//! gains from gates that are merely repeated.

use std::fs;

use circ2lp_testkit::{bits, corpus, random_input};
use serde_json::Value;

use crate::measure::Bench;

/// A question, with its circuit's file in the corpus where it has one.
#[derive(Clone, Copy)]
pub enum Question {
    /// Find factors of the product of two primes, with ABC's array multiplier of their width.
    Factor([u64; 2]),
    /// Find an input that gives the same outputs as a seeded one.
    Invert(&'static str),
    /// Show that the circuit equals what ABC's `dc2` makes of it.
    Miter(&'static str),
    /// Evaluate the circuit on a seeded input, as the paper does: by an LP's objective.
    Evaluate(&'static str),
}

/// Of 37 tried, those on whose circuit HiGHS first took 0.15 to 5 s under the Valiant encoding.
pub const QUESTIONS: [Question; 20] = [
    Question::Factor([347, 461]),
    Question::Factor([677, 919]),
    Question::Factor([1361, 1847]),
    Question::Invert("iscas85/c499.bench"),
    Question::Invert("iscas85/c1355.bench"),
    Question::Invert("iscas85/c1908.bench"),
    Question::Invert("iscas85/c3540.bench"),
    Question::Invert("iscas85/c5315.bench"),
    Question::Invert("iscas85/c7552.bench"),
    Question::Invert("epfl/arithmetic/bar.aig"),
    Question::Invert("epfl/arithmetic/max.aig"),
    Question::Invert("epfl/random_control/i2c.aig"),
    Question::Miter("mapped/resubals/cla32.blif"),
    Question::Miter("iscas85/c432.bench"),
    Question::Miter("epfl/random_control/int2float.aig"),
    Question::Miter("epfl/random_control/router.aig"),
    Question::Evaluate("epfl/arithmetic/sin.aig"),
    Question::Evaluate("epfl/random_control/arbiter.aig"),
    Question::Evaluate("epfl/random_control/voter.aig"),
    Question::Evaluate("iscas85/c6288.bench"),
];

impl Question {
    pub fn title(self) -> String {
        let stem = |file: &'static str| file.rsplit(['/', '.']).nth(1).unwrap_or(file);
        match self {
            Self::Factor([p, q]) => format!("factor {}", p * q),
            Self::Invert(file) => format!("invert {}", stem(file)),
            Self::Miter(file) => format!("miter {}", stem(file)),
            Self::Evaluate(file) => format!("evaluate {}", stem(file)),
        }
    }

    /// Writes the circuits to the scratch folder, and gives the arguments that ask the question.
    pub fn prepare(self, bench: &Bench) -> String {
        let corpus = corpus().expect("the benchmarks need the corpus");
        let width = |factor: u64| factor.ilog2() as usize + 1;
        let read = match self {
            Self::Factor([factor, _]) => format!("gen -m -N {} product.blif; read product.blif", width(factor)),
            Self::Invert(file) | Self::Miter(file) | Self::Evaluate(file) => {
                let library = corpus.join("mapped/resubals/mcnc.genlib");
                format!("read_library {}; read {}", library.display(), corpus.join(file).display())
            }
        };
        bench.measure(&mut bench.abc(&format!("{read}; strash; write asked.aig; dc2; write other.aig")));
        bench.measure(&mut bench.circ2lp("stats asked.aig --map ports.json"));
        let ports: Value = serde_json::from_slice(&fs::read(bench.path("ports.json")).expect("the map")).expect("JSON");
        let [inputs, outputs] = ["inputs", "outputs"].map(|side| ports[side].as_array().expect("a list of ports"));
        let input = match self {
            Self::Factor(factors) => factors.into_iter().flat_map(|factor| bits(factor, width(factor))).collect(),
            _ => random_input(1, inputs.len()),
        };
        let digits: String = input.iter().map(|bit| if *bit { '1' } else { '0' }).collect();
        match self {
            Self::Evaluate(_) => format!("asked.aig --input {digits}"),
            Self::Miter(_) => "asked.aig --miter other.aig --set differ=1 --integer".to_owned(),
            Self::Factor(_) | Self::Invert(_) => {
                fs::write(bench.path("input.txt"), digits).expect("room for the input");
                let values = bench.measure(&mut bench.circ2lp("sim asked.aig --vectors input.txt")).stdout;
                let names = outputs.iter().map(|port| port["name"].as_str().expect("a name"));
                let settings: Vec<String> =
                    names.zip(values.chars()).map(|(name, value)| format!("--set {name}={value}")).collect();
                format!("asked.aig --integer {}", settings.join(" "))
            }
        }
    }
}
