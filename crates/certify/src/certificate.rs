//! An exact primal and dual solution as JSON, and its verification from the rows alone.
//!
//! With c the objective read as a maximisation, y the rows' multipliers and r the bounds', the
//! certificate holds if c = Aᵀy + r, each y has its row's sign, and y·b plus the most that r·x can
//! be within the bounds equals c·x at the primal point. Weak duality does the rest.

use std::io::{self, BufWriter, Write};

use circ2lp_lp::{Column, Goal, Model, Objective, Rational, Sense, current_name, parse_rational};
use circ2lp_names::NameTable;
use circ2lp_source::{Context, Diagnostic, Result, Source};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use crate::view::violation;
use crate::{Answer, Instance, Optimum, Point, ProofKind, Status};

const VERSION: u32 = 1;

/// Exact numbers, as strings, by the name of a row or column. What is left out is 0.
type Numbers = IndexMap<String, String>;

/// Why a certificate does not hold.
type Verified<T> = std::result::Result<T, String>;

/// A proof that one point is optimal for one objective.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Certificate {
    version: u32,
    sense: Direction,
    /// The optimum.
    objective: String,
    weights: Numbers,
    fixed: Numbers,
    primal: Numbers,
    dual: Multipliers,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Direction {
    Maximize,
    Minimize,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Multipliers {
    rows: Numbers,
    bounds: Numbers,
}

impl Certificate {
    /// Names the rows and columns of an optimum.
    pub fn new(instance: &Instance<'_>, optimum: &Optimum) -> Self {
        let model = &instance.model;
        let entry = |column: Column, value: &Rational| (model.system.column_name(column), value.to_string());
        let bit = |column: Column, value: bool| entry(column, &u8::from(value).into());
        let reduced_cost =
            |column: Column| Some(entry(column, optimum.reduced_costs.get(&column).filter(|cost| !cost.is_zero())?));
        let columns = 0..optimum.point.len() as Column;
        Self {
            version: VERSION,
            sense: if model.objective.goal == Goal::Maximize { Direction::Maximize } else { Direction::Minimize },
            objective: instance.objective_at(&Point::Integral(optimum.point.clone())).to_string(),
            weights: model.objective.terms().iter().map(|(column, weight)| entry(*column, weight)).collect(),
            fixed: model.fixed.iter().map(|&(column, value)| bit(column, value)).collect(),
            primal: columns.clone().map(|column| bit(column, optimum.point[column as usize])).collect(),
            dual: Multipliers {
                rows: optimum
                    .duals
                    .iter()
                    .rev()
                    .map(|dual| (instance.row_name(dual.row), dual.multiplier.to_string()))
                    .collect(),
                bounds: columns.filter_map(reduced_cost).collect(),
            },
        }
    }

    /// Writes the JSON.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut out = BufWriter::new(out);
        serde_json::to_writer_pretty(&mut out, self)?;
        writeln!(out)?;
        out.flush()
    }

    /// Reads the JSON.
    pub fn parse(source: &Source) -> Result<Self> {
        #[derive(Deserialize)]
        struct Versioned {
            version: u32,
        }
        let malformed = |cause: serde_json::Error| {
            let line_start: usize =
                source.text().split_inclusive('\n').take(cause.line().saturating_sub(1)).map(str::len).sum();
            let at = line_start + cause.column().saturating_sub(1);
            let words = cause.to_string();
            let words = words.rsplit_once(" at line ").map_or(&*words, |(words, _)| words);
            source.error_in(at..at + 1, format!("not a certificate: {words}")).help("--certificate writes one")
        };
        let Versioned { version } = serde_json::from_str(source.text()).map_err(malformed)?;
        if version != VERSION {
            let message = format!("{} has version {version}, and this circ2lp reads version {VERSION}", source.name());
            return Err(Diagnostic::error(message).help("use a newer circ2lp").into());
        }
        Ok(serde_json::from_str(source.text()).map_err(malformed)?)
    }

    /// Checks the certificate against the instance's rows. If the instance has an objective or
    /// fixed columns of its own, the certificate must be for the same.
    pub fn verify(&self, instance: &Instance<'_>, context: &Context) -> Result<Answer> {
        context.check()?;
        Ok(match self.check(instance) {
            Ok(solution) => {
                Answer { solution: Some(solution), proof: Some(ProofKind::Duality), ..Answer::bare(Status::Optimal) }
            }
            Err(cause) => Answer::unverified(cause),
        })
    }

    fn check(&self, asked: &Instance<'_>) -> Verified<(Point, Rational)> {
        let columns = asked.model.system.column_table();
        let goal = if self.sense == Direction::Maximize { Goal::Maximize } else { Goal::Minimize };
        let objective = Objective::new(goal, resolve(&self.weights, &columns)?);
        let fixed = self.fixed_columns(&columns)?;
        let instance = Instance { model: Model { objective: &objective, fixed: &fixed, ..asked.model }, ..*asked };
        if !asked.model.objective.terms().is_empty() || !asked.model.fixed.is_empty() {
            same_question(&instance.model, &asked.model)?;
        }

        let mut primal = vec![Rational::ZERO; asked.model.system.column_count()];
        for (column, value) in resolve(&self.primal, &columns)? {
            primal[column as usize] = value;
        }
        let point = Point::of(primal);
        if let Some(violation) = violation(&instance.model, &point) {
            return Err(format!("at its primal point, {violation}"));
        }
        let value = instance.objective_at(&point);
        if number(&self.objective)? != value {
            return Err(format!("it states the objective {}, but its primal point gives {value}", self.objective));
        }
        let bound = goal.gain(self.dual_bound(&instance, &columns)?);
        if bound != value {
            return Err(format!("its dual solution bounds the objective at {bound}, not at {value}"));
        }
        Ok((point, value))
    }

    fn fixed_columns(&self, columns: &NameTable) -> Verified<Vec<(Column, bool)>> {
        let mut fixed = resolve(&self.fixed, columns)?;
        fixed.sort();
        let bit = |(column, value): (Column, Rational)| match value.is_zero() || value.is_one() {
            true => Ok((column, value.is_one())),
            false => Err(format!("it fixes a column at {value}")),
        };
        fixed.into_iter().map(bit).collect()
    }

    /// The bound on the maximisation that the multipliers prove.
    fn dual_bound(&self, instance: &Instance<'_>, columns: &NameTable) -> Verified<Rational> {
        let system = instance.model.system;
        let mut rest = vec![Rational::ZERO; system.column_count()];
        for (column, gain) in instance.model.objective.gains() {
            rest[column as usize] = gain;
        }
        let mut bound = Rational::ZERO;
        let mut unused = self.dual.rows.clone();
        for row in instance.matrix().rows() {
            let name = system.row_name(row.tag);
            // An earlier version may have written the name without its guard.
            let entry = unused.swap_remove(&name).or_else(|| unused.swap_remove(name.strip_prefix('~')?));
            let Some(multiplier) = entry.as_deref().map(number).transpose()? else { continue };
            if row.sense != Sense::Equal && !row.sense.holds(&Rational::ZERO, &multiplier) {
                return Err(format!("the multiplier of `{name}` has the wrong sign"));
            }
            for term in row.terms {
                rest[term.column as usize] -= &multiplier * Rational::from(term.coefficient);
            }
            bound += multiplier * Rational::from(row.rhs);
        }
        if let Some((name, _)) = unused.first() {
            return Err(format!("the LP has no row `{name}`"));
        }
        let fixed: Vec<Option<bool>> = instance.model.columns().map(|(_, fixed)| fixed).collect();
        for (column, multiplier) in resolve(&self.dual.bounds, columns)? {
            rest[column as usize] -= &multiplier;
            if fixed[column as usize].unwrap_or(multiplier > Rational::ZERO) {
                bound += multiplier;
            }
        }
        match rest.iter().position(|rest| !rest.is_zero()) {
            Some(column) => Err(format!(
                "its multipliers do not add up to the weight of `{}`",
                system.column_name(column as Column)
            )),
            None => Ok(bound),
        }
    }
}

/// Weights are compared as floats, since a model file holds no more than that.
fn same_question(certified: &Model<'_>, asked: &Model<'_>) -> Verified<()> {
    let weights = |model: &Model<'_>| -> Vec<(Column, f64)> {
        let floats = model.objective.gains().map(|(column, gain)| (column, circ2lp_lp::to_float(&gain)));
        floats.filter(|&(_, gain)| gain != 0.0).collect()
    };
    if weights(certified) == weights(asked) && certified.fixed == asked.fixed {
        return Ok(());
    }
    Err("it is for another objective or input than the one given".into())
}

fn resolve(numbers: &Numbers, names: &NameTable) -> Verified<Vec<(Column, Rational)>> {
    let position = |name: &str| {
        names
            .find(&current_name(name))
            .map(|column| column as Column)
            .ok_or_else(|| format!("the LP has no column `{name}`"))
    };
    numbers.iter().map(|(name, value)| Ok((position(name)?, number(value)?))).collect()
}

fn number(text: &str) -> Verified<Rational> {
    parse_rational(text).ok_or_else(|| format!("`{text}` is not a number"))
}
