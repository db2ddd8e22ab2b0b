//! Traces, and systems as AIGER.

use bitvec::prelude::*;
use circ2lp_source::Source;
use circ2lp_transition::{Initial, Start, System, Trace};

/// `a` takes the input, `b` takes `a`, and they start equal. Bad is `a & !b`, and `go & b` is ruled out.
const SHIFT: &str = "aag 5 1 2 0 2 1 1\n2\n4 2 4\n6 4 4\n8\n11\n8 4 7\n10 2 6\ni0 go\nl0 a[0]\nl1 b b\n";

fn read(text: &str) -> circ2lp_source::Result<System> {
    System::read_aiger(&Source::new("w.aag", text))
}

#[test]
fn a_system_is_written_as_it_was_read() {
    let system = read(SHIFT).unwrap();
    assert_eq!(system.latches[1].initial, Initial::SameAs(0));
    assert_eq!(system.starts(), [Start::Unknown(0); 2]);
    let mut text = Vec::new();
    system.write_aiger(&mut text).unwrap();
    assert_eq!(String::from_utf8(text).unwrap(), SHIFT);
    assert_eq!(read(&format!("{}\r\nb0 x\r\nc\r\nmore", SHIFT.replace('\n', " \r\n"))).unwrap(), system);
}

#[test]
fn a_trace_counts_from_an_initial_state_while_the_constraints_hold() {
    let system = read(SHIFT).unwrap();
    let failure = |initial: BitVec, inputs: &[u8]| {
        let inputs = inputs.iter().map(|&input| BitVec::repeat(input == 1, 1)).collect();
        Trace { initial, inputs }.first_failure(&system)
    };
    assert_eq!(failure(bitvec![0, 0], &[0, 1, 0, 0]), Some(2));
    assert_eq!(failure(bitvec![0, 0], &[0, 0, 0]), None);
    assert_eq!(failure(bitvec![1, 0], &[0]), None);
    assert_eq!(failure(bitvec![1, 1], &[0, 0, 1, 0]), Some(3));
    assert_eq!(failure(bitvec![1, 1], &[1, 0, 0, 1, 0]), None);
}

#[test]
fn damage_is_reported_with_its_line() {
    for (from, to, line, cause) in [
        ("aag", "aig", 1, "expected a header"),
        ("aag 5", "aag 6", 1, "not the sum"),
        ("aag 5 1", "aag 99999999999 1", 1, "more than"),
        ("2 1 1\n", "2 0 1\n", 1, "neither a bad state"),
        ("4 2 4", "4 2 6", 3, "an earlier latch"),
        ("6 4 4", "6 12 4", 4, "literal 12 is past"),
        ("8 4 7", "8 4 9", 7, "does not come before"),
        ("10 2 6", "8 2 6", 8, "defines literal 10"),
        ("l1 b", "l2 b", 11, "expected a symbol"),
    ] {
        let error = read(&SHIFT.replace(from, to)).unwrap_err().0.remove(0);
        assert!(error.message.contains(cause), "{to}: {}", error.message);
        assert_eq!(error.location.unwrap().line, line, "{to}");
    }
    for length in 0..SHIFT.find("10 2 6").unwrap() + 5 {
        assert!(read(&SHIFT[..length]).is_err(), "cut at {length}");
    }
}
