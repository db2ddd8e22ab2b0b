//! Every construction against the machine's own arithmetic, on all small operands.

use circ2lp_circuit::{Builder, Lit};
use circ2lp_testkit::{all_inputs, rng};
use circ2lp_words::Signedness::{self, Signed, Unsigned};
use circ2lp_words::{self as words, Bounded, Gates, Integer, Rom};
use dashu_int::IBig;
use rand::RngExt;

fn inputs(gates: &mut Builder, name: &str, width: usize) -> Vec<Lit> {
    (0..width).map(|at| gates.input(&format!("{name}{at}"))).collect()
}

fn number(word: &[Lit], signedness: Signedness, nodes: &[bool]) -> i128 {
    let unsigned: i128 = word.iter().enumerate().map(|(at, bit)| i128::from(bit.value(nodes)) << at).sum();
    unsigned - (i128::from(signedness.sign(word).value(nodes)) << word.len())
}

/// Compares modulo the result's width, wherever `expected` gives a value.
fn agrees(
    widths: [usize; 2],
    signs: [Signedness; 2],
    build: impl Fn(&mut Builder, &[Lit], &[Lit]) -> Vec<Lit>,
    expected: impl Fn(i128, i128) -> Option<i128>,
) {
    for mut gates in [Builder::sharing(100_000), Builder::as_written(100_000)] {
        let (a, b) = (inputs(&mut gates, "a", widths[0]), inputs(&mut gates, "b", widths[1]));
        let result = build(&mut gates, &a, &b);
        let circuit = gates.finish().unwrap();
        for input in all_inputs(widths[0] + widths[1]) {
            let nodes = circuit.node_values(&input);
            let (x, y) = (number(&a, signs[0], &nodes), number(&b, signs[1], &nodes));
            if let Some(expected) = expected(x, y) {
                assert_eq!(number(&result, Unsigned, &nodes), expected.rem_euclid(1 << result.len()), "{x}, {y}");
            }
        }
    }
}

#[test]
fn equally_wide_words() {
    for (width, sign) in (0..=4).flat_map(|width| [(width, Unsigned), (width, Signed)]) {
        let (widths, signs) = ([width; 2], [sign; 2]);
        agrees(widths, signs, words::add, |a, b| Some(a + b));
        agrees(widths, signs, words::subtract, |a, b| Some(a - b));
        agrees(widths, signs, |gates, a, _| words::negate(gates, a), |a, _| Some(-a));
        agrees(widths, signs, |gates, a, b| vec![words::equal(gates, a, b)], |a, b| Some((a == b).into()));
        agrees(widths, signs, |gates, a, b| vec![words::less(gates, a, b, sign)], |a, b| Some((a < b).into()));
    }
}

#[test]
fn words_of_any_widths() {
    for widths @ [width, _] in (0..=5).flat_map(|a| (0..=4).map(move |b| [a, b])) {
        for sign in [Unsigned, Signed] {
            agrees(widths, [sign; 2], |gates, a, b| words::multiply(gates, a, b, sign), |a, b| Some(a * b));
            agrees(widths, [sign, Unsigned], |g, a, b| words::shift_right(g, a, b, sign.sign(a)), |a, b| Some(a >> b));
        }
        let unsigned = [Unsigned; 2];
        agrees(widths, unsigned, |g, a, b| words::divide(g, a, b).quotient, |a, b| a.checked_div(b).or(Some(-1)));
        agrees(widths, unsigned, |g, a, b| words::divide(g, a, b).remainder, |a, b| a.checked_rem(b).or(Some(a)));
        agrees(widths, [Signed; 2], |g, a, b| words::divide_truncating(g, a, b).quotient, i128::checked_div);
        agrees(widths, [Signed; 2], |g, a, b| words::divide_truncating(g, a, b).remainder, i128::checked_rem);
        agrees(
            widths,
            [Signed, Unsigned],
            |g, a, b| words::divide_flooring(g, a, b).quotient,
            i128::checked_div_euclid,
        );
        agrees(
            widths,
            [Signed, Unsigned],
            |g, a, b| words::divide_flooring(g, a, b).remainder,
            i128::checked_rem_euclid,
        );
        agrees(widths, unsigned, words::shift_left, |a, b| Some(a << b));
        let turn = |by: i128| by.checked_rem(width as i128);
        agrees(widths, unsigned, words::rotate_left, |a, b| turn(b).map(|by| a << by | a >> (width as i128 - by)));
        agrees(widths, unsigned, words::rotate_right, |a, b| turn(b).map(|by| a >> by | a << (width as i128 - by)));
        agrees(widths, unsigned, |g, a, b| words::decode(g, b, a.len()), |_, b| Some(1 << b));
        let bit_of = |g: &mut Builder, a: &[Lit], b: &[Lit]| words::lookup(g, b, &a.chunks(1).collect::<Vec<_>>(), 1);
        agrees(widths, unsigned, bit_of, |a, b| (b < width as i128).then_some(a >> b));
    }
}

