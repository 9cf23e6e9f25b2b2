//! Every parton of one member, laid out so that all are interpolated at once.

use super::SetInfo;
use super::block::Subgrid;
use crate::interpolation::{Interpolator, Knots, locate_in_blocks};
use crate::text::file_error;
use crate::{Error, Warning};

/// x·f for the PDG ids −6 to 6, with the gluon in place of 0.
type Partons = [f64; 13];

const GLUON: usize = 6;

/// No density comes near this, and sums of smaller numbers cannot overflow.
const LARGEST: f64 = 1e100;

/// A scale in GeV² that is typical of data, and above those at which densities may turn negative.
const TYPICAL_Q2: f64 = 10.0;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Grid {
    blocks: Vec<Block>,
}

#[derive(Debug, Clone, PartialEq)]
struct Block {
    x: Knots,
    q2: Knots,
    interpolator: Interpolator,
    /// By Q, then x.
    values: Vec<Partons>,
    /// The least value of each parton, by `ForcePositive`.
    floors: Partons,
}

impl Grid {
    pub(super) fn new(
        set: &str,
        subgrids: Vec<Subgrid>,
        header: &SetInfo,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self, Error> {
        let (interpolator, floor) = (interpolator(header)?, floor(header)?);
        let listed = header.get("Flavors").map(|entry| entry.numbers()).transpose()?;
        let is_listed = |index| {
            listed.as_ref().is_none_or(|ids| ids.iter().any(|&id| place(id as i32) == Some(index)))
        };
        let mut warn = |warning| {
            if !warnings.contains(&warning) {
                warnings.push(warning);
            }
        };
        let mut blocks = Vec::new();
        for subgrid in subgrids {
            if subgrid.column(0).and(subgrid.column(21)).is_some() {
                return Err(file_error(set, "it has two gluons, under the ids 0 and 21"));
            }
            let Subgrid { x, q2, ids, values: rows, damage } = subgrid;
            let mut values = vec![[0.0; 13]; x.len() * q2.len()];
            let mut floors = [0.0; 13];
            for (column, &id) in ids.iter().enumerate() {
                let Some(index) = place(id) else { continue };
                let own = rows.iter().skip(column).step_by(ids.len());
                if !is_listed(index) {
                    if own.clone().any(|&value| value != 0.0) {
                        warn(Warning::UnlistedFlavor { set: set.to_owned(), id });
                    }
                    continue;
                }
                if let Some(damage) = &damage[column] {
                    return Err(damage.clone());
                }
                floors[index] = floor;
                for (row, &value) in own.enumerate() {
                    if value.abs() > LARGEST {
                        return Err(file_error(set, format!("{value:e} is too large for x·f")));
                    }
                    values[row % q2.len() * x.len() + row / q2.len()][index] = value;
                }
            }
            if x.locate("x", 1.0).is_err() {
                warn(Warning::ZeroAbove { set: set.to_owned(), last: x.range().1 });
            }
            // With only two Q knots, LHAPDF is linear in x too.
            let is_cubic = interpolator.is_cubic && q2.len() > 2;
            let interpolator = Interpolator { is_cubic, ..interpolator };
            blocks.push(Block { x, q2, interpolator, values, floors });
        }
        Ok(Self { blocks })
    }

    /// Both interpolations are linear in the values, so Q² may come first.
    pub fn at(&self, q2: f64) -> Result<Densities<'_>, Error> {
        let (block, place) = locate_in_blocks(&self.blocks, |block| &block.q2, "Q²", q2)?;
        let weights = block.interpolator.weights(&block.q2, place, q2);
        let count = block.x.len();
        let at_knot = |n| weighted(weights, |row| &block.values[row * count + n]);
        Ok(Densities { block, at_knots: (0..count).map(at_knot).collect() })
    }

    /// The densities at the lowest knot in Q, at the one nearest a typical scale, and at the highest.
    pub fn samples(&self) -> Result<[Densities<'_>; 3], Error> {
        let knots = || self.blocks.iter().flat_map(|block| block.q2.values.iter().copied());
        let distance = |q2: &f64| (q2 / TYPICAL_Q2).ln().abs();
        let typical = knots().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let at = |q2: Option<f64>| self.at(q2.unwrap_or(TYPICAL_Q2));
        Ok([at(knots().next())?, at(typical)?, at(knots().next_back())?])
    }

    /// Whether the quark with this PDG id is anywhere other than zero.
    pub fn has(&self, id: i32) -> bool {
        let mut rows = self.blocks.iter().flat_map(|block| &block.values);
        place(id).is_some_and(|index| rows.any(|row| row[index] != 0.0))
    }

    /// Swaps quarks and antiquarks.
    pub fn conjugate(&mut self) {
        for block in &mut self.blocks {
            block.floors.reverse();
            block.values.iter_mut().for_each(|row| row.reverse());
        }
    }
}

/// Every parton's density at one Q². For a fragmentation function, x stands for z and f for D.
#[derive(Debug, Clone, PartialEq)]
pub struct Densities<'a> {
    block: &'a Block,
    at_knots: Vec<Partons>,
}

