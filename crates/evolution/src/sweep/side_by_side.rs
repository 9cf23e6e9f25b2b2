//! Independent sweeps on several threads.
//!
//! The threads end with the call, so a process that forks inherits no pool to wait for.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::{panic, thread};

use crate::Error;

/// What `sweep` gives for each number below `count`, in order, or the first error in that order.
/// Neither depends on the number of `threads`.
pub(crate) fn each<T: Send>(
    count: usize,
    threads: usize,
    sweep: impl Fn(usize) -> Result<T, Error> + Sync,
) -> Result<Vec<T>, Error> {
    if threads.min(count) <= 1 {
        return (0..count).map(sweep).collect();
    }
    let next = AtomicUsize::new(0);
    let take_turns = || {
        let mut done = Vec::new();
        loop {
            let number = next.fetch_add(1, Ordering::Relaxed);
            if number >= count {
                return done;
            }
            let result = sweep(number);
            if result.is_err() {
                // Every earlier sweep has been taken, and no later one is needed.
                next.store(count, Ordering::Relaxed);
            }
            done.push((number, result));
        }
    };
    let mut results: Vec<_> = (0..count).map(|_| None).collect();
    thread::scope(|scope| {
        // The share of a thread that cannot be started falls to the others.
        let others: Vec<_> = (1..threads.min(count))
            .filter_map(|_| thread::Builder::new().spawn_scoped(scope, take_turns).ok())
            .collect();
        let mut done = take_turns();
        for other in others {
            done.extend(other.join().unwrap_or_else(|cause| panic::resume_unwind(cause)));
        }
        done.into_iter().for_each(|(number, result)| results[number] = Some(result));
    });
    results.into_iter().flatten().collect()
}
