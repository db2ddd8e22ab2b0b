//! Two circuits side by side: how their ports and registers pair, and the one design that they make with their registers.

use std::sync::Arc;

use circ2lp_design::{Basis, Design, InnerNames, Pair, Pairing, Pairs, partners_by_name, partners_by_simulation};
use circ2lp_source::{self as source, Diagnostic, listed};

use super::Circuit;
use super::timing::{Clocked, Stepped, Timing};
use crate::Result;

/// Two circuits with their ports paired.
pub(crate) struct Sides<'a> {
    pub circuits: [&'a Circuit; 2],
    /// As they were read.
    pub originals: [Arc<Design>; 2],
    pub stepped: [Stepped; 2],
    pub pairing: Pairing,
    /// The registers that were paired and cut, if any were.
    pub cut: Option<Pairs>,
    pub timing: Timing,
}

/// Which of two proposals for pairing registers counts where they disagree.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Trust {
    Names,
    Simulation,
}

impl<'a> Sides<'a> {
    /// With their registers, and with clock edges where those matter or `wants_edges`.
    pub fn clocked(circuits: [&'a Circuit; 2], wants_edges: bool, context: &source::Context) -> Result<Self> {
        let mut sides = Self::as_read(circuits, context)?;
        let has_registers = sides.originals.iter().any(|design| !design.registers.is_empty());
        if has_registers && (wants_edges || sides.timing.wants_edges || sides.needs_edges()?) {
            for (stepped, design) in sides.stepped.iter_mut().zip(&sides.originals) {
                *stepped = Stepped::new(design, true, circuits[0].max_gates, context)?;
            }
            sides.pairing = Pairing::of(sides.designs());
        }
        sides.check_pairing()?;
        Ok(sides)
    }

    /// With their registers paired and cut. If only one has any, its states and next states pair as ports.
    pub fn cut(circuits: [&'a Circuit; 2], context: &source::Context) -> Result<Self> {
        let mut sides = Self::as_read(circuits, context)?;
        if sides.originals.iter().all(|design| design.registers.is_empty()) {
            sides.check_pairing()?;
            return Ok(sides);
        }
        let cut = sides.originals.each_ref().map(|design| Arc::new(design.cut()));
        if sides.originals.iter().any(|design| design.registers.is_empty()) {
            sides.pairing = Pairing::of([&cut[0], &cut[1]]);
            sides.stepped = cut.map(|design| Stepped { design, own_registers: 0, clock_inputs: None });
            sides.cut = Some(Pairs::default());
            sides.check_pairing()?;
            return Ok(sides);
        }
        sides.check_pairing()?;
        let mut partners = sides.partners(Trust::Names, context)?;
        partners.sort_by_key(|pair| pair.second);
        partners.dedup_by_key(|pair| pair.second);
        let mut registers = Pairs::new(partners, sides.designs().map(|design| design.registers.len()));
        registers.pair_by_position(|_, _| true);
        sides.cut = Some(registers);
        Ok(sides)
    }

    /// For a miter without registers: unrolled if there are frames, else cut.
    pub fn bounded(circuits: [&'a Circuit; 2], context: &source::Context) -> Result<Self> {
        match common_timing(circuits).frames {
            Some(_) => Self::clocked(circuits, false, context),
            None => Self::cut(circuits, context),
        }
    }

    fn as_read(circuits: [&'a Circuit; 2], context: &source::Context) -> Result<Self> {
        let timing = common_timing(circuits);
        let design = |circuit: &Circuit| match &circuit.clocked {
            Some(clocked) if clocked.timing.frames == timing.frames => Ok(clocked.design.clone()),
            Some(clocked) => Ok(clocked.unrolled(circuit.max_gates, context)?),
            None => circuit.design(context),
        };
        let originals = [design(circuits[0])?, design(circuits[1])?];
        let stepped = originals.each_ref().map(|design| Stepped {
            design: design.clone(),
            own_registers: design.registers.len(),
            clock_inputs: None,
        });
        let pairing = Pairing::of([&originals[0], &originals[1]]);
        Ok(Self { circuits, originals, stepped, pairing, cut: None, timing })
    }

    pub fn designs(&self) -> [&Design; 2] {
        self.stepped.each_ref().map(|stepped| &*stepped.design)
    }

    pub fn has_edges(&self) -> bool {
        self.stepped[0].clock_inputs.is_some()
    }

    /// The miter of the designs as they were read, which tells how all their registers are clocked.
    pub fn plain_product(&self) -> Result<Design> {
        let designs = [&*self.originals[0], &*self.originals[1]];
        Ok(Design::miter(designs, &Pairing::of(designs), InnerNames::Dropped, self.circuits[0].max_gates)?)
    }

    fn needs_edges(&self) -> Result<bool> {
        let names_a_clock = |design: &Arc<Design>| design.registers.iter().any(|each| each.trigger.is_some());
        Ok(self.originals.iter().any(names_a_clock) && self.plain_product()?.needs_edges(&[]))
    }

    fn check_pairing(&self) -> Result<()> {
        let Pairing { inputs, outputs } = &self.pairing;
        let accepts_lone_outputs =
            self.circuits.iter().any(|circuit| circuit.compares_common_outputs) && !outputs.pairs.is_empty();
        let (ports, pairs, help) = if inputs.alone.iter().all(|alone| !alone.is_empty()) && !self.are_idle(inputs) {
            ("inputs", inputs, "give them the same names")
        } else if outputs.alone.iter().any(|alone| !alone.is_empty()) && !accepts_lone_outputs {
            ("outputs", outputs, "give them the same names; `--common-outputs` compares only those that both have")
        } else {
            return Ok(());
        };
        let [first, second] = self.circuits.map(Circuit::name);
        let [ours, theirs] = pairs.alone.each_ref().map(|alone| alone.len() + pairs.pairs.len());
        let mut error =
            Diagnostic::error(format!("cannot pair the {ports}: `{first}` has {ours} and `{second}` has {theirs}"));
        for side in (0..2).filter(|&side| !pairs.alone[side].is_empty()) {
            let circuit = &self.designs()[side].circuit;
            let names = if ports == "inputs" { circuit.inputs() } else { circuit.outputs() };
            let alone = listed(pairs.alone[side].iter().map(|&position| names.name(position)));
            error = error.help(format!("only the {} has {alone}", ORDINALS[side]));
        }
        if self.designs().iter().filter(|design| design.registers.is_empty()).count() == 1 {
            error = error.help("only one has registers; `--cut` makes ports of them");
        }
        Err(error.help(help).into())
    }

    /// Whether on one side no logic reads the inputs that are alone, so that they cannot be the other's, renamed.
    fn are_idle(&self, inputs: &Pairs) -> bool {
        self.designs().into_iter().zip(&inputs.alone).any(|(design, alone)| {
            let is_read = design.inputs_that_logic_reads();
            alone.iter().all(|&input| !is_read[input])
        })
    }

    /// The user's registers that stand for each other.
    pub fn partners(&self, trust: Trust, context: &source::Context) -> Result<Vec<Pair>> {
        let designs = [&*self.originals[0], &*self.originals[1]];
        let named = partners_by_name(designs);
        if trust == Trust::Names && designs.iter().all(|design| design.registers.len() == named.len()) {
            return Ok(named);
        }
        let simulated = partners_by_simulation(designs, &Pairing::of(designs).inputs, &named, context)?;
        let (mut pairs, others) = if trust == Trust::Names { (named, simulated) } else { (simulated, named) };
        let alone = Pairs::new(pairs.clone(), designs.map(|design| design.registers.len())).alone;
        let is_alone = |side: usize, register: usize| alone[side].binary_search(&register).is_ok();
        // Only simulation can show that a register was merged with one that has a partner.
        pairs.extend(others.into_iter().filter(|pair| match pair.basis {
            Basis::Simulation => is_alone(0, pair.first) || is_alone(1, pair.second),
            _ => is_alone(0, pair.first) && is_alone(1, pair.second),
        }));
        Ok(pairs)
    }

    /// The miter with its registers, of which `partners` start equal. Gives those for which that is an assumption.
    pub fn product(&self, partners: &[Pair], names: InnerNames) -> Result<(Stepped, Vec<Pair>)> {
        let mut design = Design::miter(self.designs(), &self.pairing, names, self.circuits[0].max_gates)?;
        let assumed = design.start_alike(partners, self.designs()[0].registers.len());
        let clock_inputs = self.stepped[0].clock_inputs.clone().map(|mut clocks| {
            let feeds = self.feeds();
            clocks.extend(self.stepped[1].clock_inputs.iter().flatten().map(|&clock| feeds[clock].0));
            clocks
        });
        Ok((Stepped { own_registers: design.registers.len(), design: Arc::new(design), clock_inputs }, assumed))
    }

    /// Whether some register's initial value is unknown.
    pub fn has_unknowns(&self) -> bool {
        self.originals.iter().flat_map(|design| &design.registers).any(|register| register.initial.is_none())
    }

    /// For each input port of the second design, the miter's input that feeds it, and whether negated.
    pub fn feeds(&self) -> Vec<(usize, bool)> {
        self.pairing.feeds(self.designs().map(Design::input_count))
    }
}

pub(super) const ORDINALS: [&str; 2] = ["first", "second"];

/// The timing of two netlists that were read alike. Otherwise each is unrolled or not on its own.
fn common_timing(circuits: [&Circuit; 2]) -> Timing {
    match circuits.map(|circuit| circuit.clocked.as_ref().map(|Clocked { timing, .. }| timing)) {
        [Some(first), Some(second)] if first.frames == second.frames => first.joined(second),
        [Some(only), None] | [None, Some(only)] if only.frames.is_none() => only.clone(),
        _ => Timing::default(),
    }
}
