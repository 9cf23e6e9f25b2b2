//! The fitted form. It is linear in all but α, ω and p, so the rest are solved for at each trial.

use nalgebra::{DMatrix, DVector};
use statrs::distribution::{ContinuousCDF, StudentsT};

use super::curve::{Exponents, FittedForm};
use super::parameter::Parameter;
use crate::Error;
use crate::error::failed;
use crate::series::{SeriesPoint, principal};

/// Residuals below this share of the data are rounding, and favour no model over another.
const ROUNDING: f64 = 1e-13;

/// The [`correlation_factor`] above which residuals are not noise.
const SYSTEMATIC: f64 = 1.5;

/// Samples divided by a fixed envelope, and the choice of terms to fit to them.
#[derive(Clone)]
pub(crate) struct LeastSquares {
    eta: Vec<f64>,
    data: DVector<f64>,
    /// The logarithm of what each sample was divided by.
    log_weights: Vec<f64>,
    /// The error of each of `data`, if the samples have errors.
    noise: Option<f64>,
    oscillates: bool,
    pub fits_power: bool,
    pub corrections: usize,
}

/// One model at its best parameters, each with its Student-t half-width.
#[derive(Clone)]
pub(crate) struct BestFit {
    pub curve: FittedForm,
    pub corrections: usize,
    /// χ² and its degrees of freedom, if the samples have errors.
    pub chi2: Option<(f64, usize)>,
    /// Whether neighbouring residuals move together, so that they are not noise.
    pub is_systematic: bool,
    pub exponents: Exponents,
    pub alpha: Parameter,
    pub omega: Parameter,
    pub power: Parameter,
    pub phi: Parameter,
    pub ln_k: Parameter,
    pub rms_residual: f64,
    pub information_criterion: f64,
}

/// The best linear coefficients at given exponents.
struct Projection {
    basis: DMatrix<f64>,
    /// The logarithm of what the basis was divided by.
    log_scale: f64,
    coefficients: DVector<f64>,
    residual: DVector<f64>,
}

impl LeastSquares {
    /// The leading term alone, with p held fixed. Samples are weighted by their errors, or else by
    /// the envelope of `weighting`.
    pub fn new(samples: &[SeriesPoint], weighting: Exponents, oscillates: bool) -> Self {
        let log_weight =
            |at: &SeriesPoint| at.error.map_or(weighting.log_envelope(at.eta), f64::ln);
        let excess = |at: &SeriesPoint| at.value.abs().ln() - log_weight(at);
        let peak = samples.iter().map(excess).fold(f64::MIN, f64::max);
        let data = samples.iter().map(|at| (excess(at) - peak).exp().copysign(at.value));
        Self {
            eta: samples.iter().map(|at| at.eta).collect(),
            data: DVector::from_iterator(samples.len(), data),
            log_weights: samples.iter().map(|at| log_weight(at) + peak).collect(),
            noise: samples[0].error.map(|_| (-peak).exp()),
            oscillates,
            fits_power: false,
            corrections: 0,
        }
    }

    pub fn parameters(&self) -> usize {
        self.linear_terms() + self.phases() + usize::from(self.fits_power)
    }

    /// The sum of squared residuals, which is infinite where the form cannot be evaluated.
    pub fn cost(&self, at: Exponents) -> f64 {
        let cost = self.project(at).map(|fit| fit.residual.norm_squared());
        cost.filter(|cost| cost.is_finite()).unwrap_or(f64::INFINITY)
    }

    /// The Gauss–Newton step from `at`, and whether it is negligible: within a standard error of the
    /// parameters, or lost in rounding.
    pub fn step(&self, at: Exponents) -> Option<(Exponents, bool)> {
        let fit = self.project(at)?;
        let jacobian = self.jacobian(&fit);
        let step = least_squares(jacobian.clone(), &fit.residual)?;
        let standard_error = fit.residual.norm() / (self.eta.len() as f64).sqrt();
        let rounding = ROUNDING * self.data.norm().max(fit.coefficients.norm());
        Some((
            self.exponents_in(step.as_slice()),
            (jacobian * step).norm() <= standard_error.max(rounding),
        ))
    }

