#![no_main]

use circ2lp::{CheckOptions, Circuit, Context, Format, InputFile, Options};
use circ2lp_polytope::Budget;
use circ2lp_source::{Input, Source};

const CIRCUIT: &str = "input a[0] a[1] c\noutput w\ny = a[0] & !a[1]\nw = y | c";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (Ok(source), Ok(file)) = (Source::decode(Input::from_bytes("fuzz", bytes)), InputFile::new("fuzz", bytes))
    else {
        return;
    };
    // With no files, `@FILE` opens nothing on the disk.
    let (text, context) = (source.text(), Context::new().files::<&str, &[u8]>([]));
    let circuit = Circuit::parse(CIRCUIT).unwrap();
    let encode = |options: Options| circuit.encode_with(&options, &context);
    let plain = encode(Options::new()).unwrap();
    let errors = [
        plain.check(CheckOptions::new().model(file.clone()).format(Format::Lp), &context).err(),
        plain.check_solution(file.clone(), None, &context).err(),
        plain.check_certificate(file, None, &context).err(),
        encode(Options::new().input(text)).err(),
        encode(Options::new().set(text)).err(),
        encode(Options::new().require(text)).err(),
        encode(Options::new().maximize(text)).err(),
    ];
    assert!(errors.iter().flatten().all(|error| !error.to_string().is_empty()));
    if let Err(error) =
        circ2lp_polytope::read(&source).and_then(|file| file.polytope(&mut Budget::BRIEF.clone()).map(drop))
    {
        assert!(error.to_string().starts_with("error"));
    }
});
