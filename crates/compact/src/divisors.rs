//! Defining a function by other functions of the same leaves, its divisors.
//!
//! Divisors are not independent, so their cubes can cover more than those of the leaves do, and
//! a sum of them can be the function itself.

use circ2lp_aig::{Cube, Word, set_bits};
use circ2lp_circuit::Node;

use crate::Truth;
use crate::block::Definition;

/// As many as a [`Cube`] has variables.
pub const MAX_DIVISORS: usize = u32::BITS as usize;

/// The most terms in an equation, all of whose signs are tried.
const MAX_TERMS: u32 = 6;

pub type Divisor = (Node, Truth);

/// `target` as a constant plus or minus some divisors, if the search finds it so.
pub fn equation(target: Truth, divisors: &[Divisor]) -> Option<Definition> {
    // Modulo 2 the signs vanish and the sum is an XOR, which elimination finds quickly.
    let chosen = parity_of(target, divisors).filter(|chosen| chosen.count_ones() <= MAX_TERMS)?;
    let signed = |signs: u32| {
        set_bits(chosen).enumerate().map(move |(term, place)| (1 - 2 * (signs >> term & 1) as i32, &divisors[place]))
    };
    (0..1 << chosen.count_ones()).find_map(|signs| {
        let rest = |point: usize| {
            i32::from(target.at(point))
                - signed(signs).map(|(sign, divisor)| sign * i32::from(divisor.1.at(point))).sum::<i32>()
        };
        let constant = rest(0);
        // An odd stride visits every point, and meets a mismatch sooner than counting does.
        let points = 1 << Truth::VARIABLES;
        (1..points).all(|step| rest(step * 167 % points) == constant).then(|| Definition::Equation {
            factor: 1,
            constant,
            terms: signed(signs).map(|(sign, divisor)| (sign, divisor.0)).collect(),
        })
    })
}

/// The places of divisors whose XOR is `target` or its negation.
fn parity_of(target: Truth, divisors: &[Divisor]) -> Option<u32> {
    let mut basis = vec![(0, Truth::TRUE, 0)];
    let reduce = |basis: &[(usize, Truth, u32)], start: (Truth, u32)| {
        basis.iter().fold(
            start,
            |(rest, places), &(pivot, truth, parts)| {
                if rest.at(pivot) { (rest ^ truth, places ^ parts) } else { (rest, places) }
            },
        )
    };
    for (place, divisor) in divisors.iter().enumerate() {
        let (rest, places) = reduce(&basis, (divisor.1, 1 << place));
        basis.extend(rest.first().map(|pivot| (pivot, rest, places)));
    }
    let (rest, places) = reduce(&basis, (target, 0));
    (rest == Truth::FALSE).then_some(places)
}

/// Cubes of divisors for `target` and for its negation, if a greedy search needs at most `rows`.
pub fn cubes(target: Truth, divisors: &[Divisor], rows: usize) -> Option<Definition> {
    let zeros = cover(!target, divisors, rows.checked_sub(1)?)?;
    let ones = cover(target, divisors, rows - zeros.len())?;
    let used = zeros.iter().chain(&ones).fold(0, |used, cube| used | cube.variables());
    let packed = |cube: Cube| {
        let place = |variable: usize| (used & ((1 << variable) - 1)).count_ones() as usize;
        set_bits(cube.variables()).fold(Cube::default(), |new, old| new.with(place(old), cube.ones >> old & 1 == 1))
    };
    Some(Definition::Cubes {
        operands: set_bits(used).map(|place| divisors[place].0).collect(),
        cubes: [zeros, ones].map(|cubes| cubes.into_iter().map(packed).collect()).into(),
    })
}

fn cover(target: Truth, divisors: &[Divisor], limit: usize) -> Option<Vec<Cube>> {
    let mut cubes = Vec::new();
    let mut open = target;
    while let Some(seed) = open.first() {
        if cubes.len() == limit {
            return None;
        }
        let cube = cube_through(seed, target, open, divisors)?;
        open = open & !points(cube, divisors);
        cubes.push(cube);
    }
    for place in (0..cubes.len()).rev() {
        let others = cubes.iter().enumerate().filter(|other| other.0 != place);
        if others.fold(Truth::FALSE, |union, (_, &cube)| union | points(cube, divisors)) == target {
            cubes.remove(place);
        }
    }
    Some(cubes)
}

/// A prime cube within `target` that holds the point `seed` and many other `open` ones.
fn cube_through(seed: usize, target: Truth, mut open: Truth, divisors: &[Divisor]) -> Option<Cube> {
    let literal = |place: usize| divisors[place].1 ^ !divisors[place].1.at(seed);
    let mut cube = Cube::default();
    let mut outside = !target;
    while outside != Truth::FALSE {
        let (wanted, unwanted) = (open.count(), outside.count());
        // The most unwanted points shed for each wanted one lost.
        let merits = (0..divisors.len()).filter_map(|place| {
            let shed = unwanted - (outside & literal(place)).count();
            (shed > 0).then(|| {
                let lost = wanted - (open & literal(place)).count();
                ((shed << 16) / (1 + 8 * lost), place)
            })
        });
        let (_, place) = merits.max()?;
        cube = cube.with(place, divisors[place].1.at(seed));
        (open, outside) = (open & literal(place), outside & literal(place));
    }
    for place in set_bits(cube.variables()) {
        let wider = Cube { zeros: cube.zeros & !(1 << place), ones: cube.ones & !(1 << place) };
        if points(wider, divisors) & !target == Truth::FALSE {
            cube = wider;
        }
    }
    Some(cube)
}

fn points(cube: Cube, divisors: &[Divisor]) -> Truth {
    set_bits(cube.variables())
        .fold(Truth::TRUE, |all, place| all & (divisors[place].1 ^ (cube.zeros >> place & 1 == 1)))
}
