//! What every target checks: no panic, an error that can be shown, and a circuit that survives being written.

use std::sync::Arc;

use bitvec::vec::BitVec;
use circ2lp_design::{Design, Start};
use circ2lp_netlist::{Format, MuxOrder, ReadOptions, Undriven, read, write};
use circ2lp_source::{Context, Event, Input, MemoryFiles};

const WRITTEN: [Format; 7] =
    [Format::Blif, Format::Bench, Format::AsciiAiger, Format::BinaryAiger, Format::Gates, Format::Verilog, Format::Dot];

/// Options that vary with the length of the input, so that the input itself stays a plain file.
fn options(length: usize) -> ReadOptions {
    ReadOptions {
        undriven: [None, Some(Undriven::Zero), Some(Undriven::Input)][length % 3],
        cut_boxes: length.is_multiple_of(2),
        mux: Some(MuxOrder::Index),
        max_gates: 10_000,
        ..ReadOptions::default()
    }
}

/// Reads `bytes`. If they are a netlist, writes it in one of the formats and compares what comes back.
pub fn exercise(bytes: &[u8], format: Format) {
    exercise_in(bytes, format, &options(bytes.len()), MemoryFiles::default());
}

/// The same for a fixed `netlist` whose cells come from `library`.
pub fn exercise_library(library: &[u8], netlist: &str, format: Format) {
    let mut files = MemoryFiles::default();
    files.insert("cells".as_ref(), library.to_vec());
    let options = ReadOptions { libraries: vec!["cells".into()], ..options(library.len()) };
    exercise_in(netlist.as_bytes(), format, &options, files);
}

/// Reads `bytes` as a file list, among a few files that it may name.
pub fn exercise_list(bytes: &[u8]) {
    let mut files = MemoryFiles::default();
    for (name, text) in [
        ("top.v", "`include \"w.vh\"\nmodule top(input [`W:0] a, output y); leaf l(^a, y); endmodule"),
        ("inc/w.vh", "`ifndef W\n`define W 1\n`endif"),
        ("lib/leaf.v", "module leaf(input a, output y); not (y, a); endmodule"),
        ("more.f", "-f fuzz.f lib/leaf.v"),
    ] {
        files.insert(name.as_ref(), text.into());
    }
    files.insert("fuzz.f".as_ref(), bytes.to_vec());
    let context = rendering_context().with_files(Arc::new(files));
    let Ok(list) = context.open("fuzz.f".as_ref()) else { return };
    if let Err(error) = read(list, None, &options(bytes.len()), &context) {
        assert!(error.to_string().starts_with("error"));
    }
}

/// Only `files` can be included, so that the fuzzer opens nothing on the disk.
fn exercise_in(bytes: &[u8], format: Format, options: &ReadOptions, files: MemoryFiles) {
    let input = Input::from_bytes("fuzz", bytes);
    Format::sniff(&input);
    let mut netlist = match read(input, Some(format), options, &rendering_context().with_files(Arc::new(files))) {
        Ok(netlist) => netlist,
        Err(error) => return assert!(error.to_string().starts_with("error")),
    };
    if bytes.len().is_multiple_of(5) {
        match netlist.unroll(&Start::of(&netlist), 2, options.max_gates, &Context::default()) {
            Ok(unrolled) => netlist = unrolled,
            Err(error) => return assert!(error.to_string().contains("limit")),
        }
    }
    let format = WRITTEN[bytes.iter().map(|&byte| usize::from(byte)).sum::<usize>() % WRITTEN.len()];
    let mut written = Vec::new();
    write(&netlist, format, &mut written, &Default::default()).unwrap();
    if format == Format::Dot {
        return;
    }
    let back = read(Input::from_bytes("written", written), Some(format), &ReadOptions::default(), &Default::default());
    let back = back.unwrap();
    // Verilog may add a clock to the inputs.
    if format != Format::Verilog || netlist.registers.is_empty() {
        assert_eq!(behaviour(&back), behaviour(&netlist), "through {format}");
    }
}

/// Renders every warning, since that can fail too.
fn rendering_context() -> Context {
    Context::default().with_listener(|event| {
        if let Event::Remark(remark) = event {
            assert!(!remark.to_string().is_empty());
        }
    })
}

fn behaviour(netlist: &Design) -> impl PartialEq + std::fmt::Debug {
    let circuit = &netlist.circuit;
    let input = |period: usize| (0..circuit.inputs().len()).map(|bit| bit % period == 1).collect::<BitVec>();
    let outputs = [1, 2, 3].map(|period| circuit.evaluate(&input(period)));
    let initial: Vec<_> = netlist.registers.iter().map(|latch| latch.initial).collect();
    (circuit.inputs().len(), circuit.gates().len(), outputs, initial)
}
