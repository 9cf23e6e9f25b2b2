//! A plan's outputs at points, at either resolution, with their warnings.

use ndarray::{Array2, Zip, s};

use crate::accuracy::continuum::{Continuum, Limit};
use crate::accuracy::one_step::{OneStep, Solved};
use crate::accuracy::roughness::{self, RoughSpot};
use crate::accuracy::step_error::StepError;
use crate::accuracy::strip::Strip;
use crate::accuracy::{advice, envelope};
use crate::request::grid::{Extent, tidy};
use crate::request::plan::Plan;
use crate::sweep::control::Control;
use crate::{Error, Grid, Order, Point, Resolution, Samples, Tolerance, Warning};

/// Beside a single step, the strip is integrated to this accuracy, and a smaller error of
/// interpolation is not worth a warning.
const BESIDE_A_STEP: f64 = 1e-6;

/// Rounding in the strip alone is no reason to refuse a tolerance.
const STRIP_ROUNDING: f64 = 1e-13;

pub(crate) struct Job<'a> {
    pub plan: &'a Plan,
    pub points: &'a [Point],
    pub resolution: Resolution,
    /// The grid that the points are a cut through, if any.
    pub grid: Option<Grid>,
    pub with_step_error: bool,
    pub order: Option<Order>,
    pub control: &'a Control,
}

