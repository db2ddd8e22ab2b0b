//! Registers: words that keep their value from one cycle to the next.

use std::collections::{HashMap, HashSet};

use circ2lp_circuit::{DEFAULT_MAX_GATES, Lit};
use circ2lp_design::Design;

use super::word::refuse_width;
use super::{Builder, Wire, Word};
use crate::{Error, Result};

/// One stored bit. While the circuit is built, its state is an input.
#[derive(Clone, Debug)]
struct StoredBit {
    name: String,
    next_name: String,
    initial: Option<bool>,
    next: Option<Lit>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Registers {
    bits: Vec<StoredBit>,
    by_state: HashMap<Lit, usize>,
    /// Those that no output is named after yet, each with whether it is a bus.
    unshown: HashMap<String, (Word, bool)>,
}

impl Registers {
    pub fn is_empty(&self) -> bool {
        self.bits.is_empty()
    }

    /// Whether an output is the register of that name, which it may be once.
    pub fn show(&mut self, name: &str, word: &Word, is_bus: bool) -> bool {
        let is_register = self.unshown.get(name).is_some_and(|(register, has_indices)| {
            *has_indices == is_bus && register.is_signed() == word.is_signed() && register.wires() == word.wires()
        });
        if is_register {
            self.unshown.remove(name);
        }
        is_register
    }

    /// The design of these gates, in which the states are the last inputs and the next states the last outputs.
    pub fn design(&self, mut gates: circ2lp_circuit::Builder) -> Result<Design> {
        for bit in &self.bits {
            let unset = || Error::saying(format!("the register `{}` has no next value; call `set_next`", bit.name));
            let next = bit.next.ok_or_else(unset)?;
            gates.net(&bit.next_name, next);
            gates.output(&bit.next_name, next);
        }
        let declared = gates.finish()?;

        let mut reordered = circ2lp_circuit::Builder::as_written(DEFAULT_MAX_GATES);
        let states: HashSet<&str> = self.bits.iter().map(|bit| bit.name.as_str()).collect();
        let mut names: Vec<&str> = declared.inputs().names().collect();
        names.sort_by_key(|name| states.contains(name));
        let inputs: HashMap<&str, Lit> = names.into_iter().map(|name| (name, reordered.input(name))).collect();
        let feeds: Vec<Lit> = declared.inputs().names().map(|name| inputs[name]).collect();
        let images = reordered.append(&declared, &feeds);
        for (name, lit) in declared.nets().iter() {
            reordered.net(name, lit.through(&images));
        }
        for (name, lit) in declared.outputs().iter() {
            reordered.output(name, lit.through(&images));
        }
        for bus in declared.declared_buses() {
            reordered.declare_bus(bus.clone());
        }

        let register = |bit: &StoredBit| circ2lp_design::Register { initial: bit.initial, ..Default::default() };
        let registers = self.bits.iter().map(register).collect();
        Ok(Design { registers, names_for_cut: self.bits.len(), ..reordered.finish()?.into() })
    }
}

impl Builder {
    /// Declares a register of one bit. Without an initial value it may start with either.
    pub fn register(&mut self, name: &str, initial: Option<bool>) -> Wire {
        let wire = self.store(name.to_owned(), format!("{name}_next"), initial);
        self.registers.unshown.insert(name.to_owned(), (wire.into(), false));
        wire
    }

