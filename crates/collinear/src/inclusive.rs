//! The inclusive structure functions F1 and F_L.

use std::f64::consts::PI;

use crate::convolution::{Coefficient, active_pdf, check_x, convolve, p_qg, regular_l1_minus_l2};
use crate::partons::GLUON;
use crate::scale::{C_F, T_F};
use crate::{Error, Estimate, Partons, Scale};

/// C_q = C_F [L1 − L2 − (3/2) p + 3 − (9/2 + π²/3) δ].
const F1_QUARK: Coefficient = Coefficient {
    regular: |t| C_F * (regular_l1_minus_l2(t) + 3.0),
    singular: [-1.5 * C_F, 2.0 * C_F],
    local: -C_F * (4.5 + PI * PI / 3.0),
};
/// C_g = T_F [P_qg ln((1−t)/t) − 1 + 4t(1−t)].
const F1_GLUON: Coefficient =
    Coefficient::regular(|t| T_F * (p_qg(t) * (t.ln_rest - t.ln) - 1.0 + 4.0 * t.value * t.rest));
/// C_Lq = 2 C_F t.
const FL_QUARK: Coefficient = Coefficient::regular(|t| 2.0 * C_F * t.value);
/// C_Lg = 4 T_F t(1−t).
const FL_GLUON: Coefficient = Coefficient::regular(|t| 4.0 * T_F * t.value * t.rest);

/// The inclusive structure functions at one x and Q.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Inclusive {
    f1: Estimate,
    fl: Estimate,
}

impl Inclusive {
    /// F1 = ½ Σ e_q² [q + a (C_q ⊗ q + C_g ⊗ g)].
    pub fn f1(&self) -> Estimate {
        self.f1
    }

    /// F_L = F2 − 2x F1 = x a Σ e_q² (C_Lq ⊗ q + C_Lg ⊗ g).
    pub fn fl(&self) -> Estimate {
        self.fl
    }
}

/// F1 and F_L at Bjorken `x`. `pdf` is called only from `x` to 1, both included.
///
/// # Errors
///
/// If `x` is not between 0 and 1, or an active parton's density or a result is not finite.
pub fn inclusive(pdf: impl Fn(f64) -> Partons, x: f64, scale: Scale) -> Result<Inclusive, Error> {
    check_x(x)?;
    let quarks_and_gluon = |x| {
        let densities = active_pdf(&pdf, x, scale)?;
        let quarks = scale.quarks().map(|(place, charge)| charge * densities[place]).sum();
        let gluon = scale.quarks().map(|(_, charge)| charge * densities[GLUON]).sum();
        Ok([quarks, gluon])
    };
    let coefficients = [Coefficient::DELTA, F1_QUARK, F1_GLUON, FL_QUARK, FL_GLUON];
    let [[born, _], [f1_quark, _], [_, f1_gluon], [fl_quark, _], [_, fl_gluon]] =
        convolve(&coefficients, quarks_and_gluon, x)?;
    let f1 = born.plus(f1_quark.plus(f1_gluon).scaled(scale.a())).scaled(0.5);
    let fl = fl_quark.plus(fl_gluon).scaled(x * scale.a());
    if f1.is_finite() && fl.is_finite() {
        Ok(Inclusive { f1, fl })
    } else {
        Err(Error::Overflow(x))
    }
}
