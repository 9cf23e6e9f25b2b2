//! One amplitude's inhomogeneous term X0, in the form that the solvers evaluate.

use std::sync::{Arc, Mutex, PoisonError};

use crate::{Error, Linear, Point, memory};

pub(crate) type Pointwise = dyn Fn(&str, Point) -> f64 + Send + Sync;
pub(crate) type Vectorized = dyn Fn(&[Point]) -> Result<Vec<f64>, String> + Send + Sync;

/// A linear form, plus multiples of a user's functions.
#[derive(Clone)]
pub(crate) struct Inhomogeneity {
    pub linear: Linear,
    /// Each with its weight and the name that it is called with.
    pointwise: Vec<(f64, String, Arc<Pointwise>)>,
    vectorized: Vec<(f64, Arc<Remembered>)>,
}

/// A vectorised function with its last call, since several amplitudes and flavours may share it.
pub(crate) struct Remembered {
    function: Arc<Vectorized>,
    last: Mutex<(Vec<Point>, Vec<f64>)>,
}

impl Inhomogeneity {
    pub const ZERO: Self = Self::linear(Linear::of([0.0; 3]));

    pub const fn linear(linear: Linear) -> Self {
        Self { linear, pointwise: Vec::new(), vectorized: Vec::new() }
    }

    pub fn pointwise(name: &str, function: &Arc<Pointwise>) -> Self {
        Self { pointwise: vec![(1.0, name.to_owned(), function.clone())], ..Self::ZERO }
    }

    pub fn vectorized(function: &Arc<Vectorized>) -> Self {
        let remembered = Remembered { function: function.clone(), last: Mutex::default() };
        Self { vectorized: vec![(1.0, Arc::new(remembered))], ..Self::ZERO }
    }

    /// `self + factor × other`.
    pub fn plus(mut self, factor: f64, other: &Self) -> Self {
        let mut other = other.clone();
        other.pointwise.iter_mut().for_each(|(weight, ..)| *weight *= factor);
        other.vectorized.iter_mut().for_each(|(weight, _)| *weight *= factor);
        self.linear = self.linear.plus(factor, other.linear);
        self.pointwise.extend(other.pointwise);
        self.vectorized.extend(other.vectorized);
        self
    }

    pub fn mean(each: &[Self]) -> Self {
        let (count, sum) =
            (each.len() as f64, each.iter().fold(Self::ZERO, |sum, one| sum.plus(1.0, one)));
        let coefficients = [sum.linear.constant(), sum.linear.per_eta(), sum.linear.per_s10()];
        Self {
            linear: Linear::of(coefficients.map(|sum| sum / count)),
            ..Self::ZERO.plus(1.0 / count, &sum)
        }
    }

    /// The linear form, if that is all there is.
    pub fn form(&self) -> Option<Linear> {
        (self.pointwise.is_empty() && self.vectorized.is_empty()).then_some(self.linear)
    }

    pub fn is_vectorized(&self) -> bool {
        !self.vectorized.is_empty()
    }

    /// The value at one point, for a term that is not vectorised.
    pub fn at(&self, point: Point) -> f64 {
        let call = |(weight, name, function): &(f64, String, Arc<Pointwise>)| {
            weight * function(name, point)
        };
        self.linear.at(point) + self.pointwise.iter().map(call).sum::<f64>()
    }

    /// The value at each point. `name` is for errors.
    pub fn tabulate(&self, name: &str, points: &[Point]) -> Result<Vec<f64>, Error> {
        let failed = |cause| Error::InitialFailed { amplitude: name.to_owned(), cause };
        let mut values = memory::reserved(points.len())?;
        values.extend(points.iter().map(|&point| self.at(point)));
        for (weight, remembered) in self.vectorized.iter().filter(|_| !points.is_empty()) {
            let mut last = remembered.last.lock().unwrap_or_else(PoisonError::into_inner);
            if last.0 != points {
                let found = (remembered.function)(points).map_err(failed)?;
                if found.len() != points.len() {
                    let (found, asked) = (found.len(), points.len());
                    return Err(failed(format!("it gave {found} values for {asked} points")));
                }
                *last = (memory::reserved(points.len())?, found);
                last.0.extend(points);
            }
            values.iter_mut().zip(&last.1).for_each(|(sum, value)| *sum += weight * value);
        }
        Ok(values)
    }
}

/// Passes a value of the initial condition through if it is finite.
pub(crate) fn finite(name: &str, point: Point, value: f64) -> Result<f64, Error> {
    if value.is_finite() {
        Ok(value)
    } else {
        let (amplitude, eta, s10) = (name.to_owned(), point.eta(), point.s10());
        Err(Error::InitialNotFinite { amplitude, value, eta, s10 })
    }
}
