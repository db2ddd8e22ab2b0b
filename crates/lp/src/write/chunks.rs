//! Bytes on their way to a file, in whole chunks.

use std::io::{self, Write};

/// Linux takes aligned writes of this size almost twice as fast as ragged ones, and a chunk still
/// fits the second-level cache.
const CHUNK: usize = 1 << 18;

/// How much can be written in place at once.
pub const ROOM: usize = 1 << 10;

pub struct Chunks<'a> {
    bytes: Vec<u8>,
    /// Always below `CHUNK`.
    length: usize,
    out: &'a mut dyn Write,
}

impl<'a> Chunks<'a> {
    pub fn new(out: &'a mut dyn Write) -> Self {
        Self { bytes: vec![0; CHUNK + ROOM], length: 0, out }
    }

    pub fn push(&mut self, mut bytes: &[u8]) -> io::Result<()> {
        while !bytes.is_empty() {
            let (now, later) = bytes.split_at(bytes.len().min(CHUNK - self.length));
            self.bytes[self.length..][..now.len()].copy_from_slice(now);
            self.advance(now.len())?;
            bytes = later;
        }
        Ok(())
    }

    /// Lets `fill` write in place, and keeps as many bytes as it says.
    #[inline]
    pub fn push_with(&mut self, fill: impl FnOnce(&mut [u8]) -> usize) -> io::Result<()> {
        let length = fill(&mut self.bytes[self.length..][..ROOM]);
        self.advance(length)
    }

    /// Writes the last chunk, which is not whole.
    pub fn finish(self) -> io::Result<()> {
        self.out.write_all(&self.bytes[..self.length])
    }

    #[inline]
    fn advance(&mut self, length: usize) -> io::Result<()> {
        self.length += length;
        if self.length < CHUNK {
            return Ok(());
        }
        let written = self.out.write_all(&self.bytes[..CHUNK]);
        self.bytes.copy_within(CHUNK..self.length, 0);
        self.length -= CHUNK;
        written
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bytes_come_out_as_they_went_in() {
        let all: Vec<u8> = (0..5 * CHUNK + 77).map(|index| (index % 251) as u8).collect();
        let (first, rest) = all.split_at(2 * CHUNK + 3);
        let mut out = Vec::new();
        let mut chunks = Chunks::new(&mut out);
        chunks.push(first).unwrap();
        for piece in rest.chunks(ROOM - 1) {
            let fill = |room: &mut [u8]| {
                room[..piece.len()].copy_from_slice(piece);
                piece.len()
            };
            chunks.push_with(fill).unwrap();
        }
        chunks.finish().unwrap();
        assert!(out == all);
    }
}
