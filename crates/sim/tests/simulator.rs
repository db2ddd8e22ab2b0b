//! Every kernel against the plain evaluation of one input at a time.

use std::time::Duration;

use bitvec::prelude::BitVec;
use circ2lp_circuit::{Builder, Circuit, GateKind, Lit};
use circ2lp_sim::{Kernel, Simulator, Stimuli, count_ones_on_every_input};
use circ2lp_source::{Context, ErrorKind};
use circ2lp_testkit::{all_inputs, random_circuit, random_input, rng};
use rand::RngExt;

fn agrees_on_all_inputs(circuit: &Circuit) {
    let inputs: Vec<_> = all_inputs(circuit.inputs().len()).collect();
    let expected: Vec<_> = inputs.iter().map(|input| circuit.evaluate(input)).collect();
    let ones = |output: usize| expected.iter().filter(|values| values[output]).count() as u64;
    let counts: Vec<u64> = (0..circuit.outputs().len()).map(ones).collect();
    for kernel in Kernel::available() {
        let simulator = Simulator::new(circuit).with_kernel(kernel);
        let context = Context::default().with_instruction_set(kernel.name());
        assert_eq!(simulator.evaluate(&inputs), expected, "{}", kernel.name());
        assert_eq!(simulator.try_count_ones(Stimuli::Exhaustive, &context).unwrap(), counts, "{}", kernel.name());
        assert_eq!(count_ones_on_every_input(circuit, circuit.outputs().lits(), &context).unwrap(), counts);
        let first = expected.iter().position(|values| values[0]).map(|position| inputs[position].clone());
        assert_eq!(simulator.try_first_one(Stimuli::Exhaustive, 0, &context).unwrap(), first);
    }
}

#[test]
fn random_circuits() {
    for seed in 0..60 {
        agrees_on_all_inputs(&random_circuit(seed, seed as usize % 13, 5 * seed as usize, 12));
    }
}

#[test]
fn a_carry_that_reads_and_ignores_an_input_that_changes_from_block_to_block() {
    let mut builder = Builder::as_written(usize::MAX);
    let inputs: Vec<Lit> = (0..11).map(|index| builder.input(&format!("x{index}"))).collect();
    let (a, b, ignored) = (inputs[0], inputs[1], inputs[10]);
    let sum = builder.xor(a, b);
    let halves = [ignored, !ignored].map(|side| builder.and(a, side));
    let halves = halves.map(|half| builder.and(half, b));
    let carry = builder.or(halves[0], halves[1]);
    builder.output("sum", sum);
    builder.output("carry", carry);
    for (index, pair) in inputs[2..10].chunks(2).cycle().take(16).enumerate() {
        let reader = builder.mux(pair[0] ^ (index % 8 < 4), sum, pair[1] ^ (index < 8));
        builder.output(&format!("y{index}"), reader);
    }
    agrees_on_all_inputs(&builder.finish().unwrap());
}

#[test]
fn a_circuit_that_spans_several_scheduling_windows() {
    agrees_on_all_inputs(&random_circuit(11, 8, 40_000, 4000));
}

#[test]
fn every_function_of_three_inputs() {
    let mut builder = Builder::as_written(usize::MAX);
    let inputs = ["a", "b", "c"].map(|name| builder.input(name));
    for table in 0..256 {
        let mut minterms: Vec<Lit> = (0..8)
            .filter(|minterm| table >> minterm & 1 == 1)
            .map(|minterm| builder.tree(GateKind::And, &mut [0, 1, 2].map(|at| inputs[at] ^ (minterm >> at & 1 == 0))))
            .collect();
        let function = builder.tree(GateKind::Or, &mut minterms);
        builder.output(&format!("f{table}"), function);
    }
    agrees_on_all_inputs(&builder.finish().unwrap());
}

