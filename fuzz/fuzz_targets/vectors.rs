#![no_main]

use circ2lp_netlist::read_vectors;
use circ2lp_source::{Input, Source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let width = [0, 1, 4, 64, 65][bytes.len() % 5];
    match Source::decode(Input::from_bytes("fuzz", bytes)).and_then(|source| read_vectors(&source, width)) {
        Ok(vectors) => assert!(vectors.iter().all(|vector| vector.len() == width)),
        Err(error) => assert!(error.to_string().starts_with("error")),
    }
});
