//! Making pieces on two threads, and using them in order on one.

use std::collections::BTreeMap;
use std::io;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::sync_channel;
use std::thread;

/// How many pieces either thread may make ahead of their use.
const AHEAD: usize = 16;

/// Passes `make(0)` to `make(count - 1)` to `consume`.
///
/// This thread makes pieces too whenever the next one is not ready. In a plain pipeline it would
/// sleep, and the scheduler then tends to put both threads on one core.
pub fn in_order<T: Send>(
    count: usize,
    make: impl Fn(usize) -> T + Sync,
    mut consume: impl FnMut(T) -> io::Result<()>,
) -> io::Result<()> {
    let claimed = AtomicUsize::new(0);
    let make_next =
        || Some(claimed.fetch_add(1, Relaxed)).filter(|&index| index < count).map(|index| (index, make(index)));
    thread::scope(|scope| {
        // A failure drops the receiver, which stops the helper. If none starts, this thread does it all.
        let (sender, receiver) = sync_channel(AHEAD);
        _ = thread::Builder::new().spawn_scoped(scope, move || {
            std::iter::from_fn(make_next).try_for_each(|piece| sender.send(piece)).is_ok()
        });
        let mut ready = BTreeMap::new();
        (0..count).try_for_each(|wanted| {
            loop {
                if let Some(piece) = ready.remove(&wanted) {
                    return consume(piece);
                }
                let own = || (ready.len() < AHEAD).then(make_next).flatten();
                let (index, piece) = receiver
                    .try_recv()
                    .ok()
                    .or_else(own)
                    .or_else(|| receiver.recv().ok())
                    .expect("the helper makes what it claims");
                ready.insert(index, piece);
            }
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_come_in_order_and_a_failure_stops_them() {
        let mut seen = Vec::new();
        let slow_at_times = |index: usize| {
            if index.is_multiple_of(7) {
                thread::yield_now();
            }
            index
        };
        let ended = in_order(100_000, slow_at_times, |index| {
            seen.push(index);
            if index < 5000 { Ok(()) } else { Err(io::ErrorKind::BrokenPipe.into()) }
        });
        assert!(ended.is_err() && seen.into_iter().eq(0..=5000));
    }
}
