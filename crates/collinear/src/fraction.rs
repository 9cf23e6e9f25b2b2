//! A momentum fraction, with the functions of it that coefficient functions are made of.

use std::f64::consts::PI;

/// A momentum fraction t. It is made from ln t, so that 1 − t keeps its digits near t = 1.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Fraction {
    pub value: f64,
    /// 1 − t.
    pub rest: f64,
    pub ln: f64,
    /// ln(1 − t).
    pub ln_rest: f64,
}

impl Fraction {
    pub fn from_ln(ln: f64) -> Self {
        let rest = -ln.exp_m1();
        let value = if rest < 0.5 { 1.0 - rest } else { ln.exp() };
        Self { value, rest, ln, ln_rest: rest.ln() }
    }

    /// The dilogarithm Li₂(1 − t), with Li₂(1 − t) = π²/6 − ln t ln(1 − t) − Li₂(t) for t < ½.
    pub fn dilogarithm_of_rest(&self) -> f64 {
        if self.rest <= 0.5 {
            bernoulli_series(-self.ln)
        } else {
            PI * PI / 6.0 - self.ln * self.ln_rest - bernoulli_series(-self.ln_rest)
        }
    }
}

/// Li₂(1 − e⁻ᵘ) = Σ Bₙ uⁿ⁺¹/(n + 1)!, good to rounding for u ≤ ln 2.
fn bernoulli_series(u: f64) -> f64 {
    const EVEN_TERMS: [f64; 8] = [
        1.0,
        1.0 / 36.0,
        -1.0 / 3600.0,
        1.0 / 211_680.0,
        -1.0 / 10_886_400.0,
        1.0 / 526_901_760.0,
        -691.0 / 16_999_766_784_000.0,
        1.0 / 1_120_863_744_000.0,
    ];
    let square = u * u;
    u * EVEN_TERMS.iter().rev().fold(0.0, |sum, term| sum * square + term) - square / 4.0
}
