//! The structure functions against reference values, identities and a brute-force quadrature.

use std::cell::Cell;
use std::f64::consts::{PI, TAU};

use helicity_collinear::{Error, Estimate, Partons, Scale, inclusive, semi_inclusive};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// The Les Houches input of hep-ph/0204316.
fn toy_pdf(x: f64) -> Partons {
    let d_bar = 0.1939875 * x.powf(-1.1) * (1.0 - x).powi(6);
    let u_bar = (1.0 - x) * d_bar;
    Partons::from_fn(|pdg| match pdg {
        21 => 1.7 * x.powf(-1.1) * (1.0 - x).powi(5),
        2 => 5.1072 * x.powf(-0.2) * (1.0 - x).powi(3) + u_bar,
        1 => 3.06432 * x.powf(-0.2) * (1.0 - x).powi(4) + d_bar,
        -2 => u_bar,
        -1 => d_bar,
        3 | -3 => 0.2 * (u_bar + d_bar),
        _ => 0.0,
    })
}

fn toy_fragmentation(z: f64) -> Partons {
    Partons::from_fn(|pdg| match pdg {
        21 => 2.0 * (1.0 - z).powi(3),
        2 | -1 => (1.0 - z).powi(2),
        _ => (1.0 - z).powi(4),
    })
}

fn toy_scale() -> Scale {
    Scale::new(0.35, 3).unwrap()
}

fn toy_hadron(x: f64, z: (f64, f64)) -> Estimate {
    semi_inclusive(toy_pdf, toy_fragmentation, x, z, toy_scale()).unwrap().f1()
}

#[track_caller]
fn assert_close(value: f64, expected: f64, tolerance: f64) {
    assert!((value / expected - 1.0).abs() <= tolerance, "{value} is not {expected}");
}

/// The midpoint rule, with the nodes drawn towards both ends.
fn midpoint(start: f64, end: f64, nodes: u32, f: impl Fn(f64) -> f64) -> f64 {
    let terms = (0..nodes).map(|n| {
        let s = (f64::from(n) + 0.5) / f64::from(nodes);
        let (left, right) = (s.powi(5), (1.0 - s).powi(5));
        let jacobian = 5.0 * (s * (1.0 - s)).powi(4) / (left + right).powi(2);
        let at = start + (end - start) * left / (left + right);
        if start < at && at < end { jacobian * f(at) } else { 0.0 }
    });
    terms.sum::<f64>() * (end - start) / f64::from(nodes)
}

#[test]
fn the_toy_has_its_reference_values() {
    for (x, z, f1, fl, f1_hadron) in [
        (1e-4, (0.2, 0.85), 2363.4628, 0.13881152, 287.11414),
        (0.01, (0.2, 1.0), 16.170686, 0.084184413, 2.1575581),
        (0.1, (0.4, 0.6), 1.7419559, 0.045394225, 0.095422392),
        (0.5, (0.2, 0.8), 0.19755273, 0.0046840425, 0.036407947),
    ] {
        let result = inclusive(toy_pdf, x, toy_scale()).unwrap();
        assert_close(result.f1().value(), f1, 1e-7);
        assert_close(result.fl().value(), fl, 1e-7);
        assert_close(toy_hadron(x, z).value(), f1_hadron, 1e-7);
    }
}

/// If ∫ z D dz = 1 for every parton, then ∫ z F1ʰ dz = F1. By parts, that is the integral over
/// z_min of the result for the range (z_min, 1).
#[test]
fn hadrons_weighted_with_z_sum_to_the_inclusive_f1() {
    let all_hadrons = |z: f64| {
        Partons::from_fn(|pdg| {
            let power = 2 + pdg.rem_euclid(4);
            f64::from((power + 1) * (power + 2)) * (1.0 - z).powi(power)
        })
    };
    for x in [1e-5, 0.05, 0.7] {
        let above = |z| semi_inclusive(toy_pdf, all_hadrons, x, (z, 1.0), toy_scale()).unwrap();
        let sum = midpoint(0.0, 1.0, 200, |z| above(z).f1().value());
        assert_close(sum, inclusive(toy_pdf, x, toy_scale()).unwrap().f1().value(), 1e-8);
    }
}

#[test]
fn no_coupling_gives_the_parton_model_of_the_active_flavours() {
    let pdf = |x: f64| Partons::from_fn(|_| 1.0 - x);
    let fragmentation = |z: f64| Partons::from_fn(|_| 2.0 * z);
    for (flavors, charges) in [(3, 6.0 / 9.0), (4, 10.0 / 9.0), (5, 11.0 / 9.0), (6, 15.0 / 9.0)] {
        let scale = Scale::new(0.0, flavors).unwrap();
        let result = inclusive(pdf, 0.25, scale).unwrap();
        assert_close(result.f1().value(), 0.75 * charges, 1e-14);
        assert_eq!(result.fl().value(), 0.0);
        let hadron = semi_inclusive(pdf, fragmentation, 0.25, (0.2, 0.8), scale).unwrap();
        assert_close(hadron.f1().value(), 0.75 * charges * 0.6, 1e-12);
        assert_close(hadron.multiplicity(-3).value(), 0.6, 1e-12);
        assert_eq!(hadron.multiplicity(6).value() == 0.0, flavors < 6);
    }
}

