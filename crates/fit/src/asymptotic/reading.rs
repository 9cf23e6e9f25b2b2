//! Intervals from a chain of fits, and the choice between the forms with and without oscillation.
//!
//! On smooth data the residual is no noise, but the terms that the form lacks. The interval then
//! comes from how far the parameters move as corrections are added. The constants are tuned on one
//! seed of the survey in `helicity-asymptotics/tests/coverage.rs`, and tested on others.

use std::f64::consts::PI;

use super::chain::Chain;
use super::model::BestFit;
use super::parameter::Parameter;
use crate::series::principal;

/// The 1/η series is only asymptotic, so the error is this many times its last shift. It is more
/// where the window holds under half a period, as the two conjugate singularities then interfere.
const SHIFTS: f64 = 3.0;
const SHIFTS_IF_SLOW: f64 = 5.0;

/// The same where the residuals are noise.
const SHIFTS_IN_NOISE: f64 = 1.5;

/// The share of the shift before the last that counts, in case the last is small by chance.
const EARLIER_SHIFT: f64 = 0.5;

/// A slow cosine moves the local slope by ω² η. It hides in the form without oscillation as long as
/// that is below this many errors of α.
const HIDDEN: f64 = 8.0;

/// An oscillation is left open if one that turns by this many radians over the window could hide.
const OPEN_ANGLE: f64 = 0.5;

/// One form is preferred outright if its interval is this many times narrower.
const DECISIVE: f64 = 3.0;

/// One form's best parameters, with their 95% intervals.
pub(super) struct Reading {
    pub best: BestFit,
    pub alpha: Parameter,
    pub omega: Parameter,
    pub power: Parameter,
    pub phi: Parameter,
    pub ln_k: Parameter,
}

impl Reading {
    /// The chain has two fits or more.
    pub fn new(Chain(fits): &Chain) -> Self {
        let criterion = |&index: &usize| fits[index].information_criterion;
        let chosen =
            (0..fits.len()).min_by(|a, b| criterion(a).total_cmp(&criterion(b))).unwrap_or(0);
        let (best, larger) = (&fits[chosen], (chosen + 1).min(fits.len() - 1));
        let (first, last) = best.curve.window;
        let is_slow = best.omega.value > 0.0 && best.omega.value * (last - first) < PI;
        let factor = match (best.is_systematic, is_slow) {
            (true, true) => SHIFTS_IF_SLOW,
            (true, false) => SHIFTS,
            (false, _) => SHIFTS_IN_NOISE,
        };
        let shift = |distance: &dyn Fn(&BestFit, &BestFit) -> f64| {
            let earlier = larger.checked_sub(2).filter(|_| best.is_systematic);
            let earlier = earlier.map_or(0.0, |n| EARLIER_SHIFT * distance(&fits[n], &fits[n + 1]));
            factor * distance(&fits[larger - 1], &fits[larger]).max(earlier)
        };
        // A missing correction moves α + iω and ln K + iφ in the complex plane. One part of such a
        // move can be small by chance, so both parts get its whole length.
        let rate =
            shift(&|a, b| (a.alpha.value - b.alpha.value).hypot(a.omega.value - b.omega.value));
        let prefactor = shift(&|a, b| {
            (a.ln_k.value - b.ln_k.value).hypot(principal(a.phi.value - b.phi.value))
        });
        let power = shift(&|a, b| (a.power.value - b.power.value).abs()).hypot(last * rate);
        let parameter = |of: fn(&BestFit) -> Parameter, shift: f64| {
            let is_fixed = of(&fits[larger]).error == 0.0;
            Parameter {
                value: of(best).value,
                error: if is_fixed { 0.0 } else { shift + of(&fits[larger]).error },
            }
        };
        Self {
            best: best.clone(),
            alpha: parameter(|fit| fit.alpha, rate),
            omega: parameter(|fit| fit.omega, rate),
            power: parameter(|fit| fit.power, power),
            phi: parameter(|fit| fit.phi, prefactor),
            ln_k: parameter(|fit| fit.ln_k, prefactor),
        }
    }

    /// For the form without oscillation: gives ω the largest value that could hide in it.
    pub fn with_hidden_oscillation(mut self) -> Self {
        let error = self.alpha.error;
        self.omega.error = error.max((HIDDEN * error / self.best.curve.window.1).sqrt());
        self
    }

    /// Whether the intervals allow both no oscillation and one that would show in the window.
    pub fn is_open(&self) -> bool {
        let ((first, last), (least, most)) = (self.best.curve.window, self.omega.interval());
        least <= 0.0 && most * (last - first) > OPEN_ANGLE
    }

    /// An oscillation that hides would move α by about its own frequency.
    pub fn with_its_effect(mut self) -> Self {
        if self.omega.value == 0.0 && self.is_open() {
            self.alpha.error += self.omega.error;
        }
        self
    }

    /// The form that the data prefer, or one whose intervals cover both and `true`.
    pub fn choose(plain: Self, oscillating: Self) -> (Self, bool) {
        let [of_plain, of_other] =
            [plain.alpha.error, oscillating.alpha.error.max(oscillating.omega.error)];
        if DECISIVE * of_plain < of_other {
            (plain, false)
        } else if DECISIVE * of_other < of_plain
            && oscillating.omega.value > oscillating.omega.error
        {
            (oscillating, false)
        } else if of_plain < of_other {
            (plain.covering(&oscillating), true)
        } else {
            (oscillating.covering(&plain), true)
        }
    }

    fn covering(self, other: &Self) -> Self {
        let both = |own: Parameter, other: Parameter| Parameter {
            error: own.error.max((own.value - other.value).abs() + other.error),
            ..own
        };
        Self {
            alpha: both(self.alpha, other.alpha),
            omega: both(self.omega, other.omega),
            power: both(self.power, other.power),
            phi: Parameter { error: PI, ..self.phi },
            ln_k: both(self.ln_k, other.ln_k),
            best: self.best,
        }
    }
}
