//! What an objective's text means: one value for each term, whatever stands around it.

use circ2lp::{Circuit, Options};

use crate::support::Scratch;

/// The objective's value at the one input that `set` leaves.
fn value(circuit: &Circuit, set: &str, objective: &str) -> String {
    let lp = circuit.encode(&Options::new().set(set).maximize(objective).integer());
    let solution = lp.unwrap_or_else(|error| panic!("{objective}\n{error}")).solve().unwrap();
    solution.exact_objective().unwrap().to_string()
}

#[test]
fn a_term_has_one_value_whatever_its_blanks_and_neighbours() {
    let circuit = Circuit::compile("input int(3) a, b\noutput bit w\nw = a < b", &[]).unwrap();
    for (text, expected) in [
        ("a ** 4 / 2 * b", "1200"),
        ("a / 4 / 2 * b", "0"),
        ("a * 3 / 2", "10"),
        ("a * 3 / 2 * b", "10"),
        ("a + 7 / 2", "10"),
        ("a mod 4 / 2 * b", "1"),
        ("3.0e-05 * a * b", "21/100000"),
        ("1E+2 * a", "700"),
        ("1 / 3 * a", "7/3"),
        ("- 1 / 3 * a * b", "-7/3"),
        ("2 * 1 / 3 * a", "14/3"),
        ("( 1 / 3 ) * a", "7/3"),
        ("a * ( 1 / 3 )", "7/3"),
        ("0.5 * a * 6 / 2", "21/2"),
        ("a * 6 / 3", "14"),
        ("1 / 2 ** 2 * a", "0"),
        ("3 ( a + b )", "24"),
        ("1 / 2 ( a + b )", "4"),
    ] {
        let tight = text.replace(' ', "").replace("mod", "%");
        for objective in [text.to_owned(), format!("{text} + abs(0)"), format!("abs(0) + {tight}"), tight] {
            assert_eq!(value(&circuit, "a=7,b=1", &objective), expected, "{objective}");
        }
    }
    assert_eq!(value(&circuit, "a=7,b=1", "3 a + 1/2 b + 2 a ** 2"), "239/2");
    assert_eq!(value(&circuit, "a=7,b=1", &format!("{}a{}", "(".repeat(100), ")".repeat(100))), "7");
}

#[test]
fn a_name_has_one_meaning_whatever_its_neighbours() {
    let scratch = Scratch::new();
    scratch.write("f.blif", ".model m\n.inputs 22 if !x 1_2 a b a-b x-1\n.outputs y\n.names a y\n1 1\n.end\n");
    let question = "solve f.blif --integer --json --set 22=1,if=1,!x=1,1_2=1,a=1,b=1,a-b=1,x-1=1 --maximize";
    for (text, expected) in [
        ("5*22", "5"),
        ("2*(22+1)", "4"),
        ("22*a", "22"),
        ("-(22)*-2", "2"),
        ("3 if", "3"),
        ("!x", "1"),
        ("1_2*3", "3"),
        ("a-b", "0"),
        ("x-1", "1"),
    ] {
        for objective in [text.to_owned(), format!("{text} + abs(0)")] {
            assert_eq!(
                scratch.run(&format!("{question} '{objective}'")).ok().json()["objective"],
                expected,
                "{objective}"
            );
        }
    }
    scratch.run(&format!("{question} 'a*b + 22'")).ok().says("`22` is read as the net");
}

#[test]
fn a_fraction_that_rounds_down_gets_a_warning() {
    let scratch = Scratch::new();
    for question in ["--require 'a <= 1/2*b'", "--maximize 'a + 7/2'", "--maximize 'a*3/2'"] {
        scratch.run(&format!("stats circuits/adder.blif {question}")).ok().says("this division rounds down");
    }
    for question in ["--require 'a <= b/2'", "--require 'a <= 5e-1*b'", "--maximize '1/2*a'", "--maximize '(a*3)/2'"] {
        assert_eq!(scratch.run(&format!("stats circuits/adder.blif {question}")).ok().stderr, "", "{question}");
    }
}

#[test]
fn an_empty_set_is_refused() {
    for empty in ["''", "' , '", "'# nothing'"] {
        Scratch::new().run(&format!("circuits/adder.blif --set a=1 --set {empty}")).exits(2).says("this sets nothing");
    }
}
