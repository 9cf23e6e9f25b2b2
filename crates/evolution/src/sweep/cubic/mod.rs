//! The O(N³) solver, which keeps the neighbour amplitudes V.
//!
//! At second order it gives the cell between (j−1, u−1) and (j, u) the value h²/2 times the sum of
//! the integrand at (j, u−1) and (j−1, u), and takes any coupling. At first order it is the
//! [`direct`](crate::direct) solver of Eq. 23, vectorised.

mod kernel;

use ndarray::{Array2, Array3};

use crate::physics::observable::Functional;
use crate::request::grid::Node;
use crate::sweep::control::Control;
use crate::sweep::problem::DiscreteProblem;
use crate::{Error, Order, memory};
use kernel::{GridRow, WIDTH};

/// Rows between two reports of progress.
const ROWS_IN_A_REPORT: usize = 32;

/// One run of the solver.
pub(crate) struct CubicSweep<'a> {
    pub problem: &'a DiscreteProblem,
    pub order: Order,
    pub control: &'a Control,
}

impl CubicSweep<'_> {
    /// X up to `last`, by amplitude, j and U.
    pub fn plane(&self, last: Node) -> Result<Array3<f64>, Error> {
        let d = self.problem.amplitudes();
        let mut values = memory::zeros((d, last.j + 1, last.u + 1))?;
        self.run(last, |j, x, _| {
            for (u, x) in x.chunks_exact(d).enumerate() {
                x.iter().enumerate().for_each(|(a, &x)| values[[a, j, u]] = x);
            }
        })?;
        Ok(values)
    }

    /// Each functional (columns) at each node (rows). With a cutoff they are zero where U > j.
    pub fn sample(&self, functionals: &[Functional], nodes: &[Node]) -> Result<Array2<f64>, Error> {
        let (d, last, h) = (self.problem.amplitudes(), Node::corner(nodes), self.problem.h);
        let mut values = memory::zeros((nodes.len(), functionals.len()))?;
        let mut by_row = vec![Vec::new(); last.j + 1];
        for (index, &node) in nodes.iter().enumerate() {
            if !self.problem.is_cut_off(node) {
                by_row[node.j].push(index);
            }
        }
        let integrated = functionals.iter().any(|functional| functional.integrated);
        // What each row adds to the integral over [0, η] × [0, u], and that integral.
        let (mut strip, mut area) = (vec![0.0; (last.u + 1) * d], vec![0.0; (last.u + 1) * d]);
        self.run(last, |j, x, below| {
            match self.order {
                Order::First if integrated => {
                    strip[..d].iter_mut().zip(x).for_each(|(sum, x)| *sum = h * h * x);
                    (d..x.len()).for_each(|n| strip[n] = strip[n - d] + h * h * x[n]);
                }
                Order::Second if integrated && j > 0 => (d..x.len())
                    .for_each(|n| strip[n] = strip[n - d] + 0.5 * h * h * (x[n - d] + below[n])),
                _ => {}
            }
            if integrated {
                // Past the cutoff's edge the row adds nothing more.
                let (near, far) = area.split_at_mut(x.len());
                near.iter_mut().zip(&strip).for_each(|(area, sum)| *area += sum);
                for node in far.chunks_exact_mut(d) {
                    node.iter_mut().zip(&strip[x.len() - d..]).for_each(|(area, sum)| *area += sum);
                }
            }
            for &index in &by_row[j] {
                for (value, functional) in values.row_mut(index).iter_mut().zip(functionals) {
                    let source = if functional.integrated { &area } else { x };
                    let terms = functional.weights.iter().zip(&source[nodes[index].u * d..]);
                    *value = terms.map(|(weight, x)| weight * x).sum();
                }
            }
        })?;
        Ok(values)
    }

    /// Shows `visit` each j with X in that row, up to the cutoff, and X in the row below.
    fn run(&self, last: Node, mut visit: impl FnMut(usize, &[f64], &[f64])) -> Result<(), Error> {
        let (problem, d) = (self.problem, self.problem.amplitudes());
        let (cutoff, second_order) = (problem.equations().ir_cutoff(), self.order == Order::Second);
        let last = Node { j: last.j, u: if cutoff { last.u.min(last.j) } else { last.u } };
        let cell = if second_order { 0.5 } else { 1.0 } * problem.h * problem.h;
        let by_diagonal = (0..=last.j).map(|i| problem.equations().weight(i as f64 * problem.h));
        let by_diagonal = by_diagonal.collect::<Result<Vec<_>, _>>()?;

        let stride = (last.u + 1) * d;
        let mut carried = memory::filled((last.u / WIDTH + 2) * stride)?;
        let blank = || vec![0.0; stride];
        let mut row = GridRow {
            top: 0,
            origin: 0,
            second_order,
            carries: false,
            weights: vec![cell; last.u + 1],
            delta: blank(),
            larger: blank(),
            x: blank(),
            sx: blank(),
        };
        let (mut below, mut columns) = (blank(), ColumnSums::new(problem, stride));
        for j in 0..=last.j {
            row.top = if cutoff { j.min(last.u) } else { last.u };
            (row.origin, row.carries) = (j + last.u, second_order && j > 0);
            if problem.equations().coupling().is_running() {
                let couplings = by_diagonal[..=j].iter().rev();
                row.weights.iter_mut().zip(couplings).for_each(|(w, alpha)| *w = cell * alpha);
            }
            self.increments(j, &mut row)?;
            columns.fill(&mut row, &below);
            kernel::advance(problem, &mut row, &mut carried, stride);
            visit(j, &row.x[..(row.top + 1) * d], &below);
            columns.add(&row);
            std::mem::swap(&mut row.x, &mut below);
            if j % ROWS_IN_A_REPORT == ROWS_IN_A_REPORT - 1 || j == last.j {
                self.control.proceed()?;
                let done = (j + 1) as f64 / (last.j + 1) as f64;
                self.control.report(problem.h, if cutoff { done.powi(3) } else { done });
            }
        }
        Ok(())
    }

    fn increments(&self, j: usize, row: &mut GridRow) -> Result<(), Error> {
        let d = self.problem.amplitudes();
        for a in 0..d {
            // A uniform δ stays in place from the second row on.
            let is_set = j > 1 && self.problem.uniform_increment(a).is_some();
            for u in (0..=row.top).filter(|&u| !is_set || u == 0 || u == row.top) {
                row.delta[u * d + a] = self.problem.increment(a, Node { j, u })?;
            }
        }
        Ok(())
    }
}

