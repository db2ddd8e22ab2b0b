//! Machine lines as text. Lines count from 1, as in the paper.

use circ2lp_circuit::{GateKind, Lit};

use super::{Element, Instruction, Memory, Operand, address, operand};

impl Instruction {
    pub fn text(&self, memory: &Memory) -> String {
        let target = || word(memory, &self.written().map(operand).collect::<Vec<_>>());
        let joined =
            |operands: &[Operand], sign| operands.iter().map(|&each| bit(memory, each)).collect::<Vec<_>>().join(sign);
        match self {
            Self::Copy { .. } | Self::Increment(_) if self.written().is_empty() => "do nothing".to_owned(),
            Self::Copy { from, .. } => format!("{} = {}", target(), word(memory, from)),
            Self::Xor { from, .. } => format!("{} = {}", target(), joined(from, " xor ")),
            Self::Gate { kind: GateKind::And, from, .. } => format!("{} = {}", target(), joined(from, " and ")),
            Self::Gate { kind: GateKind::Or, from, .. } => format!("{} = {}", target(), joined(from, " or ")),
            Self::Increment(_) => format!("{}++", target()),
            Self::Equal { from: [a, b], .. } => format!("{} = ({} = {})", target(), word(memory, a), word(memory, b)),
            Self::Load { from, .. } => format!("{} = {}", target(), element(memory, from)),
            Self::Store { to, from } => format!("{} = {}", element(memory, to), word(memory, from)),
            Self::Jump { condition: Lit::TRUE, target } => format!("go to {}", target + 1),
            Self::Jump { condition, target } => {
                format!("if {} then go to {} endif", bit(memory, *condition), target + 1)
            }
            Self::Return => "return".to_owned(),
            Self::Fault => "fault".to_owned(),
        }
    }
}

fn bit(memory: &Memory, operand: Operand) -> String {
    match address(operand) {
        None => u8::from(operand.is_negated()).to_string(),
        Some(at) => format!("{}{}", if operand.is_negated() { "not " } else { "" }, memory.bit_name(at)),
    }
}

/// A number, the name of an integer, or else the bits from the lowest.
fn word(memory: &Memory, operands: &[Operand]) -> String {
    let operands = &operands[..operands.iter().rposition(|&bit| bit != Lit::FALSE).map_or(0, |last| last + 1)];
    if let Some(number) =
        operands.iter().rev().try_fold(0u128, |number, bit| Some(2 * number + u128::from(bit.as_constant()?)))
    {
        return number.to_string();
    }
    match (address(operands[0]).map(|first| memory.holder(first)), operands) {
        (Some((name, Some(bits))), _) if bits.clone().map(operand).eq(operands.iter().copied()) => name,
        (_, [only]) => bit(memory, *only),
        _ => format!("({})", operands.iter().map(|&each| bit(memory, each)).collect::<Vec<_>>().join(", ")),
    }
}

fn element(memory: &Memory, element: &Element) -> String {
    let name = memory.variables[element.variable].name.clone();
    element.indices.iter().fold(name, |text, (_, index)| format!("{text}[{}]", word(memory, index)))
}
