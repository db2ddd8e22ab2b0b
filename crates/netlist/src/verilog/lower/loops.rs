//! Unrolling loops. A condition that depends on signals is a `break`, and the loop ends once no way leads on.

use circ2lp_circuit::Lit;
use circ2lp_words::{Gates, Signedness, constant, less, resize};

use super::Scope;
use super::run::{Agenda, Task};
use super::types::Range;
use crate::files::Place;
use crate::limits::{MAX_ROUNDS, MAX_UNDECIDED_ROUNDS};
use crate::verilog::syntax::{Exit, Loop, Rounds};
use crate::verilog::{Fault, Outcome};

/// Enough for a sign on top of 64 bits.
const COUNT_WIDTH: usize = 65;

pub struct Looping<'a> {
    repeated: &'a Loop,
    /// How many rounds have started.
    rounds: usize,
    /// How many of them signals could have prevented.
    undecided: usize,
    /// At the start of the last round.
    path: Lit,
    /// Of `repeat`.
    count: Vec<Lit>,
    /// Of `foreach`.
    range: Range,
    place: Place,
}

impl<'a> Scope<'a> {
    #[inline(never)]
    pub(super) fn start_loop(&mut self, repeated: &'a Loop, place: Place, agenda: &mut Agenda<'a>) -> Outcome<()> {
        let (mut count, mut range) = (Vec::new(), Range::default());
        match repeated.rounds {
            Rounds::Repeat(times) => {
                let times = self.operand(self.module.nodes_of(times), None)?;
                if times.is_real || times.bits.len() >= COUNT_WIDTH {
                    return Err(Fault::unsupported(place, "a count of rounds that is real, or wider than 64 bits"));
                }
                count = resize(&times.bits, COUNT_WIDTH, Signedness::of(times.signed));
            }
            Rounds::Each { array, dimension, .. } => {
                let tree = self.tree(self.module.nodes_of(array))?;
                let ty = self.type_of(&tree.sizes[tree.root()]);
                range = self.dimension_of(ty, dimension, place)?;
            }
            Rounds::While { .. } | Rounds::DoWhile(_) => {}
        }
        if !repeated.is_inner {
            self.open_target(Exit::Loop, agenda);
        }
        let path = self.activation.path;
        agenda.tasks.push(Task::NextRound(Box::new(Looping {
            repeated,
            rounds: 0,
            undecided: 0,
            path,
            count,
            range,
            place,
        })));
        Ok(())
    }

    fn goes_on(&mut self, looping: &Looping<'a>) -> Outcome<Lit> {
        let (module, rounds) = (self.module, looping.rounds);
        match looping.repeated.rounds {
            Rounds::While { condition: None, .. } => Ok(Lit::TRUE),
            Rounds::DoWhile(_) if rounds == 0 => Ok(Lit::TRUE),
            Rounds::While { condition: Some(condition), .. } | Rounds::DoWhile(condition) => {
                self.condition(module.nodes_of(condition))
            }
            Rounds::Repeat(_) => {
                Ok(less(&mut self.scratch, &constant(rounds as i128, COUNT_WIDTH), &looping.count, Signedness::Signed))
            }
            Rounds::Each { .. } if rounds == looping.range.width() => Ok(Lit::FALSE),
            Rounds::Each { index, .. } => {
                let value = looping.range.index(looping.range.width() - 1 - rounds);
                let destination = self.destination(module.nodes_of(index))?;
                self.store(&destination, &constant(value.into(), 32), true)?;
                Ok(Lit::TRUE)
            }
        }
    }

    #[inline(never)]
    pub(super) fn next_round(&mut self, mut looping: Box<Looping<'a>>, agenda: &mut Agenda<'a>) -> Outcome<()> {
        let (repeated, place, path) = (looping.repeated, looping.place, self.activation.path);
        self.budget.spend(16, place)?;
        let goes_on = self.goes_on(&looping)?;
        let inner_path = self.scratch.and(path, goes_on);
        if inner_path == Lit::FALSE {
            return Ok(());
        }
        if inner_path != path {
            let stops = self.scratch.and(path, !goes_on);
            self.leave(Exit::Loop, stops, agenda, place)?;
            self.activation.path = inner_path;
        }
        looping.rounds += 1;
        looping.undecided += usize::from(std::mem::replace(&mut looping.path, inner_path) != inner_path);
        if looping.undecided > MAX_UNDECIDED_ROUNDS {
            let message = format!(
                "signals decide when this loop ends, and it can pass the limit of {MAX_UNDECIDED_ROUNDS} such rounds"
            );
            return Err(Fault::limit(place, message).help("give it a constant bound, as in `i < 8 && i < n`"));
        }
        if looping.rounds > MAX_ROUNDS {
            return Err(Fault::limit(place, format!("this loop passes the limit of {MAX_ROUNDS} rounds")));
        }
        agenda.tasks.push(Task::NextRound(looping));
        if let Rounds::While { steps, .. } = &repeated.rounds {
            agenda.tasks.push(Task::RunAll(steps));
        }
        self.open_target(Exit::Round, agenda);
        agenda.tasks.push(Task::Run(repeated.body));
        Ok(())
    }
}
