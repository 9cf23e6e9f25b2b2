//! What an integral gains from the strip before the evolution starts, where X is X0.
//!
//! A linear form is integrated exactly. A function is tabulated on finer and finer grids, until a
//! survey shows that interpolating the table gives the function back.

mod piece;
mod table;

use ndarray::{Array1, Array2, Zip};

use crate::accuracy::envelope;
use crate::accuracy::roughness::RoughSpot;
use crate::request::plan::{Part, Plan};
use crate::sweep::control::Control;
use crate::{Error, Point};
use piece::Piece;
use table::Table;

/// The steps along each side of the tables that are tried.
const STEPS: [usize; 4] = [256, 512, 1024, 2048];

/// Rounding in a sum over a table, relative to the integral of |X0|.
const ROUNDING: f64 = 1e-14;

/// The strip's part of each output (columns) at each point (rows).
pub(crate) struct Strip {
    pub values: Array2<f64>,
    pub errors: Array2<f64>,
    /// What the errors are relative to: the same integrals of |X0|.
    pub sizes: Array2<f64>,
    pub spot: RoughSpot,
}

/// One amplitude's integrals over one piece, up to each point: the values, errors and sizes.
type Integrals = [Array1<f64>; 3];

impl Strip {
    /// Stops at the finest table even if that misses `tolerance`.
    pub fn integrate(
        plan: &Plan,
        points: &[Point],
        tolerance: f64,
        control: &Control,
    ) -> Result<Self, Error> {
        let (mut strip, mut worst) = (Self::at(plan, points, STEPS[0], tolerance)?, f64::INFINITY);
        for steps in &STEPS[1..] {
            let before =
                std::mem::replace(&mut worst, envelope::worst(&strip.errors, &strip.sizes));
            // At a jump the error only halves with the step, and the finest tables take seconds.
            let is_hopeless = worst > before / 5.0 && worst < 0.1 && worst > 25.0 * tolerance;
            if worst <= tolerance.max(2.0 * ROUNDING) || is_hopeless {
                break;
            }
            control.proceed()?;
            strip = Self::at(plan, points, *steps, tolerance)?;
        }
        Ok(strip)
    }

    fn at(plan: &Plan, points: &[Point], steps: usize, tolerance: f64) -> Result<Self, Error> {
        let zeros = |part: &Part| Array2::zeros((points.len(), part.functionals.len()));
        let mut each: [Vec<_>; 3] = std::array::from_fn(|_| plan.parts.iter().map(zeros).collect());
        let mut spot = RoughSpot::none();
        for piece in Piece::all(plan, points) {
            let mut table = None;
            for (n, part) in plan.parts.iter().enumerate() {
                for amplitude in 0..part.problem.amplitudes() {
                    let weights: Array1<f64> = (part.functionals.iter())
                        .map(|own| if own.integrated { own.weights[amplitude] } else { 0.0 })
                        .collect();
                    if weights.iter().all(|&weight| weight == 0.0) {
                        continue;
                    }
                    let [values, errors, sizes] = match part.problem.form(amplitude) {
                        Some(form) => piece.of_linear(|point| form.at(point), points),
                        None => {
                            let table = match &mut table {
                                Some(table) => table,
                                empty => empty.insert(Table::new(piece, steps)?),
                            };
                            let x0 = part.problem.x0_at(amplitude, &table.points)?;
                            let (integrals, worst) = table.integrals(&x0, points, tolerance);
                            spot.note(part.problem.name(amplitude), worst);
                            integrals
                        }
                    };
                    add_product(&mut each[0][n], &values, &weights);
                    add_product(&mut each[1][n], &errors, &weights.abs());
                    add_product(&mut each[2][n], &sizes, &weights.abs());
                }
            }
        }
        let [values, errors, sizes] = each.map(|own| plan.sum(points.len(), &own, |value| value));
        Ok(Self { values, errors, sizes, spot })
    }
}

fn add_product(sums: &mut Array2<f64>, by_row: &Array1<f64>, by_column: &Array1<f64>) {
    Zip::from(sums.rows_mut()).and(by_row).for_each(|mut row, &own| row.scaled_add(own, by_column));
}
