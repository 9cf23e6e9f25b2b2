//! The responses at many points, interpolated from a table in ln x and ln Q².
//!
//! The solver's time and memory grow with its points, while the responses are smooth in both
//! logarithms. So past some number of points it is quicker to solve at the nodes of a table.

use std::f64::consts::PI;
use std::ops::Range;

use helicity_distributions::evolution::{Error as SolverError, Solver, Tolerance};
use helicity_distributions::{Distribution, Error as ModelError, Model, Probe, Resolution};

use crate::Error;

/// The nodes along each axis that one value is interpolated from.
const STENCIL: usize = 12;

/// Those of the rougher interpolation, whose gap from that one is taken as its error.
const ROUGH_STENCIL: usize = 10;

/// Nodes for each unit of a logarithm at the usual tolerance, and those that are added to them.
const NODES_IN_A_UNIT: f64 = 3.0;
const SPARE_NODES: usize = 6;

/// A table is worth solving for if there are this many points for each of its nodes.
const POINTS_FOR_A_NODE: usize = 2;

/// Interpolation adds the sizes of the errors at the nodes, so they are solved for this many times
/// more accurately than the points need.
const ERROR_GROWTH: f64 = 4.0;

/// As in the solver, the tolerance is relative to no less than this share of the largest response.
const AMONG_RESPONSES: f64 = 0.1;

/// Chebyshev nodes in the logarithm of x or Q². They crowd at the ends, where a stencil is lopsided.
struct Axis {
    least: f64,
    most: f64,
    /// The place of each node, from 0 to 1.
    shares: Vec<f64>,
}

/// The weights of consecutive nodes.
struct Stencil {
    first: usize,
    weights: [f64; STENCIL],
    /// The same less those of the rougher interpolation.
    gaps: [f64; STENCIL],
}

/// One distribution's responses and their errors, by node and coefficient.
struct Tabulated {
    of: Distribution,
    values: Vec<f64>,
    errors: Vec<f64>,
}

/// The responses over the rectangle in x and Q² that holds some probes.
pub(super) struct ResponseTable {
    x: Axis,
    q2: Axis,
    coefficients: usize,
    each: Vec<Tabulated>,
    tolerance: Tolerance,
}

impl Axis {
    fn over(values: impl Iterator<Item = f64> + Clone, tolerance: Tolerance) -> Self {
        let least = values.clone().fold(f64::INFINITY, f64::min);
        let most = values.fold(0.0, f64::max);
        // The error falls as the spacing to the power of the stencil's size.
        let refinement =
            (crate::Analysis::TOLERANCE / tolerance.get()).powf(1.0 / ROUGH_STENCIL as f64);
        let wanted = NODES_IN_A_UNIT * refinement * (most.ln() - least.ln());
        let count = (wanted.ceil() as usize + SPARE_NODES).max(STENCIL);
        let share = |n: usize| 0.5 - 0.5 * (PI * n as f64 / (count - 1) as f64).cos();
        Self { least, most, shares: (0..count).map(share).collect() }
    }

    fn length(&self) -> f64 {
        self.most.ln() - self.least.ln()
    }

    fn nodes(&self) -> impl Iterator<Item = f64> {
        let node = |share: &f64| (self.least.ln() + share * self.length()).exp();
        self.shares.iter().map(move |share| node(share).clamp(self.least, self.most))
    }

    fn stencil(&self, value: f64) -> Stencil {
        let share = (value.ln() - self.least.ln()) / self.length().max(f64::MIN_POSITIVE);
        let above = self.shares.partition_point(|&node| node < share);
        let around = |count: usize| {
            let first = above.saturating_sub(count / 2).min(self.shares.len() - count);
            first..first + count
        };
        let lagrange = |nodes: Range<usize>, own: usize| {
            let others = nodes.filter(|&other| other != own).map(|other| self.shares[other]);
            let (top, bottom) = others.fold((1.0, 1.0), |(top, bottom), other| {
                (top * (share - other), bottom * (self.shares[own] - other))
            });
            top / bottom
        };
        let (first, rough) = (around(STENCIL).start, around(ROUGH_STENCIL));
        let weights = std::array::from_fn(|n| lagrange(around(STENCIL), first + n));
        let mut gaps = weights;
        rough.clone().for_each(|own| gaps[own - first] -= lagrange(rough.clone(), own));
        Stencil { first, weights, gaps }
    }
}

