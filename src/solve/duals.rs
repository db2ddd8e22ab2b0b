//! The dual values of a relaxation.

use circ2lp_certify::{Answer, DualSolution, Instance, ProofKind, Status};
use circ2lp_source::{Context, Diagnostic};
use indexmap::IndexMap;
use serde::{Serialize, Serializer};

use crate::Number;

/// The dual values at an LP's optimum, in exact arithmetic. Those that are 0 are left out.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Duals {
    /// By the row's name in an LP file: what the objective gains for each unit of its right-hand side.
    #[serde(serialize_with = "as_map")]
    pub rows: Vec<(String, Number)>,
    /// By the column's name: its reduced cost, which is the same for the bound that holds it.
    #[serde(serialize_with = "as_map")]
    pub columns: Vec<(String, Number)>,
}

fn as_map<S: Serializer>(entries: &[(String, Number)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(entries.iter().map(|(name, value)| (name, value)).collect::<IndexMap<_, _>>())
}

impl Duals {
    /// Those of an optimal answer, which they then prove. If none are found that do, the context is told why.
    pub(super) fn of(answer: &mut Answer, instance: &Instance<'_>, context: &Context) -> Option<Self> {
        let (point, value) = answer.solution.as_ref().filter(|_| answer.status == Status::Optimal)?;
        let goal = instance.model.objective.goal;
        let why = match circ2lp_solve::dual_solution(instance, point, context) {
            Ok(Some(found)) if found.bound == goal.gain(value.clone()) => {
                answer.proof.get_or_insert(ProofKind::Duality);
                return Some(Self::named(found, instance));
            }
            Ok(_) => "floating point gives none that prove this optimum exactly",
            Err(_) => "time ran out",
        };
        context.remark(Diagnostic::warning(format!("there are no dual values: {why}")));
        None
    }

    fn named(found: DualSolution, instance: &Instance<'_>) -> Self {
        let system = instance.model.system;
        let value = |gain| Number(instance.model.objective.goal.gain(gain));
        let row_name = |position| system.row_name(instance.matrix().row(position).tag);
        let costs = (0..).zip(found.reduced_costs).filter(|(_, cost)| !cost.is_zero());
        Self {
            rows: found.multipliers.into_iter().map(|(position, gain)| (row_name(position), value(gain))).collect(),
            columns: costs.map(|(column, gain)| (system.column_name(column), value(gain))).collect(),
        }
    }
}
