//! A term as a sum of small costs, each over a few signals of the design.

use std::sync::Arc;

use circ2lp_circuit::{Lit, Node};
use circ2lp_design::{COPIES, CellType, CostTable, Design, Unit};
use circ2lp_lp::Rational;
use circ2lp_source::{Context, Diagnostic, Severity, Source, listed};
use hashbrown::HashMap;
use indexmap::IndexSet;

use super::fan_out::pins_of_gates;
use super::names::{Quantity, TermName};
use crate::Circuit;
use crate::circuit::{Dag, OTHER};

pub struct Term {
    pub name: String,
    pub(super) quantity: Quantity,
    pub(super) unit: Option<String>,
    /// The gates that the signals belong to.
    pub(super) circuit: Arc<Dag>,
    pub(super) owners: Vec<Owner>,
    pub(super) states: Vec<StateCost>,
    pub(super) switches: Vec<SwitchCost>,
}

/// A cell, or else the gate that drives a net.
pub(super) struct Owner {
    pub name: String,
    pub cell: Option<Arc<CellType>>,
}

/// What a cell costs in each of its states.
pub(super) struct StateCost {
    pub owner: usize,
    /// Those that the table refers to by position.
    pub signals: Vec<Lit>,
    pub table: Arc<CostTable>,
}

/// What it costs that a signal differs between the two copies.
pub(super) struct SwitchCost {
    pub owner: usize,
    pub signals: [Lit; 2],
    pub weight: Rational,
}

/// Why a design does not have a term.
pub(super) enum Refusal {
    NoLeakage,
    NoCapacitance,
    NoPart,
    TwoInputs,
    Faulty(Diagnostic),
}

impl Refusal {
    pub fn at(self, source: &Source, name: &TermName<'_>) -> Diagnostic {
        let (why, help) = match self {
            Self::Faulty(error) => return error,
            Self::NoLeakage => (
                "no cell of the circuit has leakage data",
                "it needs a netlist of cells, and a Liberty file with their leakage as `--library FILE`; \
                 a module of a cell's name hides the cell, if it is read first",
            ),
            Self::NoCapacitance => (
                "no cell of this circuit of the miter has pin capacitances",
                "`toggles` needs no library, and without `--miter` a net weighs its fan-out",
            ),
            Self::NoPart => ("the circuit has no such part or cycle", "the term without a path or an `@` counts all"),
            Self::TwoInputs => ("this question has two inputs in a row", "write `before.leakage` or `after.leakage`"),
        };
        source.error(name.text, format!("`{}` has no value: {why}", name.text)).help(help)
    }

    pub fn remark_if_faulty(self, context: &Context) {
        if let Self::Faulty(error) = self {
            context.remark(error.severity(Severity::Warning));
        }
    }
}

impl Term {
    /// Warns of cells that it has to leave out. `design` is that of the `circuit`, which for a term about switching is
    /// two copies.
    pub(super) fn new(
        name: &TermName<'_>,
        circuit: &Circuit,
        design: &Design,
        context: &Context,
    ) -> Result<Self, Refusal> {
        let mut term = Self {
            name: name.text.to_owned(),
            quantity: name.quantity,
            unit: None,
            circuit: design.circuit.clone(),
            owners: Vec::new(),
            states: Vec::new(),
            switches: Vec::new(),
        };
        let single = circuit.single.as_deref();
        let is_miter = design.annotations.is_miter;
        // As with nets, a name without `other.` means a miter's first circuit.
        let is_on_side = |part: &str| !is_miter || is_of_second(part) == is_of_second(name.text);
        let covers = |part: &str| name.covers(part) && is_on_side(part);
        let any_cell_has = |design: &Design, has_data: fn(&CellType) -> bool| {
            design.annotations.cells.iter().any(|cell| is_on_side(cell.name) && has_data(cell.of))
        };
        match (name.quantity, single) {
            (Quantity::Leakage, Some(_)) if within_copy(name.text).is_none() => return Err(Refusal::TwoInputs),
            (Quantity::Leakage, _) if any_cell_has(design, has_leakage) => {
                term.add_leakage(design, &covers, context)?
            }
            (Quantity::Leakage, _) => return Err(Refusal::NoLeakage),
            (_, None) => unreachable!("naming what switches makes two copies"),
            // As an objective by itself, it has always counted the whole miter.
            (Quantity::Toggles, Some(single)) => term.add_toggles(single, &|net| name.covers(net)),
            (Quantity::SwitchedCapacitance, Some(single)) if any_cell_has(single, has_capacitance) => {
                term.add_capacitances(single, &covers, context)?;
            }
            // Fan-outs would mix in the other circuit's, and those of the gates that compare the two.
            (Quantity::SwitchedCapacitance, _) if is_miter => return Err(Refusal::NoCapacitance),
            (Quantity::SwitchedCapacitance, Some(single)) => term.add_fan_outs(single, &covers),
        }
        if term.owners.is_empty() && (name.path.is_some() || name.cycle.is_some()) {
            return Err(Refusal::NoPart);
        }
        let is_priced_by_cells = term.owners.iter().any(|owner| owner.cell.is_some());
        if is_priced_by_cells && name.path.is_none() && has_unmapped_gates(single.unwrap_or(design)) {
            context.remark(Diagnostic::warning(format!("`{}` counts 0 for the gates outside the cells", name.text)));
        }
        let undefined = &single.unwrap_or(design).annotations.undefined;
        if !undefined.is_empty() {
            let nets = listed(undefined.keys().map(String::as_str));
            context
                .remark(Diagnostic::warning(format!("`{}` takes 0 for the nets without a value: {nets}", name.text)));
        }
        Ok(term)
    }