impl ResponseTable {
    /// It is none if the probes are few, or if the solver fails on the table. That has corners
    /// where there may be no probe, so the probes themselves may still be in reach.
    pub fn for_many(
        model: &Model,
        solver: &Solver,
        distributions: &[Distribution],
        probes: &[Probe],
        tolerance: Tolerance,
    ) -> Result<Option<Self>, Error> {
        let x = Axis::over(probes.iter().map(|probe| probe.x()), tolerance);
        let q2 = Axis::over(probes.iter().map(|probe| probe.q2()), tolerance);
        let is_worthwhile = probes.len() >= POINTS_FOR_A_NODE * x.shares.len() * q2.shares.len();
        let (true, Ok(finer)) = (is_worthwhile, Tolerance::new(tolerance.get() / ERROR_GROWTH))
        else {
            return Ok(None);
        };
        let nodes: Vec<_> =
            x.nodes().flat_map(|x| q2.nodes().map(move |q2| Probe::at(x, q2))).collect();
        let found = match model.respond(solver, distributions, &nodes, Resolution::Continuum(finer))
        {
            Ok(found) => found,
            Err(cause @ ModelError::Evolution(SolverError::Cancelled)) => return Err(cause.into()),
            Err(_) => return Ok(None),
        };
        let tabulated = |&of: &Distribution| {
            let errors = found.errors(of)?.expect("a continuum limit has errors");
            let values = found.matrix(of)?.iter().copied().collect();
            Ok(Tabulated { of, values, errors: errors.iter().copied().collect() })
        };
        let each = distributions.iter().map(tabulated).collect::<Result<_, Error>>()?;
        Ok(Some(Self { x, q2, coefficients: found.coefficients().len(), each, tolerance }))
    }

    /// The response of a distribution to each coefficient, with its error. It is none if any of
    /// them misses the tolerance.
    pub fn at(&self, of: Distribution, probe: Probe) -> Option<Vec<(f64, f64)>> {
        let (table, count) = (self.each.iter().find(|own| own.of == of)?, self.coefficients);
        let (in_x, in_q2) = (self.x.stencil(probe.x()), self.q2.stencil(probe.q2()));
        let [mut values, mut errors, mut x_gaps, mut q2_gaps] = [(); 4].map(|()| vec![0.0; count]);
        let mut line = vec![0.0; count];
        for i in 0..STENCIL {
            line.fill(0.0);
            for j in 0..STENCIL {
                let node = count * ((in_x.first + i) * self.q2.shares.len() + in_q2.first + j);
                let (own, own_errors) = (&table.values[node..], &table.errors[node..]);
                add(&mut line, in_q2.weights[j], own);
                add(&mut q2_gaps, in_x.weights[i] * in_q2.gaps[j], own);
                add(&mut errors, (in_x.weights[i] * in_q2.weights[j]).abs(), own_errors);
            }
            add(&mut values, in_x.weights[i], &line);
            add(&mut x_gaps, in_x.gaps[i], &line);
        }
        // One response's gap may vanish by chance, so each is given the largest.
        let gap = largest(&x_gaps) + largest(&q2_gaps);
        let least_size = AMONG_RESPONSES * largest(&values);
        let checked = |(value, error): (f64, f64)| {
            let allowed = self.tolerance.get() * value.abs().max(least_size);
            (error + gap <= allowed).then_some((value, error + gap))
        };
        values.into_iter().zip(errors).map(checked).collect()
    }
}

