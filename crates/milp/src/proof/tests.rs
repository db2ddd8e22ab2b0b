//! The proof refuses a model that is spoiled after it was made.

use std::sync::Arc;

use circ2lp_circuit::{Builder, Lit};
use circ2lp_lp::{Goal, Matrix, Row, Sense};
use circ2lp_question::{Condition, Question, Rule};
use circ2lp_source::Context;
use circ2lp_words::{Integer, Signedness};

use crate::plan::{Definition, Sum, Value};
use crate::rows::{Kind, Meaning};
use crate::{Milp, Outputs, Proof, power};

/// A product that is bounded, and whose bits are outputs. It has choices, and words of several limbs.
fn product() -> Milp {
    let mut builder = Builder::sharing(usize::MAX);
    let [a, b] = ["a", "b"].map(|name| {
        let bits: Vec<Lit> = (0..10).map(|bit| builder.input(&format!("{name}[{bit}]"))).collect();
        Integer::from_bits(&bits, Signedness::Unsigned)
    });
    let product = a.multiply(&mut builder, &b);
    for (position, &bit) in product.bits().iter().enumerate() {
        builder.output(&format!("p[{position}]"), bit);
    }
    let circuit = builder.finish().unwrap();
    let terms = circuit.outputs().lits().iter().copied().zip((0..).map(power)).collect();
    let rule = Rule::Linear { terms, sense: Sense::AtMost, rhs: 700_001.into() };
    let conditions = vec![Condition { text: String::new(), rule }];
    let question = Question { circuit: Arc::new(circuit), conditions, goal: Goal::Maximize, objective: Vec::new() };
    Milp::new(question, &[], Outputs::All, &Context::default()).unwrap()
}

#[test]
fn each_row_and_bound_of_a_word_is_read() {
    let mut milp = product();
    let is_right = |milp: &Milp| milp.prove_rows(&Context::default()).is_ok();
    assert!(is_right(&milp) && milp.rows.additions.iter().any(|limbs| limbs.len() > 1));

    let original = std::mem::take(&mut milp.rows.matrix);
    let kinds = [Kind::Require, Kind::Sum, Kind::Select];
    assert!(kinds.iter().all(|kind| original.rows().any(|row| kind.has(&row))));
    for spoiled in original.rows().filter(|row| kinds.iter().any(|kind| kind.has(row))) {
        for replacement in [None, Some(Row { rhs: spoiled.rhs + 1, ..spoiled })] {
            milp.rows.matrix = Matrix::default();
            for row in original.rows().filter_map(|row| if row == spoiled { replacement } else { Some(row) }) {
                milp.rows.matrix.push(row);
            }
            assert!(!is_right(&milp), "{spoiled:?}");
        }
    }
    milp.rows.matrix = original;
    for column in 0..milp.rows.columns.len() {
        if matches!(milp.rows.columns[column].0, Meaning::Choice { .. } | Meaning::Digits { .. }) {
            let upper = milp.rows.columns[column].1;
            milp.rows.columns[column].1 = upper / 2;
            assert!(!is_right(&milp), "column {column}");
            milp.rows.columns[column].1 = upper;
        }
    }
}

#[test]
fn a_word_that_is_its_own_sum_defines_nothing() {
    let mut milp = product();
    assert!(!matches!(milp.prove(&Context::default()).unwrap(), Proof::Flawed(_)));
    let defined = |milp: &Milp| milp.prove_arithmetic(&Context::default()).ok().unwrap().len();
    assert!(defined(&milp) > 10);
    for number in &mut milp.plan.numbers {
        if let Definition::Word(word) = &mut number.definition {
            let bits = word.signals.iter().map(|signal| signal.unwrap());
            let spelled = crate::Form::weighted(bits.zip((0..).map(power)));
            word.sum = spelled.substituted(|node| Sum::unknown(Value::Bit(node)));
            number.range = crate::Range::unsigned(word.digits.len());
        }
    }
    assert_eq!(defined(&milp), 0);
}
