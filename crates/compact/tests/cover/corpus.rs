//! Public netlists.

use circ2lp_compact::cover;
use circ2lp_source::Input;
use circ2lp_testkit::{corpus, random_input};

use crate::circuit_of;
use crate::proof::{assert_blocks_force, assert_propagates};

/// Files, and the fewer clauses of ABC's `write_cnf` and `&write_cnf -o` for each.
const CLAUSES: [(&str, usize); 14] = [
    ("epfl/arithmetic/adder.aig", 1915),
    ("epfl/arithmetic/bar.aig", 3841),
    ("epfl/arithmetic/max.aig", 4789),
    ("epfl/arithmetic/sin.aig", 9169),
    ("epfl/random_control/cavlc.blif", 882),
    ("epfl/random_control/ctrl.blif", 251),
    ("epfl/random_control/dec.blif", 1169),
    ("epfl/random_control/i2c.blif", 2178),
    ("epfl/random_control/int2float.blif", 304),
    ("epfl/random_control/priority.blif", 1483),
    ("epfl/random_control/router.blif", 463),
    ("iscas85/c1355.bench", 635),
    ("iscas85/c6288.bench", 4070),
    ("mcnc/comb/i10.blif", 3716),
];

#[test]
fn real_circuits_are_forced_by_fewer_rows_than_abc_has_clauses() {
    let Some(corpus) = corpus() else { return };
    for (file, clauses) in CLAUSES {
        let circuit = circuit_of(Input::open(&corpus.join(file)).unwrap());
        let cover = cover(&circuit, &|_| false);
        assert!(cover.rows.row_count() < clauses, "{file} has {} rows", cover.rows.row_count());
        assert_blocks_force(&cover);
        assert_propagates(&circuit, &cover, (0..20).map(|seed| random_input(seed, circuit.inputs().len())));
    }
}
