//! Each stage alone, under criterion, for profiling. It needs no peer and no corpus.

use std::hint::black_box;
use std::io;
use std::sync::Arc;

use circ2lp::{Format, Options};
use circ2lp_circuit::{Builder, Circuit, DEFAULT_MAX_GATES, Lit};
use circ2lp_encode::CircuitLp;
use circ2lp_lp::{Matrix, Propagator};
use circ2lp_netlist::ReadOptions;
use circ2lp_sim::{Kernel, Simulator, Stimuli};
use circ2lp_source::Input;
use circ2lp_testkit::{random_input, shipped};
use criterion::{Criterion, Throughput, criterion_group, criterion_main};

const COPIES: usize = 200;
const PATTERNS: u64 = 1 << 16;

fn read(input: Input) -> Circuit {
    let design = circ2lp_netlist::read(input, None, &ReadOptions::default(), &Default::default());
    std::sync::Arc::unwrap_or_clone(design.expect("a sound netlist").circuit)
}

/// The shipped multiplier many times over, each copy fed by the last.
fn chain_of_multipliers() -> Circuit {
    let multiplier = read(Input::open(&shipped("multiplier.blif")).expect("a shipped file"));
    let mut builder = Builder::as_written(DEFAULT_MAX_GATES);
    let mut wires: Vec<Lit> = multiplier.inputs().names().map(|name| builder.input(name)).collect();
    for _ in 0..COPIES {
        let images = builder.append(&multiplier, &wires);
        wires = multiplier.outputs().lits().iter().map(|lit| lit.through(&images)).collect();
    }
    for (name, wire) in multiplier.outputs().names().zip(wires) {
        builder.output(name, wire);
    }
    builder.finish().expect("it is within the limit")
}

fn stages(criterion: &mut Criterion) {
    let circuit = chain_of_multipliers();
    let gates = circuit.gates().len() as u64;
    let mut group = criterion.benchmark_group("gates");
    group.sample_size(10).throughput(Throughput::Elements(gates));

    let mut blif = Vec::new();
    circ2lp_netlist::write(&circuit.clone().into(), circ2lp_netlist::Format::Blif, &mut blif, &Default::default())
        .expect("memory takes it");
    group.bench_function("read BLIF", |bencher| bencher.iter(|| read(Input::from_bytes("chain.blif", blif.clone()))));

    let whole =
        circ2lp::Circuit::parse(&blif).and_then(|chain| chain.encode(&Options::new())).expect("a sound netlist");
    for (name, format) in [("write LP", Format::Lp), ("write MPS", Format::Mps)] {
        group.bench_function(name, |bencher| bencher.iter(|| whole.write(format, io::sink())));
    }
    group.bench_function("cover", |bencher| bencher.iter(|| circ2lp_compact::cover(&circuit, &|_| false)));

    let lp = CircuitLp::valiant(Arc::new(circuit.clone()));
    let (rows, input) = (Matrix::of(&lp), random_input(0, circuit.inputs().len()));
    let propagator = Propagator::new(&rows);
    group.bench_function("propagate", |bencher| {
        bencher.iter(|| propagator.propagate((0..).zip(input.iter().by_vals())))
    });
    group.bench_function("prove", |bencher| bencher.iter(|| lp.prove(&rows)));

    group.bench_function("compile simulator", |bencher| bencher.iter(|| Simulator::new(black_box(&circuit))));
    group.throughput(Throughput::Elements(gates * PATTERNS));
    for kernel in Kernel::available() {
        let simulator = Simulator::new(&circuit).with_kernel(kernel);
        group.bench_function(format!("simulate, {}", kernel.name()), |bencher| {
            bencher
                .iter(|| simulator.try_count_ones(Stimuli::Random { count: PATTERNS, seed: 0 }, &Default::default()));
        });
    }
}

criterion_group!(benches, stages);
criterion_main!(benches);
