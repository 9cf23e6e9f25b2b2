//! What an integral gains from the strip before the evolution starts, where X is X0.

use ndarray::Array2;

use crate::numerics::gauss_legendre;
use crate::request::plan::{Part, Plan};
use crate::{Error, Point};

/// Gauss–Legendre nodes along each direction: exact for a linear form, and two rules for a function,
/// whose gap is the error.
const EXACT: u8 = 2;
const FINE: u8 = 14;
const COARSE: u8 = 10;

/// The strip's part of each output (columns) at each point (rows), and its error.
pub(crate) fn integrate(plan: &Plan, points: &[Point]) -> Result<[Array2<f64>; 2], Error> {
    let by_rule = |order| {
        let nodes = nodes(plan, points, order);
        let each = plan.parts.iter().map(|part| of_part(part, &nodes, points.len()));
        Ok(plan.sum(points.len(), &each.collect::<Result<Vec<_>, Error>>()?, |value| value))
    };
    if plan.parts.iter().any(|part| part.problem.has_function()) {
        let (fine, coarse) = (by_rule(FINE)?, by_rule(COARSE)?);
        let error = (&fine - &coarse).abs();
        Ok([fine, error])
    } else {
        let values = by_rule(EXACT)?;
        let error = values.abs() * (8.0 * f64::EPSILON);
        Ok([values, error])
    }
}

fn of_part(
    part: &Part,
    (nodes, weights): &(Vec<Point>, Vec<f64>),
    points: usize,
) -> Result<Array2<f64>, Error> {
    let mut values = Array2::zeros((points, part.functionals.len()));
    let each = (nodes.len() / points.max(1)).max(1);
    for a in
        (0..part.problem.amplitudes()).filter(|_| part.functionals.iter().any(|at| at.integrated))
    {
        let x0 = part.problem.x0_at(a, nodes)?;
        for ((x0, weights), mut values) in
            x0.chunks(each).zip(weights.chunks(each)).zip(values.rows_mut())
        {
            let integral: f64 = x0.iter().zip(weights).map(|(x0, weight)| x0 * weight).sum();
            for (value, functional) in values.iter_mut().zip(&part.functionals) {
                *value +=
                    if functional.integrated { functional.weights[a] * integral } else { 0.0 };
            }
        }
    }
    Ok(values)
}

/// The same number of nodes and weights for each point. The strip is cut at s10 = 0, where X0 may
/// have a kink.
fn nodes(plan: &Plan, points: &[Point], order: u8) -> (Vec<Point>, Vec<f64>) {
    let (rule, start, mut all) = (gauss_legendre(order), plan.start, (Vec::new(), Vec::new()));
    let mut piece = |(first, last): (f64, f64), eta_range: &dyn Fn(f64) -> (f64, f64)| {
        for (along, outer) in &rule {
            let u = first + along * (last - first);
            let (low, high) = eta_range(u);
            all.extend(rule.iter().map(|(up, inner)| {
                let eta = low + up * (high - low);
                (Point::new(eta - u, eta), outer * inner * (last - first) * (high - low))
            }));
        }
    };
    for point in points {
        piece((0.0, start), &|u| (u, point.eta()));
        if !plan.equations.ir_cutoff() {
            piece((0.0, start), &|u| (0.0, u));
            piece((start, point.u()), &|_| (0.0, start));
        }
    }
    all
}
