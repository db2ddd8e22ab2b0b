//! The logic primitives of Xilinx's FPGAs, as Yosys, Vivado and ISE instantiate them.

use circ2lp_circuit::Lit;

use super::{Builder, Constant, Control, Storage};
use crate::files::Place;
use crate::model::Operator::{And, Or, Xor};
use crate::model::{Operator, Term};

pub fn build(cell: &mut Builder<'_>, name: &str) -> Option<()> {
    match name {
        "VCC" => drop(cell.output("P", Term::constant(true))),
        "GND" => drop(cell.output("G", Term::constant(false))),
        "INV" | "BUF" | "IBUF" | "IBUFG" | "OBUF" | "BUFG" | "BUFGP" | "BUFH" => cell.buffer("I", "O", name == "INV"),
        "OBUFT" | "IOBUF" => {
            let (is_off, data) = (cell.input("T"), cell.input("I"));
            let value = cell.model.tri_state(!is_off, data, Place::default());
            let pad = cell.output(if name == "IOBUF" { "IO" } else { "O" }, value);
            if name == "IOBUF" {
                cell.output("O", pad);
            }
        }
        "LUT6_2" => {
            let (inputs, table) = cell.lut_inputs(6);
            for (pin, count) in [("O6", 6), ("O5", 5)] {
                let value = cell.model.truth_table(&table[..1 << count], &inputs[..count]);
                cell.output(pin, value);
            }
        }
        "CARRY4" => cell.carry_chain(4),
        "CARRY8" => cell.carry_chain(8),
        "BUFGCE" => {
            let (clock, enable) = (cell.invertible("I"), cell.invertible("CE"));
            let value = cell.model.join(And, clock, enable);
            cell.output("O", value);
        }
        "MULT_AND" => {
            let value = cell.joined(And, "I0", "I1");
            cell.output("LO", value);
        }
        "SRL16" | "SRL16E" | "SRLC16" | "SRLC16E" | "SRLC32E" => cell.shift_register(name),
        _ if name.starts_with("FD") || name.starts_with("LD") => cell.xilinx_storage(name)?,
        _ => cell.slice_logic(name)?,
    }
    let is_inversion = |name: &str| name.starts_with("IS_") && name.ends_with("_INVERTED");
    cell.refuse_unread_flags(is_inversion);
    Some(())
}

