//! System functions, other than `$signed`, `$unsigned` and `$clog2`.

use circ2lp_circuit::Lit;
use circ2lp_source::counted;
use circ2lp_words::{Gates, Signedness, count_ones, equal, resize};

use super::operators::Operand;
use super::sizing::{Class, Size, Tree, misplaced};
use super::types::{Form, Range, TypeId};
use super::{Scope, real};
use crate::files::Place;
use crate::limits::MAX_CYCLES_BACK;
use crate::verilog::syntax::Name;
use crate::verilog::{Fault, Outcome};

/// Whether a function reads earlier cycles.
pub fn looks_back(function: &str) -> bool {
    matches!(function, "$past" | "$rose" | "$fell" | "$stable" | "$changed" | "$sampled")
}

/// The least and the most arguments that a function takes.
fn argument_counts(function: &str) -> Option<[usize; 2]> {
    Some(match function {
        "$initstate" => [0, 0],
        "$size" | "$left" | "$right" | "$low" | "$high" | "$past" => [1, 2],
        "$bits" | "$countones" | "$onehot" | "$onehot0" | "$isunknown" | "$rtoi" => [1, 1],
        _ if looks_back(function) => [1, 1],
        _ => [real::function(function)?.0; 2],
    })
}

impl Scope<'_> {
    pub(super) fn size_of_system_call(
        &mut self,
        tree: &mut Tree<'_>,
        name: Name,
        operands: &[usize],
        place: Place,
    ) -> Outcome<Size> {
        let function = self.module.text(name);
        let Some([least, most]) = argument_counts(function) else {
            return Err(Fault::unsupported(place, &format!("the system function `{function}`")));
        };
        if !(least..=most).contains(&operands.len()) {
            return Err(Fault::unsupported(
                place,
                &format!("`{function}` with {}", counted(operands.len(), "argument")),
            ));
        }
        let first = operands.first().map_or_else(Size::default, |&operand| tree.sizes[operand]);
        let integer = Size::of_bits(32, true);
        let known = match function {
            _ if first.class == Class::Pattern => return Err(misplaced(first.class, place)),
            "$bits" => first.width as i32,
            "$size" | "$left" | "$right" | "$low" | "$high" => {
                let dimension = operands.get(1).map_or(Ok(1), |&operand| self.integer_at(tree, operand))?;
                let ty = self.type_of(&first);
                let range =
                    self.dimension_of(ty, usize::try_from(i64::from(dimension) - 1).unwrap_or(usize::MAX), place)?;
                match function {
                    "$size" => range.width() as i32,
                    "$left" => range.left,
                    "$right" => range.right,
                    "$low" => range.low(),
                    _ => range.high(),
                }
            }
            _ if let Some(&odd) =
                operands.iter().find(|&&one| !matches!(tree.sizes[one].class, Class::Bits | Class::Real)) =>
            {
                return Err(misplaced(tree.sizes[odd].class, place));
            }
            "$rtoi" => return Ok(integer),
            _ if real::function(function).is_some() => return Ok(self.size_of(TypeId::REAL)),
            _ if first.class == Class::Real => return Err(misplaced(first.class, place)),
            "$countones" => return Ok(integer),
            "$past" | "$sampled" => {
                return Ok(first.ty.map_or(Size::of_bits(first.width, first.signed), |ty| self.size_of(ty)));
            }
            _ => return Ok(Size::of_bits(1, false)),
        };
        Ok(Size { known: Some(known), ..integer })
    }

    /// Counted from 0 for the outermost.
    pub(super) fn dimension_of(&self, mut ty: TypeId, dimension: usize, place: Place) -> Outcome<Range> {
        for _ in 0..dimension {
            ty = self.types[ty].elements().1;
            if self.types[ty].form == Form::Scalar {
                return Err(Fault::new(place, "this array has fewer dimensions"));
            }
        }
        Ok(self.types[ty].elements().0)
    }

    pub(super) fn system_call(&mut self, name: Name, operands: &[Operand], place: Place) -> Outcome<Vec<Lit>> {
        let function = self.module.text(name);
        let Some(first) = operands.first() else { return Ok(vec![self.is_first_cycle(place)?]) };
        let (gates, bits) = (&mut self.scratch, &first.bits[..]);
        Ok(match function {
            "$rtoi" => real::rounded(real::number(first, place)?.trunc(), 32, place)?,
            "$countones" => resize(&count_ones(gates, bits), 32, Signedness::Unsigned),
            "$onehot" | "$onehot0" => {
                let (mut some, mut several) = (Lit::FALSE, Lit::FALSE);
                for &bit in bits {
                    let another = gates.and(some, bit);
                    (some, several) = (gates.or(some, bit), gates.or(several, another));
                }
                vec![if function == "$onehot" { gates.and(some, !several) } else { !several }]
            }
            "$isunknown" if gates.has_unknown(bits) => vec![Lit::TRUE],
            "$isunknown" => {
                let floats: Vec<Lit> = bits.iter().map(|&bit| gates.floats(bit)).collect();
                vec![gates.any(&floats)]
            }
            "$sampled" => bits.to_vec(),
            "$past" => match operands.get(1).map_or(Some(1), Operand::as_integer).map(u32::try_from) {
                Some(Ok(cycles @ 1..=MAX_CYCLES_BACK)) => self.delayed(bits, cycles, None, place)?,
                _ => return Err(Fault::new(place, format!("`$past` needs a constant from 1 to {MAX_CYCLES_BACK}"))),
            },
            "$rose" | "$fell" => {
                let (before, falls) = (self.delayed(&bits[..1], 1, None, place)?[0], function == "$fell");
                vec![self.scratch.and(bits[0] ^ falls, !before ^ falls)]
            }
            "$stable" | "$changed" => {
                let before = self.delayed(bits, 1, None, place)?;
                vec![equal(&mut self.scratch, bits, &before) ^ (function == "$changed")]
            }
            _ => {
                let (_, apply) = real::function(function).expect("sizing refuses other functions");
                let last = real::number(&operands[operands.len() - 1], place)?;
                Operand::of_real(apply(real::number(first, place)?, last)).bits
            }
        })
    }
}
