//! The logic cells of Altera's FPGAs, as Quartus writes them for simulators.

use circ2lp_circuit::Lit;

use super::{Builder, Constant, Control, Storage};
use crate::files::Place;
use crate::model::Operator::{And, Or, Xor};
use crate::model::{Driver, Term, Unknown};

/// The families whose logic cell is one table of four inputs.
const WITH_TABLES: [&str; 5] = ["cycloneiii", "cycloneiv", "cycloneive", "cyclone10lp", "fiftyfivenm"];

/// Those whose logic cell is half an adaptive logic module.
const ADAPTIVE: [&str; 5] = ["cyclonev", "arriav", "stratixiii", "stratixiv", "stratixv"];

pub fn build(cell: &mut Builder<'_>, name: &str) -> Option<()> {
    if name == "dffeas" {
        cell.quartus_flip_flop();
        return Some(());
    }
    let (family, kind) = name.split_once('_')?;
    let is_adaptive = ADAPTIVE.contains(&family);
    match kind {
        _ if !is_adaptive && !WITH_TABLES.contains(&family) => return None,
        "lcell_comb" if is_adaptive => cell.adaptive_logic(),
        "lcell_comb" => cell.table_with_carry(),
        "io_ibuf" => cell.input_pad(),
        "io_obuf" => cell.output_pad(),
        "clkctrl" | "clkena" => cell.clock_network(kind == "clkctrl"),
        _ => return None,
    }
    Some(())
}