#[test]
fn ranges_of_z_add_up() {
    let edges = [0.05, 0.2, 0.200001, 0.21, 0.85, 0.999, 1.0];
    let sum: f64 = edges.windows(2).map(|z| toy_hadron(0.03, (z[0], z[1])).value()).sum();
    assert_close(sum, toy_hadron(0.03, (0.05, 1.0)).value(), 1e-8);
}

/// ∫ C(t) φ(t) dt from `breaks[0]` to 1, where φ may have kinks at the other breaks.
struct BruteForce<F> {
    breaks: Vec<f64>,
    phi: F,
}

impl<F: Fn(f64) -> f64> BruteForce<F> {
    fn integral(&self, f: impl Fn(f64) -> f64) -> f64 {
        let in_ln_t = |ln: f64| if ln.exp() < 1.0 { ln.exp() * f(ln.exp()) } else { 0.0 };
        self.breaks.windows(2).map(|t| midpoint(t[0].ln(), t[1].ln(), 400, in_ln_t)).sum()
    }

    fn delta(&self) -> f64 {
        (self.phi)(1.0)
    }

    fn regular(&self, c: impl Fn(f64) -> f64) -> f64 {
        self.integral(|t| c(t) * (self.phi)(t))
    }

    /// For factor(t) [lnⁿ(1−t)/(1−t)]₊.
    fn plus(&self, n: i32, factor: impl Fn(f64) -> f64) -> f64 {
        let at_one = factor(1.0) * self.delta();
        self.integral(|t| (1.0 - t).ln().powi(n) / (1.0 - t) * (factor(t) * (self.phi)(t) - at_one))
            + at_one * (1.0 - self.breaks[0]).ln().powi(n + 1) / f64::from(n + 1)
    }

    fn p(&self) -> f64 {
        self.plus(0, |_| 1.0)
    }

    fn l1(&self) -> f64 {
        self.plus(1, |t| 1.0 + t * t)
    }

    fn l2(&self) -> f64 {
        self.regular(|t| (1.0 + t * t) * t.ln() / (1.0 - t))
    }
}

/// F1, F_L and F1ʰ, for a u quark and a gluon. The gluon's f and D are twice the quark's, since
/// with equal ones a mistake can cancel between C_qq and C_gq.
fn brute_force(
    t: &BruteForce<impl Fn(f64) -> f64>,
    z: &BruteForce<impl Fn(f64) -> f64>,
    x: f64,
) -> [f64; 3] {
    let (a, c_f, t_f, up, all) = (0.35 / TAU, 4.0 / 3.0, 0.5, 4.0 / 9.0, 4.0 / 3.0);
    let p_qg = |t: f64| t * t + (1.0 - t).powi(2);
    let p_gq = |z: f64| (1.0 + (1.0 - z).powi(2)) / z;
    let (t0, t1) = (t.regular(|_| 1.0), t.regular(|t| t));
    let (z0, z1, z_inverse) = (z.regular(|_| 1.0), z.regular(|z| z), z.regular(|z| 1.0 / z));
    let gluon_log = t.regular(|t| p_qg(t) * ((1.0 - t) / t).ln());
    let parabola = t.regular(|t| t * (1.0 - t));
    let c_q = t.l1() - t.l2() - 1.5 * t.p() + 3.0 * t0 - (4.5 + PI * PI / 3.0) * t.delta();
    let c_g = gluon_log - t0 + 4.0 * parabola;
    let c_qq = t.delta() * (-8.0 * z.delta() + z.l1() + z.l2() + z0 - z1)
        + z.delta() * (t.l1() - t.l2() + t0 - t1)
        + (2.0 * z.p() - z0 - z1) * t.p()
        - (t0 + t1) * z.p()
        + 2.0 * (t0 * z0 + t1 * z1);
    let c_gq = t.delta() * z.regular(|z| p_gq(z) * (z * (1.0 - z)).ln() + z)
        + z.regular(p_gq) * t.p()
        + 2.0 * (t0 * z0 + t1 * (z0 - z1))
        - (t0 + t1) * z_inverse;
    let c_qg =
        z.delta() * (gluon_log + 2.0 * parabola) + t.regular(p_qg) * (z.p() + z_inverse - 2.0 * z0);
    [
        (up * t.delta() + a * (up * c_f * c_q + 2.0 * all * t_f * c_g)) / 2.0,
        x * a * (up * 2.0 * c_f * t1 + 2.0 * all * 4.0 * t_f * parabola),
        up * (t.delta() * z.delta() + a * (c_f * (c_qq + 2.0 * c_gq) + 2.0 * t_f * c_qg)) / 2.0,
    ]
}

