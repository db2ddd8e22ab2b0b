//! Branches of which signals decide: `if` and `case`.

use circ2lp_circuit::Lit;
use circ2lp_words::Gates;

use super::Scope;
use super::case::Rows;
use super::process::Timing;
use super::run::{Agenda, Task};
use super::state::{Changes, Entry, Key, Layer};
use super::tables::Content;
use crate::cells::Bit;
use crate::files::Place;
use crate::verilog::Outcome;
use crate::verilog::syntax::StatementId;

pub struct Fork {
    /// Exactly one of their conditions holds.
    branches: Vec<(Lit, Option<StatementId>)>,
    /// How many have been started.
    started: usize,
    /// Those that reach their end, with their changes.
    ended: Vec<(Lit, Changes)>,
    /// When each of those does.
    paths: Vec<Lit>,
    /// The path and the state's mark before all branches, and the path at the start of the running one.
    outer_path: Lit,
    mark: usize,
    inner_path: Lit,
    is_escaped: bool,
    /// Whether the last branch is said never to be taken.
    pub is_full: bool,
    /// For a `case` that may be a table.
    pub rows: Option<Rows>,
    place: Place,
}

impl Fork {
    pub fn new(branches: Vec<(Lit, Option<StatementId>)>, place: Place) -> Self {
        Self {
            branches,
            started: 0,
            ended: Vec::new(),
            paths: Vec::new(),
            outer_path: Lit::TRUE,
            mark: 0,
            inner_path: Lit::TRUE,
            is_escaped: false,
            is_full: false,
            rows: None,
            place,
        }
    }
}

impl<'a> Scope<'a> {
    pub(super) fn fork(&mut self, fork: Fork, agenda: &mut Agenda<'a>) -> Outcome<()> {
        self.budget.spend(8, fork.place)?;
        self.start_branch(Box::new(Fork { outer_path: self.activation.path, mark: self.state.mark(), ..fork }), agenda);
        Ok(())
    }

    fn start_branch(&mut self, mut fork: Box<Fork>, agenda: &mut Agenda<'a>) {
        let (condition, statement) = fork.branches[fork.started];
        // Nothing in a plain module jumps or reports, so it needs no paths.
        if !self.module.is_plain {
            fork.inner_path = self.scratch.and(fork.outer_path, condition);
        }
        self.activation.path = fork.inner_path;
        fork.started += 1;
        agenda.tasks.push(Task::NextBranch(fork));
        agenda.tasks.extend(statement.map(Task::Run));
    }

    #[inline(never)]
    pub(super) fn end_branch(&mut self, mut fork: Box<Fork>, agenda: &mut Agenda<'a>) -> Outcome<()> {
        let (changes, path) = (self.state.take_back(fork.mark), self.activation.path);
        fork.is_escaped |= path != fork.inner_path;
        if path != Lit::FALSE {
            fork.ended.push((fork.branches[fork.started - 1].0, changes));
            fork.paths.push(path);
        } else if fork.started == fork.branches.len() {
            fork.is_full = false;
        }
        if fork.started < fork.branches.len() {
            self.start_branch(fork, agenda);
            return Ok(());
        }
        self.activation.path = if fork.is_escaped { self.scratch.any(&fork.paths) } else { fork.outer_path };
        if self.module.is_plain {
            return self.join_as_written(&fork);
        }
        if fork.is_full {
            self.fill_missing_branch(&mut fork);
        }
        let looked_up = self.look_up_constants(&fork)?;
        self.join(&fork.ended, fork.place)?;
        for (key, value) in looked_up {
            self.state.set(key, Entry::of(value));
        }
        Ok(())
    }

    pub(super) fn join(&mut self, branches: &[(Lit, Changes)], place: Place) -> Outcome<()> {
        self.budget.spend(branches.iter().map(|(_, changes)| 4 * changes.len()).sum(), place)?;
        self.state.join(branches, &mut self.scratch);
        Ok(())
    }

    /// One multiplexer for each bit, in the order of the nets.
    fn join_as_written(&mut self, fork: &Fork) -> Outcome<()> {
        let [(condition, then), (_, otherwise)] = &fork.ended[..] else { unreachable!("a plain module has only `if`") };
        let mut keys = changed_keys(&fork.ended);
        self.budget.spend(8 * keys.len(), fork.place)?;
        keys.sort_unstable_by_key(|key| self.nets[key.slot as usize]);
        for key in keys {
            let [then, otherwise] = [then, otherwise].map(|changes| self.state.after(changes, key));
            let value = self.scratch.mux(*condition, then.value, otherwise.value);
            let written = self.scratch.mux(*condition, then.written, otherwise.written);
            self.state.set(key, Entry { value, written });
        }
        Ok(())
    }

    /// Where a full case matches no label, what would become a latch is x. All else keeps its value, as in simulation.
    fn fill_missing_branch(&mut self, fork: &mut Fork) {
        let is_combinational = self.timing() == Some(Timing::Combinational);
        let mut filled = Changes::new();
        for key in changed_keys(&fork.ended).into_iter().filter(|key| is_combinational || key.layer == Layer::Local) {
            let unknown = Entry::of(self.scratch.signal(Bit::X, fork.place));
            filled.push((key, unknown.overwritten(self.state.get(key), false, &mut self.scratch)));
        }
        if let Some((_, last)) = fork.ended.last_mut() {
            *last = filled;
        }
    }

    /// Reads the bits that are constant in every branch from a table.
    fn look_up_constants(&mut self, fork: &Fork) -> Outcome<Vec<(Key, Lit)>> {
        let Some(rows) = fork.rows.as_ref().filter(|_| fork.ended.len() == fork.branches.len()) else {
            return Ok(Vec::new());
        };
        let mut keys = changed_keys(&fork.ended);
        let mut columns = Vec::new();
        keys.retain(|&key| {
            let entries = fork.ended.iter().map(|(_, changes)| self.state.after(changes, key));
            let values: Option<Vec<Lit>> =
                entries.map(|entry| (entry.written == Lit::TRUE).then_some(entry.value)).collect();
            self.budget.record(values.as_ref().map_or(1, Vec::len));
            let column = values.and_then(|values| self.scratch.constants(&values));
            column.map(|column| columns.push(column)).is_some()
        });
        if keys.is_empty() {
            return Ok(Vec::new());
        }
        self.budget.spend(rows.branches.len().saturating_mul(keys.len()), fork.place)?;
        let entry = |row: usize| columns.iter().map(move |column| column[rows.branches[row]]);
        let values = self.read_table(Content::new(&rows.address, keys.len(), entry), fork.place)?;
        Ok(keys.into_iter().zip(values).collect())
    }
}

fn changed_keys(branches: &[(Lit, Changes)]) -> Vec<Key> {
    let mut keys: Vec<Key> = branches.iter().flat_map(|(_, changes)| changes).map(|&(key, _)| key).collect();
    keys.sort_unstable();
    keys.dedup();
    keys
}