    /// Declares the registers `name[0]`, `name[1]`, ..., which step once in each cycle. An output may have the name of
    /// the register that it shows. Where registers are cut, the next value is the output `name_next`.
    ///
    /// ```
    /// use circ2lp::{Builder, Context, Operator, ProveOptions};
    ///
    /// let mut builder = Builder::new();
    /// let (zero, one) = (builder.constant_word(0), builder.constant_word(1));
    /// let count = builder.register_word("count", 3, false, Some(&zero))?;
    /// let next = builder.apply(Operator::Add, &count, &one)?;
    /// builder.set_next(&count, &next)?;
    /// builder.output_word("count", &count);
    ///
    /// let safety = builder.finish()?.prove(&ProveOptions::new().always("count < 5"), &Context::new())?;
    /// assert_eq!(safety.cycle, Some(5));
    /// # Ok::<(), circ2lp::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the width is not from 1 to [`Word::MAX_WIDTH`], or the initial value is no constant that fits.
    pub fn register_word(&mut self, name: &str, width: usize, signed: bool, initial: Option<&Word>) -> Result<Word> {
        refuse_width(width)?;
        if initial.is_some_and(|initial| !initial.is_constant_within(width, signed)) {
            let kind = if signed { "signed" } else { "unsigned" };
            let wanted = format!("a constant that fits its {width} {kind} bits");
            return Err(Error::saying(format!("the initial value of `{name}` must be {wanted}")));
        }
        let names = self.declare_bus(name, width, signed);
        let next_names = self.declare_bus(&format!("{name}_next"), width, signed);
        let mut wires = Vec::new();
        for (position, (name, next_name)) in names.into_iter().zip(next_names).enumerate() {
            wires.push(self.store(name, next_name, initial.map(|initial| initial.wire(position).lit == Lit::TRUE)));
        }
        let word = self.word(&wires, signed)?;
        self.registers.unshown.insert(name.to_owned(), (word.clone(), true));
        Ok(word)
    }

    /// Says what a register, or some of its bits, holds in the next cycle. A wider value wraps round.
    ///
    /// # Errors
    /// If a word comes from another builder, or a bit is no register's or has its next value already.
    pub fn set_next(&mut self, register: &Word, next: &Word) -> Result<()> {
        self.refuse_foreign([register.wire(0).builder, next.wire(0).builder])?;
        let mut values: HashMap<usize, Lit> = HashMap::new();
        for (position, wire) in register.wires().into_iter().enumerate() {
            let found = self.registers.by_state.get(&wire.lit);
            let &place = found.ok_or_else(|| Error::saying("only a register has a next value, and this is none"))?;
            let bit = &self.registers.bits[place];
            if values.insert(place, next.wire(position).lit).or(bit.next).is_some() {
                return Err(Error::saying(format!("the register `{}` is given two next values", bit.name)));
            }
        }
        for (place, value) in values {
            self.registers.bits[place].next = Some(value);
        }
        Ok(())
    }

    fn store(&mut self, name: String, next_name: String, initial: Option<bool>) -> Wire {
        let wire = self.input(&name);
        self.claim(&next_name);
        self.registers.by_state.insert(wire.lit, self.registers.bits.len());
        self.registers.bits.push(StoredBit { name, next_name, initial, next: None });
        wire
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Circuit, Context, Equivalence, SolveOptions};

    #[test]
    fn registers_follow_the_ports_whenever_they_were_declared() -> Result<()> {
        let mut builder = Builder::new();
        let stored = builder.register("q", Some(true));
        let enable = builder.input("en");
        let next = builder.xor(stored, enable);
        let late = builder.input("late");
        let shown = builder.and(stored, late);
        builder.output("y", shown);
        builder.output("q", stored);
        assert!(builder.snapshot().is_err_and(|error| error.to_string().contains("`q` has no next value")));
        builder.set_next(&stored.into(), &next.into())?;
        assert!(builder.set_next(&stored.into(), &next.into()).is_err());
        assert!(builder.set_next(&enable.into(), &next.into()).is_err());

        let built = builder.finish()?;
        assert_eq!((built.inputs(), built.outputs()), (vec!["en", "late", "q"], vec!["y", "q", "q_next"]));
        let written = Circuit::parse("input en late\noutput y q\nlatch q = d init 1\nd = q ^ en\ny = q & late")?;
        assert_eq!(built.compare(&written, &SolveOptions::new(), &Context::new())?.status, Equivalence::Equal);
        Ok(())
    }
}
