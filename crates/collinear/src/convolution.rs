//! Convolutions of coefficient functions with densities.

use std::array;

use crate::fraction::Fraction;
use crate::partons::PARTONS;
use crate::quadrature::{Table, add_integrals};
use crate::{Error, Estimate, Partons, Scale};

/// C(t) = regular(t) + singular₀ [1/(1−t)]₊ + singular₁ [ln(1−t)/(1−t)]₊ + local δ(1−t).
#[derive(Clone, Copy)]
pub(crate) struct Coefficient {
    pub regular: fn(&Fraction) -> f64,
    pub singular: [f64; 2],
    pub local: f64,
}

impl Coefficient {
    /// δ(1−t).
    pub const DELTA: Self = Self { regular: |_| 0.0, singular: [0.0; 2], local: 1.0 };
    /// p(t) = [1/(1−t)]₊.
    pub const PLUS: Self = Self { regular: |_| 0.0, singular: [1.0, 0.0], local: 0.0 };

    pub const fn regular(regular: fn(&Fraction) -> f64) -> Self {
        Self { regular, singular: [0.0; 2], local: 0.0 }
    }

    fn singular_at(&self, t: &Fraction) -> f64 {
        (self.singular[0] + self.singular[1] * t.ln_rest) / t.rest
    }

    /// What multiplies f(x): the local part, less the singular part's integral from 0 to x.
    fn endpoint(&self, x: f64) -> f64 {
        let ln_rest = (-x).ln_1p();
        self.local + (self.singular[0] + self.singular[1] * ln_rest / 2.0) * ln_rest
    }
}

/// The regular part of L1 − L2, where L1 = (1 + t²) [ln(1−t)/(1−t)]₊ and L2 = (1 + t²) ln t/(1−t).
/// The singular part is 2 [ln(1−t)/(1−t)]₊.
pub(crate) fn regular_l1_minus_l2(t: &Fraction) -> f64 {
    -(1.0 + t.value) * t.ln_rest - (1.0 + t.value * t.value) * t.ln / t.rest
}

/// The splitting function P_qg = t² + (1−t)².
pub(crate) fn p_qg(t: &Fraction) -> f64 {
    t.value * t.value + t.rest * t.rest
}

/// The densities of the active partons, checked to be finite.
pub(crate) fn active_pdf(
    pdf: impl Fn(f64) -> Partons,
    x: f64,
    scale: Scale,
) -> Result<[f64; PARTONS], Error> {
    pdf(x).active(scale.flavors()).map_err(|(pdg, value)| Error::Pdf { pdg, x, value })
}

pub(crate) fn check_x(x: f64) -> Result<(), Error> {
    if x > 0.0 && x < 1.0 { Ok(()) } else { Err(Error::X(x)) }
}

/// (C ⊗ f)(x) for every coefficient function and density. With y = −ln t it is
/// endpoint f(x) + ∫ dy [regular(t) f(x/t) + singular(t) (f(x/t) − t f(x))].
pub(crate) fn convolve<const K: usize, const M: usize>(
    coefficients: &[Coefficient; K],
    densities: impl Fn(f64) -> Result<[f64; M], Error>,
    x: f64,
) -> Result<Table<Estimate, K, M>, Error> {
    let at_x = densities(x)?;
    let mut sums = coefficients.map(|coefficient| {
        let endpoint = coefficient.endpoint(x);
        at_x.map(|density| Estimate::new(endpoint * density, 0.0))
    });
    add_integrals(&mut sums, -x.ln(), |y| {
        let t = Fraction::from_ln(-y);
        let above = densities((x / t.value).min(1.0))?;
        let subtracted: [f64; M] = array::from_fn(|m| above[m] - t.value * at_x[m]);
        Ok(array::from_fn(|k| {
            let regular = (coefficients[k].regular)(&t);
            let singular = coefficients[k].singular_at(&t);
            array::from_fn(|m| regular * above[m] + singular * subtracted[m])
        }))
    })?;
    Ok(sums)
}

/// ∫ dz (C ⊗ D)(z) from z_min to z_max, for every coefficient function and density.
///
/// `tails` gives T(ζ) = ∫ C from ζ to 1. Exchanging the two integrals leaves a single one,
/// ∫ du D(u) [T(z_min/u) − θ(u − z_max) T(z_max/u)] from z_min to 1.
pub(crate) fn convolve_over_range<const K: usize, const M: usize>(
    tails: impl Fn(&Fraction) -> [f64; K],
    densities: impl Fn(f64) -> Result<[f64; M], Error>,
    (z_min, z_max): (f64, f64),
) -> Result<Table<Estimate, K, M>, Error> {
    let weighted = |u: f64, weights: [f64; K]| {
        let at_u = densities(u.min(1.0))?;
        Ok(weights.map(|weight| at_u.map(|density| u * weight * density)))
    };
    // ln(z_max/z_min), in a form that keeps its digits for a thin range.
    let width = if z_max < 2.0 * z_min {
        ((z_max - z_min) / z_min).ln_1p()
    } else {
        z_max.ln() - z_min.ln()
    };
    let mut sums = [[Estimate::default(); M]; K];
    add_integrals(&mut sums, width, |y| {
        let lower = Fraction::from_ln(-y);
        weighted(z_min / lower.value, tails(&lower))
    })?;
    if z_max < 1.0 {
        add_integrals(&mut sums, -z_max.ln(), |y| {
            let upper = Fraction::from_ln(-y);
            let from_lower = tails(&Fraction::from_ln(-y - width));
            let from_upper = tails(&upper);
            weighted(z_max / upper.value, array::from_fn(|k| from_lower[k] - from_upper[k]))
        })?;
    }
    Ok(sums)
}
