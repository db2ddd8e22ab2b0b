//! Where each variable lies: the program's own first, then temporary bits, then the step counter.

use std::collections::BTreeMap;
use std::ops::Range;

use super::Address;
use crate::code::{Code, Storage, Variable};

#[derive(Clone, Debug)]
pub struct Memory {
    /// Each has a name of its own here: `i.2` is the second `i`, and `$` starts those that the compiler made.
    pub variables: Vec<Variable>,
    /// Which of them the program names.
    visible: Vec<usize>,
    /// The first address of each variable, and then of the temporary bits.
    starts: Vec<Address>,
    temporaries: usize,
    counter: usize,
}

impl Memory {
    pub fn of(code: &Code) -> Self {
        let mut memory = Self {
            variables: code.variables.clone(),
            visible: Vec::new(),
            starts: vec![0],
            temporaries: 0,
            counter: 0,
        };
        let mut uses = BTreeMap::new();
        for (index, variable) in memory.variables.iter_mut().enumerate() {
            memory.starts.push(memory.starts[index] + variable.cells().len() * variable.width());
            let count = *uses.entry(variable.name.clone()).and_modify(|count| *count += 1).or_insert(1);
            if variable.name.is_empty() {
                variable.name = format!("$v{count}");
            } else {
                memory.visible.push(index);
                if count > 1 {
                    variable.name = format!("{}.{count}", variable.name);
                }
            }
        }
        memory
    }

    pub fn size(&self) -> usize {
        self.first_temporary() + self.temporaries + self.counter
    }

    pub fn first_temporary(&self) -> Address {
        self.starts[self.variables.len()]
    }

    /// Makes room for temporary bits below `end`.
    pub fn reach(&mut self, end: Address) {
        self.temporaries = self.temporaries.max(end.saturating_sub(self.first_temporary()));
    }

    pub fn add_counter(&mut self, width: usize) -> Range<Address> {
        self.counter = width;
        self.size() - width..self.size()
    }

    /// All the bits of a variable.
    pub fn bits_of(&self, variable: usize) -> Range<Address> {
        self.starts[variable]..self.starts[variable + 1]
    }

    /// The bits of a variable's element, counted in row-major order.
    pub fn element(&self, variable: usize, offset: usize) -> Range<Address> {
        let width = self.variables[variable].width();
        self.starts[variable] + offset * width..self.starts[variable] + (offset + 1) * width
    }

    /// Each scalar and element that the program names: its variable, its cell and its bits.
    pub fn visible_cells(&self) -> impl Iterator<Item = (&Variable, usize, Range<Address>)> {
        self.visible.iter().flat_map(move |&index| {
            let variable = &self.variables[index];
            variable.cells().map(move |cell| (variable, cell, self.element(index, cell - variable.first_cell)))
        })
    }

    /// The name of what holds an address and, if that is an integer, its bits.
    pub fn holder(&self, address: Address) -> (String, Option<Range<Address>>) {
        if let Some(temporary) = address.checked_sub(self.first_temporary()) {
            let counter = self.size() - self.counter..self.size();
            return if counter.contains(&address) {
                ("$steps".to_owned(), Some(counter))
            } else {
                (format!("$t{temporary}"), None)
            };
        }
        let index = self.starts.partition_point(|&start| start <= address) - 1;
        let variable = &self.variables[index];
        let offset = (address - self.starts[index]) / variable.width();
        (
            variable.cell_name(variable.first_cell + offset),
            (variable.storage != Storage::Bit).then(|| self.element(index, offset)),
        )
    }

    /// As in `k[0]`.
    pub fn bit_name(&self, address: Address) -> String {
        match self.holder(address) {
            (name, Some(bits)) => format!("{name}[{}]", address - bits.start),
            (name, None) => name,
        }
    }
}