#[test]
fn ones_are_counted_in_enough_bits() {
    for width in 0..=9_usize {
        let count = |gates: &mut Builder, a: &[Lit], _: &[Lit]| {
            let count = words::count_ones(gates, a);
            assert_eq!(count.len() as u32, usize::BITS - width.leading_zeros());
            count
        };
        agrees([width, 0], [Unsigned; 2], count, |a, _| Some(a.count_ones().into()));
    }
}

fn rom_gates(table: &[i128], width: usize) -> usize {
    let rom = Rom::new(table.len(), width, |entry, position| table[entry] >> position & 1 == 1);
    agrees([8, 0], [Unsigned; 2], |gates, a, _| rom.read(gates, a), |a, _| table.get(a as usize).copied());
    let mut gates = Builder::sharing(100_000);
    let index = inputs(&mut gates, "a", 8);
    rom.read(&mut gates, &index);
    gates.gate_count()
}

#[test]
fn a_rom_holds_its_table_in_few_gates() {
    let mut rng = rng(1);
    for entries in (0..20).chain([100, 129, 256]) {
        let table: Vec<i128> = (0..entries).map(|_| rng.random_range(0..256)).collect();
        let gates = rom_gates(&table, 8);
        assert!(gates <= 3 * entries + 20, "{gates} gates for {entries} random bytes");
    }
    let crc = |byte| (0..8).fold(byte, |crc: i128, _| (crc >> 1) ^ (0xedb8_8320 * (crc & 1)));
    assert!(rom_gates(&(0..256).map(crc).collect::<Vec<_>>(), 32) <= 200);
    assert_eq!(rom_gates(&(0..256).collect::<Vec<_>>(), 8), 0);
}

/// An operator on two integers, and what it should give; `None` where it refuses them.
fn random_operation(gates: &mut Builder, kind: u32, a: &Integer, b: &Integer) -> Option<(Integer, Reference)> {
    let result: (Integer, Reference) = match kind {
        0 => (a.add(gates, b), |a, b| a + b),
        1 => (a.subtract(gates, b), |a, b| a - b),
        2 => (a.multiply(gates, b), |a, b| a * b),
        3 => (a.divide(gates, b)?.0, i128::div_euclid),
        4 => (a.divide(gates, b)?.1, i128::rem_euclid),
        5 => (a.shift_left(gates, b, 40)?, |a, b| a << b),
        6 => (a.shift_right(gates, b)?, |a, b| a >> b.min(127)),
        7 => (a.bitwise(gates, b, Gates::and), |a, b| a & b),
        8 => (a.bitwise(gates, b, Gates::or), |a, b| a | b),
        9 => (a.bitwise(gates, b, Gates::xor), |a, b| a ^ b),
        10 => (a.min(gates, b), i128::min),
        11 => (a.max(gates, b), i128::max),
        12 => (a.abs(gates), |a, _| a.abs()),
        13 => (a.negate(gates), |a, _| -a),
        14 => (a.less(gates, b).into(), |a, b| (a < b).into()),
        _ => (a.equal(gates, b).into(), |a, b| (a == b).into()),
    };
    (result.0.bits().len() <= 40).then_some(result)
}

type Reference = fn(i128, i128) -> i128;

#[test]
fn integers_are_exact_and_keep_their_bounds() {
    for seed in 0..300 {
        let (mut rng, mut gates) = (rng(seed), Builder::sharing(1_000_000));
        let mut pool = vec![
            Integer::from_bits(&inputs(&mut gates, "a", 3), Unsigned),
            Integer::from_bits(&inputs(&mut gates, "b", 3), Signed),
            Integer::constant(rng.random_range(-9..0)),
            Integer::constant(rng.random_range(0..9)),
        ];
        let mut made = Vec::new();
        for _ in 0..30 {
            let [a, b] = [0; 2].map(|_| rng.random_range(0..pool.len()));
            if let Some((result, reference)) = random_operation(&mut gates, rng.random_range(0..16), &pool[a], &pool[b])
            {
                made.push((pool.len(), a, b, reference));
                pool.push(result);
            }
        }
        let circuit = gates.finish().unwrap();
        for input in all_inputs(6) {
            let nodes = circuit.node_values(&input);
            let value = |at: usize| number(pool[at].bits(), pool[at].signedness(), &nodes);
            for &(result, a, b, reference) in &made {
                assert_eq!(value(result), reference(value(a), value(b)), "seed {seed}, result {result}");
                assert!(
                    (pool[result].low()..=pool[result].high()).contains(&&IBig::from(value(result))),
                    "seed {seed}"
                );
            }
        }
    }
}

#[test]
fn integers_pass_128_bits() {
    let mut gates = Builder::sharing(1_000_000);
    let a = Integer::from_bits(&inputs(&mut gates, "a", 2), Signed);
    let huge = Integer::constant(IBig::from(3).pow(150));
    let product = a.multiply(&mut gates, &huge);
    let (quotient, remainder) = product.divide(&mut gates, &huge).unwrap();
    let circuit = gates.finish().unwrap();
    for input in all_inputs(2) {
        let nodes = circuit.node_values(&input);
        assert_eq!(number(quotient.bits(), Signed, &nodes), number(a.bits(), Signed, &nodes));
        assert!(remainder.bits().iter().all(|bit| !bit.value(&nodes)));
    }
}
