//! What procedural code has assigned so far, with a way back to try another branch.

use circ2lp_circuit::Lit;
use circ2lp_words::Gates;

use super::scratch::Scratch;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Layer {
    /// Blocking assignments, which later statements see.
    Now,
    /// Non-blocking ones, which take effect when the block ends.
    Later,
    Local,
}

/// One bit of a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key {
    pub layer: Layer,
    pub slot: u32,
}

/// Where `written` is 0, the `value` means nothing. In a plain module it is then the bit's old value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    pub value: Lit,
    pub written: Lit,
}

impl Entry {
    pub const UNWRITTEN: Self = Self { value: Lit::FALSE, written: Lit::FALSE };

    pub fn of(value: Lit) -> Self {
        Self { value, written: Lit::TRUE }
    }

    pub fn overwritten(self, new: Self, is_plain: bool, gates: &mut Scratch) -> Self {
        match (self.written, new.written) {
            (_, Lit::TRUE) => new,
            (_, Lit::FALSE) => self,
            (Lit::FALSE, _) if !is_plain => new,
            _ => Self {
                value: gates.mux(new.written, new.value, self.value),
                written: gates.or(new.written, self.written),
            },
        }
    }
}

/// In the order of the keys.
pub type Changes = Vec<(Key, Entry)>;

#[derive(Default)]
pub struct State {
    layers: [Vec<Entry>; 3],
    /// Each change, with the entry before it.
    log: Vec<(Key, Entry)>,
}

impl State {
    #[inline]
    pub fn get(&self, key: Key) -> Entry {
        self.layers[key.layer as usize].get(key.slot as usize).copied().unwrap_or(Entry::UNWRITTEN)
    }

    #[inline]
    fn entry(&mut self, key: Key) -> &mut Entry {
        let (layer, slot) = (&mut self.layers[key.layer as usize], key.slot as usize);
        if slot >= layer.len() {
            layer.resize(slot + 1, Entry::UNWRITTEN);
        }
        &mut layer[slot]
    }

    #[inline]
    pub fn set(&mut self, key: Key, entry: Entry) {
        let before = std::mem::replace(self.entry(key), entry);
        if before != entry {
            self.log.push((key, before));
        }
    }

    /// Gives an unwritten bit its old value, for good.
    pub fn prime(&mut self, key: Key, value: Lit) {
        self.entry(key).value = value;
    }

    pub fn mark(&self) -> usize {
        self.log.len()
    }

    pub fn changes_since(&self, mark: usize) -> Changes {
        let mut keys: Vec<Key> = self.log[mark..].iter().map(|&(key, _)| key).collect();
        keys.sort_unstable();
        keys.dedup();
        keys.into_iter().map(|key| (key, self.get(key))).collect()
    }

    pub fn undo(&mut self, mark: usize) {
        for (key, before) in self.log.drain(mark..).rev() {
            self.layers[key.layer as usize][key.slot as usize] = before;
        }
    }

    /// Undoes the changes from `mark` on, and gives what they came to.
    pub fn take_back(&mut self, mark: usize) -> Changes {
        let changes = self.changes_since(mark);
        self.undo(mark);
        changes
    }

    /// The entry at the end of a branch that started from this state.
    pub fn after(&self, changes: &Changes, key: Key) -> Entry {
        changes.binary_search_by_key(&key, |&(key, _)| key).map_or_else(|_| self.get(key), |found| changes[found].1)
    }

    /// Takes on the changes of some branches, of whose conditions exactly one holds.
    pub fn join(&mut self, branches: &[(Lit, Changes)], gates: &mut Scratch) {
        let mut all: Vec<(Key, usize, Entry)> = Vec::new();
        for (branch, (_, changes)) in branches.iter().enumerate() {
            all.extend(changes.iter().map(|&(key, entry)| (key, branch, entry)));
        }
        all.sort_unstable_by_key(|&(key, branch, _)| (key, branch));
        let (mut options, mut choices) = (Vec::new(), Vec::new());
        for group in all.chunk_by(|a, b| a.0 == b.0) {
            let key = group[0].0;
            options.clear();
            options.extend(group.iter().map(|&(_, branch, entry)| (branches[branch].0, entry)));
            if group.len() < branches.len() {
                let conditions: Vec<Lit> = options.iter().map(|&(when, _)| when).collect();
                options.push((!gates.any(&conditions), self.get(key)));
            }
            choices.extend(options.iter().map(|&(when, entry)| (entry.written, when)));
            let written = one_of(&mut choices, gates);
            choices.extend(
                options
                    .iter()
                    .filter(|(_, entry)| entry.written != Lit::FALSE)
                    .map(|&(when, entry)| (entry.value, when)),
            );
            self.set(key, Entry { value: one_of(&mut choices, gates), written });
        }
    }
}

/// Takes pairs of a value and a condition. At most one condition holds, and any value will do if none does.
fn one_of(choices: &mut Vec<(Lit, Lit)>, gates: &mut Scratch) -> Lit {
    choices.sort_by_key(|&(value, _)| value);
    let groups: Vec<&[(Lit, Lit)]> = choices.chunk_by(|a, b| a.0 == b.0).collect();
    let when =
        |group: &[(Lit, Lit)], gates: &mut Scratch| gates.any(&group.iter().map(|&(_, when)| when).collect::<Vec<_>>());
    let value = match groups[..] {
        [only] => only[0].0,
        [first, second] => {
            let (fewer, more) = if second.len() < first.len() { (second, first) } else { (first, second) };
            let condition = when(fewer, gates);
            gates.mux(condition, fewer[0].0, more[0].0)
        }
        _ => {
            let mut terms = Vec::new();
            for group in groups.into_iter().filter(|group| group[0].0 != Lit::FALSE) {
                let condition = when(group, gates);
                terms.push(gates.and(condition, group[0].0));
            }
            gates.any(&terms)
        }
    };
    choices.clear();
    value
}
