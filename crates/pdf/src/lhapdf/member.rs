//! One member file: a header, then blocks, each ended by `---`.

use std::iter::Peekable;

use super::block::{SEPARATOR, Subgrid};
use super::header::SetInfo;
use super::meaning::HeaderMeaning;
use crate::interpolation::{Cubic, Knots, locate_in_blocks};
use crate::text::{GridLine, file_error, lines};
use crate::{Curve, Error, Flavor, Warning};

/// Some sets store q + q̄ under this plus the quark's id.
const PRIVATE_IDS: i32 = 900;

/// One member of an LHAPDF6 set, interpolated as LHAPDF does.
#[derive(Debug, Clone, PartialEq)]
pub struct Member {
    file: String,
    meaning: HeaderMeaning,
    blocks: Vec<Subgrid>,
}

/// A sum of flavours at each x knot of one block.
struct FlavorSum<'a> {
    x: &'a Knots,
    values: Vec<f64>,
    interpolant: fn(Knots, Vec<f64>) -> Cubic,
    warnings: Vec<Warning>,
}

impl Member {
    /// Reads the text of a member. `file` names it in errors.
    ///
    /// # Errors
    ///
    /// If it is damaged, or its header says that it is no helicity PDF of a nucleon or asks for an
    /// interpolation that is not supported.
    pub fn parse(file: &str, text: &str) -> Result<Self, Error> {
        Self::in_set(file, text, &SetInfo::default())
    }

    /// The same, with the keys of its set's `.info` file wherever it has none of its own.
    pub(crate) fn in_set(file: &str, text: &str, info: &SetInfo) -> Result<Self, Error> {
        let (own, lines) = Self::header(file, text, &[])?;
        let meaning = HeaderMeaning::of(&info.overridden_by(own))?;
        let blocks = Subgrid::parse_all(file, lines)?;
        Ok(Self { file: file.to_owned(), meaning, blocks })
    }

    /// A member's own keys, `more_keys` among them, and the lines after them.
    pub(crate) fn header<'a>(
        file: &'a str,
        text: &'a str,
        more_keys: &[&str],
    ) -> Result<(SetInfo, Peekable<impl Iterator<Item = GridLine<'a>> + use<'a>>), Error> {
        let mut lines = lines(file, text).peekable();
        // A header may open with the separator too, as a YAML document does.
        let opening = lines.next_if(|line| line.text == SEPARATOR);
        let mut own = SetInfo::default();
        if (opening.is_none() || lines.peek().is_some_and(|line| line.text.contains(':')))
            && let Some(end) = lines.find(|line| line.text == SEPARATOR)
        {
            let header = text.trim_start_matches('\u{feff}').lines().take(end.number - 1);
            let header: Vec<_> =
                header.map(|line| if line.trim() == SEPARATOR { "" } else { line }).collect();
            own = SetInfo::parse_with(file, &header.join("\n"), more_keys)?;
        }
        Ok((own, lines))
    }

    /// Whether `text` has the separator lines of a member, and not just a rule under a header.
    pub(crate) fn recognises(text: &str) -> bool {
        let rules = lines("", text).filter(|line| line.text == SEPARATOR).take(2).count();
        let mut header = lines("", text).take_while(|line| line.text != SEPARATOR);
        let mut widths = lines("", text)
            .skip_while(|line| line.text != SEPARATOR)
            .filter(|line| line.text != SEPARATOR)
            .map(|line| line.text.split_whitespace().count());
        let is_ragged =
            widths.next().is_some_and(|first| widths.take(3).any(|width| width != first));
        (rules > 0
            && header
                .any(|line| line.text.starts_with("PdfType") || line.text.starts_with("Format")))
            || (rules > 1 && is_ragged)
    }

    /// x times the sum of `flavors` and their antiquarks.
    ///
    /// # Errors
    ///
    /// If the point is outside the grid, a flavour is missing, or a value that is needed is not finite.
    pub fn x_delta_sigma(&self, x: f64, q2: f64, flavors: &[Flavor]) -> Result<f64, Error> {
        let slice = self.slice(q2, flavors)?;
        let value =
            (slice.interpolant)(slice.x.clone(), slice.values).value(slice.x.locate("x", x)?);
        if value.is_finite() {
            Ok(value)
        } else {
            Err(file_error(&self.file, "its values overflow"))
        }
    }

    /// The same sum as a curve in x.
    ///
    /// # Errors
    ///
    /// As [`x_delta_sigma`](Self::x_delta_sigma) and [`Curve::from_table`].
    pub fn curve(&self, q2: f64, flavors: &[Flavor]) -> Result<Curve, Error> {
        let FlavorSum { x, values, interpolant, warnings } = self.slice(q2, flavors)?;
        let curve = Curve::new(&x.values, &values, interpolant);
        Ok(curve.map_err(|cause| file_error(&self.file, cause))?.with_notes(warnings))
    }

    /// Both interpolations are linear in the values, so Q² may come first.
    fn slice(&self, q2: f64, flavors: &[Flavor]) -> Result<FlavorSum<'_>, Error> {
        let (block, place) = locate_in_blocks(&self.blocks, |block| &block.q2, "Q²", q2)?;
        let mut warnings = self.meaning.warnings.clone();
        let columns = self.columns(block, flavors, &mut warnings)?;
        // With only two Q knots, LHAPDF is linear in ln x too.
        let is_linear = self.meaning.is_linear || block.q2.len() == 2;
        let interpolant = if is_linear { Cubic::linear } else { Cubic::lhapdf };
        warnings.extend(is_linear.then_some(Warning::Linear));
        warnings.extend((!block.has_gluon()).then_some(Warning::NoGluon));
        let at_x = |rows: &[f64]| {
            let sum = |row: &[f64]| columns.iter().map(|&column| row[column]).sum();
            interpolant(block.q2.clone(), rows.chunks(block.ids.len()).map(sum).collect())
                .value(place)
        };
        let values: Vec<f64> =
            block.values.chunks(block.q2.len() * block.ids.len()).map(at_x).collect();
        match columns.iter().find_map(|&column| block.damage[column].as_ref()) {
            Some(damage) if values.iter().any(|value| value.is_nan()) => Err(damage.clone()),
            _ => Ok(FlavorSum { x: &block.x, values, interpolant, warnings }),
        }
    }

    fn columns(
        &self,
        block: &Subgrid,
        flavors: &[Flavor],
        warnings: &mut Vec<Warning>,
    ) -> Result<Vec<usize>, Error> {
        let mut columns = Vec::new();
        for flavor in Flavor::distinct(flavors) {
            match [flavor.id(), -flavor.id(), PRIVATE_IDS + flavor.id()].map(|id| block.column(id))
            {
                [Some(quark), Some(antiquark), _] => columns.extend([quark, antiquark]),
                [None, None, Some(both)] => {
                    columns.push(both);
                    warnings.extend(
                        (!warnings.contains(&Warning::PrivateIds)).then_some(Warning::PrivateIds),
                    );
                }
                _ => {
                    return Err(Error::MissingFlavor {
                        file: self.file.clone(),
                        flavor,
                        ids: block.ids.clone(),
                    });
                }
            }
        }
        let is_left_out = |id: &i32| {
            self.meaning.flavors.as_ref().is_some_and(|listed| !listed.contains(&f64::from(*id)))
        };
        match columns.iter().map(|&column| block.ids[column]).find(is_left_out) {
            Some(id) => Err(file_error(
                &self.file,
                format!("its Flavors key leaves out the id {id}, which LHAPDF would take for zero"),
            )),
            None => Ok(columns),
        }
    }
}
