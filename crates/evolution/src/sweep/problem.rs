//! What one sweep solves: a problem in the continuum, and the discrete problem that it becomes at a
//! step.

use std::sync::Arc;

use ndarray::Array2;

use crate::physics::inhomogeneity::{Inhomogeneity, finite};
use crate::request::grid::Node;
use crate::{Equations, Error, Linear, Point, Term, limits, memory};

/// Any factor with no short binary form changes how every sum rounds.
const TWIN_GAIN: f64 = std::f64::consts::FRAC_1_SQRT_2;

/// Equations with the inhomogeneous term X0 of each of their amplitudes.
#[derive(Clone)]
pub(crate) struct Problem {
    pub equations: Arc<Equations>,
    x0: Vec<Inhomogeneity>,
    /// A grid's origin is at this η and u.
    start: f64,
}

impl Problem {
    pub fn new(equations: &Arc<Equations>, x0: Vec<Inhomogeneity>, start: f64) -> Self {
        Self { equations: equations.clone(), x0, start }
    }

    /// The discrete problem at the step `h`, ready for a sweep up to `last`.
    pub fn at_step(&self, h: f64, last: Node) -> Result<DiscreteProblem, Error> {
        let terms = [Term::M, Term::S, Term::C, Term::B];
        let [m, s, c, b] = terms.map(|term| self.equations.matrix(term));
        let (continuous, tables) = (self.clone(), vec![None; self.amplitudes()]);
        let mut discrete = DiscreteProblem { h, m, s, c, b, gain: 1.0, continuous, tables };
        if self.is_vectorized() {
            discrete.tabulate(last)?;
        }
        Ok(discrete)
    }

    /// The same equations with every amplitude starting from 1.
    pub fn with_ones(&self) -> Self {
        let ones = vec![Inhomogeneity::linear(Linear::of([1.0, 0.0, 0.0])); self.amplitudes()];
        Self::new(&self.equations, ones, 0.0)
    }

    pub fn amplitudes(&self) -> usize {
        self.x0.len()
    }

    /// The size of the linear forms' coefficients. A function counts as 1.
    pub fn size(&self) -> f64 {
        let forms = self.x0.iter().map(|x0| x0.linear);
        let sizes =
            forms.map(|form| form.constant().abs() + form.per_eta().abs() + form.per_s10().abs());
        sizes.fold(f64::from(self.has_function()), f64::max)
    }

    pub fn has_function(&self) -> bool {
        self.with_functions().next().is_some()
    }

    /// The amplitudes whose X0 holds a user's function.
    pub fn with_functions(&self) -> impl Iterator<Item = usize> {
        (0..self.amplitudes()).filter(|&amplitude| self.form(amplitude).is_none())
    }

    pub fn is_vectorized(&self) -> bool {
        self.x0.iter().any(Inhomogeneity::is_vectorized)
    }

    /// One amplitude's X0, if it is a linear form.
    pub fn form(&self, amplitude: usize) -> Option<Linear> {
        self.x0[amplitude].form()
    }

    /// One amplitude's X0 at any points.
    pub fn x0_at(&self, amplitude: usize, points: &[Point]) -> Result<Vec<f64>, Error> {
        let name = self.name(amplitude);
        let values = self.x0[amplitude].tabulate(name, points)?;
        points.iter().zip(values).map(|(&point, value)| finite(name, point, value)).collect()
    }

    pub fn name(&self, amplitude: usize) -> &str {
        &self.equations.set().amplitudes()[amplitude]
    }
}

/// A [`Problem`] at the step h, which is what every solver works on.
#[derive(Clone)]
pub(crate) struct DiscreteProblem {
    pub h: f64,
    pub m: Array2<f64>,
    pub s: Array2<f64>,
    pub c: Array2<f64>,
    pub b: Array2<f64>,
    /// The solution is this times the one asked for.
    pub gain: f64,
    continuous: Problem,
    /// X0 by j and U, for each amplitude that has a vectorised function.
    tables: Vec<Option<Arc<Array2<f64>>>>,
}