/// The sums down each column U that give the term of the larger dipoles.
struct ColumnSums {
    d: usize,
    /// The entries of C, and of h² B, that are not zero, with their row and column.
    c: Vec<(usize, usize, f64)>,
    b: Vec<(usize, usize, f64)>,
    /// The sum of w X over the rows so far, and the same without the column's first row.
    whole: Vec<f64>,
    later: Vec<f64>,
    /// How many entries of those have had their first row.
    started: usize,
    /// w X in the row that is being added.
    terms: Vec<f64>,
}

impl ColumnSums {
    fn new(problem: &DiscreteProblem, stride: usize) -> Self {
        let entries = |matrix: &Array2<f64>, factor: f64| {
            let nonzero = matrix.indexed_iter().filter(|(_, entry)| **entry != 0.0);
            nonzero.map(|((a, b), entry)| (a, b, factor * entry)).collect()
        };
        let (c, b) = (entries(&problem.c, 1.0), entries(&problem.b, problem.h * problem.h));
        let (whole, later) = (vec![0.0; stride], vec![0.0; stride]);
        Self { d: problem.amplitudes(), c, b, whole, later, started: 0, terms: vec![0.0; stride] }
    }

    fn fill(&self, row: &mut GridRow, below: &[f64]) {
        let (d, end) = (self.d, (row.top + 1) * self.d);
        row.larger[..end].fill(0.0);
        let mut add = |entries: &[(usize, usize, f64)], first: usize, values: &[f64]| {
            for &(a, b, entry) in entries {
                let larger = row.larger[first..end].chunks_exact_mut(d);
                larger.zip(values.chunks_exact(d)).for_each(|(sum, x)| sum[a] += entry * x[b]);
            }
        };
        if row.second_order {
            let cells = self.whole[d..end].iter().zip(&self.later).map(|(own, left)| own + left);
            add(&self.c, d, &cells.collect::<Vec<_>>());
        } else {
            add(&self.c, 0, &self.whole);
            add(&self.b, d, below);
        }
    }

    fn add(&mut self, row: &GridRow) {
        let end = (row.top + 1) * self.d;
        self.terms.copy_from_slice(&row.x);
        for a in 0..self.d {
            let own = self.terms[a..end].iter_mut().step_by(self.d);
            own.zip(&row.weights).for_each(|(term, weight)| *term *= weight);
        }
        for (sums, count) in [(&mut self.whole, end), (&mut self.later, self.started)] {
            sums.iter_mut().zip(&self.terms[..count]).for_each(|(sum, term)| *sum += term);
        }
        self.started = end;
    }
}
