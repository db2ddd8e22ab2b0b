//! What a Liberty library says of power: the capacitance of pins, and the leakage of a cell in each state.

use bitvec::prelude::BitVec;
use circ2lp_circuit::{Builder, Circuit, Lit};
use circ2lp_design::{CellType, CostTable, Leakage, Unit};
use circ2lp_lp::{Rational, parse_rational};
use circ2lp_source::{Diagnostic, Result, Severity};

use super::bus::Position;
use super::function::Logic;
use super::pins::Pin;
use super::syntax::{Group, arguments};
use crate::cells::{signals_of, sorted_nets};
use crate::files::File;
use crate::model::{Driver, Model};

/// A cell's table has a row for each combination of the inputs and stored bits that its conditions read.
const MOST_VARIABLES: usize = 12;

/// The library's own attributes about power.
#[derive(Debug, Default)]
pub struct PowerDefaults {
    leakage_unit: Option<Unit>,
    capacitance_unit: Option<Unit>,
    leakage: Option<Rational>,
    capacitance: Option<Rational>,
}

impl PowerDefaults {
    /// Takes an attribute of the library, if it is one of these.
    pub fn read(&mut self, attribute: &str, value: &str) {
        // Nearly every library has defaults of 0, which only say that it has none.
        let default = || parse_rational(value).filter(|value| *value > Rational::ZERO);
        match attribute {
            "leakage_power_unit" => self.leakage_unit = unit(value, 'W'),
            "capacitive_load_unit" => self.capacitance_unit = unit(&arguments(value).concat(), 'F'),
            "default_cell_leakage_power" => self.leakage = default(),
            "default_input_pin_cap" => self.capacitance = default(),
            _ => {}
        }
    }
}

/// Reads `1nW` or `1.0pf`.
fn unit(text: &str, base: char) -> Option<Unit> {
    let (count, letters) = text.split_at(text.trim_end_matches(char::is_alphabetic).len());
    let count = parse_rational(count.trim()).filter(|count| *count > Rational::ZERO)?;
    let prefix = letters.strip_suffix([base, base.to_ascii_lowercase()])?.to_ascii_lowercase();
    let thousandths = ["", "m", "u", "n", "p", "f", "a"].iter().position(|&known| known == prefix)?;
    let name = if count.is_one() { format!("{prefix}{base}") } else { format!("{count} {prefix}{base}") };
    Some(Unit { name, size: count / Rational::from(1000).pow(thousandths as isize) })
}

pub fn cell_type<'a>(logic: &Logic<'a>, cell: &Group<'a>, pins: &[Pin<'_, 'a>], defaults: &PowerDefaults) -> CellType {
    let model = &logic.model;
    let inputs = pins.iter().filter(|pin| pin.is_input());
    let leakage = leakage(logic, cell, defaults).map_err(|mut error| {
        let mut first = error.0.swap_remove(0);
        first.message = format!("the leakage of cell `{}` cannot be read: {}", model.name, first.message);
        first
    });
    CellType {
        name: model.name.clone(),
        signal_count: signals_of(model).len(),
        capacitances: inputs.map(|pin| capacitance(pin, defaults)).collect(),
        capacitance_unit: defaults.capacitance_unit.clone(),
        leakage: leakage.transpose(),
    }
}

fn capacitance(pin: &Pin<'_, '_>, defaults: &PowerDefaults) -> Option<Rational> {
    match (pin.get("capacitance"), pin.get("rise_capacitance").zip(pin.get("fall_capacitance"))) {
        (Some(value), _) => parse_rational(value),
        (None, Some((rise, fall))) => Some((parse_rational(rise)? + parse_rational(fall)?) / Rational::from(2)),
        (None, None) => defaults.capacitance.clone(),
    }
}

/// The `leakage_power` groups of one power pin, or those of the whole cell.
#[derive(Default)]
struct Rail<'a> {
    name: Option<&'a str>,
    is_ground: bool,
    /// Each with the number of its condition, and the text of that.
    states: Vec<(usize, &'a str, Rational)>,
    otherwise: Option<Rational>,
}

