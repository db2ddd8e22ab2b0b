//! The best answer and the best bound so far.

use bitvec::prelude::BitVec;
use circ2lp_certify::ProofKind;
use dashu_int::UBig;

#[derive(Clone, Debug)]
pub struct Best {
    pub input: BitVec,
    pub score: UBig,
    pub finder: &'static str,
}

/// No input meets the conditions with this score or more.
#[derive(Clone, Debug)]
pub struct Limit {
    pub score: UBig,
    /// `None` if it is a solver's word.
    pub proof: Option<ProofKind>,
    /// `None` for the limit that the weights alone give.
    pub prover: Option<&'static str>,
}

#[derive(Clone, Debug)]
pub struct Standings {
    pub best: Option<Best>,
    /// The lowest limit, proved or not.
    pub limit: Limit,
    pub proved_limit: UBig,
}

impl Standings {
    pub fn new(top_score: &UBig) -> Self {
        let score = top_score + 1u8;
        let limit = Limit { score: score.clone(), proof: Some(ProofKind::Propagation), prover: None };
        Self { best: None, limit, proved_limit: score }
    }

    /// The least score that would be an improvement.
    pub fn next(&self) -> UBig {
        self.best.as_ref().map_or(UBig::ZERO, |best| &best.score + 1u8)
    }

    pub fn is_settled(&self) -> bool {
        self.next() >= self.limit.score
    }

    /// Whether the score is higher than any before. Of equals the last stays, so that an engine whose last offer does
    /// not depend on timing decides the input.
    pub fn offer(&mut self, offered: Best) -> bool {
        let improves = offered.score >= self.next();
        if improves || self.best.as_ref().is_some_and(|best| best.score == offered.score) {
            self.best = Some(offered);
        }
        improves
    }

    /// Whether the proved limit has fallen.
    pub fn rule_out(&mut self, limit: Limit) -> bool {
        let proves_more = limit.proof.is_some() && limit.score < self.proved_limit;
        if proves_more {
            self.proved_limit = limit.score.clone();
        }
        if limit.score < self.limit.score || (limit.score == self.limit.score && limit.proof.is_some()) {
            self.limit = limit;
        }
        proves_more
    }
}