fn add(sums: &mut [f64], weight: f64, terms: &[f64]) {
    sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += weight * term);
}

fn largest(numbers: &[f64]) -> f64 {
    numbers.iter().fold(0.0, |most, number| number.abs().max(most))
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::theory::{Predictions, Theory};
    use crate::{Analysis, CollinearSets, Measurement, Target};

    /// Seeded points, of which the first two are the corners of their rectangle.
    fn points(count: usize, x: [f64; 2], q2: [f64; 2]) -> Vec<Measurement> {
        let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(2005);
        let point = |n: usize| {
            let mut within = |ends: [f64; 2]| match n {
                0 | 1 => ends[n],
                _ => ends[0] * (ends[1] / ends[0]).powf(random.random()),
            };
            let target = [Target::Proton, Target::Neutron, Target::Deuteron][n % 3];
            Measurement::new("made up", target, within(x), within(q2), 1.0).unwrap()
        };
        (0..count).map(point).collect()
    }

    /// Checks the responses against a far finer solution at the points themselves, and gives the
    /// share of the points that came from a table.
    fn tabulated_share(model: &Model, rows: &[Measurement], tolerance: f64) -> f64 {
        let theory = Theory::new(model, &CollinearSets::default(), rows).unwrap();
        let (solver, asked) = (Solver::new(), Tolerance::new(tolerance).unwrap());
        let found = theory.respond(&solver, Resolution::Continuum(asked)).unwrap();
        let mut plain = Predictions::zeros(rows.len(), found.values.ncols());
        let finer = Resolution::Continuum(Tolerance::new(tolerance / 100.0).unwrap());
        theory.respond_at(&Vec::from_iter(0..rows.len()), &solver, finer, &mut plain).unwrap();
        for (n, (value, error)) in found.values.iter().zip(&found.errors).enumerate() {
            let (gap, row) = ((value - plain.values[n]).abs(), &rows[n % rows.len()]);
            assert!(gap <= error + plain.errors[n], "{gap:e} against {error:e} at {row:?}");
        }
        let Theory { distributions, probes, .. } = &theory;
        let table = ResponseTable::for_many(model, &solver, distributions, probes, asked).unwrap();
        let is_tabulated = |(row, probe): &(&Measurement, &Probe)| {
            table.as_ref().is_some_and(|table| table.at(row.target().g1(), **probe).is_some())
        };
        rows.iter().zip(probes).filter(is_tabulated).count() as f64 / rows.len() as f64
    }

    #[test]
    fn interpolated_responses_are_within_their_errors() {
        let usual = Analysis::default().model().clone();
        for (x, q2, tolerance) in [
            ([1e-4, 0.099_999], [1.0, 100.0], 1e-7),
            // One response all but vanishes at a node of this table, so its rounding looks large.
            ([0.000100066, 0.0998774], [2.51199, 99.918], 1e-7),
            ([1e-6, 0.09], [2.0, 1e3], 1e-4),
            ([1e-3, 0.09], [10.0, 10.0], 1e-7),
        ] {
            let share = tabulated_share(&usual, &points(1500, x, q2), tolerance);
            assert!(share > 0.99, "{share} for {x:?} and {q2:?}");
        }
    }

    #[test]
    fn points_that_the_table_misses_are_solved_for() {
        // The responses vanish at x = 1, so there no error is small beside them.
        let model = Analysis::default().model().clone().with_x_start(1.0).unwrap();
        let mut rows = points(1200, [1e-2, 0.9], [1.0, 30.0]);
        rows.extend(points(20, [0.999, 0.999_999], [1.0, 30.0]));
        let share = tabulated_share(&model, &rows, 1e-6);
        assert!(0.5 < share && share < 1.0, "{share}");
    }

    #[test]
    fn few_points_need_no_table() {
        let rows = points(50, [1e-3, 0.09], [2.0, 50.0]);
        assert_eq!(tabulated_share(Analysis::default().model(), &rows, 1e-6), 0.0);
    }
}