impl Densities<'_> {
    /// Makes sure that the grid covers `x`.
    ///
    /// # Errors
    ///
    /// If it does not. The error names `x` and the grid's range.
    pub fn check(&self, x: f64) -> Result<(), Error> {
        let (low, high) = self.block.x.range();
        if x > high {
            return Err(Error::OutsideGrid { name: "x", value: x, low, high });
        }
        self.block.x.locate("x", x).map(drop)
    }

    /// x·f for the PDG ids −6 to 6, so that id `n` is at index `6 + n` and the gluon at index 6.
    ///
    /// It is LHAPDF's value, by the set's `Interpolator` and `ForcePositive`. A missing flavour is
    /// zero, and so is everything above the last knot. Below the first knot nothing is known and
    /// every value is NaN, so [`check`](Self::check) the smallest x first.
    pub fn xf(&self, x: f64) -> [f64; 13] {
        let Block { x: knots, interpolator, floors, .. } = self.block;
        if x > knots.range().1 {
            return [0.0; 13];
        }
        let Ok(place) = knots.locate("x", x) else { return [f64::NAN; 13] };
        let mut values = weighted(interpolator.weights(knots, place, x), |n| &self.at_knots[n]);
        for (value, &floor) in values.iter_mut().zip(floors) {
            *value = value.max(floor);
        }
        values
    }

    /// The integrals over the grid that tell one kind of set from another.
    pub(crate) fn moments(&self) -> Moments {
        // The midpoint rule in ln x, which is ample for that.
        const STEPS: u8 = 4;
        let knots = &self.block.x;
        let mut moments = Moments { momenta: [0.0; 13], net_up_quarks: 0.0 };
        for (index, step) in (0..knots.len() - 1).flat_map(|n| (0..STEPS).map(move |s| (n, s))) {
            let width = knots.width(index) / f64::from(STEPS);
            let x = (knots.logs[index] + width * (f64::from(step) + 0.5)).exp();
            let xf = self.xf(x);
            moments.momenta.iter_mut().zip(xf).for_each(|(sum, xf)| *sum += width * x * xf);
            moments.net_up_quarks += width * (xf[GLUON + 2] - xf[GLUON - 2]);
        }
        moments
    }
}

pub(crate) struct Moments {
    /// ∫ x f dx.
    momenta: Partons,
    /// ∫ (u − ū) dx.
    pub net_up_quarks: f64,
}

impl Moments {
    /// Of all partons together.
    pub fn momentum(&self) -> f64 {
        self.momenta.iter().sum()
    }

    /// ∫ x (q + q̄) dx for d, u and s.
    pub fn plus(&self) -> [f64; 3] {
        [1, 2, 3].map(|id| self.momenta[GLUON + id] + self.momenta[GLUON - id])
    }

    /// ∫ x (q − q̄) dx for d, u and s.
    pub fn minus(&self) -> [f64; 3] {
        [1, 2, 3].map(|id| self.momenta[GLUON + id] - self.momenta[GLUON - id])
    }
}

fn weighted<'a>(weights: [(usize, f64); 4], row: impl Fn(usize) -> &'a Partons) -> Partons {
    let [(a, wa), (b, wb), (c, wc), (d, wd)] = weights;
    let (a, b, c, d) = (row(a), row(b), row(c), row(d));
    std::array::from_fn(|n| wa * a[n] + wb * b[n] + wc * c[n] + wd * d[n])
}

/// The index in [`Partons`] of a PDG id, unless it is no quark or gluon.
fn place(id: i32) -> Option<usize> {
    match id {
        21 => Some(GLUON),
        -6..=6 => GLUON.checked_add_signed(id as isize),
        _ => None,
    }
}

fn interpolator(header: &SetInfo) -> Result<Interpolator, Error> {
    let Some(entry) = header.get("Interpolator") else {
        return Ok(Interpolator { is_cubic: true, is_logarithmic: true });
    };
    let (is_cubic, is_logarithmic) = match entry.value.to_lowercase().as_str() {
        "logcubic" | "logbicubic" => (true, true),
        "log" | "loglinear" | "logbilinear" => (false, true),
        "cubic" | "bicubic" => (true, false),
        "linear" | "bilinear" => (false, false),
        kind => {
            return Err(entry.error(format!(
                "the Interpolator {kind:?} is not supported: only logcubic, log, cubic and linear are"
            )));
        }
    };
    Ok(Interpolator { is_cubic, is_logarithmic })
}

/// The value to which LHAPDF raises any smaller one.
fn floor(header: &SetInfo) -> Result<f64, Error> {
    let Some(entry) = header.get("ForcePositive").filter(|entry| !entry.is_off()) else {
        return Ok(f64::NEG_INFINITY);
    };
    match entry.value.to_lowercase().as_str() {
        "1" | "1.0" | "true" | "yes" | "on" => Ok(0.0),
        "2" | "2.0" => Ok(1e-10),
        other => Err(entry.error(format!("ForcePositive = {other} is not 0, 1 or 2"))),
    }
}
