//! The shape of the strip.

use ndarray::Array1;

use super::Integrals;
use crate::Point;
use crate::numerics::gauss_legendre;
use crate::request::plan::Plan;

/// A piece of the strip on one side of s10 = 0, where X0 may have a kink. It is a stack of straight
/// cuts across the strip, at fixed η on the side s10 > 0 and at fixed u on the other.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    has_larger_dipoles: bool,
    /// The η, or u, of its first cut and its last.
    pub first: f64,
    pub last: f64,
    start: f64,
}

impl Piece {
    /// On each side, the triangle up to the start and the rectangle after it.
    pub fn all(plan: &Plan, points: &[Point]) -> Vec<Self> {
        let (start, mut pieces) = (plan.start, Vec::new());
        let sides: &[bool] = if plan.equations.ir_cutoff() { &[false] } else { &[false, true] };
        for &has_larger_dipoles in sides {
            let triangle = Self { has_larger_dipoles, first: 0.0, last: start, start };
            let last = points.iter().map(|&point| triangle.along(point)).fold(start, f64::max);
            pieces.push(triangle);
            pieces.extend((last > start).then_some(Self { first: start, last, ..triangle }));
        }
        pieces
    }

    fn along(self, point: Point) -> f64 {
        if self.has_larger_dipoles { point.u() } else { point.eta() }
    }

    /// The share of the piece's length that the integral up to `point` covers.
    pub fn share(self, point: Point) -> f64 {
        ((self.along(point) - self.first) / (self.last - self.first)).clamp(0.0, 1.0)
    }

    /// The width of the cut at a share of the length.
    pub fn width(self, share: f64) -> f64 {
        (self.first + share * (self.last - self.first)).min(self.start)
    }

    /// The point at these shares of the length and of the width.
    pub fn point(self, along: f64, across: f64) -> Point {
        let (long, short) =
            (self.first + along * (self.last - self.first), across * self.width(along));
        if self.has_larger_dipoles {
            // A function may jump at s10 = 0, which belongs to the other side.
            Point::new((short - long).min(-f64::MIN_POSITIVE), short)
        } else {
            Point::new(long - short, long)
        }
    }

    /// Two Gauss–Legendre nodes along the piece and the middle of each cut are exact.
    pub fn of_linear(self, form: impl Fn(Point) -> f64, points: &[Point]) -> Integrals {
        let rule = gauss_legendre(2);
        let integral = |point: &Point| {
            let share = self.share(*point);
            let cut = |&(node, weight): &(f64, f64)| {
                weight * self.width(node * share) * form(self.point(node * share, 0.5))
            };
            rule.iter().map(cut).sum::<f64>() * share * (self.last - self.first)
        };
        let values: Array1<f64> = points.iter().map(integral).collect();
        let sizes = values.abs();
        [values, &sizes * (8.0 * f64::EPSILON), sizes]
    }
}
