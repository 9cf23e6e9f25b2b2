//! Richardson extrapolation to zero step.
//!
//! At a fixed point the error of a scheme is a power series in h, or in h² at second order.
//! Solutions at h0/1, h0/2, h0/3, h0/4, h0/6, … are extrapolated to h = 0 until the result stops
//! changing.

use ndarray::Array2;

use crate::accuracy::ladder::Ladder;
use crate::accuracy::overflow;
use crate::request::grid::{Extent, round_down};
use crate::request::plan::Plan;
use crate::sweep::control::Control;
use crate::{Error, Order, Point, Tolerance};

/// To say how far a refused limit would hold, its range is shrunk by this factor, at most so many
/// times, which reaches a tenth of the first guess.
const RETRY_SHRINK: f64 = 0.75;
const MOST_RETRIES: usize = 8;

/// The range that is quoted is this share of one that held, as the user's points will differ.
const QUOTED_SHARE: f64 = 0.9;

/// Points this many times nearer the origin than the furthest may need finer grids of their own.
const FAR_APART: f64 = 4.0;

/// The Landau pole is no obstacle once it is this share of the range away, or the second number.
const CLEAR_OF_THE_POLE: (f64, f64) = (0.04, 1.5);

/// Past this range a running coupling may need too many steps wherever the pole is.
const USUAL_RANGE: f64 = 50.0;

pub(super) const BY_ROUNDING: &str = "because rounding errors are larger";
pub(super) const BY_STEPS: &str = "because it needs a grid past the limit on steps";

/// The values, by point and output, and their errors.
pub(crate) type Limit = [Array2<f64>; 2];

pub(crate) struct Continuum<'a> {
    pub plan: &'a Plan,
    pub points: &'a [Point],
    /// The distance between the points, if they are a cut through a grid.
    pub spacing: Option<f64>,
    pub tolerance: Tolerance,
    pub order: Option<Order>,
    /// A trial only finds out whether the tolerance can be reached, and its values may be off.
    pub is_trial: bool,
    pub control: &'a Control,
}

impl Continuum<'_> {
    pub fn solve(&self) -> Result<Limit, Error> {
        for part in &self.plan.parts {
            overflow::foresee(&part.problem, 0.0, Extent::of(self.points), self.control)?;
        }
        match self.together_or_apart() {
            Err(Error::Rounding { eta, safe_eta }) if !self.is_trial => {
                Err(Error::Rounding { eta, safe_eta: self.range_that_holds(safe_eta / eta)? })
            }
            Err(
                failure @ (Error::RangeTooLong { .. }
                | Error::ToleranceNotReached { reason: BY_STEPS, .. }),
            ) if !self.is_trial => Err(self.near_the_pole().unwrap_or(failure)),
            result => result,
        }
    }

    /// The limit at the points of `rows` alone, put in those rows of `whole`.
    pub fn fill(
        &self,
        whole: &mut Limit,
        rows: &[usize],
        solve: impl FnOnce(&Continuum) -> Result<Limit, Error>,
    ) -> Result<(), Error> {
        let points = &rows.iter().map(|&row| self.points[row]).collect::<Vec<_>>();
        for (all, found) in whole.iter_mut().zip(solve(&Continuum { points, ..*self })?) {
            rows.iter().zip(found.rows()).for_each(|(&row, own)| all.row_mut(row).assign(&own));
        }
        Ok(())
    }

    /// A limit that is zero at every point.
    pub fn zeros(&self) -> Limit {
        std::array::from_fn(|_| Array2::zeros((self.points.len(), self.plan.outputs)))
    }

    /// One ladder serves all points if it can. But its grids are too coarse for the relative
    /// accuracy of an integral that has hardly begun.
    fn together_or_apart(&self) -> Result<Limit, Error> {
        let failure = match self.by_any_ladder() {
            Err(failure @ (Error::Rounding { .. } | Error::ToleranceNotReached { .. })) => failure,
            result => return result,
        };
        let furthest = Extent::of(self.points).long();
        let is_near = |&row: &usize| FAR_APART * Extent::of(&[self.points[row]]).long() < furthest;
        let (near, far): (Vec<_>, Vec<_>) = (0..self.points.len()).partition(is_near);
        if near.is_empty() || self.spacing.is_some() {
            return Err(failure);
        }
        let mut limit = self.zeros();
        self.fill(&mut limit, &far, |group| group.by_any_ladder())?;
        self.fill(&mut limit, &near, |group| group.together_or_apart())?;
        Ok(limit)
    }

    /// The refusal that blames the Landau pole, if that is what keeps the steps small.
    fn near_the_pole(&self) -> Option<Error> {
        let (coupling, nc) = (self.plan.equations.coupling(), self.plan.equations.nc());
        let clear = (CLEAR_OF_THE_POLE.0 * Extent::of(self.points).long()).min(CLEAR_OF_THE_POLE.1);
        let (lambda_qcd, _) = coupling.scales()?;
        let safe = coupling.lambda_qcd_at_distance(clear, nc)?;
        let safe = format!("{:.2e}", 0.995 * safe).parse().ok()?;
        (coupling.distance_to_pole(nc) < clear && Extent::of(self.points).long() < USUAL_RANGE)
            .then_some(Error::NearLandauPole { lambda_qcd, safe })
    }

    /// Shrinks the rectangle from `share` of its size until the limit can be taken.
    fn range_that_holds(&self, mut share: f64) -> Result<f64, Error> {
        for _ in 0..MOST_RETRIES {
            let scaled = |point: &Point| Point::new(share * point.s10(), share * point.eta());
            let points = &self.points.iter().map(scaled).collect::<Vec<_>>();
            match (Continuum { points, spacing: None, ..*self }).together_or_apart() {
                Ok(_) => return Ok(round_down(QUOTED_SHARE * Extent::of(points).long())),
                Err(Error::Cancelled) => return Err(Error::Cancelled),
                Err(_) => share *= RETRY_SHRINK,
            }
        }
        Ok(0.0)
    }

    /// The limit by the first ladder that reaches the tolerance.
    fn by_any_ladder(&self) -> Result<Limit, Error> {
        let extent = Extent::of(self.points);
        let ladders = &Ladder::choose(self.plan, extent, self.spacing, self.tolerance, self.order)?;
        let mut failures = Vec::new();
        for ladder in ladders {
            match self.climb(ladder) {
                Err(
                    failure @ (Error::ToleranceNotReached { .. }
                    | Error::Rounding { .. }
                    | Error::NotSmooth { .. }
                    | Error::RangeTooLong { .. }
                    | Error::DepthLimit { .. }),
                ) => failures.push(failure),
                result => return result,
            }
        }
        let distance = |failure: &Error| match *failure {
            Error::Rounding { safe_eta, .. } => -safe_eta,
            Error::ToleranceNotReached { reached, .. } | Error::NotSmooth { reached, .. } => {
                reached
            }
            _ => f64::INFINITY,
        };
        let nearest = failures.into_iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        Err(nearest.expect("there is always a ladder"))
    }
}
