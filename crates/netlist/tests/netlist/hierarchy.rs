//! Models within models, other files, libraries and black boxes.

use std::fs;
use std::process::Command;

use circ2lp_design::Trigger;
use circ2lp_netlist::{ReadOptions, read};
use circ2lp_source::Input;
use circ2lp_testkit::{peer, run};
use tempfile::tempdir;

use crate::{assert_refused, circuit, circuit_with, column, names, try_read, value};

const NAND: &str = ".model nand\n.inputs p q\n.outputs r\n.names p q t\n11 1\n.names t r\n0 1\n.end\n";

#[test]
fn inner_nets_are_named_after_their_instances() {
    let top = ".model top\n.inputs a b nand_0.t\n.outputs y\n.subckt nand p=a q=b r=n\n.subckt nand r = y p=n q= a\n.cname u\n";
    let circuit = circuit("f.blif", [top, NAND].concat());
    assert_eq!(names(circuit.nets()), "nand_0.t_6 n u.t y");
    assert_eq!(column(&circuit, 0), "10111011");
}

#[test]
fn top_chooses_the_model() {
    let text = [".model first\n.outputs y\n.subckt missing o=y\n.end\n", NAND].concat();
    let top = |name: &str| ReadOptions { top: Some(name.into()), ..Default::default() };
    assert_eq!(column(&circuit_with("f.blif", text.clone(), &top("nand")), 0), "1110");
    assert_refused("f.blif", text, &top("nadn"), "did you mean `nand`?");
}

#[test]
fn a_port_that_is_input_and_output_passes_its_driver_on() {
    for pins in ["p=a p=y", "p=y p=a"] {
        let text = format!(".inputs a\n.outputs y\n.subckt wire {pins}\n.model wire\n.inputs p\n.outputs p");
        assert_eq!(column(&circuit("f.blif", text), 0), "01");
    }
}

#[test]
fn search_is_relative_to_the_file_that_holds_it_and_reads_each_file_once() {
    let folder = tempdir().unwrap();
    let write = |name: &str, text: &str| fs::write(folder.path().join(name), text).unwrap();
    fs::create_dir(folder.path().join("lib")).unwrap();
    write(
        "top.blif",
        ".search lib/all.blif\n.model top\n.inputs a b\n.outputs y\n.subckt nand p=a q=b r=y\n.search lib/nand.blif",
    );
    write("lib/all.blif", ".search nand.blif\n.search ../top.blif");
    let load =
        || read(Input::open(&folder.path().join("top.blif")).unwrap(), None, &Default::default(), &Default::default());
    write("lib/nand.blif", NAND);
    assert_eq!(column(&load().unwrap().circuit, 0), "1110");
    write("lib/nand.blif", &NAND.replace(".names t r", ".names u r"));
    assert!(load().unwrap_err().to_string().contains("nand.blif:6:8: net `nand_0.u` is never driven"));
}

#[test]
fn black_boxes_are_cut_on_request() {
    let text = ".inputs a\n.outputs y\n.names a n\n0 1\n.subckt ram addr=n data=d\n.names a d y\n11 1\n\
                .model ram\n.inputs addr\n.outputs data\n.blackbox\n.end";
    assert_refused("f.blif", text, &Default::default(), "5:9: model `ram` is a black box");
    let circuit = circuit_with("f.blif", text, &ReadOptions { cut_boxes: true, ..Default::default() });
    assert_eq!((names(circuit.inputs()), names(circuit.outputs())), ("a d".into(), "y n".into()));
    assert_eq!([0, 1].map(|output| column(&circuit, output)), ["0001", "1010"]);
}

