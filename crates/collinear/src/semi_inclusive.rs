//! The semi-inclusive F1, with the coefficient functions of de Florian, Stratmann and Vogelsang
//! (hep-ph/9711387).
//!
//! Each is a sum of products of a function of t and one of z. With p = [1/(1−·)]₊, δ = δ(1−·) and
//! P_gq = (1 + (1−z)²)/z, L1 = (1 + t²) [ln(1−t)/(1−t)]₊, L2 = (1 + t²) ln t/(1−t) and
//! P_qg = t² + (1−t)², where L1 and L2 are of z when they multiply δ(t),
//!
//! ```text
//! C_qq/C_F = δ(t) (L1 + L2 + 1 − z − 8δ(z)) + (L1 − L2 + 1 − t) δ(z)
//!            + p(t) (2p(z) − 1 − z) + (2 − p(z)) + t (2z − p(z))
//! C_gq/C_F = δ(t) (P_gq ln(z(1−z)) + z) + p(t) P_gq + (2 − 1/z) + t (2 − 2z − 1/z)
//! C_qg/T_F = (P_qg ln((1−t)/t) + 2t(1−t)) δ(z) + P_qg (p(z) + 1/z − 2)
//! ```

use crate::convolution::{
    Coefficient, active_pdf, check_x, convolve, convolve_over_range, p_qg, regular_l1_minus_l2,
};
use crate::fraction::Fraction;
use crate::partons::{GLUON, PARTONS, place};
use crate::scale::{C_F, T_F};
use crate::{Error, Estimate, Partons, Scale};

/// The functions of t, in the order in which [`semi_inclusive`] names them.
const IN_T: [Coefficient; 7] = [
    Coefficient::DELTA,
    Coefficient::PLUS,
    Coefficient::regular(|_| 1.0),
    Coefficient::regular(|t| t.value),
    Coefficient { regular: |t| regular_l1_minus_l2(t) + t.rest, singular: [0.0, 2.0], local: 0.0 },
    Coefficient::regular(p_qg),
    Coefficient::regular(|t| p_qg(t) * (t.ln_rest - t.ln) + 2.0 * t.value * t.rest),
];

/// The functions of z, each integrated from `z` to 1: δ, p, 1, z, 1/z, L1 + L2 and P_gq ln(z(1−z)).
fn tails_in_z(z: &Fraction) -> [f64; 7] {
    let Fraction { value, rest, ln, ln_rest } = *z;
    let dilogarithm = z.dilogarithm_of_rest();
    let linear = rest * (1.0 + value) / 2.0;
    // The integrals of ln(z(1−z)) times 1, z and 1/z.
    let log = rest * (ln_rest - 2.0) - value * ln;
    let log_times_z = linear * ln_rest - value * value * ln / 2.0 - rest * (3.0 - rest) / 2.0;
    let log_over_z = -ln * (ln / 2.0 + ln_rest) - dilogarithm;
    let l1_plus_l2 = ln_rest * ln_rest - 2.0 * dilogarithm - log - log_times_z;
    [1.0, ln_rest, rest, linear, -ln, l1_plus_l2, 2.0 * log_over_z - 2.0 * log + log_times_z]
}

/// The semi-inclusive structure function at one x and Q, integrated over a range of z.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SemiInclusive {
    f1: Estimate,
    multiplicities: [Estimate; PARTONS],
}

impl SemiInclusive {
    /// ∫ dz F1ʰ, with 2 F1ʰ = Σ e_q² [q D_q + a (q ⊗ C_qq ⊗ D_q + q ⊗ C_gq ⊗ D_g + g ⊗ C_qg ⊗ D_q)].
    pub fn f1(&self) -> Estimate {
        self.f1
    }

    /// ∫ dz D over the range: the hadrons that the parton `pdg` gives at leading order. It is zero
    /// for any code but the gluon's and those of the active quarks and antiquarks.
    pub fn multiplicity(&self, pdg: i32) -> Estimate {
        place(pdg).map(|place| self.multiplicities[place]).unwrap_or_default()
    }
}

