//! The grid format of DSSV14 (de Florian, Sassot, Stratmann and Vogelsang, arXiv:1404.4293).

use crate::interpolation::{Cubic, Knots};
use crate::text::{file_error, lines};
use crate::{Curve, Error, Flavor};

/// The file does not hold its nodes. It has no rows for x = 1, where everything is zero.
const X: [f64; 47] = [
    1e-5, 4e-5, 6.7e-5, 1e-4, 1.4e-4, 2e-4, 3e-4, 4.5e-4, 6.7e-4, 1e-3, 1.4e-3, 2e-3, 3e-3, 4.5e-3,
    6.7e-3, 0.01, 0.014, 0.02, 0.03, 0.045, 0.06, 0.08, 0.1, 0.125, 0.15, 0.175, 0.2, 0.225, 0.25,
    0.275, 0.3, 0.325, 0.35, 0.375, 0.4, 0.45, 0.5, 0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9,
    0.95, 1.0,
];

const Q2: [f64; 30] = [
    0.8, 1.0, 1.25, 1.5, 2.0, 2.5, 4.0, 6.4, 10.0, 15.0, 25.0, 40.0, 64.0, 100.0, 180.0, 320.0,
    580.0, 1000.0, 1800.0, 3200.0, 5800.0, 1e4, 1.8e4, 3.2e4, 5.8e4, 1e5, 1.8e5, 3.2e5, 5.8e5, 1e6,
];

const ROWS: usize = (X.len() - 1) * Q2.len();

/// The columns are x times Δu_v, Δd_v, Δū, Δd̄, Δs and Δg. For each of the quark columns: its
/// flavour, its weight in ΔΣ, and the powers of x and 1 − x that are divided out to interpolate.
const COLUMNS: [(Flavor, f64, f64, i32); 5] = [
    (Flavor::Up, 1.0, 1.0, 3),
    (Flavor::Down, 1.0, 1.0, 4),
    (Flavor::Up, 2.0, 0.5, 8),
    (Flavor::Down, 2.0, 0.5, 8),
    (Flavor::Strange, 2.0, 0.5, 8),
];

/// A DSSV14 grid: 1380 rows of six numbers, with Q² running fastest.
#[derive(Debug, Clone, PartialEq)]
pub struct DssvGrid {
    file: String,
    x: Knots,
    q2: Knots,
    rows: Vec<Vec<f64>>,
}

impl DssvGrid {
    /// Reads the text of a grid. `file` names it in errors.
    ///
    /// # Errors
    ///
    /// Unless it is 1380 rows of six finite numbers.
    pub fn parse(file: &str, text: &str) -> Result<Self, Error> {
        let mut rows = Vec::new();
        for line in lines(file, text) {
            if rows.len() == ROWS {
                return Err(line.error(format!("a DSSV grid ends after {ROWS} rows")));
            }
            rows.push(line.with_count(line.numbers()?, COLUMNS.len() + 1)?);
        }
        if rows.len() < ROWS {
            return Err(file_error(
                file,
                format!("a DSSV grid has {ROWS} rows, not {}", rows.len()),
            ));
        }
        let knots = |values: &[f64]| Knots::new(values.to_vec()).expect("the nodes rise");
        Ok(Self { file: file.to_owned(), x: knots(&X), q2: knots(&Q2), rows })
    }

    /// Whether `text` is about as many rows of six numbers as a grid has. In a table of that shape
    /// the first column, x, would only rise or fall, or stay the same for a few rows.
    pub(crate) fn recognises(text: &str) -> bool {
        let rows: Vec<_> =
            lines("", text).take(2 * ROWS).map(|line| line.numbers().unwrap_or_default()).collect();
        let first: Vec<f64> =
            rows.iter().filter(|row| row.len() == COLUMNS.len() + 1).map(|row| row[0]).collect();
        let is_table = first.is_sorted_by(|a, b| a <= b) || first.is_sorted_by(|a, b| a >= b);
        rows.first().is_some_and(|row| !row.is_empty())
            && first.len().abs_diff(ROWS) < ROWS / 2
            && !is_table
    }

    /// xΔΣ by the authors' interpolation, which is bilinear and so has a kink at each node.
    ///
    /// # Errors
    ///
    /// If the point is outside the grid, or a flavour is heavier than s.
    pub fn x_delta_sigma(&self, x: f64, q2: f64, flavors: &[Flavor]) -> Result<f64, Error> {
        if let Some(&flavor) = flavors.iter().find(|&&flavor| flavor > Flavor::Strange) {
            let (file, ids) = (self.file.clone(), vec![-3, -2, -1, 1, 2, 3, 21]);
            return Err(Error::MissingFlavor { file, flavor, ids });
        }
        let (along_x, along_q2) = (self.x.locate("x", x)?, self.q2.locate("Q²", q2)?);
        let mut sum = 0.0;
        for (column, &(flavor, weight, a, b)) in COLUMNS.iter().enumerate() {
            let shape = |x: f64| x.powf(a) * (1.0 - x).powi(b);
            let reduced = |ix: usize, iq: usize| {
                self.rows.get(ix * Q2.len() + iq).map_or(0.0, |row| row[column] / shape(X[ix]))
            };
            let at_node = |ix| {
                let iq = along_q2.index;
                (1.0 - along_q2.share) * reduced(ix, iq) + along_q2.share * reduced(ix, iq + 1)
            };
            let (ix, share) = (along_x.index, along_x.share);
            if flavors.contains(&flavor) {
                sum += weight * shape(x) * ((1.0 - share) * at_node(ix) + share * at_node(ix + 1));
            }
        }
        if sum.is_finite() { Ok(sum) } else { Err(file_error(&self.file, "its values overflow")) }
    }

    /// The cubic spline through the 47 nodes at `q2`. Unlike the authors' interpolant it has a slope
    /// at the nodes.
    ///
    /// # Errors
    ///
    /// As [`x_delta_sigma`](Self::x_delta_sigma).
    pub fn curve(&self, q2: f64, flavors: &[Flavor]) -> Result<Curve, Error> {
        let values: Vec<f64> =
            X.iter().map(|&x| self.x_delta_sigma(x, q2, flavors)).collect::<Result<_, _>>()?;
        Curve::new(&X, &values, Cubic::spline).map_err(|cause| file_error(&self.file, cause))
    }
}
