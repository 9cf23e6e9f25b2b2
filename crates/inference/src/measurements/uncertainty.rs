//! One error of one measurement, with how it is shared and what its size is relative to.

use serde::Serialize;

use crate::Error;
use crate::error::require;

/// Which measurements an error moves together.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Sharing {
    /// A statistical error. It is independent, unless a matrix correlates it.
    Statistical,
    /// An independent systematic error.
    Systematic,
    /// An independent error that is not said to be either, such as a total.
    Independent,
    /// A signed error that the rows of a data set share, by its name.
    Shared,
    /// The same for a normalisation, which is a fraction of the fitted value.
    Normalisation,
}

/// How large an error is.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Size {
    /// In the units of the value.
    Absolute(f64),
    /// A fraction of the value. For a planned measurement it is a fraction of the prediction.
    Relative(f64),
}

/// One source of error in one measurement.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Uncertainty {
    name: String,
    sharing: Sharing,
    size: Size,
}

impl Sharing {
    /// Whether it is one of the errors that add up to [`sigma`](crate::Measurement::sigma).
    pub fn is_independent(self) -> bool {
        matches!(self, Self::Statistical | Self::Systematic | Self::Independent)
    }
}

impl Size {
    /// The error of a measurement of this `value`.
    pub fn at(self, value: f64) -> f64 {
        match self {
            Self::Absolute(error) => error,
            Self::Relative(fraction) => fraction * value,
        }
    }

    /// The number, whichever it is.
    pub(crate) fn amount(self) -> f64 {
        self.at(1.0)
    }
}

impl Uncertainty {
    /// An error. Within a data set, shared errors of one `name` are one source.
    ///
    /// # Errors
    ///
    /// If its size is not finite, an independent one is negative, or a normalisation is not a
    /// fraction from 0 to below 1.
    pub fn new(name: &str, sharing: Sharing, size: Size) -> Result<Self, Error> {
        let amount = size.amount();
        match sharing {
            Sharing::Shared => require("the error", amount, true, "finite"),
            Sharing::Normalisation => {
                let holds = matches!(size, Size::Relative(0.0..1.0));
                require("norm", amount, holds, "a fraction, from 0 to below 1")
            }
            _ => require("the error", amount, amount >= 0.0, "above zero"),
        }?;
        Ok(Self { name: name.to_owned(), sharing, size })
    }

    /// Its name, which is that of its column.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Which measurements it moves together.
    pub fn sharing(&self) -> Sharing {
        self.sharing
    }

    /// Its size.
    pub fn size(&self) -> Size {
        self.size
    }
}