    pub fn solution(&self, at: Exponents) -> Result<BestFit, Error> {
        let exponents = Exponents { omega: at.omega.abs(), ..at };
        let undetermined = || failed("the samples do not determine its parameters");
        let fit = self.project(exponents).ok_or_else(undetermined)?;
        let (points, freedom) =
            (self.eta.len() as f64, (self.eta.len() - self.parameters()) as f64);
        let residual = fit.residual.norm().max(ROUNDING * self.data.norm());
        let t = StudentsT::new(0.0, 1.0, freedom).map_err(failed)?.inverse_cdf(0.975);
        let correlation = correlation_factor(fit.residual.as_slice());
        // Stated errors count in full even where the samples scatter less.
        let scatter = (correlation * residual / freedom.sqrt()).max(self.noise.unwrap_or(0.0));
        // Row n, times independent noise of unit size, is the error of parameter n.
        let spread =
            self.jacobian(&fit).qr().r().try_inverse().ok_or_else(undetermined)? * (t * scatter);
        let widths: Vec<f64> = spread.row_iter().map(|row| row.norm()).collect();
        if !widths.iter().all(|width| width.is_finite()) {
            return Err(undetermined());
        }
        let errors = self.exponents_in(&widths);

        // K e^(iφ) = a_0 − i b_0.
        let (a, cosine) = (fit.coefficients[0], spread.row(0));
        let (b, sine) = if self.oscillates {
            (fit.coefficients[1], spread.row(1) * 1.0)
        } else {
            (0.0, cosine * 0.0)
        };
        let size = a.hypot(b);
        let terms = fit.coefficients.as_slice().chunks(self.phases());
        let terms =
            terms.map(|term| [term[0] / size, term.get(1).map_or(0.0, |b| b / size)]).collect();
        let window = (self.eta[0], self.eta[self.eta.len() - 1]);
        Ok(BestFit {
            curve: FittedForm { exponents, ln_k: size.ln() - fit.log_scale, terms, window },
            corrections: self.corrections,
            chi2: self.noise.map(|noise| ((fit.residual.norm() / noise).powi(2), freedom as usize)),
            is_systematic: correlation > SYSTEMATIC,
            exponents,
            alpha: Parameter { value: exponents.alpha, error: errors.alpha },
            omega: Parameter { value: exponents.omega, error: errors.omega },
            power: Parameter { value: exponents.power, error: errors.power },
            phi: Parameter {
                value: principal((-b).atan2(a)),
                error: (cosine * b - &sine * a).norm() / (size * size),
            },
            ln_k: Parameter {
                value: size.ln() - fit.log_scale,
                error: (cosine * a + &sine * b).norm() / (size * size),
            },
            rms_residual: fit.residual.norm() / self.data.norm(),
            information_criterion: 2.0 * points * residual.ln()
                + self.parameters() as f64 * points.ln(),
        })
    }

    /// Cosine and sine, or a constant alone.
    fn phases(&self) -> usize {
        1 + usize::from(self.oscillates)
    }

    fn linear_terms(&self) -> usize {
        self.phases() * (self.corrections + 1)
    }

    /// The exponents' entries of a vector over all parameters, with zero for those held fixed.
    fn exponents_in(&self, all: &[f64]) -> Exponents {
        let free = &all[self.linear_terms()..];
        Exponents {
            alpha: free[0],
            omega: if self.oscillates { free[1] } else { 0.0 },
            power: if self.fits_power { free[self.phases()] } else { 0.0 },
        }
    }

    fn project(&self, at: Exponents) -> Option<Projection> {
        let log_size = |row: usize| at.log_envelope(self.eta[row]) - self.log_weights[row];
        let log_scale = (0..self.eta.len()).map(log_size).fold(f64::MIN, f64::max);
        let mut basis = DMatrix::zeros(self.eta.len(), self.linear_terms());
        for (row, &eta) in self.eta.iter().enumerate() {
            let (sine, cosine) = (at.omega * eta).sin_cos();
            let mut size = (log_size(row) - log_scale).exp();
            for column in (0..self.linear_terms()).step_by(self.phases()) {
                basis[(row, column)] = size * cosine;
                if self.oscillates {
                    basis[(row, column + 1)] = size * sine;
                }
                size *= self.eta[0] / eta;
            }
        }
        let coefficients = least_squares(basis.clone(), &self.data)?;
        let residual = &self.data - &basis * &coefficients;
        Some(Projection { basis, log_scale, coefficients, residual })
    }

    /// The form's derivatives by the linear coefficients, then by α, ω and p where they are free.
    fn jacobian(&self, fit: &Projection) -> DMatrix<f64> {
        let eta = DVector::from_column_slice(&self.eta);
        let form = &fit.basis * &fit.coefficients;
        let mut columns: Vec<_> =
            fit.basis.column_iter().map(|column| column.into_owned()).collect();
        columns.push(form.component_mul(&eta));
        if self.oscillates {
            let pairs = fit.coefficients.as_slice().chunks(2);
            let turned = DVector::from_vec(pairs.flat_map(|pair| [pair[1], -pair[0]]).collect());
            columns.push((&fit.basis * turned).component_mul(&eta));
        }
        if self.fits_power {
            columns.push(-form.component_mul(&eta.map(f64::ln)));
        }
        DMatrix::from_columns(&columns)
    }
}

/// How much wider an interval must be because neighbouring residuals move together, as they do when
/// the form is at fault rather than noise. At most, all of them count as one.
fn correlation_factor(residuals: &[f64]) -> f64 {
    let together: f64 = residuals.windows(2).map(|pair| (pair[1] + pair[0]).powi(2)).sum();
    let apart: f64 = residuals.windows(2).map(|pair| (pair[1] - pair[0]).powi(2)).sum();
    if together > apart { (together / apart).min(residuals.len() as f64).sqrt() } else { 1.0 }
}

fn least_squares(matrix: DMatrix<f64>, target: &DVector<f64>) -> Option<DVector<f64>> {
    let (unknowns, mut rotated) = (matrix.ncols(), target.clone());
    let qr = matrix.qr();
    qr.q_tr_mul(&mut rotated);
    qr.r().solve_upper_triangular(&rotated.rows(0, unknowns))
}
