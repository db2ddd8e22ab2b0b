//! Ciphers' tables, against the least numbers of rows that are published.

use circ2lp_hull::{Effort, Form, Hulls, PointSet};
use circ2lp_source::Context;

use crate::{assert_describes, described};

const PRESENT: [u32; 16] = [12, 5, 6, 11, 9, 0, 10, 13, 3, 14, 15, 8, 4, 7, 1, 2];
const GIFT: [u32; 16] = [1, 10, 4, 12, 6, 15, 3, 9, 2, 13, 11, 7, 5, 0, 8, 14];
const SKINNY: [u32; 16] = [12, 6, 9, 0, 1, 10, 2, 11, 3, 8, 5, 13, 4, 14, 7, 15];
const MIDORI: [u32; 16] = [12, 10, 13, 3, 14, 11, 15, 7, 8, 9, 1, 5, 0, 2, 4, 6];
const ASCON: [u32; 32] = [
    4, 11, 31, 20, 26, 21, 9, 2, 27, 5, 8, 18, 29, 3, 6, 28, 30, 19, 7, 14, 0, 13, 17, 24, 16, 12, 1, 25, 22, 10, 15,
    23,
];

/// The pairs of an input difference and an output difference that can occur.
fn differences(sbox: &[u32]) -> PointSet {
    let width = sbox.len().ilog2();
    PointSet::from_fn(2 * width as usize, |point| {
        (0..sbox.len()).any(|x| sbox[x] ^ sbox[x ^ (point as usize % sbox.len())] == point >> width)
    })
}

#[test]
fn difference_tables_take_the_fewest_rows() {
    for (sbox, fewest) in [(&PRESENT[..], 16), (&GIFT, 16), (&SKINNY, 14), (&MIDORI, 16), (&ASCON, 27)] {
        assert_eq!(described(&differences(sbox), Effort::Full).rows.len(), fewest, "{sbox:?}");
    }
}

#[test]
fn a_brief_search_beats_the_best_cover_by_facets() {
    assert!(described(&differences(&PRESENT), Effort::Brief).rows.len() < 21);
}

#[test]
fn a_table_gets_the_same_rows_however_its_columns_are_ordered_and_negated() {
    let table = differences(&PRESENT);
    let disguised = PointSet::from_fn(8, |point| table.contains(u32::from((point as u8).rotate_left(3) ^ 0x35)));
    let mut hulls = Hulls::default();
    let [first, second] = [&table, &disguised].map(|set| {
        let description = hulls.describe(set, Effort::Brief, &Context::default()).unwrap();
        assert_describes(&description, set);
        let sizes = description.rows.iter().map(|row| row.terms().map(|(_, value)| value.abs()).sum());
        sizes.collect::<Vec<i32>>()
    });
    assert_eq!(first, second);
}

#[test]
fn sixteen_columns_get_clauses() {
    let cubes: Vec<u32> = (0..256u32).map(|x| x.pow(3) % 257 % 256).collect();
    let description =
        described(&PointSet::from_fn(16, |point| cubes[point as usize % 256] == point >> 8), Effort::Brief);
    assert_eq!(description.form, Form::Clauses);
    // A clause for each input and output bit would make 2,048.
    assert!(description.rows.len() < 800, "{}", description.rows.len());
}
