//! The discrete problem that every solver works on: matrices and sources at a step.

use std::sync::Arc;

use ndarray::Array2;

use crate::grid::Node;
use crate::source::{Source, finite};
use crate::{Equations, Error, Linear, Point, Term, limits, memory};

/// Any factor with no short binary form changes how every sum rounds.
const TWIN_GAIN: f64 = std::f64::consts::FRAC_1_SQRT_2;

/// Equations and initial condition at a step h.
#[derive(Clone)]
pub(crate) struct Scheme {
    pub h: f64,
    pub m: Array2<f64>,
    pub s: Array2<f64>,
    pub c: Array2<f64>,
    pub b: Array2<f64>,
    pub equations: Arc<Equations>,
    /// The solution is this times the one asked for.
    pub gain: f64,
    /// The grid's origin is at this η and u.
    start: f64,
    sources: Vec<Source>,
    /// X0 by j and U for each vectorised source, once [`prepared`](Self::prepared).
    tables: Vec<Option<Arc<Array2<f64>>>>,
}

impl Scheme {
    pub fn new(equations: &Arc<Equations>, sources: Vec<Source>, start: f64) -> Self {
        let [m, s, c, b] = [Term::M, Term::S, Term::C, Term::B].map(|term| equations.matrix(term));
        let (equations, tables) = (equations.clone(), vec![None; sources.len()]);
        Self { h: f64::NAN, m, s, c, b, equations, gain: 1.0, start, sources, tables }
    }

    /// The scheme at the step `h`, ready for a sweep up to `last`.
    pub fn prepared(&self, h: f64, last: Node) -> Result<Self, Error> {
        let mut scheme = Self { h, ..self.clone() };
        if !self.sources.iter().any(Source::is_vectorized) {
            return Ok(scheme);
        }
        let (shape, count) = ((last.j + 1, last.u + 1), (last.j + 1) * (last.u + 1));
        if count > limits::VECTORIZED_NODES {
            return Err(Error::TooManyNodes { count });
        }
        let all = || (0..=last.j).flat_map(|j| (0..=last.u).map(move |u| Node { j, u }));
        let nodes = || all().filter(|&node| !self.is_cut_off(node));
        let mut points = memory::reserved(count)?;
        points.extend(nodes().map(|node| scheme.point(node)));
        for (a, source) in self.sources.iter().enumerate().filter(|(_, at)| at.is_vectorized()) {
            let mut table = memory::zeros(shape)?;
            for (node, value) in nodes().zip(source.tabulate(self.name(a), &points)?) {
                table[[node.j, node.u]] = value;
            }
            scheme.tables[a] = Some(Arc::new(table));
        }
        Ok(scheme)
    }

    /// The same problem with other rounding errors: scaled, and with the last bit of its matrices
    /// changed. The gap between the two solutions is the size of those errors.
    pub fn twin(&self) -> Self {
        let (m, c) = (&self.m * (1.0 + f64::EPSILON), &self.c * (1.0 - f64::EPSILON));
        Self { m, c, gain: TWIN_GAIN, ..self.clone() }
    }

    /// The same equations with every amplitude starting from 1.
    pub fn with_ones(&self) -> Self {
        let ones = vec![Source::linear(Linear::of([1.0, 0.0, 0.0])); self.amplitudes()];
        Self::new(&self.equations, ones, 0.0)
    }

    pub fn amplitudes(&self) -> usize {
        self.sources.len()
    }

    /// The rows of M and S from this one on are zero.
    pub fn coupled(&self) -> usize {
        let is_coupled = |&a: &usize| self.m.row(a).iter().chain(self.s.row(a)).any(|&x| x != 0.0);
        (0..self.amplitudes()).rfind(is_coupled).map_or(0, |a| a + 1)
    }

    /// The size of the linear forms' coefficients. A function counts as 1.
    pub fn size(&self) -> f64 {
        let each = self.sources.iter().map(|source| source.linear);
        let sizes =
            each.map(|form| form.constant().abs() + form.per_eta().abs() + form.per_s10().abs());
        sizes.fold(f64::from(self.has_function()), f64::max)
    }

    pub fn has_function(&self) -> bool {
        self.sources.iter().any(|source| source.form().is_none())
    }

    /// Whether the infrared cutoff sets the amplitudes at `node` to zero.
    pub fn is_cut_off(&self, node: Node) -> bool {
        self.equations.ir_cutoff() && node.u > node.j
    }

    /// δ everywhere but at the start of a diagonal, if it is the same there.
    pub fn uniform_increment(&self, amplitude: usize) -> Option<f64> {
        self.sources[amplitude].form().map(|form| self.gain * form.per_eta() * self.h)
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

    /// One amplitude's X0 at any points.
    pub fn x0_at(&self, amplitude: usize, points: &[Point]) -> Result<Vec<f64>, Error> {
        let name = self.name(amplitude);
        let values = self.sources[amplitude].tabulate(name, points)?;
        points.iter().zip(values).map(|(&point, value)| finite(name, point, value)).collect()
    }

    fn x0(&self, amplitude: usize, node: Node) -> Result<f64, Error> {
        let point = self.point(node);
        let value = match &self.tables[amplitude] {
            Some(table) => table[[node.j, node.u]],
            None => self.sources[amplitude].at(point),
        };
        Ok(self.gain * finite(self.name(amplitude), point, value)?)
    }

    fn point(&self, node: Node) -> Point {
        let point = node.point(self.h);
        Point::new(point.s10(), point.eta() + self.start)
    }

    fn name(&self, amplitude: usize) -> &str {
        &self.equations.set().amplitudes()[amplitude]
    }
}
