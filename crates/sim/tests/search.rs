//! The exhaustive search against the plain evaluation of every input.

use std::sync::Mutex;

use bitvec::prelude::BitVec;
use circ2lp_circuit::{Builder, Circuit, GateKind, Lit};
use circ2lp_sim::{Exhausted, ExhaustiveSearch, Kernel};
use circ2lp_source::{Cancel, Context, Interruption};
use circ2lp_testkit::{all_inputs, random_circuit};

fn number(bits: impl DoubleEndedIterator<Item = bool>) -> u64 {
    bits.rev().fold(0, |high, bit| high << 1 | u64::from(bit))
}

/// The objective at an input that meets the condition.
fn value_at(circuit: &Circuit, condition: Lit, objective: &[Lit], input: &BitVec) -> Option<u64> {
    let values = circuit.node_values(input);
    condition.value(&values).then(|| number(objective.iter().map(|bit| bit.value(&values))))
}

fn on_threads(threads: usize, search: &ExhaustiveSearch) -> Exhausted {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    pool.install(|| search.run(&Context::default(), &|_| {}))
}

/// The product of two words of this width is the outputs.
fn multiplier(width: usize) -> Builder {
    let mut builder = Builder::sharing(usize::MAX);
    let [a, b] = ["a", "b"].map(|bus| (0..width).map(|bit| builder.input(&format!("{bus}{bit}"))).collect::<Vec<_>>());
    let mut sum = vec![Lit::FALSE; 2 * width];
    for (row, &b) in b.iter().enumerate() {
        let mut carry = Lit::FALSE;
        for (total, &a) in sum[row..].iter_mut().zip(&a) {
            let term = builder.and(a, b);
            let half = builder.xor(*total, term);
            (*total, carry) = (builder.xor(half, carry), builder.mux(half, carry, term));
        }
        sum[row + width] = carry;
    }
    for (bit, lit) in sum.into_iter().enumerate() {
        builder.output(&format!("p{bit}"), lit);
    }
    builder
}

#[test]
fn random_questions_have_the_optimum_of_brute_force() {
    let (mut feasible, mut infeasible) = (0, 0);
    for seed in 0..90 {
        let circuit = random_circuit(seed, seed as usize % 15, 4 * seed as usize, 1 + 4 * (seed as usize % 7));
        let (&condition, objective) = circuit.outputs().lits().split_first().unwrap();
        let value = |input: &BitVec| value_at(&circuit, condition, objective, input);
        let expected = all_inputs(circuit.inputs().len()).filter_map(|input| value(&input)).max();
        *(if expected.is_some() { &mut feasible } else { &mut infeasible }) += 1;
        for kernel in Kernel::available() {
            let search = ExhaustiveSearch::new(&circuit, condition, objective).unwrap().with_kernel(kernel);
            let Exhausted { best, interruption } = search.run(&Context::default(), &|_| {});
            assert_eq!(interruption, None);
            assert_eq!(best.as_ref().map(|best| number(best.value.iter().by_vals())), expected, "seed {seed}");
            assert_eq!(best.and_then(|best| value(&best.input)), expected, "seed {seed}");
        }
    }
    assert!(feasible > 10 && infeasible > 3, "{feasible} and {infeasible}");
}

#[test]
fn factors_are_found_and_are_the_same_on_any_number_of_threads() {
    let product = multiplier(12).finish().unwrap();
    // Many pairs, one pair, and a prime.
    for (target, has_factors) in [(720_720, true), (4093 * 4091, true), (8_388_593, false)] {
        let mut builder = Builder::sharing(usize::MAX);
        let inputs: Vec<Lit> = product.inputs().names().map(|name| builder.input(name)).collect();
        let images = builder.append(&product, &inputs);
        let bits = product.outputs().lits().iter().enumerate();
        let mut equal: Vec<Lit> = bits.map(|(bit, lit)| lit.through(&images) ^ (target >> bit & 1 == 0)).collect();
        let condition = builder.tree(GateKind::And, &mut equal);
        let circuit = builder.finish().unwrap();
        // The second objective ties on many inputs.
        for objective in [&[], &[inputs[0], inputs[12]][..]] {
            let search = ExhaustiveSearch::new(&circuit, condition, objective).unwrap();
            let alone = on_threads(1, &search);
            assert_eq!(alone, on_threads(5, &search));
            let found =
                alone.best.map(|best| best.input.chunks(12).map(|word| number(word.iter().by_vals())).product());
            assert_eq!(found, has_factors.then_some::<u64>(target));
        }
    }
}

#[test]
fn an_interruption_gives_the_last_improvement() {
    let circuit = multiplier(28).finish().unwrap();
    let search = ExhaustiveSearch::new(&circuit, Lit::TRUE, circuit.outputs().lits()).unwrap();
    let mut rehearsed = 0.0;
    search.rehearse(&Context::default(), |work| rehearsed += work);
    assert!(0.0 < rehearsed && rehearsed < search.work() / 1e6);
    let (cancel, seen) = (Cancel::default(), Mutex::new(Vec::new()));
    let Exhausted { best, interruption } = search.run(&Context::default().with_cancel(cancel.clone()), &|witness| {
        seen.lock().unwrap().push(number(witness.value.iter().by_vals()));
        cancel.cancel();
    });
    let seen = seen.into_inner().unwrap();
    assert_eq!(interruption, Some(Interruption::Cancelled));
    assert!(seen.is_sorted_by(|a, b| a < b));
    assert_eq!(value_at(&circuit, Lit::TRUE, circuit.outputs().lits(), &best.unwrap().input), seen.last().copied());
}

#[test]
fn only_the_inputs_in_the_cone_count() {
    let circuit = multiplier(40).finish().unwrap();
    let product = circuit.outputs().lits();
    assert!(ExhaustiveSearch::new(&circuit, Lit::TRUE, product).is_none());
    let search = ExhaustiveSearch::new(&circuit, !product[0], &product[..7]).unwrap();
    assert_eq!(search.input_count(), 14);
    let best = on_threads(2, &search).best.unwrap();
    assert_eq!(value_at(&circuit, !product[0], &product[..7], &best.input), Some(126));
}
