//! Published values, the DSSV14 slice and measurements of g1, embedded so that packages carry them.
//!
//! Published values are only ever compared with. No result is computed from them.
//!
//! ```
//! let alpha = helicity_data::published("table1.nf3.alpha_G").expect("it is in Table I");
//! assert_eq!((alpha.value(), alpha.error(), alpha.half_unit()), (2.3, Some(0.004), 0.0005));
//! ```

use std::sync::LazyLock;

use serde::Deserialize;

static PUBLISHED: LazyLock<Catalogue> = LazyLock::new(|| {
    serde_json::from_str(include_str!("../published.json")).expect("the embedded file is valid")
});

#[derive(Deserialize)]
struct Catalogue {
    values: Vec<Published>,
    surfaces: Vec<PublishedSurface>,
}

/// A number with the digits that were printed.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(try_from = "String")]
struct Printed {
    value: f64,
    decimals: usize,
}

impl TryFrom<String> for Printed {
    type Error = std::num::ParseFloatError;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let decimals = text.split_once('.').map_or(0, |(_, fraction)| fraction.len());
        Ok(Self { value: text.parse()?, decimals })
    }
}

impl Printed {
    fn half_unit(&self) -> f64 {
        0.5 / 10_f64.powi(self.decimals as i32)
    }
}

/// One published number.
#[derive(Debug, Clone, PartialEq, Deserialize)]
pub struct Published {
    id: String,
    value: Printed,
    error: Option<f64>,
    source: String,
}

impl Published {
    /// The number.
    pub fn value(&self) -> f64 {
        self.value.value
    }

    /// Its published error, if it has one.
    pub fn error(&self) -> Option<f64> {
        self.error
    }

    /// How many decimals were printed.
    pub fn decimals(&self) -> usize {
        self.value.decimals
    }

    /// Half a unit of the last printed digit.
    pub fn half_unit(&self) -> f64 {
        self.value.half_unit()
    }

    /// Where it was printed.
    pub fn source(&self) -> &str {
        &self.source
    }
}

/// One of the quadratic surfaces of Eq. A5 and B1.
#[derive(Debug, Clone, PartialEq, Deserialize)]
pub struct PublishedSurface {
    id: String,
    coefficients: [Printed; 6],
    suspected_misprint: Option<Misprint>,
}

#[derive(Debug, Clone, PartialEq, Deserialize)]
struct Misprint {
    index: usize,
    reading: Printed,
}

impl PublishedSurface {
    /// The coefficients of 1, Δη, 1/η_max, Δη², Δη/η_max and 1/η_max², as printed.
    pub fn coefficients(&self) -> [f64; 6] {
        self.coefficients.each_ref().map(|printed| printed.value)
    }

    /// Half a unit of each coefficient's last printed digit.
    pub fn half_units(&self) -> [f64; 6] {
        self.coefficients.each_ref().map(Printed::half_unit)
    }

    /// The coefficients with a suspected misprint mended, if there is one.
    pub fn mended(&self) -> Option<[f64; 6]> {
        let (misprint, mut coefficients) = (self.suspected_misprint.as_ref()?, self.coefficients());
        coefficients[misprint.index] = misprint.reading.value;
        Some(coefficients)
    }
}

/// The number with an id such as `table1.nf3.alpha_G`. `published.json` lists them all.
pub fn published(id: &str) -> Option<&'static Published> {
    PUBLISHED.values.iter().find(|entry| entry.id == id)
}

/// The surface with an id such as `eqA5.alpha_G` or `eqB1.omega`.
pub fn published_surface(id: &str) -> Option<&'static PublishedSurface> {
    PUBLISHED.surfaces.iter().find(|entry| entry.id == id)
}

/// The Q² of [`dssv14`], in GeV².
pub const DSSV14_Q2: f64 = 10.0;

/// x and xΔΣ (u, d and s) of the DSSV14 best fit at its 47 nodes.
///
/// The fit is by de Florian, Sassot, Stratmann and Vogelsang, arXiv:1404.4293.
pub fn dssv14() -> (Vec<f64>, Vec<f64>) {
    let row = |line: &str| {
        let (x, value) = line.split_once(',')?;
        Some((x.parse::<f64>().ok()?, value.parse::<f64>().ok()?))
    };
    let lines = include_str!("../dssv14_q2_10.csv").lines().filter(|line| !line.starts_with('#'));
    lines.skip(1).map(|line| row(line).expect("the embedded file is valid")).unzip()
}

/// Published measurements of g1, as CSV. Each row credits its experiment, HEPData record and table.
pub fn g1_table() -> &'static str {
    include_str!("../g1.csv")
}
