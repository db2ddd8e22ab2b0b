//! The Python tests, so that `cargo test --workspace` runs them too.

use std::collections::BTreeSet;
use std::process::{Command, Stdio};

use circ2lp_testkit::{peer, run, skip};

const MODULES: [&str; 14] = [
    "pip",
    "maturin",
    "mypy",
    "pytest",
    "numpy",
    "scipy",
    "highspy",
    "pulp",
    "pyscipopt",
    "ortools",
    "cvxpy",
    "pyomo",
    "gurobipy",
    "mip",
];

#[test]
fn the_installed_wheel_passes_its_tests() {
    let (Some(bash), Some(python)) = (peer("bash"), peer("python3")) else { return };
    let has = |module: &&str| {
        // Importing them all would take seconds.
        let script = format!("from importlib.util import find_spec; assert find_spec('{module}')");
        let search = Command::new(&python).args(["-c", &script]).stderr(Stdio::null()).status();
        search.is_ok_and(|status| status.success())
    };
    if let Some(missing) = MODULES.into_iter().find(|module| !has(module)) {
        return skip(&format!("the Python module `{missing}`"));
    }
    let mut script = Command::new(bash);
    script.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/../../scripts/test-python"));
    // Build scripts that watch these would run again, and everything after them be compiled again.
    for (name, _) in std::env::vars_os() {
        if name.to_str().is_some_and(|name| name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_")) {
            script.env_remove(name);
        }
    }
    run(&mut script);
}

/// Each crate that a build compiles, with its features.
fn crates(selection: &str) -> BTreeSet<String> {
    let arguments = format!("tree --locked --prefix none --format {{p}}:{{f}} {selection}");
    let tree = run(Command::new(env!("CARGO")).args(arguments.split(' ')));
    tree.lines().map(|line| line.trim_end_matches(" (*)").to_owned()).collect()
}

/// One differing feature low in the tree would compile CaDiCaL and all of circ2lp a second time.
#[test]
fn the_wheel_shares_its_dependencies_with_the_workspace() {
    let (workspace, library) = (crates("--workspace"), crates("--package circ2lp --edges no-dev"));
    let name = |line: &str| line.rsplit_once(':').map(|(name, _features)| name.to_owned());
    let shared: BTreeSet<_> = library.iter().map(|line| name(line)).collect();
    let wheel = crates("--package circ2lp-python --features extension --edges no-dev");
    let differing: Vec<_> = wheel.difference(&workspace).filter(|line| shared.contains(&name(line))).collect();
    assert!(differing.is_empty(), "give these the workspace's features in crates/python/Cargo.toml: {differing:#?}");
}
