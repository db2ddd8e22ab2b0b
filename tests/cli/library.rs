//! The public API. These calls must keep compiling, and keep their meaning, in every release.

use std::io::Write;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use circ2lp::{
    Builder, CancelToken, CheckOptions, Circuit, CompareOptions, Context, Encoding, Equivalence, ErrorKind, Event,
    Format, Init, InputFile, Invariant, LoadOptions, Method, Net, Operator, Options, PairedBy, Patterns, Polytope,
    Proof, ProveOptions, SolveOptions, Solver, Status, Validity,
};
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
    fn can_cross<T: Send + Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe + 'static>() {}
    can_cross::<(Circuit, circ2lp::Lp, circ2lp::Solution, circ2lp::Error, Options, Builder)>();
    let circuit = Circuit::parse("input a\noutput a").unwrap();
    assert_eq!(std::thread::spawn(move || circuit.simulate(&[true]).unwrap()).join().unwrap(), [true]);
}

#[test]
fn gzipped_content_is_unpacked() {
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(b"input a\noutput y\ny = !a").unwrap();
    let packed = packed.finish().unwrap();
    assert_eq!(Circuit::parse(&packed).unwrap().simulate(&[false]).unwrap(), [true]);
    assert!(Circuit::parse(&packed[..packed.len() / 2]).is_err());
}

#[test]
fn a_report_is_the_commands_json_and_text() {
    fn assert_same(report: &(impl serde::Serialize + ToString), command: &str) {
        let scratch = Scratch::new();
        assert_eq!(
            serde_json::to_value(report).unwrap(),
            scratch.run(&format!("{command} --json")).json(),
            "{command}"
        );
        assert_eq!(report.to_string(), scratch.run(command).stdout, "{command}");
    }
    let (context, solving) = (Context::new(), SolveOptions::new());
    let [gates, program] = ["pm4.gates", "pm4.pseudo"].map(|name| Circuit::load(shipped(name)).unwrap());
    let asked = Options::new().input("100001");
    let lp = gates.encode(&asked).unwrap();
    assert_same(
        &program.stats(&Options::new().method(Method::Direct), &context).unwrap(),
        "stats circuits/pm4.pseudo --method direct",
    );
    assert_same(
        &gates.run(&gates.parse_input(&["100001"], &context).unwrap()).unwrap(),
        "sim circuits/pm4.gates --input 100001",
    );
    assert_same(&gates.count_ones(Patterns::Exhaustive, &context).unwrap(), "sim circuits/pm4.gates --exhaustive");
    assert_same(&lp.check(CheckOptions::new(), &context).unwrap(), "check circuits/pm4.gates --input 100001");
    assert_same(&lp.solve_with(&solving, &context).unwrap(), "solve circuits/pm4.gates --input 100001");
    let by_sat = gates.compare(&program, &solving.solver(Solver::Sat), &context).unwrap();
    assert_same(&by_sat, "equiv circuits/pm4.gates circuits/pm4.pseudo --solver sat");
    assert_same(&Polytope::of(&gates, &Options::new()).facets(&context).unwrap(), "polytope facets circuits/pm4.gates");
}

#[test]
fn files_and_remarks_go_through_the_context() {
    let remarks = Arc::new(Mutex::new(Vec::new()));
    let heard = remarks.clone();
    let counter = std::fs::read(shipped("counter.blif")).unwrap();
    let context = Context::new().files([("counter.blif", counter), ("goal.txt", b"count@2 = 2".to_vec())]).on_event(
        move |event| {
            if let Event::Remark(remark) = event {
                heard.lock().unwrap().push(remark.message().to_owned());
            }
        },
    );
    let read = |options: LoadOptions| {
        Circuit::read(InputFile::open("counter.blif", &context).unwrap(), &options, &context).unwrap()
    };
    read(LoadOptions::new());
    assert!(remarks.lock().unwrap()[0].contains("latches"));

    let lp = read(LoadOptions::new().frames(3))
        .encode_with(&Options::new().require("@goal.txt").integer(), &context)
        .unwrap();
    assert_eq!(lp.solve().unwrap().value("enable@1"), Some(1));
    assert_eq!(InputFile::open(shipped("adder.blif"), &context).unwrap_err().kind(), ErrorKind::Io);
}

#[test]
fn a_task_stops_at_the_deadline_or_on_request() {
    let circuit = Circuit::compile("input int(20) a, b\noutput int(40) p\np = a * b", &[]).unwrap();
    let token = CancelToken::new();
    token.cancel();
    let stopped = [
        (Context::new().time_limit(Duration::ZERO), ErrorKind::TimeLimit),
        (Context::new().cancel_by(&token), ErrorKind::Cancelled),
    ];
    let lp = circuit.encode(&Options::new().maximize("toggles").integer()).unwrap();
    for (context, kind) in stopped {
        assert_eq!(
            circuit.count_ones(Patterns::Random { count: 1 << 50, seed: 0 }, &context).unwrap_err().kind(),
            kind
        );
        assert_eq!(lp.write_with(Format::Lp, std::io::sink(), &context).unwrap_err().kind(), kind);
        assert_eq!(lp.check(CheckOptions::new(), &context).unwrap_err().kind(), kind);
        assert!(!lp.solve_with(&SolveOptions::new(), &context).unwrap().is_proved());
    }
}