/// F1 at Bjorken `x`, for a hadron whose energy fraction is in the range `z` = (z_min, z_max).
///
/// `pdf` is called only from `x` to 1, and `fragmentation` from z_min to 1, the ends included.
///
/// # Errors
///
/// Unless 0 < x < 1 and 0 < z_min < z_max ≤ 1, or if an active parton's density or a result is not
/// finite.
pub fn semi_inclusive(
    pdf: impl Fn(f64) -> Partons,
    fragmentation: impl Fn(f64) -> Partons,
    x: f64,
    z: (f64, f64),
    scale: Scale,
) -> Result<SemiInclusive, Error> {
    check_x(x)?;
    let (z_min, z_max) = z;
    if !(0.0 < z_min && z_min < z_max && z_max <= 1.0) {
        return Err(Error::Z(z_min, z_max));
    }
    let active_fragmentation = |z| {
        let densities = fragmentation(z).active(scale.flavors());
        densities.map_err(|(pdg, value)| Error::Fragmentation { pdg, z, value })
    };
    let [delta_t, p_t, one_t, t, quark_logs_t, p_qg_t, gluon_logs_t] =
        &convolve(&IN_T, |x| active_pdf(&pdf, x, scale), x)?;
    let [delta_z, p_z, one_z, z, inverse_z, quark_logs_z, gluon_logs_z] =
        &convolve_over_range(tails_in_z, active_fragmentation, z)?;

    let c_qq: &[Term] = &[
        (delta_t, &[(1.0, quark_logs_z), (1.0, one_z), (-1.0, z), (-8.0, delta_z)]),
        (quark_logs_t, &[(1.0, delta_z)]),
        (p_t, &[(2.0, p_z), (-1.0, one_z), (-1.0, z)]),
        (one_t, &[(2.0, one_z), (-1.0, p_z)]),
        (t, &[(2.0, z), (-1.0, p_z)]),
    ];
    let c_gq: &[Term] = &[
        (delta_t, &[(1.0, gluon_logs_z), (1.0, z)]),
        (p_t, &[(2.0, inverse_z), (-2.0, one_z), (1.0, z)]),
        (one_t, &[(2.0, one_z), (-1.0, inverse_z)]),
        (t, &[(2.0, one_z), (-2.0, z), (-1.0, inverse_z)]),
    ];
    let c_qg: &[Term] = &[
        (gluon_logs_t, &[(1.0, delta_z)]),
        (p_qg_t, &[(1.0, p_z), (1.0, inverse_z), (-2.0, one_z)]),
    ];

    let mut f1 = Estimate::default();
    for (quark, charge) in scale.quarks() {
        let born = delta_t[quark].times(delta_z[quark]);
        let from_quark = channel(c_qq, quark, quark).plus(channel(c_gq, quark, GLUON));
        let correction = from_quark.scaled(C_F).plus(channel(c_qg, GLUON, quark).scaled(T_F));
        f1 = f1.plus(born.plus(correction.scaled(scale.a())).scaled(charge / 2.0));
    }
    if !f1.is_finite() {
        return Err(Error::Overflow(x));
    }
    Ok(SemiInclusive { f1, multiplicities: *delta_z })
}

/// A function of t or of z, convolved with the density of each parton.
type Convolved = [Estimate; PARTONS];
/// A function of t, times a weighted sum of functions of z.
type Term<'a> = (&'a Convolved, &'a [(f64, &'a Convolved)]);

/// f ⊗ C ⊗ D, for the parton that comes from the target and the one that fragments.
fn channel(terms: &[Term], incoming: usize, outgoing: usize) -> Estimate {
    let products = terms.iter().map(|(in_t, in_z)| {
        let parts = in_z.iter().map(|(weight, function)| function[outgoing].scaled(*weight));
        parts.fold(Estimate::default(), Estimate::plus).times(in_t[incoming])
    });
    products.fold(Estimate::default(), Estimate::plus)
}