/// Compares with brute force at a random point, for a density that is rough only at `knots`, and
/// D = (1−z)³ + kink max(0, z − corner)(1 − z). Returns the most calls of either closure.
fn compare(
    rng: &mut ChaCha8Rng,
    x: f64,
    density: impl Fn(f64) -> f64,
    knots: &[f64],
    kink: f64,
    accuracy: f64,
) -> usize {
    let z_min: f64 = rng.random_range(0.05..0.7);
    let z_max = [1.0, 0.85, z_min + 0.01][rng.random_range(0..3_usize)];
    let corner: f64 = rng.random_range(0.1..0.9);
    let d = |z: f64| (1.0 - z).powi(3) + kink * (z - corner).max(0.0) * (1.0 - z);
    let d_primitive = |z: f64| {
        let past = (z - corner).max(0.0);
        -(1.0 - z).powi(4) / 4.0 + kink * past * past * ((1.0 - corner) / 2.0 - past / 3.0)
    };
    let breaks = |start: f64, inner: Vec<f64>| {
        let mut all: Vec<f64> = inner.into_iter().filter(|&t| start < t && t < 1.0).collect();
        all.extend([start, 1.0]);
        all.sort_by(f64::total_cmp);
        all
    };
    let in_t = BruteForce {
        breaks: breaks(x, knots.iter().map(|knot| x / knot).collect()),
        phi: |t: f64| density((x / t).min(1.0)) / t,
    };
    let in_z = BruteForce {
        breaks: breaks(z_min, vec![z_max, z_min / corner, z_max / corner]),
        phi: |z: f64| d_primitive((z_max / z).min(1.0)) - d_primitive(z_min / z),
    };
    let [f1, fl, f1_hadron] = brute_force(&in_t, &in_z, x);

    let sample = |calls: &Cell<usize>, lowest: f64, at: f64, value: f64| {
        assert!((lowest..=1.0).contains(&at), "called at {at}");
        calls.set(calls.get() + 1);
        Partons::from_fn(|pdg| match pdg {
            2 => value,
            21 => 2.0 * value,
            _ => 0.0,
        })
    };
    let (pdf_calls, d_calls) = (Cell::new(0), Cell::new(0));
    let pdf = |at| sample(&pdf_calls, x, at, density(at));
    let fragmentation = |at| sample(&d_calls, z_min, at, d(at));
    let all = inclusive(pdf, x, toy_scale()).unwrap();
    let inclusive_calls = pdf_calls.replace(0);
    let hadron = semi_inclusive(pdf, fragmentation, x, (z_min, z_max), toy_scale()).unwrap();
    for (estimate, expected) in [
        (all.f1(), f1),
        (all.fl(), fl),
        (hadron.f1(), f1_hadron),
        (hadron.multiplicity(2), in_z.delta()),
    ] {
        // The brute force has an error of its own.
        let allowed = estimate.error() + 1e-10 * expected.abs();
        assert!((estimate.value() - expected).abs() <= allowed, "{estimate:?} is not {expected}");
        assert_close(estimate.value(), expected, accuracy);
        assert!(estimate.error() < 1e-3 * expected.abs(), "{estimate:?} says little");
    }
    inclusive_calls.max(pdf_calls.get()).max(d_calls.get())
}

/// A random x from 1e-9 to 0.99, and a random density x⁻ᵃ (1−x)ᵇ.
fn random_point(rng: &mut ChaCha8Rng) -> (f64, impl Fn(f64) -> f64 + use<>) {
    let x = 1.0 / (1.0 + rng.random_range(-4.6..20.7_f64).exp());
    let (a, b) = (rng.random_range(0.5..1.4), rng.random_range(2.0..7.0));
    (x, move |x: f64| x.powf(-a) * (1.0 - x).powf(b))
}

#[test]
fn smooth_densities_take_few_calls() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..100 {
        let (x, density) = random_point(&mut rng);
        assert!(compare(&mut rng, x, density, &[], 0.0, 1e-7) <= 400);
    }
}

#[test]
fn errors_cover_kinks_and_peaks() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for _ in 0..100 {
        let (x, smooth) = random_point(&mut rng);
        let corner = x.powf(rng.random_range(0.0..1.0));
        let peak = x.powf(rng.random_range(0.0..1.0));
        let density = |at: f64| {
            let bump = (-((at / peak).ln() / 0.1).powi(2)).exp();
            smooth(at) * (1.0 + (at / corner).ln().abs() + 5.0 * bump)
        };
        compare(&mut rng, x, density, &[corner, peak], 3.0, 1e-5);
    }
}

