//! Families of gates, each of which is a linear function of any other and of their common leaves.
//!
//! A function of 0/1 variables is a polynomial in them. Where two gates' polynomials have the same products up to a
//! factor, the products cancel and leave an equation. That finds half and full adders in any polarity, `a & b` beside
//! `a | b`, and the two halves of a swap.

use std::hash::BuildHasher;
use std::sync::LazyLock;

use circ2lp_circuit::Node;
use hashbrown::DefaultHashBuilder;

use crate::{Leaves, TernaryCut, Word};

/// The coefficient of the product of each subset of three variables.
#[derive(Clone, Copy, Debug)]
pub struct Polynomial(pub [i32; 8]);

impl Polynomial {
    /// The subsets of more than one variable.
    pub const PRODUCTS: [usize; 4] = [0b011, 0b101, 0b110, 0b111];

    /// The one that agrees with a truth table.
    pub fn of(table: u8) -> Self {
        let mut coefficients = std::array::from_fn(|point| i32::from(table.at(point)));
        for variable in [0b001, 0b010, 0b100] {
            for subset in (0..8).filter(|subset| subset & variable != 0) {
                coefficients[subset] -= coefficients[subset ^ variable];
            }
        }
        Self(coefficients)
    }

    /// What the products' coefficients share, signed as the first is. It is 1 or 2, up to sign.
    pub fn common_factor(&self) -> Option<i32> {
        let coefficients = Self::PRODUCTS.map(|subset| self.0[subset]);
        let sign = coefficients.iter().find(|&&coefficient| coefficient != 0)?.signum();
        Some(if coefficients.iter().all(|coefficient| coefficient % 2 == 0) { 2 * sign } else { sign })
    }
}

/// The coefficients of a function's products, divided by their common factor.
#[inline]
pub(crate) fn products(table: u8) -> [i8; 4] {
    static BY_TABLE: LazyLock<[[i8; 4]; 256]> = LazyLock::new(|| {
        std::array::from_fn(|table| {
            let polynomial = Polynomial::of(table as u8);
            let factor = polynomial.common_factor().unwrap_or(1);
            Polynomial::PRODUCTS.map(|subset| (polynomial.0[subset] / factor) as i8)
        })
    });
    BY_TABLE[usize::from(table)]
}

/// A gate over one of its cuts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Member<K> {
    /// The same throughout a family.
    pub leaves: Leaves<3>,
    products: [i8; 4],
    /// The caller's. It orders a family.
    pub key: K,
    /// The gate.
    pub node: Node,
}

impl<K> Member<K> {
    /// The cut must have two leaves at least.
    pub fn new(node: Node, cut: TernaryCut, key: K) -> Self {
        Self { leaves: cut.leaves[..cut.width()].iter().copied().collect(), products: products(cut.table), key, node }
    }
}

/// Gates, sorted into families.
pub struct Families<K>(Vec<Member<K>>);

impl<K: Ord> Families<K> {
    /// A gate may come once with each of its cuts.
    pub fn new(mut members: Vec<Member<K>>) -> Self {
        drop_loners(&mut members);
        members.sort_unstable();
        Self(members)
    }

    /// The families of two gates or more.
    pub fn iter(&self) -> impl Iterator<Item = &[Member<K>]> {
        self.0.chunk_by(|a, b| a.leaves == b.leaves && a.products == b.products).filter(|family| family.len() > 1)
    }
}

/// Drops most of those that have no relative, which is quicker than sorting them.
fn drop_loners<K>(members: &mut Vec<Member<K>>) {
    let mut counts = vec![0_u8; (8 * members.len()).next_power_of_two()];
    let hasher = DefaultHashBuilder::default();
    let mask = counts.len() - 1;
    let bucket = |Member { leaves, products, .. }: &Member<K>| {
        let products = u32::from_le_bytes(products.map(i8::cast_unsigned));
        hasher.hash_one((leaves.signature, leaves[0], leaves[1], products)) as usize & mask
    };
    for member in &*members {
        let count = &mut counts[bucket(member)];
        *count = count.saturating_add(1);
    }
    members.retain(|member| counts[bucket(member)] > 1);
}
