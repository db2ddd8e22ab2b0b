//! What the fronts share: options in messages, and numbers in batches.

use circ2lp::flags::Mention;
use circ2lp::{Batch, Circuit, Context, Diagnostic, Severity};

fn bracketed(Mention { command, name, value }: Mention<'_>) -> Option<String> {
    let parts: Vec<&str> = [command, Some(name), value].into_iter().flatten().collect();
    Some(format!("[{}]", parts.join("|")))
}

#[test]
fn a_front_gets_each_option_with_its_value() {
    for (written, found) in [
        ("pass `--undriven zero` or `--top NAME`", "pass [--undriven|zero] or [--top]"),
        (
            "--solver auto takes another; --set constrains nets",
            "[--solver|auto] takes another; [--set] constrains nets",
        ),
        ("--set fault=0 rules it out (-d auto)", "[--set|fault=0] rules it out ([-d|auto])"),
        ("such as --sat-command 'cadical -q {}'", "such as [--sat-command|cadical -q {}]"),
        ("use `circ2lp solve --integer`, or --format opb.", "use [solve|--integer], or [--format|opb]."),
        ("--fix 2 inputs, or -D n=8", "[--fix] 2 inputs, or [-D|n=8]"),
        ("`a --top b`, a--top, --top.v, -1, -x and é` stay", "`a --top b`, a--top, --top.v, -1, -x and é` stay"),
    ] {
        let reworded = Diagnostic::new(Severity::Note, written).with_help(written).reworded(bracketed);
        assert_eq!((reworded.message(), reworded.help()[0].as_str()), (found, found));
    }
}

#[test]
fn a_net_that_is_named_like_an_option_keeps_its_name() {
    let error = Circuit::parse(".model m\n.inputs a\n.outputs y\n.names a --top y\n11 1\n.end\n").unwrap_err();
    let text = error.diagnostics()[0].reworded(bracketed).to_string();
    assert!(text.contains("`--top`") && !text.contains("[--top]") && text.contains("[--undriven|zero]"), "{text}");
}

#[test]
fn numbers_make_the_same_batch_as_bits() {
    let context = Context::new();
    for (width, cases) in [(1_usize, 3), (2, 130), (7, 0), (64, 64), (70, 577), (130, 33_000)] {
        let limbs = width.div_ceil(64);
        let bits: Vec<(usize, usize)> = (0..width).map(|power| (power, width - 1 - power)).collect();
        let numbers: Vec<u64> = (1..=(cases * limbs) as u64).map(|at| at.wrapping_mul(0x9e37_79b9_7f4a_7c15)).collect();
        let (mut pushed, mut kept) = (Batch::new(width + 1), vec![0; numbers.len()]);
        for (number, kept) in numbers.chunks(limbs).zip(kept.chunks_mut(limbs)) {
            let bit = |power: usize| number[power / 64] >> (power % 64) & 1;
            pushed.push((0..width).rev().map(|power| bit(power) == 1).chain([true]));
            (0..width).for_each(|power| kept[power / 64] |= bit(power) << (power % 64));
        }
        let mut written = Batch::zeros(width + 1, cases);
        written.write_numbers(&bits, &numbers, &context).unwrap();
        written.fill(width, true);
        assert!(written == pushed, "{width} bits, {cases} cases");
        let mut read = vec![u64::MAX; numbers.len()];
        pushed.read_numbers(&bits, &mut read, &context).unwrap();
        assert!(read == kept, "{width} bits, {cases} cases");
    }
}

#[test]
fn numbers_that_do_not_fit_the_batch_are_refused() {
    let (mut batch, context) = (Batch::zeros(1, 2), Context::new());
    assert!(batch.write_numbers(&[(0, 0)], &[1, 0, 1], &context).is_err());
    assert!(batch.write_numbers(&[(64, 0)], &[1, 0], &context).is_err());
    assert!(batch.read_numbers(&[(0, 1)], &mut [0, 0], &context).is_err());
}
