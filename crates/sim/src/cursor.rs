//! One thread's place among the blocks of an enumeration.

use circ2lp_aig::variable_word;

use crate::Kernel;
use crate::block::Block;
use crate::enumeration::Enumeration;
use crate::schedule::Schedule;

pub struct Cursor<'a> {
    enumeration: &'a Enumeration,
    /// Staged by the enumeration.
    schedule: &'a Schedule,
    kernel: Kernel,
    slots: Vec<Block>,
    block: Option<u64>,
}

impl<'a> Cursor<'a> {
    pub fn new(enumeration: &'a Enumeration, schedule: &'a Schedule, kernel: Kernel) -> Self {
        let mut slots = schedule.slots();
        for (bit, slot) in slots[1..=enumeration.lane_bits()].iter_mut().enumerate() {
            slot.0 = std::array::from_fn(|word| variable_word(bit, word as u64));
        }
        Self { enumeration, schedule, kernel, slots, block: None }
    }

    /// The slots at another block. Only the stages that read a changed input are run.
    pub fn move_to(&mut self, block: u64) -> &[Block] {
        let (changed_bits, stage) = match self.block.replace(block) {
            Some(previous) => {
                let highest = (block ^ previous).ilog2() as usize;
                (highest + 1, self.enumeration.stage_of_bit(highest))
            }
            None => (self.enumeration.block_bits(), 0),
        };
        for (bit, slot) in self.slots[1 + self.enumeration.lane_bits()..][..changed_bits].iter_mut().enumerate() {
            *slot = Block::splat(block >> bit & 1 == 1);
        }
        self.kernel.run_from(self.schedule, stage, &mut self.slots);
        &self.slots
    }
}
