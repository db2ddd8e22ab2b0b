//! The inner loops, compiled once for each instruction set and each kind of step.

use pulp::{Simd, WithSimd};

use crate::block::Block;
use crate::function::{MAJORITY, Table};
use crate::operation::Kind;
use crate::schedule::{Schedule, Step};

/// One pass over a schedule, from a stage on.
pub struct Execution<'a> {
    pub schedule: &'a Schedule,
    pub stage: usize,
    pub slots: &'a mut [Block],
}

impl WithSimd for Execution<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        for (kind, steps) in self.schedule.runs_from(self.stage) {
            macro_rules! specialise {
                ($table:ident, $is_adder:literal, $($canonical:literal)*) => {
                    match $table {
                        $($canonical => run_steps::<S, $canonical, $is_adder>(simd, steps, self.slots),)*
                        _ => unreachable!("{kind:?} is not canonical"),
                    }
                };
            }
            match kind {
                Kind::Function(table) => specialise! { table, false,
                    0x00 0x02 0x06 0x08 0x0a 0x0e 0x16 0x18 0x1a 0x1e 0x28 0x2a 0x2c 0x2e 0x3c 0x3e 0x68 0x6a 0x6e 0x7e
                    0x80 0x82 0x86 0x88 0x8a 0x8e 0x96 0x98 0x9a 0x9e 0xa8 0xaa 0xac 0xae 0xbc 0xbe 0xe8 0xea 0xee 0xfe
                },
                Kind::Adder(table) => specialise! { table, true, 0x0a 0x88 0x8e 0xe8 0xee },
                Kind::Ripple => run_ripple(simd, steps, self.slots),
            }
        }
    }
}

#[inline(always)]
fn run_steps<S: Simd, const TABLE: Table, const IS_ADDER: bool>(simd: S, steps: &[Step], slots: &mut [Block]) {
    for step in steps {
        let [a, b, c] = step.operands;
        let operands = [&slots[a as usize], &slots[b as usize], &slots[c as usize]];
        let result = apply::<S, TABLE>(simd, operands);
        if IS_ADDER {
            slots[step.sum as usize] = parity(simd, operands);
        }
        slots[step.result as usize] = result;
    }
}

/// The carry stays in registers from the first step to the last.
#[inline(always)]
fn run_ripple<S: Simd>(simd: S, steps: &[Step], slots: &mut [Block]) {
    let [first, .., last] = steps else { unreachable!("a ripple has several steps") };
    let mut carry = slots[first.operands[2] as usize];
    for step in steps {
        let operands = [&slots[step.operands[0] as usize], &slots[step.operands[1] as usize], &carry];
        (slots[step.sum as usize], carry) = (parity(simd, operands), apply::<S, MAJORITY>(simd, operands));
    }
    slots[last.result as usize] = carry;
}

#[inline(always)]
fn parity<S: Simd>(simd: S, operands: [&Block; 3]) -> Block {
    apply::<S, 0x96>(simd, operands)
}

#[inline(always)]
fn apply<S: Simd, const TABLE: Table>(simd: S, [a, b, c]: [&Block; 3]) -> Block {
    let (a, b, c) = (S::as_simd_u64s(&a.0).0, S::as_simd_u64s(&b.0).0, S::as_simd_u64s(&c.0).0);
    let mut result = Block::default();
    for (index, out) in S::as_mut_simd_u64s(&mut result.0).0.iter_mut().enumerate() {
        *out = of_three::<S, TABLE>(simd, a[index], b[index], c[index]);
    }
    result
}

/// The table is constant, so all the choosing folds away. Two to four instructions are left, which the compiler may
/// join into one under AVX-512.
#[inline(always)]
fn of_three<S: Simd, const TABLE: Table>(simd: S, a: S::u64s, b: S::u64s, c: S::u64s) -> S::u64s {
    match const { [with_first_input(TABLE, 0), with_first_input(TABLE, 1)] } {
        [0x0, where_one] => simd.and_u64s(a, of_two(simd, where_one, b, c)),
        [where_zero, 0xf] => simd.or_u64s(a, of_two(simd, where_zero, b, c)),
        [where_zero, where_one] if where_zero ^ where_one == 0xf && TABLE != 0x96 => {
            simd.xor_u64s(a, of_two(simd, where_zero, b, c))
        }
        // An adder's sum and carry both come here, and share `a ^ b`.
        _ => {
            let change = of_two(simd, TABLE ^ TABLE >> 4, a, b);
            simd.xor_u64s(of_two(simd, TABLE, a, b), simd.and_u64s(c, change))
        }
    }
}

/// The function of the other two inputs, where the first has this value.
const fn with_first_input(table: Table, value: u8) -> Table {
    let table = table >> value;
    table & 1 | table >> 1 & 2 | table >> 2 & 4 | table >> 3 & 8
}

/// The function of two inputs in the low four bits of `table`.
#[inline(always)]
fn of_two<S: Simd>(simd: S, table: Table, a: S::u64s, b: S::u64s) -> S::u64s {
    let negated = table & 1 == 1;
    let positive = match (if negated { !table } else { table }) & 0xf {
        0x0 => simd.splat_u64s(0),
        0x2 => simd.and_u64s(a, simd.not_u64s(b)),
        0x4 => simd.and_u64s(simd.not_u64s(a), b),
        0x6 => simd.xor_u64s(a, b),
        0x8 => simd.and_u64s(a, b),
        0xa => a,
        0xc => b,
        _ => simd.or_u64s(a, b),
    };
    if negated { simd.not_u64s(positive) } else { positive }
}

#[cfg(test)]
mod tests {
    use circ2lp_testkit::random_circuit;
    use pulp::{Scalar128b, Scalar256b, Scalar512b};

    use super::*;
    use crate::Stimuli;
    use crate::block::LANES;

    /// Stands in for the instruction sets that this processor lacks, with vectors of their widths.
    #[test]
    fn vectors_of_every_width_agree_with_plain_evaluation() {
        let circuit = random_circuit(4, 10, 3000, 1);
        let signals = circuit.nets().lits();
        let schedule = Schedule::new(&circuit, signals);
        let mut start = schedule.slots();
        Stimuli::Exhaustive.fill(0, &mut start[1..=10]);
        let [mut neon, mut avx2, mut avx512] = [start.clone(), start.clone(), start.clone()];
        Scalar128b.vectorize(Execution { schedule: &schedule, stage: 0, slots: &mut neon });
        Scalar256b.vectorize(Execution { schedule: &schedule, stage: 0, slots: &mut avx2 });
        Scalar512b.vectorize(Execution { schedule: &schedule, stage: 0, slots: &mut avx512 });
        for lane in 0..LANES {
            let input: bitvec::vec::BitVec = start[1..=10].iter().map(|block| block.lane(lane)).collect();
            let values = circuit.node_values(&input);
            for slots in [&neon, &avx2, &avx512] {
                let found = schedule.results.iter().map(|&(slot, negated)| slots[slot].lane(lane) != negated);
                assert!(found.eq(signals.iter().map(|signal| signal.value(&values))), "lane {lane}");
            }
        }
    }
}
