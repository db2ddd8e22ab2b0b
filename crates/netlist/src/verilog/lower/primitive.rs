//! The gates of a user-defined primitive.

use circ2lp_circuit::Lit;

use super::Scope;
use crate::limits::MAX_LUT_INPUTS;
use crate::model::{Driver, Term, Unknown};
use crate::verilog::syntax::Row;
use crate::verilog::{Fault, Outcome};

impl Scope<'_> {
    pub(super) fn primitive_table(&mut self, rows: &[Row]) -> Outcome<()> {
        let (module, place) = (self.module, self.module.place);
        let inputs: Vec<Lit> = self.model.inputs.iter().map(|net| net.lit()).collect();
        let first_port = module.ports.first().and_then(|port| port.name).map(|name| module.text(name));
        let output = match self.model.outputs[..] {
            [net] if Some(self.model.name_of(net)) == first_port && inputs.len() + 1 == module.ports.len() => net,
            _ => return Err(Fault::new(place, "a primitive has one output, then its inputs, each of one bit")),
        };
        if inputs.len() > MAX_LUT_INPUTS {
            return Err(Fault::limit(place, format!("this primitive has more than {MAX_LUT_INPUTS} inputs")));
        }
        self.budget.spend((rows.len() + 2).saturating_mul(1 << inputs.len()), place)?;
        let table = tabulate(rows, inputs.len())?;
        let column = |test: fn(Option<bool>) -> bool| table.iter().map(|&value| test(value)).collect::<Vec<_>>();
        let mut value = self.model.truth_table(&column(|value| value == Some(true)), &inputs);
        // Where no row matches, the output is x.
        if table.contains(&None) {
            let is_given = self.model.truth_table(&column(|value| value.is_some()), &inputs);
            let unknown = self.model.unnamed_net(place);
            self.model.drive(unknown, Driver::Unknown(Unknown::X), place);
            value = self.model.mux(is_given, value, Term::from(unknown));
        }
        self.model.define(output, value, place);
        Ok(())
    }
}

/// The output for each input, the first input lowest.
fn tabulate(rows: &[Row], input_count: usize) -> Outcome<Vec<Option<bool>>> {
    let mut table = vec![None; 1 << input_count];
    for row in rows {
        let bits_where = |wanted: Option<bool>| -> usize {
            row.inputs.iter().enumerate().map(|(position, &symbol)| usize::from(symbol == wanted) << position).sum()
        };
        let (ones, free) = (bits_where(Some(true)), bits_where(None));
        for (_, entry) in table.iter_mut().enumerate().filter(|(input, _)| input & !free == ones) {
            if entry.replace(row.output).is_some_and(|earlier| earlier != row.output) {
                return Err(Fault::new(row.place, "an earlier row gives another output for the same inputs"));
            }
        }
    }
    Ok(table.into_iter().map(Option::flatten).collect())
}
