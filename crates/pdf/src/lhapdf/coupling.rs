//! A set's table of α_s.

use super::SetInfo;
use crate::interpolation::{Cubic, Knots, locate_in_blocks};
use crate::text::file_error;
use crate::{Error, Warning};

/// LHAPDF's `ipol`: a cubic in ln Q², which starts afresh wherever the table repeats a Q.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Coupling(Vec<Cubic>);

impl Coupling {
    pub const KEYS: [&str; 3] = ["AlphaS_Type", "AlphaS_Qs", "AlphaS_Vals"];

    pub fn of(set: &str, header: &SetInfo, warnings: &mut Vec<Warning>) -> Result<Self, Error> {
        let [kind, scales, values] = Self::KEYS.map(|key| header.get(key));
        let other_kind = kind.filter(|kind| kind.letters() != "ipol").map(|kind| &kind.value);
        let Some((scales, values)) = scales.zip(values) else {
            let unsupported =
                other_kind.map(|kind| format!(", and AlphaS_Type = {kind} is not supported"));
            let cause = "it has no table of α_s (AlphaS_Qs and AlphaS_Vals)";
            return Err(file_error(set, format!("{cause}{}", unsupported.unwrap_or_default())));
        };
        let (q, alpha) = (scales.numbers()?, values.numbers()?);
        if q.len() != alpha.len() {
            let cause = format!("there are {} AlphaS_Vals for {} AlphaS_Qs", alpha.len(), q.len());
            return Err(values.error(cause));
        }
        for (entry, numbers) in [(scales, &q), (values, &alpha)] {
            if let Some(bad) = numbers.iter().find(|number| !(1e-50..1e50).contains(*number)) {
                let cause = format!("{bad:?} in {} is not between 1e-50 and 1e50", entry.key);
                return Err(entry.error(cause));
            }
        }
        let table: Vec<(f64, f64)> = q.into_iter().zip(alpha).collect();
        if let Some(pair) = table.windows(2).find(|pair| pair[1].0 < pair[0].0) {
            let cause = format!("AlphaS_Qs must rise, but {} follows {}", pair[1].0, pair[0].0);
            return Err(scales.error(cause));
        }
        let piece = |rows: &[(f64, f64)]| {
            let (q2, alpha) = rows.iter().map(|&(q, alpha)| (q * q, alpha)).unzip();
            let knots =
                Knots::new(q2).map_err(|cause| scales.error(format!("bad AlphaS_Qs: {cause}")))?;
            Ok(Cubic::lhapdf(knots, alpha))
        };
        // A threshold at either end of the table leaves a single knot, which covers no range.
        let pieces = table.chunk_by(|a, b| a.0 != b.0).filter(|rows| rows.len() > 1);
        let pieces: Vec<_> = pieces.map(piece).collect::<Result<_, Error>>()?;
        if pieces.is_empty() {
            return Err(scales.error("AlphaS_Qs needs at least 2 different values"));
        }
        warnings.extend(
            other_kind
                .map(|kind| Warning::CouplingFromTable { set: set.into(), kind: kind.clone() }),
        );
        Ok(Self(pieces))
    }

    pub fn at(&self, q2: f64) -> Result<f64, Error> {
        let (piece, place) = locate_in_blocks(&self.0, |piece| &piece.knots, "the Q² of α_s", q2)?;
        Ok(piece.value(place))
    }
}