/// As in LHAPDF, x f is a cubic in ln x between knots, with slopes from differences.
#[test]
fn errors_cover_interpolated_densities() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    let logarithmic = (0..50).map(|n| 1e-9 * 1e8_f64.powf(f64::from(n) / 50.0));
    let knots: Vec<f64> = logarithmic.chain((5..=50).map(|n| f64::from(n) / 50.0)).collect();
    let ln: Vec<f64> = knots.iter().map(|x| x.ln()).collect();
    let last = knots.len() - 2;
    for _ in 0..25 {
        let (x, smooth) = random_point(&mut rng);
        let values: Vec<f64> = knots.iter().map(|&x| x * smooth(x)).collect();
        let secant = |n: usize| (values[n + 1] - values[n]) / (ln[n + 1] - ln[n]);
        let slope = |n: usize| (secant(n.saturating_sub(1)) + secant(n.min(last))) / 2.0;
        let density = |x: f64| {
            let n = knots.partition_point(|&knot| knot <= x).saturating_sub(1).min(last);
            let width = ln[n + 1] - ln[n];
            let s = (x.ln() - ln[n]) / width;
            let bend = (1.0 - s) * (slope(n) - secant(n)) - s * (slope(n + 1) - secant(n));
            (values[n] + width * s * (secant(n) + (1.0 - s) * bend)) / x
        };
        compare(&mut rng, x, density, &knots, 0.0, 1e-5);
    }
}

#[test]
fn a_density_that_cannot_be_resolved_gets_a_large_error_after_bounded_work() {
    let calls = Cell::new(0);
    let noisy = |x: f64| {
        calls.set(calls.get() + 1);
        toy_pdf(x) * (1.0 + (1e9 * x).sin())
    };
    let fl = inclusive(noisy, 0.1, toy_scale()).unwrap().fl();
    let averaged = inclusive(toy_pdf, 0.1, toy_scale()).unwrap().fl();
    assert!((fl.value() - averaged.value()).abs() < fl.error());
    assert!(calls.get() < 6000);
}

#[test]
fn partons_swap_and_combine() {
    let codes = Partons::from_fn(f64::from);
    let order = [21, 1, -1, 2, -2, 3, -6];
    let read = |partons: Partons| order.map(|pdg| partons.get(pdg) as i32);
    assert_eq!(read(codes + codes * 2.0), order.map(|pdg| 3 * pdg));
    assert_eq!(read(codes.with_u_and_d_swapped()), [21, 2, -2, 1, -1, 3, -6]);
    assert_eq!(read(codes.conjugate()), [21, -1, 1, -2, 2, -3, 6]);
    assert_eq!(codes.get(22), 0.0);
}

#[test]
fn bad_input_is_refused() {
    let scale = toy_scale();
    assert_eq!(Scale::new(-0.1, 3), Err(Error::AlphaS(-0.1)));
    assert!(matches!(Scale::new(f64::NAN, 3), Err(Error::AlphaS(_))));
    for flavors in [2, 7] {
        assert_eq!(Scale::new(0.3, flavors), Err(Error::Flavors(flavors)));
    }
    let hadron = |x, z| semi_inclusive(toy_pdf, toy_fragmentation, x, z, scale);
    for x in [0.0, -0.1, 1.0, f64::NAN] {
        assert!(matches!(inclusive(toy_pdf, x, scale), Err(Error::X(_))));
        assert!(matches!(hadron(x, (0.2, 0.8)), Err(Error::X(_))));
    }
    for z in [(0.0, 0.5), (0.5, 0.5), (0.8, 0.2), (0.2, 1.1), (f64::NAN, 0.5)] {
        assert!(matches!(hadron(0.1, z), Err(Error::Z(..))));
    }
    let bad_charm =
        |x: f64| Partons::from_fn(|pdg| if pdg == 4 && x > 0.5 { f64::NAN } else { 1.0 });
    let with_charm = Scale::new(0.3, 4).unwrap();
    assert!(inclusive(bad_charm, 0.1, scale).is_ok());
    assert!(matches!(inclusive(bad_charm, 0.1, with_charm), Err(Error::Pdf { pdg: 4, .. })));
    assert!(matches!(
        semi_inclusive(toy_pdf, bad_charm, 0.1, (0.2, 0.4), with_charm),
        Err(Error::Fragmentation { pdg: 4, .. })
    ));
    let huge = |_| Partons::from_fn(|_| f64::MAX);
    assert_eq!(inclusive(huge, 0.1, scale), Err(Error::Overflow(0.1)));
}