/// Chains of adders over earlier signals, in random polarities or in none. Some carries are read twice.
fn random_adders(seed: u64) -> Circuit {
    let (mut builder, mut rng) = (Builder::as_written(usize::MAX), rng(seed));
    let mut signals: Vec<Lit> = (0..13).map(|input| builder.input(&format!("x{input}"))).collect();
    for _ in 0..8 {
        let (share_negated, known) = (rng.random_range(0..2) as f64 * 0.4, signals.len());
        let mut carry = signals[rng.random_range(0..known)];
        for _ in 0..rng.random_range(1..20) {
            let [a, b] = [(); 2].map(|()| signals[rng.random_range(0..known)] ^ rng.random_bool(share_negated));
            let (half, both) = (builder.xor(a, b), builder.and(a, b));
            let (sum, passed_on) = (builder.xor(half, carry), builder.and(half, carry));
            carry = builder.or(both, passed_on) ^ rng.random_bool(share_negated);
            signals.push(sum);
            signals.extend([carry, half, both].into_iter().filter(|_| rng.random_bool(0.03)));
        }
        signals.push(carry);
    }
    for (position, &signal) in signals.iter().enumerate().skip(13) {
        builder.output(&format!("y{position}"), signal);
    }
    builder.finish().unwrap()
}

#[test]
fn adders_in_any_polarity() {
    for seed in 0..12 {
        agrees_on_all_inputs(&random_adders(seed));
    }
}

#[test]
fn wide_inputs_and_a_last_batch_that_is_not_full() {
    let circuit = random_circuit(7, 200, 3000, 150);
    let inputs: Vec<_> = (0..1100).map(|seed| random_input(seed, 200)).collect();
    let expected: Vec<_> = inputs.iter().map(|input| circuit.evaluate(input)).collect();
    assert_eq!(Simulator::new(&circuit).evaluate(&inputs), expected);
}

#[test]
fn random_counts_follow_the_seed_alone_and_are_near_the_true_share() {
    let circuit = random_circuit(3, 10, 80, 10);
    let count = |seed, threads, kernel| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let simulator = Simulator::new(&circuit).with_kernel(kernel);
        pool.install(|| {
            simulator.try_count_ones(Stimuli::Random { count: 100_001, seed }, &Context::default()).unwrap()
        })
    };
    let counts = count(1, 1, Kernel::best());
    assert_eq!(counts, count(1, 3, Kernel::available()[0]));
    assert_ne!(counts, count(2, 1, Kernel::best()));
    let exact_counts = count_ones_on_every_input(&circuit, circuit.outputs().lits(), &Context::default()).unwrap();
    for (sampled, exact) in counts.iter().zip(exact_counts) {
        assert!((*sampled as f64 / 100_001.0 - exact as f64 / 1024.0).abs() < 0.01);
    }
}

#[test]
fn packed_columns_of_any_signals_and_any_length() {
    let circuit = random_circuit(5, 9, 200, 1);
    let signals = circuit.nets().lits();
    let simulator = Simulator::compile(&circuit, signals, Kernel::best());
    for words in [0, 1, 17, 150] {
        let columns: Vec<Vec<u64>> = (0..9).map(|seed| rng(seed).random_iter().take(words).collect()).collect();
        let results = simulator.evaluate_columns(&columns, words, &Context::default()).unwrap();
        assert!(results.len() == signals.len() && results.iter().all(|column| column.len() == words));
        for pattern in 0..64 * words {
            let bit = |column: &Vec<u64>| column[pattern / 64] >> (pattern % 64) & 1 == 1;
            let values = circuit.node_values(&columns.iter().map(bit).collect::<BitVec>());
            assert!(results.iter().map(bit).eq(signals.iter().map(|signal| signal.value(&values))));
        }
    }
}

#[test]
fn counting_stops_with_the_context() {
    let simulator = Simulator::new(&random_circuit(1, 60, 100, 3));
    let stopped = simulator.try_count_ones(Stimuli::Exhaustive, &Context::default().with_time_limit(Duration::ZERO));
    assert_eq!(stopped.unwrap_err().0[0].kind, ErrorKind::TimeLimit);
}

#[test]
fn kernels_are_found_by_name() {
    for kernel in Kernel::available() {
        assert_eq!(Kernel::named(&kernel.name().to_lowercase().replace('-', "")).unwrap().name(), kernel.name());
    }
    assert!(Kernel::named("mmx").unwrap_err().to_string().contains("portable"));
}

#[test]
#[cfg(target_arch = "aarch64")]
fn neon_is_among_the_kernels_tested() {
    assert_eq!(Kernel::available().iter().map(|kernel| kernel.name()).collect::<Vec<_>>(), ["portable", "NEON"]);
}
