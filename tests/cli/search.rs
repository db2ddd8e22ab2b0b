//! `search` on the shipped programs, against brute force.

use circ2lp_testkit::{peer, rng};
use rand::RngExt;
use serde_json::{Value, json};

use crate::support::Scratch;

const MATCHING: &str = "circuits/weighted_matching.pseudo";

/// Takes or leaves each edge. An edge is the set of its ends, with a weight.
fn heaviest(edges: &[(u32, u64)], covered: u32) -> u64 {
    let Some((&(ends, weight), rest)) = edges.split_first() else { return 0 };
    let taken = if ends & covered == 0 { weight + heaviest(rest, covered | ends) } else { 0 };
    taken.max(heaviest(rest, covered))
}

fn search(scratch: &Scratch, arguments: &str) -> Value {
    scratch.run(&format!("search {arguments} --vary k --json")).ok().json()
}

/// Searches a graph with weights of `width` bits, and requires the brute-force optimum.
fn assert_finds_heaviest(scratch: &Scratch, n: u32, width: u32, weights: &[u64], options: &str) {
    let ends = (0..n).flat_map(|u| (u + 1..n).map(move |v| 1 << u | 1 << v));
    let best = heaviest(&ends.zip(weights.iter().copied()).collect::<Vec<_>>(), 0);
    let found = search(scratch, &format!("{MATCHING} -D n={n} -D W={width} --input 'weight={weights:?}' {options}"));
    assert_eq!(found["best"], best, "{weights:?} {options}");
    let bits_of_k = width + n.next_power_of_two().ilog2();
    assert!((1..=u64::from(bits_of_k) + 1).contains(&found["solves"].as_u64().unwrap()), "not binary: {found}");
}

#[test]
fn random_graphs_match_brute_force() {
    let (scratch, mut rng) = (Scratch::new(), rng(5));
    for (n, width, graphs) in [(4, 4, 16), (5, 3, 2), (6, 4, 6)] {
        for _ in 0..graphs {
            let weights: Vec<u64> = (0..n * (n - 1) / 2).map(|_| rng.random_range(0..1 << width)).collect();
            assert_finds_heaviest(&scratch, n, width, &weights, "");
        }
    }
}

#[test]
fn extreme_graphs_match_brute_force() {
    let scratch = Scratch::new();
    // Nothing, everything, and a path whose middle edge alone beats the perfect matching.
    for weights in [[0; 6], [15; 6], [4, 0, 0, 9, 0, 4]] {
        assert_finds_heaviest(&scratch, 4, 4, &weights, "");
    }
    assert_finds_heaviest(&scratch, 4, 40, &[1 << 39, 1, 0, (1 << 40) - 1, 2, 1 << 39], "");
}

#[test]
fn a_graph_whose_blossom_must_expand() {
    let (scratch, weights) = (Scratch::new(), [7, 11, 12, 0, 6, 8, 7, 0, 0, 11, 0, 7, 10, 6, 0]);
    scratch.run(&format!("sim {MATCHING} -D n=6 --input 'weight={weights:?},k=0' --trace")).ok().prints("expand()");
    assert_finds_heaviest(&scratch, 6, 4, &weights, "");
}

#[test]
fn every_form_of_the_lp_gives_the_same() {
    let scratch = Scratch::new();
    for options in ["--fix", "--encoding compact", "--optimize"] {
        assert_finds_heaviest(&scratch, 4, 4, &[9, 8, 3, 10, 0, 2], options);
    }
    let jobs = "circuits/makespan.pseudo -D n=3 -D W=2 --input 'duration=[1,2,3]' --method direct";
    assert_eq!(search(&scratch, jobs)["best"], 4);
}

#[test]
fn a_real_solver_agrees() {
    if peer("highs").is_some() {
        assert_finds_heaviest(&Scratch::new(), 4, 4, &[9, 8, 3, 10, 0, 2], "--solver highs --fix");
    }
}

#[test]
fn the_probes_halve_the_range() {
    let found = search(&Scratch::new(), "circuits/spanning_tree.pseudo -D n=3 -D W=2 --input 'weight=[3,2,3]'");
    let probes = [(8, 0), (4, 1), (6, 0), (5, 1)].map(|(value, w)| json!({"value": value, "w": w}));
    assert_eq!(found, json!({"best": 5, "solves": 4, "probes": probes}));
}

#[test]
fn no_value_at_all_is_a_negative_answer() {
    let scratch = Scratch::new();
    scratch.write("below.pseudo", "input int(3) a, k\noutput bit w\nw = k < a\n");
    assert_eq!(search(&scratch, "below.pseudo --input a=1")["best"], 0);
    assert_eq!(scratch.run("search below.pseudo --vary k --input a=0 --json").exits(1).json()["best"], Value::Null);
}
