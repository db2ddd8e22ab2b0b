#![no_main]

use circ2lp_fuzz::{exercise, options};
use circ2lp_netlist::Format;
use circ2lp_source::{Input, Source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // `.search` would open whichever file the fuzzer happens to name.
    let source = Source::decode(Input::from_bytes("fuzz", bytes));
    if !source.is_ok_and(|source| source.text().to_ascii_lowercase().contains(".search")) {
        exercise(bytes, Format::Blif, &options(bytes.len()));
    }
});
