//! Public circuits against ABC's rewrites of them, with ABC as the judge of a changed gate.

use std::path::Path;

use circ2lp_circuit::{Builder, Circuit};
use circ2lp_source::Context;
use circ2lp_testkit::{abc, corpus};

use crate::circuits::{self, Question, differ, outputs};

fn read(path: &Path) -> Circuit {
    let context = Context::default();
    std::sync::Arc::unwrap_or_clone(
        circ2lp_netlist::read(context.open(path).unwrap(), None, &Default::default(), &context).unwrap().circuit,
    )
}

fn can_differ(left: &Path, right: &Path) -> bool {
    let (left, right) = (read(left), read(right));
    let mut builder = Builder::as_written(usize::MAX);
    let inputs = circuits::inputs(&mut builder, "x", left.inputs().len());
    let (left, right) = (outputs(&mut builder, &left, &inputs), outputs(&mut builder, &right, &inputs));
    let differs = differ(&mut builder, &left, &right);
    Question::new(builder, differs).answer(&Default::default())
}

#[test]
fn rewritten_circuits_are_proved_equal() {
    let Some(corpus) = corpus() else { return };
    let folder = tempfile::tempdir().unwrap();
    let rewritten = folder.path().join("rewritten.aig");
    let iscas = ["c432", "c1908", "c2670", "c6288", "c7552"].map(|name| format!("iscas85/{name}.bench"));
    for name in iscas.iter().map(String::as_str).chain(["epfl/arithmetic/sin.aig"]) {
        let source = corpus.join(name);
        let script = format!("read {}; strash; dc2; dc2; write_aiger {}", source.display(), rewritten.display());
        let Some(_) = abc(&script) else { return };
        assert!(!can_differ(&source, &rewritten), "{name}");
    }
}

#[test]
fn a_changed_gate_makes_a_difference_exactly_when_abc_says_so() {
    let Some(corpus) = corpus() else { return };
    let folder = tempfile::tempdir().unwrap();
    let (source, changed) = (corpus.join("iscas85/c2670.bench"), folder.path().join("changed.bench"));
    let text = std::fs::read_to_string(&source).unwrap();
    let places: Vec<usize> = text.match_indices("= AND(").map(|(place, _)| place).step_by(16).collect();
    assert!(places.len() > 10);
    for place in places {
        std::fs::write(&changed, format!("{}= OR({}", &text[..place], &text[place + "= AND(".len()..])).unwrap();
        let Some(verdict) = abc(&format!("cec {} {}", source.display(), changed.display())) else { return };
        assert_eq!(can_differ(&source, &changed), !verdict.contains("Networks are equivalent"), "{verdict}");
    }
}