    fn add_leakage(
        &mut self,
        design: &Design,
        covers: &dyn Fn(&str) -> bool,
        context: &Context,
    ) -> Result<(), Refusal> {
        let cells = &design.annotations.cells;
        let known = cells.iter().filter_map(|cell| cell.of.leakage.as_ref()?.as_ref().ok());
        let unit = common_unit(known.map(|leakage| leakage.unit.as_ref()), "leakage_power_unit")?;
        let mut tables: HashMap<*const CellType, Arc<CostTable>> = HashMap::new();
        let mut lacking = IndexSet::new();
        for cell in cells.iter().filter(|cell| covers(cell.name)) {
            let owner = self.add_owner(cell.name, Some(cell.of));
            let Some(leakage) = &cell.of.leakage else {
                lacking.insert(cell.of.name.as_str());
                continue;
            };
            let leakage = leakage.as_ref().map_err(|error| Refusal::Faulty(error.clone()))?;
            let table = tables.entry(Arc::as_ptr(cell.of)).or_insert_with(|| {
                if let Some(doubt) = &leakage.doubt {
                    context.remark(doubt.clone());
                }
                let factor = conversion(leakage.unit.as_ref(), unit);
                let costs = leakage.table.costs.iter().map(|cost| cost * &factor).collect();
                Arc::new(CostTable { costs, ..leakage.table.clone() })
            });
            self.states.push(StateCost { owner, signals: cell.signals.to_vec(), table: table.clone() });
        }
        self.unit = unit.map(|unit| unit.name.clone());
        self.warn_of(lacking, design, "leakage", context);
        Ok(())
    }

    /// Counting pin by pin weighs each net once, whatever its names.
    fn add_capacitances(
        &mut self,
        single: &Design,
        covers: &dyn Fn(&str) -> bool,
        context: &Context,
    ) -> Result<(), Refusal> {
        let cells = &single.annotations.cells;
        let known = cells.iter().filter(|cell| has_capacitance(cell.of));
        let unit = common_unit(known.map(|cell| cell.of.capacitance_unit.as_ref()), "capacitive_load_unit")?;
        let mut lacking = IndexSet::new();
        for cell in cells.iter().filter(|cell| covers(cell.name)) {
            let owner = self.add_owner(cell.name, Some(cell.of));
            let factor = conversion(cell.of.capacitance_unit.as_ref(), unit);
            for (capacitance, &pin) in cell.of.capacitances.iter().zip(cell.signals) {
                if let Some(capacitance) = capacitance {
                    self.add_switch(owner, single, pin, capacitance * &factor);
                } else {
                    lacking.insert(cell.of.name.as_str());
                }
            }
        }
        self.unit = unit.map(|unit| unit.name.clone());
        self.warn_of(lacking, single, "pin capacitance", context);
        Ok(())
    }