impl DiscreteProblem {
    /// The same problem with other rounding errors: scaled, and with the last bit of its matrices
    /// changed. The gap between the two solutions is the size of those errors.
    pub fn twin(&self) -> Self {
        let (m, c) = (&self.m * (1.0 + f64::EPSILON), &self.c * (1.0 - f64::EPSILON));
        Self { m, c, gain: TWIN_GAIN, ..self.clone() }
    }

    pub fn equations(&self) -> &Equations {
        &self.continuous.equations
    }

    pub fn amplitudes(&self) -> usize {
        self.continuous.amplitudes()
    }

    /// The rows of M and S from this one on are zero.
    pub fn coupled(&self) -> usize {
        let is_coupled = |&a: &usize| self.m.row(a).iter().chain(self.s.row(a)).any(|&x| x != 0.0);
        (0..self.amplitudes()).rfind(is_coupled).map_or(0, |a| a + 1)
    }

    /// Whether the infrared cutoff sets the amplitudes at `node` to zero.
    pub fn is_cut_off(&self, node: Node) -> bool {
        self.equations().ir_cutoff() && node.u > node.j
    }

    /// δ everywhere but at the start of a diagonal, if it is the same there.
    pub fn uniform_increment(&self, amplitude: usize) -> Option<f64> {
        self.continuous.x0[amplitude].form().map(|form| self.gain * form.per_eta() * self.h)
    }

    /// Whether δ is zero everywhere but at the start of a diagonal.
    pub fn is_constant_in_eta(&self) -> bool {
        (0..self.amplitudes()).all(|a| self.uniform_increment(a) == Some(0.0))
    }

    /// δ = X0[j, U] − X0[j−1, U−1], with X0 = 0 outside the domain.
    #[inline]
    pub fn increment(&self, amplitude: usize, node: Node) -> Result<f64, Error> {
        if self.is_cut_off(node) {
            Ok(0.0)
        } else if node.j == 0 || node.u == 0 {
            self.x0(amplitude, node)
        } else if let Some(increment) = self.uniform_increment(amplitude) {
            Ok(increment)
        } else {
            let before = Node { j: node.j - 1, u: node.u - 1 };
            Ok(self.x0(amplitude, node)? - self.x0(amplitude, before)?)
        }
    }

    /// Calls each vectorised function once, with every node up to `last`.
    fn tabulate(&mut self, last: Node) -> Result<(), Error> {
        let (shape, count) = ((last.j + 1, last.u + 1), (last.j + 1) * (last.u + 1));
        if count > limits::VECTORIZED_NODES {
            return Err(Error::TooManyNodes { count });
        }
        let all = || (0..=last.j).flat_map(|j| (0..=last.u).map(move |u| Node { j, u }));
        let nodes = || all().filter(|&node| !self.is_cut_off(node));
        let mut points = memory::reserved(count)?;
        points.extend(nodes().map(|node| self.point(node)));
        let mut tables = vec![None; self.amplitudes()];
        for (a, x0) in self.continuous.x0.iter().enumerate().filter(|(_, x0)| x0.is_vectorized()) {
            let mut table = memory::zeros(shape)?;
            for (node, value) in nodes().zip(x0.tabulate(self.continuous.name(a), &points)?) {
                table[[node.j, node.u]] = value;
            }
            tables[a] = Some(Arc::new(table));
        }
        self.tables = tables;
        Ok(())
    }

    fn x0(&self, amplitude: usize, node: Node) -> Result<f64, Error> {
        let point = self.point(node);
        let value = match &self.tables[amplitude] {
            Some(table) => table[[node.j, node.u]],
            None => self.continuous.x0[amplitude].at(point),
        };
        Ok(self.gain * finite(self.continuous.name(amplitude), point, value)?)
    }

    fn point(&self, node: Node) -> Point {
        node.point(self.h).later_by(self.continuous.start)
    }
}
