//! Macros, conditionals and included files.

use std::fs;

use circ2lp_netlist::read;
use circ2lp_source::{Context, Input};

use super::assert_computes;
use crate::{circuit, value};

#[test]
fn macros_take_arguments_and_give_sizes() {
    let text = "`define W 3 // bits
        `define MAX(a, b) ((a) > (b) ? \\\n (a) : (b))
        `define TWICE(x) `MAX(x, {x, 1'b0}) /* spans
        lines */
        module m(input [`W-1:0] a, b, output [`W:0] y); assign y = `MAX(`MAX(b, `W'd2), `TWICE(a)); endmodule";
    assert_computes(&circuit("f.v", text), |input| (input >> 3).max(2).max(2 * (input & 7)));
}

#[test]
fn conditionals_nest() {
    let text = "`define A\n`define B\n`undef B
        module m(output [3:0] y); assign y =
        `ifdef B 1 `ifdef A `nothing `else 2 `endif
        `define A 9
        `elsif A `ifndef SYNTHESIS 3 `else 4 `A `endif
        `elsif A 5
        `else 6 `endif ; endmodule";
    assert_eq!(value(&circuit("f.v", text), 0), 4);
}

#[test]
fn an_included_file_lies_beside_the_one_that_names_it() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("parts")).unwrap();
    let write = |name: &str, text: &str| fs::write(folder.path().join(name), text).unwrap();
    write("top.v", "`include \"parts/a.vh\"\n`include \"parts/a.vh\"\nmodule m(output [2:0] y); k u(y); endmodule");
    write("parts/a.vh", "`ifndef A\n`define A\n`include \"b.vh\"\n`endif");
    write("parts/b.vh", "module k(output [2:0] y); assign y = 5; endmodule");
    let load = || read(Input::open(&folder.path().join("top.v"))?, None, &Default::default(), &Context::default());
    assert_eq!(value(&load().unwrap().circuit, 0), 5);

    write("parts/b.vh", "\nmodule k(output [2:0] y) assign");
    assert!(load().unwrap_err().to_string().contains("b.vh:2:26: expected `;`"));
    write("parts/b.vh", "`include \"b.vh\"");
    assert!(load().unwrap_err().to_string().contains("files are included more than 64 deep"));
    for level in 0..40 {
        write(&format!("parts/{level}.vh"), &format!("`include \"{}.vh\"\n", level + 1).repeat(2));
    }
    write("parts/40.vh", "");
    write("parts/b.vh", "`include \"0.vh\"");
    assert!(load().unwrap_err().to_string().contains("macros and included files pass the limit"));
}

#[test]
fn macros_may_paste_quote_have_defaults_and_give_digits() {
    let text = r#"`define WIRE(name, value = 3) wire [7:0] name``_w = value;
        `define OUTER(x) `WIRE(x``2, `"x`")
        `define DIGITS 1f
        `define NONE() 1
        module m(output [7:0] y);
        `WIRE(a) `WIRE(b, ) `OUTER(A)
        assign y = a_w + b_w + A2_w + 8'h`DIGITS + `NONE();
        endmodule"#;
    assert_eq!(crate::value(&crate::circuit("f.v", text), 0), 3 + 3 + 65 + 31 + 1);
}
