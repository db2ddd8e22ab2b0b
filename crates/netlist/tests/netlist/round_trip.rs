//! What is written is read back the same.

use std::process::Command;

use circ2lp_circuit::{Builder, Circuit, Lit};
use circ2lp_design::{Design, Register, Trigger};
use circ2lp_netlist::{Format, Renamed, write};
use circ2lp_source::Input;
use circ2lp_testkit::{all_inputs, peer, random_circuit, run};

use crate::{names, try_read};

const FORMATS: [Format; 5] = [Format::Blif, Format::Bench, Format::AsciiAiger, Format::BinaryAiger, Format::Gates];

fn written(netlist: &Design, format: Format) -> (Vec<u8>, Vec<Renamed>) {
    let mut bytes = Vec::new();
    let renamed = write(netlist, format, &mut bytes, &Default::default()).unwrap();
    (bytes, renamed)
}

/// Checks the function, the number of gates and the latches. The format must show in the content.
fn through(netlist: &Design, format: Format) -> (Design, Vec<Renamed>) {
    let (bytes, renamed) = written(netlist, format);
    assert_eq!(Format::sniff(&Input::from_bytes("f", bytes.clone())), Some(format));
    let back = try_read("f", bytes, &Default::default()).unwrap().0;
    let initial = |netlist: &Design| netlist.registers.iter().map(|latch| latch.initial).collect::<Vec<_>>();
    assert_eq!(initial(&back), initial(netlist), "{format}");
    assert_eq!(back.circuit.gates().len(), netlist.circuit.gates().len(), "{format}");
    for input in all_inputs(netlist.circuit.inputs().len()) {
        assert_eq!(back.circuit.evaluate(&input), netlist.circuit.evaluate(&input), "{format}");
    }
    (back, renamed)
}

#[test]
fn random_circuits_survive_every_format() {
    for seed in 0..200 {
        let size = seed as usize;
        let circuit = random_circuit(seed, size % 7, size * 3 % 100, size % 5);
        let latch = |position: usize| Register {
            initial: [None, Some(false), Some(true)][(size + position) % 3],
            ..Register::default()
        };
        let registers = (0..(size % 4).min(size % 7).min(size % 5)).map(latch).collect();
        let netlist = Design { registers, ..circuit.into() };
        let outputs = |netlist: &Design| {
            netlist.circuit.outputs().names().take(size % 5 - netlist.registers.len()).collect::<String>()
        };
        for format in FORMATS {
            let (back, renamed) = through(&netlist, format);
            assert_eq!(renamed, []);
            assert_eq!(names(back.circuit.inputs()), names(netlist.circuit.inputs()));
            assert_eq!(outputs(&back), outputs(&netlist));
            if matches!(format, Format::Blif | Format::Gates) {
                assert_eq!(written(&back, format), written(&netlist, format), "a second trip changes nothing");
            }
        }
    }
}

const AWKWARD: [&str; 24] = [
    "a b", "a_b", "a#b", "a\\", "\\a", "a(0)", "a,b", "a=b", "1", "0", ".end", "input", "INPUT", "init", "vdd", "n4",
    "zero", "\"", "é∧", " a", "a\nb", "a\u{a0}b", "&lt;<b>", "\u{feff}",
];

/// Inputs and outputs with awkward names, unnamed gates, and outputs that repeat or are inputs.
fn awkward(shift: usize) -> Circuit {
    let name = |position: usize| AWKWARD[(position + shift) % AWKWARD.len()];
    let mut builder = Builder::as_written(usize::MAX);
    let [a, b, c] = [0, 1, 2].map(|position| builder.input(name(position)));
    let (either, never) = (builder.xor(a, b), builder.and(c, Lit::FALSE));
    for (position, lit) in [(3, !either), (3, !either), (0, a), (4, !b), (5, Lit::TRUE), (6, never), (7, c)] {
        builder.output(name(position), lit);
    }
    builder.finish().unwrap()
}

#[test]
fn any_port_name_is_kept_or_reported() {
    for (shift, format) in (0..AWKWARD.len()).flat_map(|shift| FORMATS.map(|format| (shift, format))) {
        let netlist = Design::from(awkward(shift));
        let (back, renamed) = through(&netlist, format);
        assert!(format != Format::Gates || renamed.is_empty());
        let ports = |circuit: &Circuit| {
            circuit.inputs().names().chain(circuit.outputs().names()).map(String::from).collect::<Vec<_>>()
        };
        let pairs = ports(&netlist.circuit).into_iter().zip(ports(&back.circuit));
        let changed: Vec<_> = pairs.filter(|(from, to)| from != to).map(|(from, to)| Renamed { from, to }).collect();
        assert_eq!(changed, renamed, "{format}");
        assert!(renamed.iter().all(|port| port.from != "a_b"), "a name that is legal stays");
    }
}

#[test]
fn blif_keeps_clocks() {
    let text = ".inputs d c\n.outputs p q\n.clock k\n.latch d p fe c 1\n.latch p q ah k 3";
    let netlist = try_read("f.blif", text, &Default::default()).unwrap().0;
    assert_eq!(crate::timing(&netlist)[0], (Some(true), Some(Trigger::FallingEdge), Some("c")));
    assert_eq!(through(&netlist, Format::Blif).0.registers, netlist.registers);
}

#[test]
fn graphviz_shows_names_as_they_are() {
    let Some(dot) = peer("dot") else { return };
    let file = tempfile::NamedTempFile::new().unwrap();
    for (shift, shown) in
        [(3, ">a\\</text>"), (4, ">\\a</text>"), (17, ">&quot;</text>"), (22, ">&amp;lt;&lt;b&gt;</text>")]
    {
        let netlist = Design { registers: vec![Register::default()], ..awkward(shift).into() };
        std::fs::write(&file, written(&netlist, Format::Dot).0).unwrap();
        let drawing = run(Command::new(&dot).arg("-Tsvg").arg(file.path()));
        assert!(drawing.contains(shown), "{drawing}");
        assert_eq!(drawing.matches("class=\"edge\"").count(), 2 * 4 + 7);
    }
}
