//! The section `scaling`: BLIF to an LP at 1 and at 10 million gates.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};

use crate::measure::{Bench, table_head};

const SIZES: [usize; 2] = [1_000_000, 10_000_000];
const INPUTS: usize = 1000;
const LAYERS: usize = 10;

/// Given a gate's net and the number of gates, the two nets that it reads. The inputs come first.
type Wiring = fn(usize, usize) -> [usize; 2];

/// Each gate reads the one before it and an input.
fn chain(net: usize, _: usize) -> [usize; 2] {
    [net - 1, net % (INPUTS - 1)]
}

/// Ten layers. Each gate reads the layer before, at its own place and a third of the way round.
fn wide(net: usize, gates: usize) -> [usize; 2] {
    let width = gates / LAYERS;
    let (layer, place) = ((net - INPUTS) / width, (net - INPUTS) % width);
    match layer.checked_sub(1) {
        Some(before) => [place, (place + width / 3) % width].map(|place| INPUTS + before * width + place),
        None => [place % INPUTS, place / INPUTS % INPUTS],
    }
}

pub fn run(bench: &Bench) {
    table_head(&["Circuit", "1 million gates", "10 million gates", "Ratio", "Bytes per gate", "of which the file"]);
    for (name, wiring) in [("wide", wide as Wiring), ("chain", chain)] {
        let files = SIZES.map(|gates| {
            let file = format!("{name}{gates}.blif");
            generate(File::create(bench.path(&file)).expect("room for a file"), gates, wiring)
                .expect("room for a file");
            file
        });
        // The LP, 1.5 GB of it, is written but not stored, so that the disk plays no part.
        let [small, large] =
            bench.medians(3, files.each_ref().map(|file| bench.circ2lp(&format!("{file} -o /dev/null"))));
        let per_gate = |bytes: f64| bytes / SIZES[1] as f64;
        let text = fs::metadata(bench.path(&files[1])).expect("the file is there").len();
        println!(
            "| {name} | {:.2} s | {:.2} s | {:.1} | {:.0} | {:.0} |",
            small.seconds,
            large.seconds,
            large.seconds / small.seconds,
            per_gate(large.megabytes * 1e6),
            per_gate(text as f64),
        );
        files.iter().for_each(|file| fs::remove_file(bench.path(file)).expect("the file is there"));
    }
}

fn generate(file: File, gates: usize, wiring: Wiring) -> io::Result<()> {
    let mut out = BufWriter::new(file);
    let end = INPUTS + gates;
    (0..INPUTS).try_for_each(|net| writeln!(out, ".inputs n{net}"))?;
    (end - INPUTS..end).try_for_each(|net| writeln!(out, ".outputs n{net}"))?;
    for net in INPUTS..end {
        let [a, b] = wiring(net, gates);
        writeln!(out, ".names n{a} n{b} n{net}\n{}", ["11 1", "1- 1\n-0 1", "01 1"][net % 3])?;
    }
    out.flush()
}