impl Builder<'_> {
    /// An input, negated if its parameter `IS_..._INVERTED` says so.
    fn invertible(&mut self, pin: &str) -> Term {
        self.input(pin) ^ self.flag(&format!("IS_{pin}_INVERTED"))
    }

    fn joined(&mut self, operator: Operator, a: &str, b: &str) -> Term {
        let (a, b) = (self.input(a), self.input(b));
        self.model.join(operator, a, b)
    }

    fn chosen(&mut self, pins: [&str; 3]) -> Term {
        let [select, then, otherwise] = pins.map(|pin| self.input(pin));
        self.model.mux(select, then, otherwise)
    }

    fn bus(&mut self, name: &str, width: usize) -> Vec<Term> {
        (0..width).map(|bit| self.input(&format!("{name}[{bit}]"))).collect()
    }

    fn lut_inputs(&mut self, count: usize) -> (Vec<Lit>, Vec<bool>) {
        ((0..count).map(|pin| self.input_net(&format!("I{pin}")).lit()).collect(), self.table("INIT", count))
    }

    /// A cell whose output is `O`; or with `_L` after its name `LO`, or with `_D` both.
    fn slice_logic(&mut self, name: &str) -> Option<()> {
        let (family, outputs): (_, &[&str]) = match name.rsplit_once('_') {
            None => (name, &["O"]),
            Some((family, "L")) => (family, &["LO"]),
            Some((family, "D")) => (family, &["O", "LO"]),
            Some(_) => return None,
        };
        let mut value = match family {
            "LUT1" | "LUT2" | "LUT3" | "LUT4" | "LUT5" | "LUT6" => {
                let (inputs, table) = self.lut_inputs(family[3..].parse().ok()?);
                self.model.truth_table(&table, &inputs)
            }
            "MUXF5" | "MUXF6" | "MUXF7" | "MUXF8" | "MUXF9" => self.chosen(["S", "I1", "I0"]),
            "MUXCY" => self.chosen(["S", "CI", "DI"]),
            "XORCY" => self.joined(Xor, "CI", "LI"),
            "ORCY" => self.joined(Or, "CI", "I"),
            _ => return None,
        };
        for pin in outputs {
            value = self.output(pin, value);
        }
        Some(())
    }

    fn carry_chain(&mut self, width: usize) {
        let mut carry = Term::from(self.optional("CI", false));
        let second = Term::from(self.optional(if width == 4 { "CYINIT" } else { "CI_TOP" }, false));
        if width == 4 {
            let either = self.model.join(Or, carry, second);
            carry = Term::Signal(self.model.signal(either));
        }
        let is_split = self.parameter("CARRY_TYPE") == Some(&Constant::of_text(b"DUAL_CY4"));
        let (data, selects) = (self.bus("DI", width), self.bus("S", width));
        let [sums, carries] =
            ["O", "CO"].map(|bus| (0..width).map(|bit| self.output_net(&format!("{bus}[{bit}]"))).collect::<Vec<_>>());
        for bit in 0..width {
            if is_split && bit == 4 {
                carry = second;
            }
            let sum = self.model.join(Xor, selects[bit], carry);
            self.model.define(sums[bit], sum, Place::default());
            let next = self.model.mux(selects[bit], carry, data[bit]);
            self.model.define(carries[bit], next, Place::default());
            carry = carries[bit].into();
        }
    }

    /// After `FD` or `LD` come the controls, the strongest first: `R` and `S` reset and set at the edge, `C` and `P`
    /// clear and preset at once, and `E` is an enable. `_1` turns the clock.
    fn xilinx_storage(&mut self, name: &str) -> Option<()> {
        let (is_turned, name) = name.strip_suffix("_1").map_or((false, name), |rest| (true, rest));
        let (has_enable, name) = name.strip_suffix('E').map_or((false, name), |rest| (true, rest));
        let (is_latch, letters) = (name.starts_with('L'), &name[2..]);
        if !matches!((is_latch, letters), (_, "" | "C" | "P" | "CP") | (false, "R" | "S" | "RS")) {
            return None;
        }
        let (output, data) = (self.output_net("Q"), self.invertible("D"));
        let default = matches!(letters, "S" | "P") || (is_latch && has_enable && letters == "CP");
        let initial = self.parameter("INIT").map_or(Some(default), |value| value.bit(0).value());
        let mut storage = Storage { output, clock: None, data: None, controls: Vec::new(), initial };
        if is_latch {
            let mut when = self.invertible("G") ^ is_turned;
            if has_enable {
                let enable = self.invertible("GE");
                when = self.model.join(And, when, enable);
            }
            storage.controls.push(Control::Load { when, data });
        } else {
            storage.clock = Some((self.input_net("C"), is_turned == self.flag("IS_C_INVERTED")));
            storage.data = Some(data);
            if has_enable {
                storage.controls.push(Control::Enable { when: self.invertible("CE") });
            }
        }
        storage.controls.extend(letters.chars().rev().map(|letter| match letter {
            'R' => Control::Reset { when: self.invertible("R"), value: false },
            'S' => Control::Reset { when: self.invertible("S"), value: true },
            'C' => Control::Force { when: self.invertible("CLR"), value: false },
            _ => Control::Force { when: self.invertible("PRE"), value: true },
        }));
        self.store(storage);
        Some(())
    }

    /// A LUT that serves as a chain of flip-flops, of which the address picks one.
    fn shift_register(&mut self, name: &str) {
        let address = match name {
            "SRLC32E" => self.bus("A", 5),
            _ => ["A0", "A1", "A2", "A3"].map(|pin| self.input(pin)).to_vec(),
        };
        let clock = Some((self.input_net("CLK"), !self.flag("IS_CLK_INVERTED")));
        let controls =
            if name.ends_with('E') { vec![Control::Enable { when: self.invertible("CE") }] } else { Vec::new() };
        let (initials, mut data, mut stages) = (self.parameter("INIT"), self.invertible("D"), Vec::new());
        for stage in 0..1 << address.len() {
            let output = self.model.net(&format!("stage[{stage}]"), Place::default());
            let initial = initials.map_or(Some(false), |value| value.bit(stage).value());
            self.store(Storage { output, clock, data: Some(data), controls: controls.clone(), initial });
            data = output.into();
            stages.push(data);
        }
        if name.starts_with("SRLC") {
            self.output(&format!("Q{}", stages.len() - 1), data);
        }
        for select in address {
            stages = stages.chunks(2).map(|pair| self.model.mux(select, pair[1], pair[0])).collect();
        }
        self.output("Q", stages[0]);
    }
}
