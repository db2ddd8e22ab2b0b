//! Hang-ups, `nohup`, Ctrl-C and a failed allocation.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Stdio};

use crate::support::Scratch;

/// A run that has set up its signals, and now waits for its circuit on a pipe.
fn waiting(scratch: &Scratch, prefix: &str) -> Child {
    scratch.shell("rm -f pipe; mkfifo pipe").ok();
    let line = format!("exec {prefix} circ2lp pipe --from gates -o m.lp");
    scratch.command("sh").args(["-c", &line]).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap()
}

#[test]
fn a_hangup_ends_a_run_unless_it_was_ignored() {
    for (prefix, code) in [("nohup", 0), ("env --default-signal=HUP", 130)] {
        let scratch = Scratch::new();
        let mut child = waiting(&scratch, prefix);
        // Opening returns once the program has opened the other end.
        let mut pipe = std::fs::File::create(scratch.path("pipe")).unwrap();
        scratch.shell(&format!("kill -HUP {}", child.id())).ok();
        if code == 0 {
            std::thread::sleep(std::time::Duration::from_millis(200));
            pipe.write_all(b"input a\noutput a\n").unwrap();
            drop(pipe);
        }
        assert_eq!(child.wait().unwrap().code(), Some(code), "{prefix}");
        assert_eq!(scratch.path("m.lp").exists(), code == 0);
    }
}

#[test]
fn ctrl_c_gives_the_best_answer_and_the_bound() {
    let scratch = Scratch::new();
    scratch.write("f.pseudo", "input int(24) a, b\noutput int(48) p\np = a * b\n");
    let mut command = scratch.command("circ2lp");
    command.args("solve f.pseudo --maximize toggles --integer --solver sat --json -v".split(' '));
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut told = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert!(told.any(|line| line.contains("best ") && !line.contains("best none")));
    scratch.shell(&format!("kill -INT {}", child.id())).ok();
    assert_eq!(told.last().as_deref(), Some("error: interrupted"));

    let ended = child.wait_with_output().unwrap();
    let answer: serde_json::Value = serde_json::from_slice(&ended.stdout).unwrap();
    let number = |field: &str| answer[field].as_str().unwrap().parse::<u64>().unwrap();
    assert_eq!((ended.status.code(), answer["status"].as_str()), (Some(130), Some("feasible")));
    assert!(number("objective") < number("bound"));
}

#[test]
fn running_out_of_memory_is_a_message_and_no_crash() {
    let line = "ulimit -v 400000; exec circ2lp circuits/counter.blif --frames 2000000 --threads 1 -o m.lp";
    let scratch = Scratch::new();
    scratch.shell(line).exits(2).says("error: out of memory").says("`ulimit -v` allows 390 MB");
    assert!(!scratch.path("m.lp").exists());
}

#[test]
fn no_room_for_threads_is_a_message_too() {
    let line = "ulimit -v 400000; RAYON_NUM_THREADS=500 exec circ2lp circuits/counter.blif --frames 2000 -o m.lp";
    let ran = Scratch::new().shell(line).exits(2).says("out of memory");
    assert!(!ran.stderr.contains("panicked"), "{}", ran.stderr);
}
