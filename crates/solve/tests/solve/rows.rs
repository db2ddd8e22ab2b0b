//! Seeded integer programs over a circuit's gates, with their optima by brute force.

use std::ops::ControlFlow;

use circ2lp_certify::LpView;
use circ2lp_circuit::{Builder, Circuit, Lit, Node};
use circ2lp_lp::{Column, Goal, Model, Objective, Rational, RowBuilder, RowTag, RowVisitor, Sense, System};
use circ2lp_question::{Question, Rule};
use circ2lp_testkit::{all_inputs, random_circuit, rng};
use rand::RngExt;

/// Node `n` is column `n - 1`.
pub struct Case {
    pub circuit: Circuit,
    pub required: Vec<Lit>,
    pub objective: Objective,
    pub integer: bool,
}

impl Case {
    pub fn random(seed: u64, unit: &Rational) -> Self {
        let (mut rng, circuit) = (rng(seed), random_circuit(seed, 6, 40, 2));
        let columns = circuit.node_count() as Column - 1;
        let terms = (0..8).map(|_| (rng.random_range(0..columns), Rational::from(rng.random_range(-9..10)) * unit));
        let objective = Objective::new([Goal::Maximize, Goal::Minimize][seed as usize % 2], terms.collect());
        Self { required: circuit.outputs().lits().to_vec(), circuit, objective, integer: true }
    }

    /// Asks for two factors of `product`, of `width` bits each.
    pub fn factors(width: usize, product: u128) -> Self {
        let mut builder = Builder::sharing(usize::MAX);
        let [a, b] = ["a", "b"].map(|bus| Vec::from_iter((0..width).map(|bit| builder.input(&format!("{bus}{bit}")))));
        let mut sum = vec![Lit::FALSE; 2 * width];
        for (shift, &row) in b.iter().enumerate() {
            let mut carry = Lit::FALSE;
            for (total, &bit) in sum[shift..].iter_mut().zip(&a) {
                let addend = builder.and(bit, row);
                let half = builder.xor(*total, addend);
                (*total, carry) = (builder.xor(half, carry), builder.mux(half, carry, addend));
            }
            sum[shift + width] = carry;
        }
        let required = sum.iter().enumerate().map(|(bit, &lit)| lit ^ (product >> bit & 1 == 0)).collect();
        Self { circuit: builder.finish().unwrap(), required, objective: Objective::default(), integer: true }
    }

    /// The product of two primes of 31 bits, which no solver here factors.
    pub fn hopeless() -> Self {
        Self::factors(31, 2_147_483_629 * 1_610_612_741)
    }

    pub fn question(&self) -> Question {
        let terms = self.objective.terms().iter();
        Question {
            circuit: self.circuit.clone().into(),
            conditions: vec![Rule::All(self.required.clone()).into()],
            goal: self.objective.goal,
            objective: terms.map(|(column, weight)| (Node::new(*column as usize + 1).lit(), weight.clone())).collect(),
        }
    }

    pub fn brute_force(&self) -> Option<Rational> {
        let runs = all_inputs(self.circuit.inputs().len()).map(|input| self.circuit.node_values(&input));
        let allowed = runs.filter(|values| self.required.iter().all(|lit| lit.value(values)));
        let values = allowed.map(|values| self.objective.value(|column| u8::from(values[column as usize + 1]).into()));
        values.max_by_key(|value| self.objective.goal.gain(value.clone()))
    }

    pub fn view(&self) -> LpView<'_> {
        let (objective, integer) = (&self.objective, self.integer);
        let model = Model { name: "case", system: self, objective, fixed: &[], integer, output: None };
        let point_at = Box::new(|input: &_| self.circuit.node_values(input)[1..].iter().collect());
        LpView { model, for_solvers: None, inputs: self.circuit.inputs().len(), point_at }
    }
}

impl System for Case {
    fn column_count(&self) -> usize {
        self.circuit.node_count() - 1
    }

    fn push_column_name(&self, column: Column, name: &mut String) {
        name.push_str(&format!("x{column}"));
    }

    fn push_row_name(&self, tag: RowTag, name: &mut String) {
        name.push_str(&format!("r{tag}"));
    }

    fn try_for_each_row(&self, visit: &mut RowVisitor<'_>) -> ControlFlow<()> {
        let mut clauses: Vec<Vec<Lit>> = self.required.iter().map(|&lit| vec![lit]).collect();
        for (node, gate) in self.circuit.gate_nodes() {
            let ([a, b], negated) = gate.as_and();
            let and = node.lit() ^ negated;
            clauses.extend([vec![!and, a], vec![!and, b], vec![and, !a, !b]]);
        }
        let mut row = RowBuilder::default();
        for (tag, clause) in (0..).zip(clauses) {
            row.start();
            for lit in clause {
                match lit.as_constant() {
                    Some(value) => row.add_constant(value.into()),
                    None => row.add_literal(1, lit.node().index() as Column - 1, lit.is_negated()),
                };
            }
            visit(row.finish(tag, Sense::AtLeast, 1))?;
        }
        ControlFlow::Continue(())
    }
}
