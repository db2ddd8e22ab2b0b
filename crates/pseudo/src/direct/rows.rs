//! The stream of rows, in order of time, and the names in it.

use std::fmt::Write;
use std::ops::{ControlFlow, Range};

use circ2lp_lp::{Column, Row, RowTag, RowVisitor, Size, System, Term, push_escaped};

use super::Direct;
use super::layout::Meaning;

impl Direct {
    /// Streams some of the template's rows as they are at a time from 1.
    fn visit_at(&self, rows: &Range<usize>, time: u64, visit: &mut RowVisitor<'_>) -> ControlFlow<()> {
        let (ports, shift) = (self.layout.ports as Column, (time - 1) as Column * self.layout.frame() as Column);
        let shifted = |&term: &Term| Term { column: term.column + if term.column < ports { 0 } else { shift }, ..term };
        let mut terms = Vec::new();
        rows.clone().try_for_each(|index| {
            let row = self.template.rows.row(index);
            terms.clear();
            terms.extend(row.terms.iter().map(shifted));
            visit(Row { tag: time * self.template.rows.row_count() as u64 + index as u64, terms: &terms, ..row })
        })
    }
}

impl System for Direct {
    fn column_count(&self) -> usize {
        self.layout.columns_through(self.steps)
    }

    /// A program's names have no `@`, so the inputs and outputs stay clear of the rest.
    fn push_column_name(&self, column: Column, name: &mut String) {
        let text = match self.layout.meaning(column as usize) {
            Meaning::Port(port) => port
                .checked_sub(self.input_names.len())
                .map_or_else(|| &self.input_names[port], |output| &self.outputs[output].0)
                .clone(),
            Meaning::Step { line, time } => format!("S[{}]@{time}", line + 1),
            Meaning::Helper { kind, position, time } => format!("{}[{position}]@{time}", kind.letter()),
            Meaning::Bit { address, time } => match self.machine.memory.holder(address) {
                (integer, Some(bits)) => format!("I[{integer}][{}]@{time}", address - bits.start),
                (bit, None) => format!("B[{bit}]@{time}"),
            },
        };
        push_escaped(&text, column.into(), name);
    }

    fn push_row_name(&self, tag: RowTag, name: &mut String) {
        let count = self.template.rows.row_count() as u64;
        let (case, line, position) = self.template.origin((tag % count) as usize);
        let time = if case == "C" { 0 } else { tag / count };
        let _infallible = match line {
            Some(line) => write!(name, "{case}({})_{position}@{time}", line + 1),
            None => write!(name, "{case}_{position}@{time}"),
        };
    }

    fn try_for_each_row(&self, visit: &mut RowVisitor<'_>) -> ControlFlow<()> {
        assert!(Column::try_from(self.column_count()).is_ok(), "this LP was built only to be counted");
        self.visit_at(&self.sections.start, 1, visit)?;
        for time in 1..self.steps {
            self.visit_at(&self.sections.step, time, visit)?;
            self.visit_at(&self.sections.flow, time, visit)?;
        }
        self.visit_at(&self.sections.step, self.steps, visit)?;
        self.visit_at(&self.sections.end, self.steps, visit)
    }

    fn size(&self) -> Size {
        let sections = &self.sections;
        let mut size = Size { columns: self.column_count() as u64, ..Size::default() };
        for (rows, times) in
            [(&sections.start, 1), (&sections.step, self.steps), (&sections.flow, self.steps - 1), (&sections.end, 1)]
        {
            let once = self.template.size(rows.clone());
            size.inequalities += times * once.inequalities;
            size.equations += times * once.equations;
            size.nonzeros += times * once.nonzeros;
        }
        size
    }
}
