//! The integral of a user's function over a piece of the strip, from a table of its values.

use ndarray::Array1;

use super::piece::Piece;
use super::{Integrals, ROUNDING};
use crate::accuracy::lagrange::{Lagrange, WIDTH};
use crate::accuracy::roughness::faint_share;
use crate::accuracy::survey::{Gap, GridLine, Survey};
use crate::numerics::gauss_legendre;
use crate::{Error, Point};

/// The gaps are a sample, and half of them are on lines that run along any one ridge.
const GAP_MARGIN: f64 = 4.0;

/// A grid over a piece, with its survey.
pub(super) struct Table {
    piece: Piece,
    steps: usize,
    survey: Survey,
    /// The nodes, cut by cut, and then the points of the survey.
    pub points: Vec<Point>,
}

impl Table {
    pub fn new(piece: Piece, steps: usize) -> Result<Self, Error> {
        let share = |node: usize| node as f64 / steps as f64;
        let cut = |at| GridLine { from: piece.point(at, 0.0), to: piece.point(at, 1.0), steps };
        let rail = |at| GridLine { from: piece.point(0.0, at), to: piece.point(1.0, at), steps };
        let surveyed = || (0..=steps).step_by(Survey::stride(steps)).map(share);
        let survey = Survey::new(surveyed().map(cut).chain(surveyed().map(rail)));
        let nodes = (0..=steps).flat_map(|along| {
            (0..=steps).map(move |across| piece.point(share(along), share(across)))
        });
        let points = nodes.chain(survey.points()?).collect();
        Ok(Self { piece, steps, survey, points })
    }

    /// From a function's values at the table's points: its integrals, and its largest gap.
    pub fn integrals(&self, x0: &[f64], points: &[Point], tolerance: f64) -> (Integrals, Gap) {
        let Self { piece, steps, .. } = *self;
        let (at_nodes, surveyed) = x0.split_at((steps + 1).pow(2));
        let step = (piece.last - piece.first) / steps as f64;
        let area = |cut: usize| step * piece.width(cut as f64 / steps as f64);
        let (rule, peak) =
            (Quadrature::new(steps), x0.iter().fold(0.0, |peak, x0| x0.abs().max(peak)));

        // Each surveyed cut stands for those up to the next.
        let stride = Survey::stride(steps);
        let (mut gaps, mut worst) = (vec![(0.0, 0.0); steps / stride + 1], Gap::none());
        self.survey.gaps(surveyed, |gap| {
            let (sum, count) =
                &mut gaps[(piece.share(gap.point) * steps as f64).round() as usize / stride];
            (*sum, *count, worst) = (*sum + gap.size, *count + 1.0, worst.or_larger(gap));
        });
        let (mut cuts, mut errors, mut sizes) = (Vec::new(), vec![0.0], vec![0.0]);
        for (n, cut) in at_nodes.chunks(steps + 1).enumerate() {
            let (sum, count) = gaps[n / stride];
            let size = cut.iter().map(|x0| x0.abs()).sum::<f64>() / cut.len() as f64;
            cuts.push(area(n) * rule.mean(cut));
            errors.push(errors[n] + area(n + WIDTH) * GAP_MARGIN * sum / f64::max(count, 1.0));
            sizes.push(sizes[n] + area(n) * size.max(faint_share(tolerance) * peak));
        }

        let positions: Vec<_> = points.iter().map(|&at| piece.share(at) * steps as f64).collect();
        // The last step of an integral draws on the cuts just past it.
        let up_to = |sums: &[f64], ahead: usize| -> Array1<f64> {
            let sum = |&at: &f64| at.min(1.0) * sums[(at as usize + ahead).min(steps + 1)];
            positions.iter().map(sum).collect()
        };
        let sizes = up_to(&sizes, 1);
        let errors = up_to(&errors, WIDTH / 2 + stride) + &sizes * ROUNDING;
        ([rule.running(&cuts, &positions), errors, sizes], worst)
    }
}

/// Integrals of the piecewise polynomial through values at the nodes 0, 1, …, `steps`.
struct Quadrature {
    steps: usize,
    /// A Gauss–Legendre rule that is exact for each piece.
    rule: Vec<(f64, f64)>,
    /// The weight of each node in the mean over all steps.
    weights: Vec<f64>,
}

impl Quadrature {
    fn new(steps: usize) -> Self {
        let (rule, mut weights) = (gauss_legendre(WIDTH as u8 / 2), vec![0.0; steps + 1]);
        for cell in 0..steps {
            for (node, weight) in &rule {
                let stencil = Lagrange::within(cell as f64 + node, steps);
                for (sum, own) in weights[stencil.first..].iter_mut().zip(stencil.weights()) {
                    *sum += weight * own / steps as f64;
                }
            }
        }
        Self { steps, rule, weights }
    }

    fn mean(&self, values: &[f64]) -> f64 {
        self.weights.iter().zip(values).map(|(weight, value)| weight * value).sum()
    }

    /// The integral from node 0 to each of `positions`.
    fn running(&self, values: &[f64], positions: &[f64]) -> Array1<f64> {
        let part_of_step = |cell: usize, length: f64| {
            let term = |(node, weight): &(f64, f64)| {
                let stencil = Lagrange::within(cell as f64 + node * length, self.steps);
                weight * length * stencil.weigh(&values[stencil.first..])
            };
            self.rule.iter().map(term).sum::<f64>()
        };
        let mut whole = vec![0.0];
        (0..self.steps).for_each(|cell| whole.push(whole[cell] + part_of_step(cell, 1.0)));
        positions
            .iter()
            .map(|&at| whole[at as usize] + part_of_step(at as usize, at.fract()))
            .collect()
    }
}
