//! The discrete problem that both solvers work on: Eq. 23 in matrix form.

use ndarray::Array2;

use crate::grid::Node;
use crate::{Equations, Error, InitialCondition, Linear, Point, Term};

/// Equations and initial condition at a step h.
#[derive(Clone)]
pub(crate) struct Scheme<'a> {
    pub h: f64,
    pub m: Array2<f64>,
    pub s: Array2<f64>,
    pub c: Array2<f64>,
    pub b: Array2<f64>,
    pub equations: &'a Equations,
    pub forms: Vec<Option<Linear>>,
    initial: &'a InitialCondition,
}

impl<'a> Scheme<'a> {
    pub fn new(
        equations: &'a Equations,
        initial: &'a InitialCondition,
        h: f64,
    ) -> Result<Self, Error> {
        let [m, s, c, b] = [Term::M, Term::S, Term::C, Term::B].map(|term| equations.matrix(term));
        Ok(Self { h, m, s, c, b, equations, forms: initial.linear_forms(equations)?, initial })
    }

    pub fn with_step(&self, h: f64) -> Self {
        Self { h, ..self.clone() }
    }

    pub fn amplitudes(&self) -> usize {
        self.forms.len()
    }

    /// Whether the infrared cutoff sets the amplitudes at `node` to zero.
    pub fn is_cut_off(&self, node: Node) -> bool {
        self.equations.ir_cutoff() && node.u > node.j
    }

    /// Whether δ is zero everywhere but at the start of a diagonal.
    pub fn is_constant_in_eta(&self) -> bool {
        self.forms.iter().all(|form| form.is_some_and(|form| form.per_eta() == 0.0))
    }

    /// δ = X0[j, U] − X0[j−1, U−1], with X0 = 0 outside the domain.
    #[inline]
    pub fn increment(&self, amplitude: usize, node: Node) -> Result<f64, Error> {
        if self.is_cut_off(node) {
            Ok(0.0)
        } else if node.j == 0 || node.u == 0 {
            self.x0(amplitude, node.point(self.h))
        } else if let Some(form) = self.forms[amplitude] {
            Ok(form.per_eta() * self.h)
        } else {
            let before = Node { j: node.j - 1, u: node.u - 1 };
            Ok(self.x0(amplitude, node.point(self.h))?
                - self.x0(amplitude, before.point(self.h))?)
        }
    }

    fn x0(&self, amplitude: usize, point: Point) -> Result<f64, Error> {
        let name = &self.equations.set().amplitudes()[amplitude];
        let value = match self.forms[amplitude] {
            Some(form) => form.at(point),
            None => self.initial.call(name, point),
        };
        if value.is_finite() {
            Ok(value)
        } else {
            let (eta, s10) = (point.eta(), point.s10());
            Err(Error::InitialNotFinite { amplitude: name.clone(), value, eta, s10 })
        }
    }
}
