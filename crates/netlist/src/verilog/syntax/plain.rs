//! Telling a netlist from behavioural code.
//!
//! A plain module has instances, `assign`, and flip-flops that are written with `if` and assignments alone. Its gates
//! are made as written, in an order that stored certificates rely on. All other modules share their equal gates.

use hashbrown::HashMap;

use super::{Action, Body, Composite, Events, Expression, Initial, Item, Meaning, Module, Name, Node};

impl Module {
    pub fn looks_plain(&self) -> bool {
        let body = &self.body;
        let is_plain_item = |item: &Item| match item {
            Item::Always(always) => match always.events {
                Events::Edges(_) => self.is_plain_body(&always.body),
                Events::Absent => self.only_assigns(&always.body),
                Events::Levels(_) | Events::Latch => false,
            },
            Item::Statement(_) | Item::Table(_) => false,
            Item::Assign(_) | Item::Gate(_) | Item::Instance(_) => true,
        };
        let is_plain_initial = |initial: &Initial| match initial {
            Initial::Block(body) => self.only_assigns(body) && self.is_plain_body(body),
            _ => true,
        };
        body.generates.is_empty()
            && self.packages.is_empty()
            && body.definitions.iter().all(|definition| matches!(definition.meaning, Meaning::Parameter { .. }))
            && self.composites.iter().all(|composite| matches!(composite, Composite::Array { is_packed: true, .. }))
            && body.initials.iter().all(is_plain_initial)
            && body.items.iter().all(is_plain_item)
    }

    fn only_assigns(&self, body: &Body) -> bool {
        self.statements_in(body).iter().all(|statement| match &statement.action {
            Action::Sequence(sequence) => sequence.block.is_none(),
            action => matches!(action, Action::Nothing | Action::Assign { .. }),
        })
    }

    /// The names that a target reads.
    fn names_in_indices(&self, target: Expression) -> impl Iterator<Item = Name> {
        // For each operand still to come, whether it lies within an index.
        let mut waiting = Vec::new();
        self.nodes_of(target).iter().rev().filter_map(move |Node { operation, .. }| {
            let is_in_index = waiting.pop().unwrap_or(false);
            let operands = 0..operation.operand_count();
            waiting.extend(operands.map(|position| is_in_index || position > 0 && operation.selects()));
            operation.name().filter(|_| is_in_index)
        })
    }

    /// Whether each blocking assignment could as well be a non-blocking one.
    fn is_plain_body(&self, body: &Body) -> bool {
        // Where the first and the last blocking assignment to each name end, among the nodes.
        let mut blocking: HashMap<Name, [u32; 2]> = HashMap::new();
        for statement in self.statements_in(body) {
            match &statement.action {
                &Action::Assign { assignment, is_blocking: true } => {
                    for name in self.names_in(assignment.target) {
                        blocking.entry(name).or_insert([assignment.value.end; 2])[1] = assignment.value.end;
                    }
                }
                Action::Sequence(sequence) if sequence.block.is_none() => {}
                Action::Nothing | Action::Assign { .. } | Action::If { .. } => {}
                _ => return false,
            }
        }
        for definition in &self.body.definitions {
            if blocking.is_empty() {
                break;
            }
            blocking.remove(&definition.name);
        }
        let spans = |expression| self.names_in(expression).filter_map(|name| blocking.get(&name));
        let reads_back = |read: Expression| spans(read).any(|&[first, _]| first <= read.start);
        let is_overtaken = |target: Expression| spans(target).any(|&[_, last]| last > target.start);
        blocking.is_empty()
            || self.statements_in(body).iter().all(|statement| match statement.action {
                Action::If { condition, .. } => !reads_back(condition),
                Action::Assign { assignment, is_blocking } => {
                    let indexes_back =
                        |name| blocking.get(&name).is_some_and(|&[first, _]| first <= assignment.target.start);
                    !reads_back(assignment.value)
                        && !self.names_in_indices(assignment.target).any(indexes_back)
                        && (is_blocking || !is_overtaken(assignment.target))
                }
                _ => true,
            })
    }
}
