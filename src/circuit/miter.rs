//! Two circuits on the same inputs, with one output that is 1 where they disagree.

use circ2lp_circuit::{Builder, GateKind, Lit};
use circ2lp_source::{self as source, Diagnostic};
use hashbrown::{HashMap, HashSet};

use super::{Circuit, Dag, Watch};
use crate::{Context, Result};

pub(crate) const DIFFER: &str = "differ";

/// Starts the name of each net of the second circuit.
const OTHER: &str = "other.";

/// For each input and each output of a second circuit, the position of its partner in a first.
pub(crate) struct Pairing {
    pub inputs: Vec<usize>,
    pub outputs: Vec<usize>,
    /// How many outputs the first has, without a fault bit.
    first_outputs: usize,
}

impl Pairing {
    /// By name, else by position.
    pub fn new(first: &Circuit, second: &Circuit, context: &source::Context) -> Result<Self> {
        Ok(Self {
            inputs: pair("inputs", &second.inputs(), &first.inputs(), [second, first], context)?,
            outputs: pair("outputs", &second.outputs(), &first.outputs(), [second, first], context)?,
            first_outputs: first.outputs().len(),
        })
    }

    /// Copies both circuits onto shared inputs. Gives the image of each one's nodes, and the
    /// signal that is 1 where an output differs or a program faults.
    pub fn compare(&self, first: &Dag, second: &Dag, builder: &mut Builder) -> ([Vec<Lit>; 2], Lit) {
        let shared: Vec<Lit> = first.inputs().names().map(|name| builder.input(name)).collect();
        let paired: Vec<Lit> = self.inputs.iter().map(|&input| shared[input]).collect();
        let images = [builder.append(first, &shared), builder.append(second, &paired)];
        let outputs = |dag: &Dag, images: &[Lit]| -> Vec<Lit> {
            dag.outputs().lits().iter().map(|lit| lit.through(images)).collect()
        };
        let (ours, theirs) = (outputs(first, &images[0]), outputs(second, &images[1]));
        let mut differences: Vec<Lit> =
            self.outputs.iter().zip(&theirs).map(|(&output, &lit)| builder.xor(ours[output], lit)).collect();
        differences.extend(ours[self.first_outputs..].iter().chain(&theirs[self.outputs.len()..]));
        (images, builder.tree(GateKind::Or, &mut differences))
    }
}

impl Circuit {
    /// The miter: both circuits on the same inputs, with one output, `differ`.
    ///
    /// Ports are paired by name, else by position. This circuit's nets keep their names, and the
    /// other's get the prefix `other.`. A program that faults differs from anything.
    ///
    /// # Errors
    /// If the ports cannot be paired, or the miter passes the size limit.
    pub fn miter(&self, other: &Self, context: &Context) -> Result<Self> {
        let (miter, mut warnings) =
            context.run_with_remarks(|context| self.build_miter(other, &Pairing::new(self, other, context)?, context));
        warnings.splice(..0, self.warnings.iter().chain(&other.warnings).cloned());
        Ok(Self { warnings, ..miter? })
    }

    pub(crate) fn build_miter(&self, other: &Self, pairing: &Pairing, context: &source::Context) -> Result<Self> {
        let (first, second) = (self.dag(context)?, other.dag(context)?);
        if first.inputs().names().any(|name| name == DIFFER) {
            let error = Diagnostic::error(format!("an input is named `{DIFFER}`, as the miter's output is"));
            return Err(error.help("rename it").into());
        }
        let mut builder = Builder::as_written(self.max_gates);
        let (images, differ) = pairing.compare(&first, &second, &mut builder);
        builder.net(DIFFER, differ);
        builder.output(DIFFER, differ);

        let mut taken: HashSet<String> = first.inputs().names().chain([DIFFER]).map(str::to_owned).collect();
        for (dag, images, prefix) in [(&first, &images[0], ""), (&second, &images[1], OTHER)] {
            for (name, lit) in inner_nets(dag) {
                let mut name = [prefix, name].concat();
                while !taken.insert(name.clone()) {
                    name.push('\'');
                }
                builder.net(&name, lit.through(images));
            }
            for bus in dag.declared_buses() {
                builder.declare_bus(bus.renamed(|name| [prefix, name].concat()));
            }
        }
        let watch_other = |watch: &Watch| Watch {
            inputs: watch.inputs.iter().map(|&input| pairing.inputs[input]).collect(),
            ..watch.clone()
        };
        let watches = self.watches.iter().cloned().chain(other.watches.iter().map(watch_other)).collect();
        Ok(Self { watches, ..Self::of_gates(builder.finish()?, "miter", self.max_gates) })
    }
}

/// The named nets and the outputs, each name once, without the inputs.
fn inner_nets(dag: &Dag) -> impl Iterator<Item = (&str, Lit)> {
    let mut seen: HashSet<&str> = dag.inputs().names().collect();
    dag.nets().iter().chain(dag.outputs().iter()).filter(move |(name, _)| seen.insert(name))
}

/// For each of `names`, the position of its partner in `partners`.
fn pair(
    ports: &str,
    names: &[&str],
    partners: &[&str],
    circuits: [&Circuit; 2],
    context: &source::Context,
) -> Result<Vec<usize>> {
    let positions: HashMap<&str, usize> = partners.iter().copied().zip(0..).collect();
    let by_name: Option<Vec<usize>> = names.iter().map(|name| positions.get(name).copied()).collect();
    if let Some(by_name) = by_name.filter(|found| found.iter().collect::<HashSet<_>>().len() == positions.len()) {
        return Ok(by_name);
    }
    let [second, first] = circuits.map(Circuit::name);
    if names.len() != partners.len() {
        let message =
            format!("cannot pair the {ports}: `{first}` has {} and `{second}` has {}", partners.len(), names.len());
        return Err(Diagnostic::error(message).help("a miter needs the same names, or else the same number").into());
    }
    context.remark(Diagnostic::warning(format!(
        "the two circuits name their {ports} differently, so they are paired by position"
    )));
    Ok((0..names.len()).collect())
}