    fn add_fan_outs(&mut self, single: &Design, covers: &dyn Fn(&str) -> bool) {
        for (name, pins) in pins_of_gates(single).into_iter().filter(|(name, _)| covers(name)) {
            let owner = self.add_owner(&name, None);
            for pin in pins {
                self.add_switch(owner, single, pin.lit(), Rational::ONE);
            }
        }
        self.unit = Some("pins".to_owned());
    }

    fn add_toggles(&mut self, single: &Design, covers: &dyn Fn(&str) -> bool) {
        for (name, lit) in single.circuit.inputs().iter().chain(single.inner_nets()).filter(|(name, _)| covers(name)) {
            let owner = self.add_owner(name, None);
            self.add_switch(owner, single, lit, Rational::ONE);
        }
    }

    fn add_owner(&mut self, name: &str, cell: Option<&Arc<CellType>>) -> usize {
        self.owners.push(Owner { name: name.to_owned(), cell: cell.cloned() });
        self.owners.len() - 1
    }

    fn add_switch(&mut self, owner: usize, single: &Design, signal: Lit, weight: Rational) {
        if signal.node() != Node::CONSTANT {
            self.switches.push(SwitchCost { owner, signals: single.in_copies(signal.node()).map(Node::lit), weight });
        }
    }

    fn warn_of<'a>(&self, mut lacking: IndexSet<&'a str>, design: &'a Design, what: &str, context: &Context) {
        lacking.extend(design.annotations.cells.without_data.iter().map(String::as_str));
        if !lacking.is_empty() {
            let message = format!("`{}` counts 0 where no library gives the {what}: {}", self.name, listed(lacking));
            let help = "a library's figures are not used for a cut box, or where a module of that name is read first";
            context.remark(Diagnostic::warning(message).help(help));
        }
    }
}

fn has_leakage(cell: &CellType) -> bool {
    cell.leakage.is_some()
}

fn has_capacitance(cell: &CellType) -> bool {
    cell.capacitances.iter().any(Option::is_some)
}

/// Whether a cell or an output reads a gate that is in no cell. Cells without data have a warning of their own.
fn has_unmapped_gates(design: &Design) -> bool {
    let cells = &design.annotations.cells;
    if design.annotations.is_miter || !cells.without_data.is_empty() {
        return false;
    }
    let mut read: Vec<Lit> = design.outputs().map(|(_, lit)| lit).collect();
    let mut is_driven_by_cell = vec![false; design.circuit.node_count()];
    for cell in cells.iter() {
        let (inputs, driven) = cell.signals.split_at(cell.of.capacitances.len());
        read.extend(inputs);
        // A buffer's output is its input's node.
        for signal in driven.iter().filter(|signal| inputs.iter().all(|input| input.node() != signal.node())) {
            is_driven_by_cell[signal.node().index()] = true;
        }
    }
    read.iter().any(|lit| design.circuit.gate(lit.node()).is_some() && !is_driven_by_cell[lit.node().index()])
}

/// A name without its `before.` or `after.`.
fn within_copy(name: &str) -> Option<&str> {
    COPIES.iter().find_map(|copy| name.strip_prefix(copy))
}

/// Whether a name in a miter, or in two copies of one, is the second circuit's.
fn is_of_second(name: &str) -> bool {
    within_copy(name).unwrap_or(name).starts_with(OTHER)
}

/// The smallest of the libraries' units, in which every value is still a decimal.
fn common_unit<'a>(
    units: impl Iterator<Item = Option<&'a Unit>>,
    attribute: &str,
) -> Result<Option<&'a Unit>, Refusal> {
    let units: Vec<Option<&Unit>> = units.collect();
    let smallest = units.iter().copied().flatten().min_by_key(|unit| &unit.size);
    if smallest.is_some() && units.contains(&None) {
        let error = Diagnostic::error("the libraries' values cannot be added, since only some have a unit");
        return Err(Refusal::Faulty(error.help(format!("give each library its `{attribute}`"))));
    }
    Ok(smallest)
}

fn conversion(from: Option<&Unit>, to: Option<&Unit>) -> Rational {
    from.zip(to).map_or(Rational::ONE, |(from, to)| &from.size / &to.size)
}
