//! The values that a program's integer can take.

pub type Interval = circ2lp_words::Interval<i128>;
