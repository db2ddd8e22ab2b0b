//! The Rust library's side of `peers.py`: the seconds that each way of simulating takes, a line for each.

use std::hint::black_box;
use std::time::Instant;

use circ2lp::{Batch, Circuit, Context, Error};

fn seconds<T>(work: impl FnOnce() -> Result<T, Error>) -> Result<f64, Error> {
    let started = Instant::now();
    let _result = black_box(work()?);
    Ok(started.elapsed().as_secs_f64())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, circuit, vectors, repeats] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: simulate-in-rust CIRCUIT VECTORS REPEATS, with 128 inputs and 16 bytes to a vector".into());
    };
    let (circuit, context) = (Circuit::load(circuit)?, Context::new());
    let limbs: Vec<u64> = std::fs::read(vectors)?.as_chunks().0.iter().copied().map(u64::from_le_bytes).collect();
    let cases = limbs.len() / 2;
    let in_order = |width: usize| (0..width).map(|bit| (bit, bit)).collect::<Vec<_>>();
    let pack = || {
        let mut batch = Batch::zeros(128, cases);
        batch.write_numbers(&in_order(128), &limbs, &context).map(|()| batch)
    };
    let with_numbers = || {
        let outputs = circuit.simulate_batch(&pack()?, &context)?.outputs;
        let width = outputs.columns().len();
        let mut numbers = vec![0; cases * width.div_ceil(64)];
        outputs.read_numbers(&in_order(width), &mut numbers, &context).map(|()| numbers)
    };
    let case_by_case = || {
        let mut batch = Batch::new(128);
        for vector in limbs.chunks(2) {
            batch.push((0..128).map(|bit| vector[bit / 64] >> (bit % 64) & 1 == 1));
        }
        let outputs = circuit.simulate_batch(&batch, &context)?.outputs;
        let number = |case| outputs.case(case).enumerate().map(|(bit, value)| u128::from(value) << bit).sum::<u128>();
        Ok((0..outputs.len()).map(number).collect::<Vec<_>>())
    };
    let packed = pack()?;
    for _ in 0..repeats.parse()? {
        println!("packed {}", seconds(|| circuit.simulate_batch(&packed, &context))?);
    }
    for _ in 0..3 {
        println!("numbers {}", seconds(with_numbers)?);
        println!("cases {}", seconds(case_by_case)?);
    }
    Ok(())
}
