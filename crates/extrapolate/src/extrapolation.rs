//! The least-squares fit, and its value at the origin.

use nalgebra::{DMatrix, DVector};
use serde::Serialize;
use statrs::distribution::{ContinuousCDF, StudentsT};

use crate::sample::distinct;
use crate::surface::{TERMS, terms};
use crate::{Error, Sample, Surface, Variables};

/// Samples whose design matrix has a singular value this far below the largest fix no surface.
const DEGENERATE: f64 = 1e-9;

/// The best quadratic surface and the best plane through some samples.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Extrapolation {
    quadratic: Surface,
    linear: Surface,
    r_squared: f64,
    standard_error: f64,
    degrees_of_freedom: usize,
}

impl Extrapolation {
    /// Fits both surfaces by least squares.
    ///
    /// # Errors
    ///
    /// If there are fewer than seven samples, or they do not fix a surface.
    pub fn fit(samples: &[Sample]) -> Result<Self, Error> {
        Self::fit_in(samples, Variables::Both)
    }

    /// The same in the chosen variables. In one alone, three samples are enough.
    ///
    /// # Errors
    ///
    /// As [`fit`](Self::fit), and if a variable that is left out varies.
    pub fn fit_in(samples: &[Sample], variables: Variables) -> Result<Self, Error> {
        let (count, (fitted, linear_terms)) = (samples.len(), variables.terms());
        let (steps, ranges) = (distinct(samples, Sample::step), distinct(samples, Sample::eta_max));
        let degenerate = match variables {
            Variables::Both if count <= TERMS => return Err(Error::TooFew { count }),
            Variables::Step if ranges > 1 => return Err(Error::Varies { name: "eta_max" }),
            Variables::Range if steps > 1 => return Err(Error::Varies { name: "the step" }),
            Variables::Both => Error::Degenerate { steps, ranges },
            Variables::Step => Error::TooFewValues { name: "the step", distinct: steps },
            Variables::Range => Error::TooFewValues { name: "eta_max", distinct: ranges },
        };
        if count < fitted.len() {
            return Err(degenerate);
        }
        // Everything is scaled to order one, so that the test for degeneracy has no unit.
        let largest = |of: fn(&Sample) -> f64| {
            samples.iter().map(of).fold(f64::MIN_POSITIVE, |largest, x| x.abs().max(largest))
        };
        let (step, inverse) = (largest(|s| s.step()), largest(|s| s.eta_max().recip()));
        let size = largest(|s| s.value());
        let design = DMatrix::from_fn(count, fitted.len(), |row, term| {
            terms(samples[row].step() / step, samples[row].eta_max().recip() / inverse)
                [fitted[term]]
        });
        let values = DVector::from_iterator(count, samples.iter().map(|s| s.value() / size));
        let centred = values.add_scalar(-values.mean());

        let qr = design.clone().qr();
        let singular_values = qr.r().singular_values();
        let r_inverse = (qr.r().try_inverse())
            .filter(|_| singular_values.min() > DEGENERATE * singular_values.max())
            .ok_or(degenerate)?;
        // The leading columns of a QR factorisation are those of the smaller model.
        let projection = qr.q().tr_mul(&centred);
        let solve = |n: usize| r_inverse.columns(0, n) * projection.rows(0, n);
        let surface = |n: usize| {
            let mut scaled = solve(n);
            scaled[0] += values.mean();
            let mut coefficients = [0.0; TERMS];
            for (&term, scaled) in fitted.iter().zip(&scaled) {
                coefficients[term] = size * scaled / terms(step, inverse)[term];
            }
            Surface(coefficients)
        };

        let residual = (&centred - design * solve(fitted.len())).norm_squared();
        let total = centred.norm_squared();
        let degrees_of_freedom = count - fitted.len();
        let scatter = size * (residual / degrees_of_freedom.max(1) as f64).sqrt();
        let fit = Self {
            quadratic: surface(fitted.len()),
            linear: surface(linear_terms),
            r_squared: if total > 0.0 { 1.0 - residual / total } else { 1.0 },
            standard_error: scatter * r_inverse.row(0).norm(),
            degrees_of_freedom,
        };
        let numbers = [&fit.quadratic.0[..], &fit.linear.0, &[fit.error(), fit.standard_error]];
        if numbers.concat().iter().all(|x| x.is_finite()) { Ok(fit) } else { Err(Error::Overflow) }
    }

    /// The quadratic surface at Δη = 0 and 1/η_max = 0.
    pub fn value(&self) -> f64 {
        self.quadratic.0[0]
    }

    /// The paper's error: the distance between the quadratic and the linear extrapolation.
    pub fn error(&self) -> f64 {
        (self.quadratic.0[0] - self.linear.0[0]).abs()
    }

    /// The Student-t interval of [`value`](Self::value) at a confidence `level` such as 0.95.
    ///
    /// It treats the residuals as independent noise, so it says nothing of omitted cubic terms.
    ///
    /// # Errors
    ///
    /// If `level` is not between 0 and 1, or there are no more samples than terms.
    pub fn interval(&self, level: f64) -> Result<(f64, f64), Error> {
        if !(level > 0.0 && level < 1.0) {
            let (name, expected) = ("the confidence level", "between 0 and 1");
            return Err(Error::OutOfRange { name, value: level, expected });
        }
        let t = StudentsT::new(0.0, 1.0, self.degrees_of_freedom as f64)
            .map_err(|_| Error::NoFreedom)?
            .inverse_cdf(f64::midpoint(1.0, level));
        Ok((self.value() - t * self.standard_error, self.value() + t * self.standard_error))
    }

    /// The coefficient of determination of the quadratic surface.
    pub fn r_squared(&self) -> f64 {
        self.r_squared
    }

    /// The best quadratic surface.
    pub fn quadratic(&self) -> Surface {
        self.quadratic
    }

    /// The best plane. Its last three coefficients are zero.
    pub fn linear(&self) -> Surface {
        self.linear
    }
}
