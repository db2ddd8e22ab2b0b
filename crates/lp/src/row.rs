//! One linear constraint with integer coefficients.

/// A variable's position, from 0.
pub type Column = u32;

/// Whatever a [`crate::System`] needs in order to name a row later.
pub type RowTag = u64;

/// A coefficient times a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term {
    /// The variable.
    pub column: Column,
    /// Never 0.
    pub coefficient: i32,
}

/// How a row's left side compares with its right.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sense {
    /// `<=`
    AtMost,
    /// `>=`
    AtLeast,
    /// `=`
    Equal,
}

impl Sense {
    /// `<=`, `>=` or `=`.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::AtMost => "<=",
            Self::AtLeast => ">=",
            Self::Equal => "=",
        }
    }

    /// Whether `left` and `right` compare in this way.
    pub fn holds<T: PartialOrd>(self, left: &T, right: &T) -> bool {
        match self {
            Self::AtMost => left <= right,
            Self::AtLeast => left >= right,
            Self::Equal => left == right,
        }
    }

    /// The factors that turn the row into its one or two `<=` inequalities.
    #[inline]
    pub fn signs(self) -> &'static [i64] {
        match self {
            Self::AtMost => &[1],
            Self::AtLeast => &[-1],
            Self::Equal => &[1, -1],
        }
    }
}

/// A constraint. No column appears twice in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Row<'a> {
    /// Identifies the row to its system.
    pub tag: RowTag,
    /// The left side.
    pub terms: &'a [Term],
    /// The comparison.
    pub sense: Sense,
    /// The right side.
    pub rhs: i64,
}

impl Row<'_> {
    /// Whether a 0/1 point satisfies the row.
    pub fn holds_at(&self, value: impl Fn(Column) -> bool) -> bool {
        let ones = self.terms.iter().filter(|term| value(term.column));
        self.sense.holds(&ones.map(|term| i64::from(term.coefficient)).sum(), &self.rhs)
    }
}

/// Collects a left side: moves constants to the right and merges repeated columns.
#[derive(Clone, Debug, Default)]
pub struct RowBuilder {
    terms: Vec<Term>,
    constant: i64,
}

impl RowBuilder {
    /// Starts a new row in the same storage.
    #[inline]
    pub fn start(&mut self) -> &mut Self {
        self.terms.clear();
        self.constant = 0;
        self
    }

    /// Adds `coefficient * column`.
    #[inline]
    pub fn add(&mut self, coefficient: i32, column: Column) -> &mut Self {
        self.terms.push(Term { column, coefficient });
        self
    }

    /// Adds `coefficient * column`, or `coefficient * (1 - column)` if `negated`.
    #[inline]
    pub fn add_literal(&mut self, coefficient: i32, column: Column, negated: bool) -> &mut Self {
        self.constant += i64::from(coefficient) * i64::from(negated);
        self.add(if negated { -coefficient } else { coefficient }, column)
    }

    /// Adds a constant.
    #[inline]
    pub fn add_constant(&mut self, constant: i64) -> &mut Self {
        self.constant += constant;
        self
    }

    /// The finished row. Its terms keep their order unless a column repeats.
    #[inline]
    pub fn finish(&mut self, tag: RowTag, sense: Sense, rhs: i64) -> Row<'_> {
        if self.needs_merging() {
            self.merge();
        }
        Row { tag, terms: &self.terms, sense, rhs: rhs - self.constant }
    }

    #[inline]
    fn needs_merging(&self) -> bool {
        const SHORT: usize = 8;
        let terms = &self.terms;
        if terms.len() > SHORT {
            let mut columns: Vec<Column> = terms.iter().map(|term| term.column).collect();
            columns.sort_unstable();
            columns.dedup();
            return columns.len() < terms.len() || terms.iter().any(|term| term.coefficient == 0);
        }
        terms.iter().enumerate().any(|(index, term)| {
            term.coefficient == 0 || terms[..index].iter().any(|earlier| earlier.column == term.column)
        })
    }

    #[cold]
    fn merge(&mut self) {
        self.terms.sort_unstable();
        self.terms.dedup_by(|next, kept| {
            let same = next.column == kept.column;
            if same {
                kept.coefficient += next.coefficient;
            }
            same
        });
        self.terms.retain(|term| term.coefficient != 0);
    }
}
