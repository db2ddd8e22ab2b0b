//! Real numbers, which only constants can be.

use circ2lp_circuit::Lit;
use circ2lp_words::{Signedness, constant, resize};

use super::operators::{self, Operand};
use super::sizing::{Class, misplaced};
use crate::files::Place;
use crate::verilog::syntax::{Binary, Operation, Unary};
use crate::verilog::{Fault, Outcome};

pub fn number(operand: &Operand, place: Place) -> Outcome<f64> {
    operand.as_real().ok_or_else(|| Fault::unsupported(place, "a real number that changes while the design runs"))
}

/// The lowest bits of a whole number.
pub fn rounded(number: f64, width: usize, place: Place) -> Outcome<Vec<Lit>> {
    if number.is_nan() || number.abs() >= i128::MAX as f64 {
        return Err(Fault::new(place, "this real number has no value as an integer"));
    }
    Ok(resize(&constant(number as i128, 128), width, Signedness::Signed))
}

/// An operation of which some operand is real.
pub fn apply(operation: Operation, operands: &[Operand], place: Place) -> Outcome<Vec<Lit>> {
    let numbers = operands.iter().map(|operand| number(operand, place)).collect::<Outcome<Vec<f64>>>()?;
    let truth = |holds| Ok(vec![Lit::constant(holds)]);
    let result = match (operation, &numbers[..]) {
        (Operation::Unary(Unary::Plus), &[a]) => a,
        (Operation::Unary(Unary::Minus), &[a]) => -a,
        (Operation::Unary(Unary::Not), &[a]) => return truth(a == 0.0),
        (Operation::Unary(Unary::CeilingLog2), &[a]) => {
            return Ok(operators::ceiling_log2(&rounded(a.round(), 128, place)?).unwrap_or_default());
        }
        (Operation::Conditional, &[condition, a, b]) => {
            if condition == 0.0 {
                b
            } else {
                a
            }
        }
        (Operation::Binary(operator), &[a, b]) => match operator {
            Binary::Add => a + b,
            Binary::Subtract => a - b,
            Binary::Multiply => a * b,
            Binary::Divide => a / b,
            Binary::Power => a.powf(b),
            Binary::Less => return truth(a < b),
            Binary::LessOrEqual => return truth(a <= b),
            Binary::Greater => return truth(a > b),
            Binary::GreaterOrEqual => return truth(a >= b),
            Binary::Equal => return truth(a == b),
            Binary::Unequal => return truth(a != b),
            Binary::Identical { negated } | Binary::Matches { negated } => return truth((a == b) != negated),
            Binary::BothTrue => return truth(a != 0.0 && b != 0.0),
            Binary::EitherTrue => return truth(a != 0.0 || b != 0.0),
            _ => return Err(misplaced(Class::Real, place)),
        },
        _ => return Err(misplaced(Class::Real, place)),
    };
    Ok(Operand::of_real(result).bits)
}

/// One that takes one argument passes over the second.
type Function = fn(f64, f64) -> f64;

/// A system function from real numbers to one, with the number of its arguments.
pub fn function(name: &str) -> Option<(usize, Function)> {
    let unary: Function = match name {
        "$pow" => return Some((2, f64::powf)),
        "$atan2" => return Some((2, f64::atan2)),
        "$hypot" => return Some((2, f64::hypot)),
        "$itor" => |a, _| a,
        "$floor" => |a, _| a.floor(),
        "$ceil" => |a, _| a.ceil(),
        "$sqrt" => |a, _| a.sqrt(),
        "$ln" => |a, _| a.ln(),
        "$log10" => |a, _| a.log10(),
        "$exp" => |a, _| a.exp(),
        "$sin" => |a, _| a.sin(),
        "$cos" => |a, _| a.cos(),
        "$tan" => |a, _| a.tan(),
        "$asin" => |a, _| a.asin(),
        "$acos" => |a, _| a.acos(),
        "$atan" => |a, _| a.atan(),
        "$sinh" => |a, _| a.sinh(),
        "$cosh" => |a, _| a.cosh(),
        "$tanh" => |a, _| a.tanh(),
        _ => return None,
    };
    Some((1, unary))
}
