//! Seeded changes to small sequential designs: `equiv` against a search of all states, and its traces against Icarus.

use std::collections::HashSet;
use std::fmt::Write;

use circ2lp_testkit::{peer, rng};
use rand::RngExt;
use serde_json::Value;

use crate::support::{Ran, Scratch};

const REGISTERS: usize = 3;
const GATES: usize = 7;
const CLOCKS: [&str; 4] = ["k", "!k", "j", "k & j"];

/// The signals are two inputs, then the registers, then the gates. The last gate is the output.
#[derive(Clone)]
struct Machine {
    /// The operator's position in `&`, `|`, `^`, and the operands.
    gates: Vec<[usize; 3]>,
    next: [usize; REGISTERS],
    initial: [bool; REGISTERS],
    clock: [usize; REGISTERS],
}

type State = [bool; REGISTERS];

impl Machine {
    fn random(random: &mut impl RngExt) -> Self {
        let signals = |gates: usize| 0..2 + REGISTERS + gates;
        let gate = |gates| {
            [random.random_range(0..3), random.random_range(signals(gates)), random.random_range(signals(gates))]
        };
        let gates = (0..GATES).map(gate).collect();
        let has_one_clock = random.random_bool(0.6);
        Self {
            gates,
            next: std::array::from_fn(|_| random.random_range(signals(GATES))),
            initial: random.random(),
            clock: std::array::from_fn(|_| if has_one_clock { 0 } else { random.random_range(0..CLOCKS.len()) }),
        }
    }

    fn changed(&self, kind: u64, random: &mut impl RngExt) -> Self {
        let (mut changed, register) = (self.clone(), random.random_range(0..REGISTERS));
        match kind {
            0 => changed.gates[random.random_range(0..GATES)][0] += 1,
            1 => changed.next[register] = random.random_range(0..2 + REGISTERS + GATES),
            2 => changed.initial[register] ^= true,
            _ => changed.clock[register] = (changed.clock[register] + random.random_range(1..4)) % CLOCKS.len(),
        }
        changed
    }

    fn verilog(&self, name: &str) -> String {
        let mut text = format!("module {name}(input k, j, s0, s1, output y);\n");
        for register in 0..REGISTERS {
            writeln!(text, "reg s{} = {};", 2 + register, u8::from(self.initial[register])).unwrap();
        }
        for (gate, [operator, a, b]) in self.gates.iter().enumerate() {
            writeln!(text, "wire s{} = s{a} {} s{b};", 2 + REGISTERS + gate, ["&", "|", "^"][operator % 3]).unwrap();
        }
        for register in 0..REGISTERS {
            let (clock, next) = (CLOCKS[self.clock[register]], self.next[register]);
            writeln!(text, "wire c{register} = {clock}; always @(posedge c{register}) s{} <= s{next};", 2 + register)
                .unwrap();
        }
        text + &format!("assign y = s{};\nendmodule\n", 1 + REGISTERS + GATES)
    }

    /// `inputs` has the bits k, j, s0 and s1.
    fn signals(&self, inputs: u8, state: State) -> Vec<bool> {
        let mut values = [&[inputs & 4 != 0, inputs & 8 != 0][..], &state].concat();
        for &[operator, a, b] in &self.gates {
            values.push([values[a] & values[b], values[a] | values[b], values[a] ^ values[b]][operator % 3]);
        }
        values
    }

    fn step(&self, before: u8, now: u8, state: State) -> State {
        let level =
            |clock: usize, inputs: u8| [inputs & 1 != 0, inputs & 1 == 0, inputs & 2 != 0, inputs & 3 == 3][clock];
        let values = self.signals(before, state);
        std::array::from_fn(|register| {
            let rises = !level(self.clock[register], before) && level(self.clock[register], now);
            if rises { values[self.next[register]] } else { state[register] }
        })
    }
}

fn ever_differ(machines: [&Machine; 2]) -> bool {
    let mut waiting: Vec<_> = (0..16).map(|inputs| (inputs, machines.map(|machine| machine.initial))).collect();
    let mut seen: HashSet<_> = waiting.iter().copied().collect();
    while let Some((inputs, states)) = waiting.pop() {
        if machines[0].signals(inputs, states[0]).last() != machines[1].signals(inputs, states[1]).last() {
            return true;
        }
        let successors = (0..16).map(|now| (now, [0, 1].map(|side| machines[side].step(inputs, now, states[side]))));
        waiting.extend(successors.filter(|successor| seen.insert(*successor)));
    }
    false
}

/// Drives both machines by a trace, and prints their outputs at its end.
fn test_bench(machines: [&Machine; 2], answer: &Value) -> String {
    let has_edges = !answer["assumptions"].as_array().unwrap().is_empty();
    let mut text =
        "module bench; reg k, j, s0, s1; wire y, z; one a(k, j, s0, s1, y); two b(k, j, s0, s1, z); initial begin\n"
            .to_owned();
    for (cycle, row) in answer["trace"].as_array().unwrap().iter().enumerate() {
        let inputs = &row["inputs"];
        if has_edges {
            writeln!(text, "{{k, j}} = 2'b{}{}; #1;", inputs["k"], inputs["j"]).unwrap();
        } else {
            text += "{k, j} = 0; #1; {k, j} = 3; #1; {k, j} = 0; #1;\n";
        }
        // What came before the first cycle was only to settle the clocks.
        for (instance, machine) in ["a", "b"].iter().zip(machines).filter(|_| cycle == 0) {
            for (register, &value) in machine.initial.iter().enumerate() {
                writeln!(text, "{instance}.s{} = {};", 2 + register, u8::from(value)).unwrap();
            }
        }
        writeln!(text, "s0 = {}; s1 = {}; #1;", inputs["s0"], inputs["s1"]).unwrap();
    }
    text + "$display(\"%b%b\", y, z); end endmodule\n"
}

#[test]
fn verdicts_agree_with_a_search_of_all_states_and_traces_with_icarus() {
    let (scratch, iverilog) = (Scratch::new(), peer("iverilog"));
    let mut met = HashSet::new();
    for seed in 0..80 {
        let mut random = rng(seed);
        let first = Machine::random(&mut random);
        let machines = [&first, &first.changed(seed % 4, &mut random)];
        scratch.write("one.v", machines[0].verilog("one"));
        scratch.write("two.v", machines[1].verilog("two"));
        let differ = ever_differ(machines);
        let answer = scratch.run("equiv one.v two.v --json").exits(differ.into()).json();
        assert_eq!(answer["status"], if differ { "different" } else { "equal" }, "seed {seed}");
        met.insert((seed % 4, differ));
        if let (true, Some(iverilog)) = (differ, &iverilog) {
            scratch.write("bench.v", test_bench(machines, &answer));
            Ran::of(scratch.command(iverilog).args(["-o", "bench", "bench.v", "one.v", "two.v"])).ok();
            let difference = &answer["differences"][0];
            let expected = [&difference["first"], &difference["second"]].map(|value| value.as_str().unwrap()).concat();
            assert_eq!(Ran::of(scratch.command("vvp").arg("bench")).ok().stdout.trim(), expected, "seed {seed}");
        }
    }
    assert_eq!(met.len(), 8, "each kind of change is met with each verdict");
}
