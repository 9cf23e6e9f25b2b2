//! The order of the sweep: strips of rows, each cut into tiles, pipelined over threads.
//!
//! A tile needs only the tile to its left and the one below. Thread t takes strips t, t + T, … and
//! sends each tile's top edge to the next thread. The tiles are the same for any number of threads,
//! and so are the results, bit for bit.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;

use super::kernel::Recursion;
use super::sink::Sink;
use super::tile::{Edge, Tile};
use super::{COLUMNS, ROWS};
use crate::Error;
use crate::request::grid::Node;
use crate::sweep::control::Control;
use crate::sweep::problem::DiscreteProblem;

/// One run of the solver.
#[derive(Clone, Copy)]
pub(crate) struct FastSweep<'a> {
    pub problem: &'a DiscreteProblem,
    pub depth: usize,
    pub control: &'a Control,
}

impl FastSweep<'_> {
    /// Sweeps the rectangle up to `last`, giving each strip to its own sink.
    ///
    /// Overflow is not an error here: it shows as values that are not finite.
    pub(super) fn run<S: Sink>(&self, last: Node, sinks: &mut [S]) -> Result<(), Error> {
        let recursion = Recursion::new(self.problem, self.depth, last)?;
        // With fewer than two tiles a thread, the pipeline would mostly wait.
        let threads = self.control.threads.min(last.u / (2 * COLUMNS)).clamp(1, sinks.len());
        let (mut senders, receivers): (Vec<_>, Vec<_>) = (0..threads).map(|_| channel()).unzip();
        senders.rotate_left(1);
        let mut workers: Vec<StripWorker<S>> = (receivers.into_iter().zip(senders))
            .map(|(below, above)| StripWorker { strips: Vec::new(), below, above })
            .collect();
        for (strip, sink) in sinks.iter_mut().enumerate() {
            workers[strip % threads].strips.push((strip * ROWS, sink));
        }
        thread::scope(|scope| {
            let own = workers.remove(0);
            let others: Vec<_> = (workers.into_iter())
                .map(|worker| {
                    thread::Builder::new()
                        .spawn_scoped(scope, || worker.run(self, &recursion, last))
                })
                .collect();
            let result = own.run(self, &recursion, last);
            others.into_iter().fold(result, |result, other| {
                let other = other.map_err(|cause| Error::Spawn { cause: cause.to_string() })?;
                result.and(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            })
        })
    }
}

struct StripWorker<'s, S> {
    /// Each strip's first row, and its sink.
    strips: Vec<(usize, &'s mut S)>,
    below: Receiver<Edge>,
    above: Sender<Edge>,
}

impl<S: Sink> StripWorker<'_, S> {
    fn run(self, sweep: &FastSweep, recursion: &Recursion, last: Node) -> Result<(), Error> {
        let d = sweep.problem.amplitudes();
        let cutoff = sweep.problem.equations().ir_cutoff();
        let mut tile = Tile::new(d, sweep.depth);
        for (j, sink) in self.strips {
            sweep.control.proceed()?;
            // The cutoff leaves nothing to compute to the right of the strip's top row, but one
            // more column hands that row's Y to the strip above.
            let end = if cutoff { (last.u + 1).min(j + ROWS + 1) } else { last.u + 1 };
            for u in (0..=last.u).step_by(COLUMNS) {
                let mut edge = match j {
                    0 => Edge::bottom(d, sweep.depth)?,
                    // A closed channel means that the other thread failed, and it says why.
                    _ => match self.below.recv() {
                        Ok(edge) => edge,
                        Err(_) => return Ok(()),
                    },
                };
                if u < end {
                    tile.move_to(Node { j, u }, COLUMNS.min(end - u));
                    recursion.advance(&mut tile, &mut edge)?;
                    sink.record(&tile);
                }
                if j + ROWS <= last.j && self.above.send(edge).is_err() {
                    return Ok(());
                }
            }
            let rows = ((j + ROWS) as f64 / (last.j + 1) as f64).min(1.0);
            sweep.control.report(sweep.problem.h, if cutoff { rows * rows } else { rows });
        }
        Ok(())
    }
}
