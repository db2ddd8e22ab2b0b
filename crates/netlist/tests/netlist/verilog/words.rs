//! What is said of arithmetic and tables is true of the gates.

use circ2lp_circuit::Lit;
use circ2lp_design::{Arithmetic, Design, Operator};
use circ2lp_testkit::random_input;

use super::random_code::random_module;
use super::{design, node_values};
use crate::try_read;

fn number(word: &[Lit], signed: bool, values: &[bool]) -> i128 {
    let sign = -i128::from(signed && word[word.len() - 1].value(values));
    word.iter().rev().fold(sign, |number, bit| 2 * number + i128::from(bit.value(values)))
}

fn result(operation: &Arithmetic, values: &[bool]) -> Option<i128> {
    let [a, b] = operation.operands.each_ref().map(|word| number(word, operation.signed, values));
    match operation.operator {
        Operator::Add => Some(a + b),
        Operator::Subtract => Some(a - b),
        Operator::Multiply => Some(a * b),
        Operator::Divide => a.checked_div(b),
        Operator::Remainder => a.checked_rem(b),
        Operator::Less => Some((a < b).into()),
        Operator::Equal => Some((a == b).into()),
    }
}

fn assert_claims_hold(design: &Design) {
    for seed in 0..50 {
        let values = node_values(&design.circuit, random_input(seed, design.circuit.inputs().len()));
        for operation in &design.annotations.arithmetic {
            let Some(expected) = result(operation, &values) else { continue };
            for (position, bit) in operation.result.iter().enumerate() {
                assert!(bit.is_none_or(|bit| bit.value(&values) == (expected >> position & 1 == 1)), "{operation:?}");
            }
        }
        for table in &design.annotations.tables {
            let row = number(&table.index, false, &values) as usize;
            assert!(table.columns.iter().all(|column| column.bits[row] == column.value.value(&values)), "{table:?}");
        }
    }
}

#[test]
fn each_operator_and_each_kind_of_table_is_kept() {
    let ports = "input signed [3:0] a, b, output logic [3:0] y";
    for (expression, operator) in [
        ("a + b", Operator::Add),
        ("-a", Operator::Subtract),
        ("(a * b + 0) >> 2", Operator::Multiply),
        ("a / b", Operator::Divide),
        ("a % b", Operator::Remainder),
        ("a >= b", Operator::Less),
        ("a != b", Operator::Equal),
    ] {
        let design = design(ports, &format!("assign y = {expression};")).0;
        assert_eq!(design.annotations.arithmetic[0].operator, operator);
        assert_claims_hold(&design);
    }
    let arms: String = (0..12).map(|row| format!("{row}: y = {};", row * 7 % 16)).collect();
    let entries: String = (0..16).map(|row| format!("assign m[{row}] = {};", row * 7 % 16)).collect();
    for items in [
        &format!("wire [3:0] m [0:15]; assign y = m[{{b, a}}]; {entries}"),
        &format!("always @* case ($unsigned(a)) {arms} default: y = 9; endcase"),
        "localparam [63:0] BOX = 64'hc56b90ad3ef84712; assign y = BOX[4 * $unsigned(a) +: 4];",
        "reg [3:0] m [-8:7]; initial for (int i = -8; i < 8; i++) m[i] = i * i + i / 3; assign y = m[a];",
    ] {
        let design = design(ports, items).0;
        assert_eq!(design.annotations.tables.iter().map(|table| table.index.len()).collect::<Vec<_>>(), [4], "{items}");
        assert_claims_hold(&design);
    }
}

#[test]
fn the_claims_about_random_code_hold() {
    for seed in 0..3 {
        let design = try_read("f.v", random_module(seed), &Default::default()).unwrap().0;
        assert!(design.annotations.arithmetic.len() > 10);
        assert_claims_hold(&design);
    }
}
