//! What a run does, and does not do, to the files around it.

use std::fs;

use crate::support::Scratch;

fn listing(scratch: &Scratch) -> Vec<String> {
    let entries =
        fs::read_dir(scratch.path("")).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<String> = entries.collect();
    names.sort();
    names
}

#[test]
fn a_failed_run_leaves_every_file_as_it_was() {
    let scratch = Scratch::new();
    scratch.write("cycle.gates", "input a\noutput y\ny = a & y\n");
    scratch.write("old.lp", "old");
    scratch.write("old.json", "old");
    let before = listing(&scratch);
    for arguments in [
        "cycle.gates -o old.lp --map old.json",
        "circuits/adder.blif -o missing/new.lp --map old.json",
        "circuits/adder.blif -o old.lp --map missing/new.json",
        "circuits/adder.blif -o old.lp --map old.json --maximize s --basis new.bas",
        "circuits/adder.blif -o circuits --map old.json",
        "circuits/adder.blif -o old.lp --map ./old.lp",
    ] {
        scratch.run(arguments).exits(2);
        assert_eq!((scratch.read("old.lp"), scratch.read("old.json")), ("old".into(), "old".into()), "{arguments}");
        assert_eq!(listing(&scratch), before, "{arguments}");
    }
}

#[test]
fn the_circuit_itself_is_never_overwritten() {
    let scratch = Scratch::new();
    let before = scratch.read("circuits/adder.blif");
    scratch.run("circuits/adder.blif -o circuits/../circuits/adder.blif").exits(2).says("is also read");
    assert_eq!(scratch.read("circuits/adder.blif"), before);
}

#[cfg(unix)]
#[test]
fn nothing_that_a_command_opens_is_overwritten() {
    let scratch = Scratch::new();
    scratch.write("f.gates", "input a b\noutput y\ny = a & b\n");
    scratch.write("goal.txt", "a + y");
    scratch.write("body.vh", "assign y = ~a;\n");
    scratch.write("top.v", "module top(input a, output y);\n`include \"body.vh\"\nendmodule\n");
    scratch.write("s.sol", "a 1\nb 1\ny 1\n");
    scratch.run("f.gates --input 11 -o m.lp --certificate c.json").ok();
    scratch.run("solve f.gates --maximize y --integer --proof p").ok();
    scratch.shell("ln -s goal.txt soft && ln goal.txt hard && mkdir q && cp goal.txt q/answer.json").ok();
    for (arguments, file) in [
        ("f.gates --maximize @goal.txt -o goal.txt", "goal.txt"),
        ("f.gates --maximize @goal.txt -o p/../soft", "goal.txt"),
        ("f.gates --maximize @soft --map hard", "hard"),
        ("f.gates --maximize @goal.txt -o /dev/fd/3 3>>goal.txt", "goal.txt"),
        ("- --from gates -o f.gates < f.gates", "f.gates"),
        ("convert top.v --to blif -o body.vh", "body.vh"),
        ("check f.gates --lp m.lp --map m.lp", "m.lp"),
        ("check f.gates --solution s.sol --map s.sol", "s.sol"),
        ("check f.gates --certificate c.json --map c.json", "c.json"),
        ("check f.gates --maximize y --proof p --map p/proof.lrat", "p/proof.lrat"),
        ("check f.gates --maximize y --proof p --map p/question.cnf", "p/question.cnf"),
        ("solve f.gates --maximize @q/answer.json --integer --proof q", "q/answer.json"),
    ] {
        let before = scratch.read(file);
        scratch.shell(&format!("circ2lp {arguments}")).exits(2).says("is also read");
        assert_eq!(scratch.read(file), before, "{arguments}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_killed_run_leaves_no_file() {
    use std::io::Read;
    let scratch = Scratch::new();
    let before = listing(&scratch);
    let mut command = scratch.command("circ2lp");
    command.args("circuits/counter.blif --frames 2000 --map m.json".split(' '));
    let mut child = command.stdout(std::process::Stdio::piped()).spawn().unwrap();
    // The map is written first, and the LP then fills the pipe.
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    child.kill().unwrap();
    assert_eq!(child.wait().unwrap().code(), None);
    assert_eq!(listing(&scratch), before);
}

#[cfg(unix)]
#[test]
fn links_modes_devices_and_gzip_are_honoured() {
    let scratch = Scratch::new();
    let lp = scratch.run("circuits/adder.blif").ok().stdout;
    scratch.shell("echo old > real.lp && chmod 640 real.lp && ln -s real.lp link.lp && circ2lp circuits/adder.blif -o link.lp").ok();
    scratch.shell("test -L link.lp && ls -l real.lp").ok().prints("-rw-r-----");
    assert_eq!(scratch.read("real.lp"), lp);
    assert_eq!(scratch.run("circuits/adder.blif -o /dev/stdout").ok().stdout, lp);
    scratch.shell("circ2lp circuits/adder.blif -o a.mps.gz && gzip -dc a.mps.gz").ok().prints("ENDATA");
    scratch.run("check circuits/adder.blif --lp a.mps.gz --random 5").ok();
}

#[cfg(unix)]
#[test]
fn a_closed_pipe_ends_quietly() {
    let scratch = Scratch::new();
    let ran =
        scratch.shell("(circ2lp circuits/counter.blif --frames 5000 --map m.json; echo $? > status) | head -n 1").ok();
    assert_eq!((ran.stderr, scratch.read("status")), (String::new(), "0\n".to_owned()));
    assert!(scratch.read("m.json").ends_with("}\n"));
}

#[test]
fn examples_are_all_written_and_none_is_overwritten() {
    let scratch = Scratch::new();
    fs::create_dir(scratch.path("mine")).unwrap();
    scratch.write("mine/adder.blif", "my own");
    scratch.run("examples mine").ok().says("adder.blif exists");
    for shipped in fs::read_dir(scratch.path("circuits")).unwrap() {
        let name = shipped.unwrap().file_name().into_string().unwrap();
        let expected =
            if name == "adder.blif" { "my own".to_owned() } else { scratch.read(&format!("circuits/{name}")) };
        assert_eq!(scratch.read(&format!("mine/{name}")), expected);
    }
}
