//! Running the innermost searches with the best instructions that the processor has.

use pulp::Arch;

/// An instruction set.
#[derive(Clone, Copy)]
pub struct Processor(Arch);

impl Processor {
    /// The best one here.
    pub fn detect() -> Self {
        Self(Arch::new())
    }

    /// Only what is inlined into `work` gains. Its result is the same on every processor.
    #[inline(always)]
    pub fn run(self, work: impl FnOnce()) {
        self.0.dispatch(work);
    }
}