fn number(file: &File, text: &str) -> Result<Rational> {
    parse_rational(text).ok_or_else(|| file.error(text, format!("`{text}` is not a number")).into())
}

fn leakage<'a>(logic: &Logic<'a>, cell: &Group<'a>, defaults: &PowerDefaults) -> Result<Option<Leakage>> {
    let file = logic.file;
    // The conditions' gates must not become the cell's.
    let mut logic = logic.clone();
    let (rails, conditions) = rails(&mut logic, cell)?;
    let own = cell.get("cell_leakage_power").map(|text| number(file, text)).transpose()?;
    let fallback = own.filter(|value| *value >= Rational::ZERO).or_else(|| defaults.leakage.clone());
    if rails.is_empty() && fallback.is_none() {
        return Ok(None);
    }
    let circuit =
        as_circuit(&logic.model, &conditions).ok_or_else(|| file.error(cell.kind, "its pins form a cycle"))?;
    let (outputs, conditions) = circuit.outputs().lits().split_at(logic.model.outputs.len());
    let variables = support(&circuit, conditions);
    if variables.len() > MOST_VARIABLES {
        let message = format!("its conditions depend on more than {MOST_VARIABLES} inputs and stored bits");
        return Err(file.error(cell.kind, message).into());
    }
    let is_decided = |output: Lit| support(&circuit, &[output]).iter().all(|input| variables.contains(input));
    let first_output = circuit.inputs().len();
    let decided = (0..outputs.len()).filter(|&output| !variables.is_empty() && is_decided(outputs[output]));
    let decided = decided.map(|output| (first_output + output, BitVec::new())).collect();

    let mut table = CostTable { variables, costs: Vec::new(), outputs: decided };
    let mut doubt = None;
    let mut input: BitVec = BitVec::repeat(false, circuit.inputs().len());
    for state in 0..1 << table.variables.len() {
        for (bit, &variable) in table.variables.iter().enumerate() {
            input.set(variable, state >> bit & 1 == 1);
        }
        let values = circuit.node_values(&input);
        for (position, column) in &mut table.outputs {
            column.push(outputs[*position - first_output].value(&values));
        }
        let holds = |condition: usize| conditions[condition].value(&values);
        let (cost, question) = cost_in_state(&rails, fallback.as_ref(), holds);
        table.costs.push(cost);
        doubt = doubt.or(question);
    }
    let doubt = doubt.map(|doubt| doubt.warning(file, cell));
    Ok(Some(Leakage { table, unit: defaults.leakage_unit.clone(), doubt }))
}

/// The groups by rail, and the signals of their conditions.
fn rails<'a>(logic: &mut Logic<'a>, cell: &Group<'a>) -> Result<(Vec<Rail<'a>>, Vec<Lit>)> {
    let file = logic.file;
    let mut rails: Vec<Rail<'a>> = Vec::new();
    let mut conditions = Vec::new();
    for group in cell.groups.iter().filter(|group| group.kind == "leakage_power") {
        let name = group.get("related_pg_pin").or_else(|| group.get("power_level"));
        let position = rails.iter().position(|rail| rail.name == name).unwrap_or_else(|| {
            let mut supplies = cell.groups.iter().filter(|inner| inner.kind == "pg_pin");
            let supply = supplies.find(|supply| name.is_some_and(|name| supply.arguments.contains(&name)));
            let is_ground = supply.and_then(|supply| supply.get("pg_type")).is_some_and(|kind| !kind.contains("power"));
            rails.push(Rail { name, is_ground, ..Rail::default() });
            rails.len() - 1
        });
        let value = number(file, group.get("value").ok_or_else(|| file.error(group.kind, "this has no `value`"))?)?;
        match (group.get("when"), group.get("mode")) {
            (Some(when), _) => {
                let condition = logic.function(when, Position::within(0, 1))?;
                rails[position].states.push((conditions.len(), when, value));
                conditions.push(logic.model.signal(condition));
            }
            (None, Some(mode)) => return Err(file.error(mode, "a `mode` without a `when` is not supported").into()),
            (None, None) => rails[position].otherwise = Some(value),
        }
    }
    Ok((rails, conditions))
}

