//! A Gibbs sampler of a Gaussian between pairs of walls.
//!
//! With θ = mean + spread × z, the variable z is standard normal, and stays so when it is rotated.
//! Along each axis in turn the walls leave an interval, and a normal draw in it is exact. The axes are
//! turned to those of the truncated distribution, so a step costs the same however little of the
//! Gaussian is left, and however wide the prior is.

use nalgebra::{DMatrix, DVector};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::normal;
use crate::Error;
use crate::gaussian::Gaussian;

/// The sweeps of each round that learns the axes. They are not kept.
const WARM_UP: [usize; 3] = [128, 256, 512];

/// Past this many standard deviations, or this polarization, rounding would decide a step.
const FARTHEST: f64 = 1e12;

/// Walls are compared this many at a time, which the compiler turns into vector instructions.
const LANES: usize = 4;

/// The polarizations, which must lie between −1 and 1, are `offsets` + `slopes` × z.
pub(super) struct Walls {
    offsets: DVector<f64>,
    slopes: DMatrix<f64>,
    /// A z between them.
    start: DVector<f64>,
}

pub(super) struct Chain<'a> {
    walls: &'a Walls,
    random: ChaCha8Rng,
    /// z is `axes` × `position`.
    axes: DMatrix<f64>,
    position: DVector<f64>,
    /// The slopes along the axes, and their reciprocals.
    slopes: DMatrix<f64>,
    reciprocals: DMatrix<f64>,
}

impl Walls {
    pub fn new(gaussian: &Gaussian, polarizations: &DMatrix<f64>) -> Result<Self, Error> {
        // Rows of zeros bound nothing, and fill the last lanes.
        let rows = polarizations.nrows().next_multiple_of(LANES);
        let padded = polarizations.clone().resize_vertically(rows, 0.0);
        let (offsets, slopes) = (&padded * &gaussian.mean, &padded * &gaussian.spread);
        if !offsets.iter().chain(&slopes).all(|entry| entry.abs() < FARTHEST) {
            return Err(Error::IllConditioned);
        }
        // No polarization at all is always allowed, unless the prior holds something away from it.
        let factors = slopes.clone().svd(true, true);
        let start = factors.solve(&-&offsets, 1e-14 * factors.singular_values.max());
        let start = start.ok().filter(|z| (&offsets + &slopes * z).amax() < 1.0);
        let start = start.ok_or(Error::NoPositiveStart)?;
        if start.amax() > FARTHEST {
            return Err(Error::IllConditioned);
        }
        Ok(Self { start, offsets, slopes })
    }
}

impl<'a> Chain<'a> {
    /// A chain that has forgotten its start. Each `stream` of a seed is independent of the others.
    pub fn new(walls: &'a Walls, seed: u64, stream: u64) -> Self {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        random.set_stream(stream);
        let (size, slopes) = (walls.start.len(), walls.slopes.clone());
        let (axes, position) = (DMatrix::identity(size, size), walls.start.clone());
        let mut chain = Self { walls, random, axes, position, reciprocals: slopes.clone(), slopes };
        chain.turn_to_axes_of(walls.slopes.tr_mul(&walls.slopes));
        for sweeps in WARM_UP {
            let draws = chain.draws(sweeps, 1);
            chain.learn_from(&draws);
        }
        chain
    }

    /// Turns the axes to the principal ones of `draws`.
    pub fn learn_from(&mut self, draws: &DMatrix<f64>) {
        self.turn_to_axes_of(Gaussian::of_samples(draws).covariance());
    }

    /// `count` values of z, one in each column, with so many `sweeps` over the axes between them.
    pub fn draws(&mut self, count: usize, sweeps: usize) -> DMatrix<f64> {
        let mut draws = DMatrix::zeros(self.position.len(), count);
        for mut draw in draws.column_iter_mut() {
            // Starting afresh keeps rounding from piling up.
            let mut polarizations = &self.walls.offsets + &self.slopes * &self.position;
            for _ in 0..sweeps {
                (0..self.position.len())
                    .for_each(|axis| self.step(axis, polarizations.as_mut_slice()));
            }
            draw.gemv(1.0, &self.axes, &self.position, 0.0);
        }
        draws
    }

    fn turn_to_axes_of(&mut self, symmetric: DMatrix<f64>) {
        let axes = symmetric.symmetric_eigen().eigenvectors;
        self.position = axes.tr_mul(&(&self.axes * &self.position));
        self.slopes = &self.walls.slopes * &axes;
        self.reciprocals = self.slopes.map(|slope| slope.recip().clamp(-1e100, 1e100));
        self.axes = axes;
    }

    fn step(&mut self, axis: usize, polarizations: &mut [f64]) {
        let own = axis * polarizations.len()..(axis + 1) * polarizations.len();
        let (back, forward) = room(polarizations, &self.reciprocals.as_slice()[own.clone()]);
        let from = self.position[axis];
        let to = normal::between(from - back, from + forward, &mut self.random);
        for (polarization, slope) in polarizations.iter_mut().zip(&self.slopes.as_slice()[own]) {
            *polarization += (to - from) * slope;
        }
        self.position[axis] = to;
    }
}

/// How far one may go back, and forward, before a polarization reaches ±1.
fn room(polarizations: &[f64], reciprocals: &[f64]) -> (f64, f64) {
    let smaller = |a: f64, b: f64| if a < b { a } else { b };
    let [mut back, mut forward] = [[f64::MAX; LANES]; 2];
    let groups =
        polarizations.as_chunks::<LANES>().0.iter().zip(reciprocals.as_chunks::<LANES>().0);
    for (polarizations, reciprocals) in groups {
        for lane in 0..LANES {
            let (half, off_centre) =
                (reciprocals[lane].abs(), polarizations[lane] * reciprocals[lane]);
            back[lane] = smaller(back[lane], half + off_centre);
            forward[lane] = smaller(forward[lane], half - off_centre);
        }
    }
    // Rounding may leave a polarization a hair past its wall.
    let least = |lanes: [f64; LANES]| lanes.into_iter().fold(f64::MAX, smaller).max(0.0);
    (least(back), least(forward))
}
