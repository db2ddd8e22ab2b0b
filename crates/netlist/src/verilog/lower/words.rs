//! Keeping arithmetic and tables known as words, as far as their gates reach the model.

use circ2lp_circuit::Lit;
use circ2lp_design::{Annotations, Arithmetic, Column, Operator, Table};

/// `image` gives the model's signal, or none where no gate was needed.
pub fn keep(sums: Vec<Arithmetic>, tables: Vec<Table>, image: impl Fn(Lit) -> Option<Lit>, kept: &mut Annotations) {
    kept.arithmetic.extend(sums.into_iter().filter_map(|one| arithmetic(one, &image)));
    kept.tables.extend(tables.into_iter().filter_map(|one| table(one, &image)));
}

fn arithmetic(mut operation: Arithmetic, image: impl Fn(Lit) -> Option<Lit>) -> Option<Arithmetic> {
    for bit in &mut operation.result {
        *bit = bit.and_then(&image);
    }
    let highest = operation.result.iter().rposition(|bit| bit.is_some_and(|bit| bit.as_constant().is_none()))?;
    // The low bits of these need only the low bits of their operands.
    let is_modular = matches!(operation.operator, Operator::Add | Operator::Subtract | Operator::Multiply);
    let width = highest + operation.result[highest..].iter().take_while(|bit| bit.is_some()).count();
    operation.result.truncate(width);
    for operand in &mut operation.operands {
        if is_modular {
            operand.truncate(width);
        }
        *operand = operand.iter().map(|&bit| image(bit)).collect::<Option<_>>()?;
    }
    Some(operation)
}

fn table(table: Table, image: impl Fn(Lit) -> Option<Lit>) -> Option<Table> {
    let column = |column: Column| Some(Column { value: image(column.value)?, ..column });
    let columns = table.columns.into_iter().filter_map(column).filter(|column| column.value.as_constant().is_none());
    let table =
        Table { index: table.index.iter().map(|&bit| image(bit)).collect::<Option<_>>()?, columns: columns.collect() };
    (!table.columns.is_empty()).then_some(table)
}