enum Doubt<'a> {
    /// Two conditions of one rail that hold together, and have different values.
    Overlap([&'a str; 2]),
    /// A state without a value.
    Gap,
}

impl Doubt<'_> {
    fn warning(&self, file: &File, cell: &Group<'_>) -> Diagnostic {
        let name = cell.arguments[0];
        let warning = match self {
            Self::Overlap([first, second]) => file
                .error(second, format!("two leakage conditions of cell `{name}` can hold together"))
                .help(format!("where they do, the earlier one counts: `{first}`")),
            Self::Gap => file
                .error(cell.kind, format!("cell `{name}` has a state without a leakage, which counts as 0"))
                .help("`cell_leakage_power` gives the value where no condition holds"),
        };
        warning.severity(Severity::Warning)
    }
}

/// The sum over the power pins, or else the value for the whole cell, or else the `fallback`.
fn cost_in_state<'a>(
    rails: &[Rail<'a>],
    fallback: Option<&Rational>,
    holds: impl Fn(usize) -> bool,
) -> (Rational, Option<Doubt<'a>>) {
    let mut doubt = None;
    let mut values = Vec::new();
    for rail in rails {
        let mut applying = rail.states.iter().filter(|(condition, ..)| holds(*condition));
        let first = applying.next();
        if let Some((_, earlier, value)) = first
            && let Some((_, later, _)) = applying.find(|(.., other)| other != value)
        {
            doubt = Some(Doubt::Overlap([earlier, later]));
        }
        values.extend(first.map(|(.., value)| value).or(rail.otherwise.as_ref()).map(|value| (rail, value)));
    }
    let of_pins = || values.iter().filter(|(rail, _)| rail.name.is_some());
    let sum = of_pins().fold(Rational::ZERO, |sum, (_, value)| sum + *value);
    // A ground pin's value is 0 whatever the state, so it says nothing of the cell.
    if of_pins().any(|(rail, _)| !rail.is_ground) {
        return (sum, doubt);
    }
    match values.iter().find(|(rail, _)| rail.name.is_none()).map(|&(_, value)| value).or(fallback) {
        Some(value) => (value.clone(), doubt),
        None => (sum, Some(Doubt::Gap)),
    }
}

/// A circuit from the cell's inputs and stored bits to its outputs and the `conditions`. `None` if there is a cycle.
fn as_circuit(model: &Model, conditions: &[Lit]) -> Option<Circuit> {
    let signals = signals_of(model);
    let (sources, outputs) = signals.split_at(signals.len() - model.outputs.len());
    let mut builder = Builder::sharing(usize::MAX);
    let mut images = vec![Lit::FALSE; model.net_count()];
    for source in sources {
        images[source.index()] = builder.input("");
    }
    for net in sorted_nets(model)? {
        images[net.index()] = match *model.driver(net) {
            Driver::Alias(lit) => lit.through(&images),
            Driver::Gate(gate) => {
                let [a, b] = gate.fanins.map(|fanin| fanin.through(&images));
                builder.gate(gate.kind, a, b)
            }
            _ => continue,
        };
    }
    for lit in outputs.iter().map(|output| output.lit()).chain(conditions.iter().copied()) {
        builder.output("", lit.through(&images));
    }
    builder.finish().ok()
}

/// The positions of the inputs that these signals read.
fn support(circuit: &Circuit, signals: &[Lit]) -> Vec<usize> {
    let cone = circuit.cone(signals.iter().copied());
    let inputs = circuit.inputs().lits();
    (0..inputs.len()).filter(|&position| cone[inputs[position].node().index()]).collect()
}