#[test]
fn a_circuit_of_words_becomes_a_matrix_and_a_page() {
    let (mut builder, context) = (Builder::new(), Context::new());
    let (a, b) = (builder.input_word("a", 3, true).unwrap(), builder.input_word("b", 2, false).unwrap());
    let product = builder.apply(Operator::Multiply, &a, &b).unwrap();
    builder.output_word("p", &product);
    let circuit = builder.finish().unwrap();
    assert!(circuit.input_port("a").unwrap().signed && circuit.draw().unwrap().contains("<svg"));

    let lp = circuit.encode(&Options::new().minimize("p").integer()).unwrap();
    assert_eq!(lp.solve().unwrap().number("p"), Some(&(-12).into()));
    let matrix = lp.matrix(&context).unwrap();
    assert_eq!((matrix.row_lower.len(), matrix.objective.len()), (lp.row_names().len(), lp.column_names().len()));
    assert!(lp.nets().any(|net| net == ("a[0]", Net::Column(0))));
    assert!(!lp.check_values(&vec![0.5; matrix.objective.len()], &context).unwrap().is_ok());
    assert!(circuit.encode(&Options::new()).unwrap().page("words").unwrap().to_html().contains("<script"));
}

/// It is 0 after a reset, and then changes in each cycle with `enable`.
const TOGGLE: &str =
    "module m(input clk, rst, enable, output reg q); always @(posedge clk) q <= !rst & (q ^ enable); endmodule";

fn read_verilog(text: &str, options: LoadOptions) -> Circuit {
    Circuit::read(InputFile::new("m.v", text).unwrap(), &options.for_proof(), &Context::new()).unwrap()
}

/// The answer and the witness.
fn files_of(invariant: &Invariant) -> [InputFile; 2] {
    let (mut answer, mut witness, mut model) = (Vec::new(), Vec::new(), Vec::new());
    invariant.write_answer(&mut answer).unwrap();
    invariant.write_witness(&mut witness).unwrap();
    invariant.write_model(&mut model).unwrap();
    assert!(model.starts_with(b"aag "));
    [InputFile::new(Invariant::ANSWER, answer).unwrap(), InputFile::new(Invariant::WITNESS, witness).unwrap()]
}

#[test]
fn a_property_has_a_trace_or_an_invariant() {
    let context = Context::new();
    let toggle = read_verilog(TOGGLE, LoadOptions::new().reset("rst=1").reset_cycles(2));
    let failure = toggle.prove(&ProveOptions::new().always("not q"), &context).unwrap();
    assert_eq!((failure.status, failure.cycle, failure.is_proved()), (Validity::Fails, Some(1), true));
    assert_eq!(failure.failed, ["not q"]);
    assert!(failure.rests_on.is_empty());
    let trace = failure.trace.unwrap();
    assert_eq!((trace.len(), trace.reset().len()), (2, 2));
    assert_eq!(trace.cycle(1).unwrap().registers.bits(), Some(vec![true]));
    let (mut waveform, mut witness) = (Vec::new(), Vec::new());
    trace.write_vcd(&mut waveform).unwrap();
    trace.write_witness(&mut witness).unwrap();
    assert!(waveform.starts_with(b"$timescale") && witness.starts_with(b"1\nb0\n"));

    let asked = ProveOptions::new().always("not q").set("rst=0").assume("enable <= q");
    let safety = toggle.prove(&asked.clone().keep_invariant(), &context).unwrap();
    assert_eq!((safety.status, safety.proof, safety.cycles), (Validity::Holds, Some(Proof::Induction), None));
    let [answer, witness] = files_of(&safety.invariant.unwrap());
    assert!(Invariant::is_answer(&answer));
    let check = toggle.check_invariant(&asked, answer.clone(), witness.clone(), &context).unwrap();
    assert!(check.ok && check.proved && check.assumptions == safety.assumptions);
    assert!(toggle.check_invariant(&ProveOptions::new(), answer, witness, &context).unwrap().wrong.is_some());

    let late = toggle.prove(&asked, &Context::new().time_limit(Duration::ZERO)).unwrap();
    assert_eq!((late.status, late.is_proved()), (Validity::TimeLimit, false));
}

#[test]
fn designs_with_registers_are_compared_in_every_cycle() {
    let context = Context::new();
    let read = |text: &str| read_verilog(text, LoadOptions::new().init(Init::Zero));
    let [toggle, sticky] = [read(TOGGLE), read(&TOGGLE.replace('^', "|"))];
    let different = toggle.compare(&sticky, &SolveOptions::new(), &context).unwrap();
    assert_eq!((different.status, different.cycle, different.is_cut), (Equivalence::Different, Some(2), false));
    assert_eq!(different.trace.unwrap().other_cycle(2).unwrap().outputs.bits(), Some(vec![true]));
    let outputs = &different.pairing.outputs[0];
    assert_eq!((&*outputs.first, &*outputs.second, outputs.by), ("q", "q", PairedBy::Name));

    let once = CompareOptions::new().set("rst=0").require("not (q and enable)");
    let cut = toggle.compare_with(&sticky, &once.clone().cut(), &context).unwrap();
    assert_eq!((cut.status, cut.is_cut), (Equivalence::Equal, true));
    let with_proof = once.clone().solving(SolveOptions::new().keep_refutation());
    let equal = toggle.compare_with(&sticky, &with_proof, &context).unwrap();
    assert_eq!((equal.status, equal.proof), (Equivalence::Equal, Some(Proof::Induction)));
    let [answer, witness] = files_of(&equal.invariant.unwrap());
    let check = |options| toggle.check_equivalence(&sticky, options, answer.clone(), witness.clone(), &context);
    assert_eq!(check(&once).unwrap().status, "equal");
    assert_eq!(check(&CompareOptions::new()).unwrap().status, "unverified");
}
