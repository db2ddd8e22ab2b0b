//! Making a blocked cube as large as it can be, and blocking it as far as it goes (Hassan, Bradley and Somenzi, *Better
//! generalization in IC3*, 2013).

use circ2lp_circuit::Lit;
use circ2lp_source::Result;

use super::cube::Cube;
use super::frames::{Frames, Reply};

/// So many states that keep a signal from being dropped may be blocked in a row.
const MOST_OBSTACLES: usize = 3;

/// Whether to block the states that stand in the way of a larger cube: the counterexamples to generalisation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Obstacles {
    Block,
    Accept,
}

/// Adds a lemma for a cube that is blocked at `level`, and gives the level that the lemma has reached.
pub(super) fn learn(frames: &mut Frames, cube: Vec<Lit>, mut level: usize, obstacles: Obstacles) -> Result<usize> {
    let mut cube = enlarged(frames, cube, level, obstacles)?;
    while level < frames.top()
        && let Reply::Blocked(core) = frames.reach(&cube, level + 1)?
    {
        cube = core;
        level += 1;
    }
    frames.reward(&cube);
    frames.add_lemma(Cube::new(cube), 1, level)?;
    Ok(level)
}

/// Tries to drop each signal, the least useful first.
fn enlarged(frames: &mut Frames, mut cube: Vec<Lit>, level: usize, obstacles: Obstacles) -> Result<Vec<Lit>> {
    frames.sort_by_use(&mut cube);
    // A lemma that the frame below has too is likely to go further (Xia, Becchi, Cimatti, Griggio, Li and Pu, 2023).
    let whole = Cube::new(cube.clone());
    if let Some(parent) = frames.lemmas(level - 1).iter().find(|lemma| lemma.contains(&whole)) {
        cube.sort_by_key(|&signal| !parent.has(signal));
    }
    let mut needed = Vec::new();
    while let Some(&signal) = cube.iter().rfind(|signal| !needed.contains(*signal)) {
        let rest = cube.iter().copied().filter(|&other| other != signal).collect();
        match blocked_part(frames, rest, level, &needed, obstacles)? {
            Some(part) => cube = part,
            None => needed.push(signal),
        }
    }
    Ok(cube)
}

/// Some of the signals, whose cube is blocked. A state that leads into a cube is either blocked or taken in.
fn blocked_part(
    frames: &mut Frames,
    mut cube: Vec<Lit>,
    level: usize,
    needed: &[Lit],
    obstacles: Obstacles,
) -> Result<Option<Vec<Lit>>> {
    let mut blocked_obstacles = 0;
    while !frames.starts.meet(&cube) {
        match frames.reach(&cube, level)? {
            Reply::Blocked(core) => return Ok(Some(core)),
            Reply::Unknown => break,
            Reply::Reached => {}
        }
        let (shared, lost): (Vec<Lit>, Vec<Lit>) = cube.iter().partition(|&&signal| frames.allows(level - 1, signal));
        let may_block = obstacles == Obstacles::Block && level > 1 && blocked_obstacles < MOST_OBSTACLES;
        if may_block && block_obstacle(frames, &cube, level - 1)? {
            blocked_obstacles += 1;
        } else if lost.iter().any(|signal| needed.contains(signal)) {
            break;
        } else {
            blocked_obstacles = 0;
            cube = shared;
        }
    }
    Ok(None)
}

/// Blocks the state from which this frame's solver has just reached the cube, if that takes one step.
fn block_obstacle(frames: &mut Frames, cube: &[Lit], level: usize) -> Result<bool> {
    let (obstacle, _) = frames.lift(level, &frames.next(cube))?;
    if frames.starts.meet(&obstacle) {
        return Ok(false);
    }
    let Reply::Blocked(core) = frames.reach(&obstacle, level)? else { return Ok(false) };
    learn(frames, core, level, Obstacles::Accept)?;
    Ok(true)
}
