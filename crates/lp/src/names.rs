//! Many short names packed into one string, and finding one among them.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use crate::{Column, System};

/// A list of names.
#[derive(Clone, Debug)]
pub struct Names {
    text: String,
    /// One more than there are names.
    starts: Vec<usize>,
}

impl Default for Names {
    fn default() -> Self {
        Self::with_capacity(0, 0)
    }
}

impl Names {
    /// An empty list with room for so many names, of so many bytes in all.
    pub fn with_capacity(names: usize, bytes: usize) -> Self {
        let mut starts = Vec::with_capacity(names + 1);
        starts.push(0);
        Self { text: String::with_capacity(bytes), starts }
    }

    /// Appends the name that `spell` appends to its argument.
    #[inline]
    pub fn push_with(&mut self, spell: impl FnOnce(&mut String)) {
        spell(&mut self.text);
        self.starts.push(self.text.len());
    }

    /// One name.
    #[inline]
    pub fn get(&self, index: usize) -> &str {
        &self.text[self.starts[index]..self.starts[index + 1]]
    }

    /// One name with the bytes that follow it, and its length. `None` if `N` bytes are too few or too many.
    #[inline(always)]
    pub(crate) fn padded<const N: usize>(&self, index: usize) -> Option<(&[u8; N], usize)> {
        let &[start, end] = self.starts.get(index..)?.first_chunk()?;
        Some((self.text.as_bytes().get(start..)?.first_chunk()?, end - start)).filter(|&(_, length)| length <= N)
    }

    /// All the names.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> {
        self.starts.windows(2).map(|ends| &self.text[ends[0]..ends[1]])
    }
}

/// Distinct names, numbered in order of arrival.
#[derive(Clone, Debug, Default)]
pub struct NameIndex {
    names: Names,
    positions: HashTable<u32>,
    hasher: RandomState,
}

impl NameIndex {
    /// The names of a system's columns.
    pub fn of_columns(system: &dyn System) -> Self {
        let (mut index, mut name) = (Self::default(), String::new());
        for column in 0..system.column_count() as Column {
            name.clear();
            system.push_column_name(column, &mut name);
            let position = index.intern(&name);
            assert_eq!(position, column, "two columns are named {name}");
        }
        index
    }

    /// A name's position, if it is here.
    pub fn find(&self, name: &str) -> Option<u32> {
        self.positions.find(self.hasher.hash_one(name), |&position| self.names.get(position as usize) == name).copied()
    }

    /// A name's position, which is the next one if the name is new.
    pub fn intern(&mut self, name: &str) -> u32 {
        self.find(name).unwrap_or_else(|| {
            let position = self.positions.len() as u32;
            self.names.push_with(|text| text.push_str(name));
            let hash = |&position: &u32| self.hasher.hash_one(self.names.get(position as usize));
            self.positions.insert_unique(hash(&position), position, hash);
            position
        })
    }

    /// The names by position.
    pub fn names(&self) -> &Names {
        &self.names
    }
}
