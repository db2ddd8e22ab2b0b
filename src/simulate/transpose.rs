//! Between a number for each case, as callers hold them, and a column of bits for each net, as the simulator does.

use rayon::prelude::*;

const WORD: usize = u64::BITS as usize;

/// So many squares of 64 by 64 bits are turned side by side, which fills a vector register and a cache line.
const LANES: usize = 8;

/// The words of each column that one job takes.
const SHARE: usize = 64 * LANES;

/// Up to so many bits are moved faster one by one.
const FEW_BITS: usize = 2;

type Squares = [[u64; LANES]; WORD];

/// One 64-bit part of a bus's numbers.
pub struct Limb {
    /// Its place in each number, from the lowest.
    pub index: usize,
    /// How many limbs each number has.
    pub stride: usize,
}

/// Fills each column with the bit of that power, below 64, of each number's limb.
pub fn pack(numbers: &[u64], limb: &Limb, columns: Vec<(usize, &mut [u64])>) {
    let parts = numbers.par_chunks(SHARE * WORD * limb.stride);
    let mut shares: Vec<Vec<(usize, &mut [u64])>> = (0..parts.len()).map(|_| Vec::new()).collect();
    for (power, column) in columns {
        for (share, piece) in shares.iter_mut().zip(column.chunks_mut(SHARE)) {
            share.push((power, piece));
        }
    }
    parts.zip(shares).for_each(|(numbers, mut pieces)| {
        if pieces.len() <= FEW_BITS {
            return pack_bit_by_bit(numbers, limb, pieces);
        }
        let mut squares = [[0; LANES]; WORD];
        for (block, numbers) in numbers.chunks(LANES * WORD * limb.stride).enumerate() {
            for (lane, numbers) in numbers.chunks(WORD * limb.stride).enumerate() {
                for (row, number) in squares.iter_mut().zip(numbers.chunks_exact(limb.stride)) {
                    row[lane] = number[limb.index];
                }
            }
            transpose(&mut squares);
            for (power, piece) in &mut pieces {
                copy_lanes(&squares[*power], &mut piece[block * LANES..]);
            }
        }
    });
}

fn pack_bit_by_bit(numbers: &[u64], limb: &Limb, pieces: Vec<(usize, &mut [u64])>) {
    for (power, piece) in pieces {
        for (word, numbers) in piece.iter_mut().zip(numbers.chunks(WORD * limb.stride)) {
            let bits = numbers.chunks_exact(limb.stride).map(|number| number[limb.index] >> power & 1);
            *word = bits.enumerate().fold(0, |word, (case, bit)| word | bit << case);
        }
    }
}

/// The reverse of [`pack`]. A power without a column gets 0.
pub fn unpack(columns: &[(usize, &[u64])], limb: &Limb, numbers: &mut [u64]) {
    numbers.par_chunks_mut(SHARE * WORD * limb.stride).enumerate().for_each(|(share, numbers)| {
        if columns.len() <= FEW_BITS {
            return unpack_bit_by_bit(columns, share * SHARE * WORD, limb, numbers);
        }
        for (block, numbers) in numbers.chunks_mut(LANES * WORD * limb.stride).enumerate() {
            let mut squares = [[0; LANES]; WORD];
            for &(power, column) in columns {
                copy_lanes(&column[share * SHARE + block * LANES..], &mut squares[power]);
            }
            transpose(&mut squares);
            for (lane, numbers) in numbers.chunks_mut(WORD * limb.stride).enumerate() {
                for (row, number) in squares.iter().zip(numbers.chunks_exact_mut(limb.stride)) {
                    number[limb.index] = row[lane];
                }
            }
        }
    });
}

fn unpack_bit_by_bit(columns: &[(usize, &[u64])], first_case: usize, limb: &Limb, numbers: &mut [u64]) {
    for (case, number) in (first_case..).zip(numbers.chunks_exact_mut(limb.stride)) {
        number[limb.index] =
            columns.iter().map(|&(power, column)| (column[case / WORD] >> (case % WORD) & 1) << power).sum();
    }
}

/// Copies as many of the lanes as both sides have.
#[inline]
fn copy_lanes(from: &[u64], to: &mut [u64]) {
    if let (Some(from), Some(to)) = (from.first_chunk::<LANES>(), to.first_chunk_mut()) {
        *to = *from;
    } else {
        let count = from.len().min(to.len());
        to[..count].copy_from_slice(&from[..count]);
    }
}

/// Swaps the two off-diagonal quarters of each square, then those of each quarter, down to single bits.
fn transpose(squares: &mut Squares) {
    swap_quarters::<32>(squares);
    swap_quarters::<16>(squares);
    swap_quarters::<8>(squares);
    swap_quarters::<4>(squares);
    swap_quarters::<2>(squares);
    swap_quarters::<1>(squares);
}

fn swap_quarters<const SIZE: usize>(squares: &mut Squares) {
    let low_halves = u64::MAX / ((1 << SIZE) + 1);
    for rows in squares.chunks_exact_mut(2 * SIZE) {
        let (upper, lower) = rows.split_at_mut(SIZE);
        for (upper, lower) in upper.iter_mut().zip(lower) {
            let swapped: [u64; LANES] = std::array::from_fn(|lane| (upper[lane] >> SIZE ^ lower[lane]) & low_halves);
            *upper = std::array::from_fn(|lane| upper[lane] ^ swapped[lane] << SIZE);
            *lower = std::array::from_fn(|lane| lower[lane] ^ swapped[lane]);
        }
    }
}