impl Builder<'_> {
    /// Whether a parameter is one of these words, in either letter case.
    fn says(&mut self, name: &str, words: &[&str]) -> bool {
        let value = self.parameter(name);
        let spellings = words.iter().flat_map(|word| [word.to_lowercase(), word.to_uppercase()]);
        spellings.into_iter().any(|word| value == Some(&Constant::of_text(word.as_bytes())))
    }

    /// A table does not depend on an input that is left open.
    fn data<const N: usize>(&mut self, letters: [char; N]) -> [Lit; N] {
        letters.map(|letter| self.optional(&format!("data{letter}"), true).lit())
    }

    /// Pins that have no bearing on the logic.
    fn ignore(&mut self, pin: &str, width: usize) {
        for bit in 0..width {
            self.optional(&if width == 1 { pin.to_owned() } else { format!("{pin}[{bit}]") }, false);
        }
    }

    /// An output that the cell's mode leaves unused, and that is an error to rely on.
    fn unused_output(&mut self, pin: &str) {
        let net = self.output_net(pin);
        self.model.drive(net, Driver::Unknown(Unknown::X), Place::default());
    }

    fn all_of(&mut self, pins: &[&str]) -> Term {
        let mut terms: Vec<Term> = pins.iter().map(|pin| self.optional(pin, true).into()).collect();
        let all = self.model.tree(And, &mut terms);
        Term::Signal(self.model.signal(all))
    }

    fn table_with_carry(&mut self) {
        let ([a, b, c, d], carry) = (self.data(['a', 'b', 'c', 'd']), self.optional("cin", false).lit());
        let mask = self.table("lut_mask", 4);
        let third = if self.says("sum_lutc_input", &["cin"]) { carry } else { c };
        let value = self.model.truth_table(&mask, &[a, b, third, d]);
        self.output("combout", value);
        let value = self.model.truth_table(&mask[..8], &[a, b, carry]);
        self.output("cout", value);
    }

    /// Four tables of four inputs. The inputs `e` and `f` choose among them, and an adder takes two.
    fn adaptive_logic(&mut self) {
        let [a, b, c, d, e, f, g] = self.data(['a', 'b', 'c', 'd', 'e', 'f', 'g']);
        let [carry, shared] = ["cin", "sharein"].map(|pin| Term::from(self.optional(pin, false)));
        let mask = self.table("lut_mask", 6);
        let quarter = |cell: &mut Self, position: usize, last: [Lit; 2]| {
            let value = cell.model.truth_table(&mask[16 * position..][..16], &[a, b, last[0], last[1]]);
            Term::Signal(cell.model.signal(value))
        };
        let value = if self.says("extended_lut", &["on"]) {
            let [low, high] = [0, 2].map(|position| {
                let (then, otherwise) = (quarter(self, position + 1, [g, d]), quarter(self, position, [c, d]));
                self.model.mux(Term::Signal(e), then, otherwise)
            });
            self.model.mux(Term::Signal(f), high, low)
        } else {
            self.model.truth_table(&mask, &[a, b, c, d, e, f])
        };
        self.output("combout", value);

        let first = quarter(self, 0, [c, d]);
        let second = if self.says("shared_arith", &["on"]) { shared } else { !quarter(self, 2, [c, f]) };
        let differ = self.model.join(Xor, first, second);
        let differ = Term::Signal(self.model.signal(differ));
        let sum = self.model.join(Xor, differ, carry);
        self.output("sumout", sum);
        let carry = self.model.mux(differ, carry, first);
        self.output("cout", carry);
        let share = quarter(self, 2, [c, d]);
        self.output("shareout", share);
    }

    fn quartus_flip_flop(&mut self) {
        let (clock, output) = (self.optional("clk", false), self.output_net("q"));
        let [data, other, loads, clears, loads_at_once] =
            ["d", "asdata", "sload", "sclr", "aload"].map(|pin| Term::from(self.optional(pin, false)));
        let data = Some(self.model.mux(loads, other, data));
        let controls = vec![
            Control::Reset { when: clears, value: false },
            Control::Enable { when: self.all_of(&["ena"]) },
            Control::Load { when: loads_at_once, data: other },
            Control::Force { when: !self.all_of(&["prn"]), value: true },
            Control::Force { when: !self.all_of(&["clrn", "devclrn", "devpor"]), value: false },
        ];
        let initial = Some(self.says("power_up", &["high"]));
        self.store(Storage { output, clock: Some((clock, true)), data, controls, initial });
    }

    fn input_pad(&mut self) {
        if self.says("differential_mode", &["true"]) {
            self.complain("is read only as a single-ended pin");
        }
        self.buffer("i", "o", false);
        self.ignore("ibar", 1);
        self.ignore("dynamicterminationcontrol", 1);
        self.ignore("nsleep", 1);
    }

    fn output_pad(&mut self) {
        let (data, mut is_on) = (self.input("i"), self.all_of(&["oe", "devoe"]));
        if self.says("open_drain_output", &["true"]) {
            is_on = !self.model.join(Or, !is_on, data);
        }
        let value = self.model.tri_state(is_on, data, Place::default());
        self.output("o", value);
        self.unused_output("obar");
        self.ignore("dynamicterminationcontrol", 1);
        self.ignore("seriesterminationcontrol", 16);
        self.ignore("parallelterminationcontrol", 16);
    }

    fn clock_network(&mut self, has_choice: bool) {
        let clock = if has_choice {
            let clocks = [0, 1, 2, 3].map(|bit| Term::from(self.optional(&format!("inclk[{bit}]"), false)));
            let [low, high] = [0, 1].map(|bit| Term::from(self.optional(&format!("clkselect[{bit}]"), false)));
            let [first, second] = [0, 2].map(|pair| self.model.mux(low, clocks[pair + 1], clocks[pair]));
            self.model.mux(high, second, first)
        } else {
            self.input("inclk")
        };
        let enable = self.all_of(&["ena"]);
        let value = if self.says("ena_register_mode", &["always enabled"]) {
            clock
        } else {
            if !self.says("ena_register_mode", &["none"]) {
                self.complain("is read only with an `ena_register_mode` of \"none\" or \"always enabled\"");
            }
            self.model.join(And, clock, enable)
        };
        self.output("outclk", value);
        self.unused_output("enaout");
        self.ignore("devclrn", 1);
        self.ignore("devpor", 1);
    }
}
