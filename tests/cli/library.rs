//! The public API. These calls must keep compiling, and keep their meaning, in every release.

use circ2lp::{Builder, Circuit, Encoding, Format, Options, Status};
use circ2lp_testkit::shipped;

use crate::support::Scratch;

#[test]
fn it_writes_what_the_command_line_writes() {
    let scratch = Scratch::new();
    let adder = Circuit::load(shipped("adder.blif")).unwrap();
    let lp = adder
        .encode(&Options::new().encoding(Encoding::Compact).input("a=1,b=2").input("cin=0").fix().minimize("s"))
        .unwrap();
    let (mut text, mut map) = (Vec::new(), Vec::new());
    lp.write(Format::Mps, &mut text).unwrap();
    lp.write_map(&mut map).unwrap();
    scratch
        .run("circuits/adder.blif --encoding compact --input a=1,b=2,cin=0 --fix --minimize s -o m.mps --map m.json")
        .ok();
    assert_eq!((text, map), (scratch.read("m.mps").into(), scratch.read("m.json").into()));
    assert!(lp.warnings().is_empty());

    let solution = lp.solve().unwrap();
    assert_eq!((solution.status(), solution.is_proved(), solution.objective()), (Status::Optimal, true, Some(3.0)));
    assert_eq!([solution.value("s"), solution.value("s[1]"), solution.value("nothing")], [Some(3), Some(1), None]);
    assert_eq!(solution.outputs().unwrap(), adder.simulate(solution.inputs().unwrap()).unwrap());
}

#[test]
fn answers_without_a_run_have_no_values() {
    let circuit = Circuit::parse("input a\noutput y\ny = a & !a").unwrap();
    let relaxed = circuit.encode(&Options::new().maximize("y")).unwrap().solve().unwrap();
    assert_eq!((relaxed.objective(), relaxed.inputs()), (Some(0.5), None));
    let impossible = circuit.encode(&Options::new().set("y=1").integer()).unwrap().solve().unwrap();
    assert_eq!((impossible.status(), impossible.objective()), (Status::Infeasible, None));
}

#[test]
fn mistakes_are_errors() {
    let circuit = Circuit::load(shipped("counter.blif")).unwrap();
    assert!(circuit.warnings()[0].contains("latches"));
    assert!(circuit.simulate(&[true]).unwrap_err().to_string().contains("has 4 inputs"));
    assert!(circuit.encode(&Options::new().set("enabel=1")).unwrap_err().to_string().contains("did you mean `enable`"));

    let (mut first, mut second) = (Builder::new(), Builder::new());
    let wire = first.input("a");
    first.output("a", !wire);
    second.output("y", wire);
    assert!(first.finish().unwrap_err().to_string().contains("`a` is used twice"));
    assert!(second.finish().unwrap_err().to_string().contains("another builder"));
}

#[test]
fn its_types_can_cross_threads() {
    fn can_cross<T: Send + Sync + 'static>() {}
    can_cross::<(Circuit, circ2lp::Lp, circ2lp::Solution, circ2lp::Error, Options, Builder)>();
    let circuit = Circuit::parse("input a\noutput a").unwrap();
    assert_eq!(std::thread::spawn(move || circuit.simulate(&[true]).unwrap()).join().unwrap(), [true]);
}
