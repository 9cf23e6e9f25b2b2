//! A plan's outputs at points, at either resolution, with their warnings.

use ndarray::{Array2, s};

use crate::accuracy::continuum::{Continuum, Limit};
use crate::accuracy::one_step::{OneStep, Solved};
use crate::accuracy::step_error::StepError;
use crate::accuracy::{envelope, strip};
use crate::request::grid::{Extent, tidy};
use crate::request::plan::Plan;
use crate::sweep::control::Control;
use crate::{Error, Grid, Order, Point, Resolution, Samples, Tolerance, Warning};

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
        let mut samples = self.solve().map_err(|error| match error {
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
    fn limit(&self, points: &[Point], tolerance: Tolerance) -> Result<Limit, Error> {
        let Self { plan, order, control, .. } = *self;
        let is_inside = |&row: &usize| !plan.equations.ir_cutoff() || points[row].s10() >= 0.0;
        let rows: Vec<_> = (0..points.len()).filter(is_inside).collect();
        let (inside, spacing) = (rows.iter().map(|&row| points[row]), self.grid.map(Grid::step));
        let points_inside = &inside.collect::<Vec<_>>();
        let limit = Continuum { plan, points: points_inside, spacing, tolerance, order, control }
            .solve()?;
        Ok(limit.map(|found| {
            let mut all = Array2::zeros((points.len(), found.ncols()));
            rows.iter().zip(found.rows()).for_each(|(&row, own)| all.row_mut(row).assign(&own));
            all
        }))
    }

    fn solve(&self) -> Result<Samples, Error> {
        let Self { plan, control, .. } = *self;
        // The grid's origin is where the evolution starts.
        let shift =
            |point: &Point| Point::new(point.s10(), (point.eta() - plan.start).max(point.s10()));
        let points = &self.points.iter().map(shift).collect::<Vec<_>>();
        let strip = (plan.start > 0.0).then(|| strip::integrate(plan, self.points)).transpose()?;
        let (mut step_error, mut warnings) = (None, Vec::new());
        let (mut values, mut errors) = match self.resolution {
            Resolution::Continuum(tolerance) => {
                let [values, errors] = self.limit(points, tolerance)?;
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
                    warnings.push(Warning::SingleStep { step: solver.h, error: step_error });
                }
                (values.slice(s![..points.len(), ..]).to_owned(), None)
            }
        };
        if let Some([strip, strip_errors]) = strip {
            values += &strip;
            errors = errors.map(|errors| errors + strip_errors);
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