#[test]
fn cells_come_from_a_genlib() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("cells.genlib");
    let library = "GATE one 0 O=CONST1;\n\
        GATE \"aoi\" 3 O = !(a b + c'); PIN * INV 1 999 1.6 .4 1.6 .4 # a comment\n\
        GATE ha 4 S=a^b; PIN * UNKNOWN 1 999 1 0 1 0\nGATE ha 4 C=a*b;\n\
        LATCH sticky 8 Q=D+OLD;\nPIN D NONINV 1 999 1 .2 1 .2\nSEQ Q OLD FALLING_EDGE\nCONTROL CK 1 999 1 .2 1 .2\nCONSTRAINT * .2 .2\n";
    fs::write(&path, library).unwrap();
    let options = ReadOptions { libraries: vec![path.clone()], ..Default::default() };
    let text = ".inputs x y z\n.outputs f s c k\n.gate aoi c=z b=y a=x O=f\n.gate ha a=x b=y S=s C=c\n.gate one O=k";
    let circuit = circuit_with("f.blif", text, &options);
    assert_eq!([0, 1, 2, 3].map(|output| column(&circuit, output)), ["00001110", "01100110", "00010001", "11111111"]);

    let text = ".inputs d\n.outputs q\n.clock clk\n.mlatch sticky D=d Q=q clk 0";
    let (netlist, remarks) = try_read("f.blif", text, &options).unwrap();
    assert_eq!(crate::timing(&netlist)[0], (Some(false), Some(Trigger::FallingEdge), Some("clk")));
    assert!(!remarks.contains("warning"), "{remarks}");
    assert_eq!(value(&crate::unrolled_with("f.blif", text, &options, 4), 0b0010), 0b1100);

    assert_refused("f.blif", ".inputs x\n.gate aio a=x", &options, "did you mean `aoi`?");
    fs::write(&path, "GATE and 1 O=a*;").unwrap();
    assert_refused("f.blif", ".inputs x", &options, "cells.genlib:1:16: expected a pin");
}

#[test]
fn the_top_is_the_model_that_no_other_instantiates() {
    let whole = ".model whole\n.inputs a\n.outputs y\n.subckt nand p=a q=a r=y\n.end\n";
    let unused_box = ".model ram\n.inputs addr\n.blackbox\n.end\n";
    let (netlist, remarks) = try_read("f.blif", [unused_box, NAND, whole].concat(), &Default::default()).unwrap();
    assert_eq!((netlist.circuit.name(), remarks.as_str()), ("whole", ""));

    let text = [NAND, whole, &whole.replace("whole", "other")].concat();
    let (netlist, remarks) = try_read("f.blif", text, &Default::default()).unwrap();
    assert_eq!(netlist.circuit.name(), "whole");
    assert!(remarks.contains("took `whole` as the top model; nothing instantiates `other` either"), "{remarks}");
}

#[test]
fn the_top_of_a_hierarchy_from_yosys_is_found() {
    let Some(yosys) = peer("yosys") else { return };
    let folder = tempdir().unwrap();
    let text = "module flip #(parameter W = 1) (input [W-1:0] p, output [W-1:0] q); assign q = ~p; endmodule\n\
        module whole(input [1:0] a, output y); wire [1:0] n; flip #(2) u(a, n); assign y = &n; endmodule";
    fs::write(folder.path().join("f.v"), text).unwrap();
    run(Command::new(yosys).current_dir(&folder).args(["-q", "-p", "read_verilog f.v; synth; write_blif f.blif"]));
    let written = fs::read(folder.path().join("f.blif")).unwrap();
    let (netlist, remarks) = try_read("f.blif", written, &Default::default()).unwrap();
    assert_eq!((netlist.circuit.name(), column(&netlist.circuit, 0).as_str()), ("whole", "1000"));
    assert!(!remarks.contains("top model"), "{remarks}");
}

#[test]
fn a_genlib_constant_is_no_pin() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("cells.genlib");
    let options = ReadOptions { libraries: vec![path.clone()], ..Default::default() };
    for (formula, expected) in [("1", "1"), ("0", "0"), ("!0", "1"), ("(1)'", "0"), ("1'b1", "1"), ("0+const1", "1")] {
        fs::write(&path, format!("GATE tie 1 Z={formula};")).unwrap();
        assert_eq!(column(&circuit_with("f.blif", ".outputs y\n.gate tie Z=y", &options), 0), expected, "{formula}");
    }
}