impl Job<'_> {
    pub fn run(&self) -> Result<Samples, Error> {
        let side = self.grid.map(Grid::eta_max);
        let domain = side.map_or(Extent::of(self.points), |eta| Extent { eta, u: eta });
        let is_outside =
            |eta: f64, u: f64| (eta - domain.eta).max(u - domain.u) > 1e-9 * domain.long();
        let advised = |refusal| match self.resolution {
            Resolution::Continuum(asked) => advice::checked(refusal, asked, |tolerance| {
                Job { resolution: Resolution::Continuum(tolerance), ..*self }.solve(true).map(drop)
            }),
            Resolution::Step(_) => refusal,
        };
        let mut samples = self.solve(false).map_err(|error| match advised(error) {
            Error::NotSmooth { what, eta, s10, requested, reached, .. } => {
                let is_outside = is_outside(eta, eta - s10);
                Error::NotSmooth { what, eta, s10, is_outside, requested, reached }
            }
            Error::InitialNotFinite { amplitude, value, eta, s10 }
                if is_outside(eta, eta - s10) =>
            {
                Error::InitialOutsideDomain { amplitude, value, eta, s10 }
            }
            Error::Rounding { eta, safe_eta } if self.plan.start > 0.0 => {
                Error::Rounding { eta: tidy(eta + self.plan.start), safe_eta }
            }
            other => other,
        })?;
        let (reach, start) = (self.plan.reach.get(), self.plan.start);
        if self.plan.has_function() && is_outside(reach.eta + start, reach.u + start) {
            samples
                .warnings
                .push(Warning::OutsideDomain { eta: reach.eta + start, u: reach.u + start });
        }
        Ok(samples)
    }

    /// The continuum limit. It is exactly zero beyond the cutoff, where a stencil would draw on the
    /// nodes at s10 = 0.
    fn limit(
        &self,
        points: &[Point],
        tolerance: Tolerance,
        is_trial: bool,
    ) -> Result<Limit, Error> {
        let Self { plan, order, control, .. } = *self;
        let is_inside = |&row: &usize| !plan.equations.ir_cutoff() || points[row].s10() >= 0.0;
        let rows: Vec<_> = (0..points.len()).filter(is_inside).collect();
        let spacing = self.grid.map(Grid::step);
        let continuum = Continuum { plan, points, spacing, tolerance, order, is_trial, control };
        let mut limit = continuum.zeros();
        continuum.fill(&mut limit, &rows, |inside| inside.solve())?;
        Ok(limit)
    }

    /// The strip's part, and its largest error relative to itself or to `rest` if that is larger.
    fn strip(&self, rest: &Array2<f64>, tolerance: f64) -> Result<(Strip, f64), Error> {
        let strip = Strip::integrate(self.plan, self.points, tolerance, self.control)?;
        let sizes = Zip::from(&strip.sizes).and(rest).map_collect(|own, rest| own.max(rest.abs()));
        let error = envelope::worst(&strip.errors, &sizes);
        Ok((strip, error))
    }

    /// A warning if the step `h` interpolates a function worse than it solves the equations.
    /// `values` are those at `points` and at the points of their envelope.
    fn poorly_interpolated(
        &self,
        points: &[Point],
        h: f64,
        values: &Array2<f64>,
        step_error: Option<f64>,
    ) -> Result<Option<Warning>, Error> {
        let gaps = roughness::at_points(self.plan, points, h, &mut RoughSpot::none())?;
        let error = envelope::worst(&gaps, &envelope::of(values));
        let is_larger = error > step_error.unwrap_or(0.0).max(BESIDE_A_STEP);
        Ok(is_larger.then_some(Warning::PoorlyInterpolated { error }))
    }

    fn solve(&self, is_trial: bool) -> Result<Samples, Error> {
        let Self { plan, control, .. } = *self;
        // The grid's origin is where the evolution starts.
        let shift =
            |point: &Point| Point::new(point.s10(), (point.eta() - plan.start).max(point.s10()));
        let points = &self.points.iter().map(shift).collect::<Vec<_>>();
        let (mut step_error, mut warnings) = (None, Vec::new());
        let (mut values, mut errors) = match self.resolution {
            Resolution::Continuum(tolerance) => {
                let [values, errors] = self.limit(points, tolerance, is_trial)?;
                (values, Some(errors))
            }
            Resolution::Step(step) => {
                let order =
                    self.order.unwrap_or(Order::usual(&plan.equations)).check(&plan.equations)?;
                let solver = OneStep { h: step.get(), order, control };
                let estimate = self.with_step_error.then(|| StepError::new(plan, points, &solver));
                let probed = envelope::with_look_back(points, solver.h);
                let extra = estimate.as_ref().map_or(Vec::new(), StepError::points);
                let Solved { values, methods } = solver.values(plan, &probed, &extra)?;
                if let Some(estimate) = estimate {
                    let own = values.slice(s![probed.len().., ..]);
                    step_error = estimate.estimate(plan, &solver, &methods, own)?;
                    if plan.has_function() {
                        let own = &values.slice(s![..probed.len(), ..]).to_owned();
                        warnings
                            .extend(self.poorly_interpolated(points, solver.h, own, step_error)?);
                    }
                }
                (values.slice(s![..points.len(), ..]).to_owned(), None)
            }
        };
        if plan.start > 0.0 {
            let tolerance = match self.resolution {
                Resolution::Continuum(tolerance) => tolerance.get(),
                Resolution::Step(_) => BESIDE_A_STEP,
            };
            let (strip, error) = self.strip(&values, tolerance)?;
            if errors.is_some() && error > tolerance.max(STRIP_ROUNDING) {
                return Err(strip.spot.refusal(tolerance, error));
            }
            values += &strip.values;
            errors = errors.map(|errors| errors + strip.errors);
            step_error = step_error.map(|own| if error > tolerance { own + error } else { own });
        }
        if let (Resolution::Step(step), true) = (self.resolution, self.with_step_error) {
            warnings.insert(0, Warning::SingleStep { step: step.get(), error: step_error });
        }
        if !values.iter().chain(errors.iter().flatten()).all(|value| value.is_finite()) {
            let eta = Extent::of(self.points).long();
            return Err(Error::Overflow { eta, safe_eta: (0.95 * eta).floor() });
        }
        let by_output = |array: Array2<f64>| array.t().as_standard_layout().into_owned();
        let (points, values, errors) =
            (self.points.to_vec(), by_output(values), errors.map(by_output));
        Ok(Samples { points, values, errors, step_error, warnings })
    }
}
