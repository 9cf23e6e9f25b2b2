//! Functions as initial conditions: error bars against quadrature and against finer runs.

use std::sync::{Arc, Mutex};

use helicity_distributions::evolution::numerics::gauss_legendre;
use helicity_distributions::evolution::{self, *};
use helicity_distributions::{Distribution, Error, Model, Probe};

const G1: Distribution = Distribution::G1Proton;

fn jam() -> Model {
    let ctt = Equations::new(EquationSet::named("ctt").unwrap(), Nf::new(3.0).unwrap(), Nc::QCD);
    let running = ctt.unwrap().with_coupling(Coupling::one_loop(0.241, 1.0).unwrap()).unwrap();
    Model::new(running, AlphaS::new(0.25).unwrap(), 1.0).unwrap().with_x_start(0.1).unwrap()
}

fn function(f: impl Fn(f64, f64) -> f64 + Send + Sync + 'static) -> InitialCondition {
    InitialCondition::vectorized(move |all| {
        Ok(all.iter().map(|at| f(at.s10(), at.eta())).collect())
    })
}

/// The value and its error.
fn solve(
    initial: &InitialCondition,
    of: Distribution,
    probe: Probe,
    tolerance: f64,
) -> Result<(f64, f64), Error> {
    let resolution = Resolution::Continuum(Tolerance::new(tolerance)?);
    let curves = jam().evaluate(&Solver::new(), initial, &[of], &[probe], resolution)?;
    assert_eq!(curves.warnings(), []);
    Ok((curves.get(of)?.values()[0], curves.get(of)?.errors().unwrap()[0]))
}

/// The result at `tolerance`, or else at the one that the refusal suggests.
fn as_advised(
    initial: &InitialCondition,
    of: Distribution,
    probe: Probe,
    tolerance: f64,
) -> (f64, f64) {
    match solve(initial, of, probe, tolerance) {
        Err(Error::Evolution(evolution::Error::NotSmooth { reached, .. })) => {
            solve(initial, of, probe, reached).unwrap()
        }
        result => result.unwrap(),
    }
}

/// Numbers between 0 and 1, from a linear congruential generator.
fn seeded(mut state: u64) -> impl FnMut() -> f64 {
    move || {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 11) as f64 / (1_u64 << 53) as f64
    }
}

#[test]
fn the_strip_gives_the_integrals_of_bumps_and_names_a_jump() {
    let at_start = |q2| Probe::at(0.1, q2);
    let bump = function(|s10, _| (-(s10 - 2.0).powi(2) / 0.02).exp());
    assert!((solve(&bump, G1, at_start(30.0), 1e-6).unwrap().0 + 0.040409).abs() < 1e-6);
    let bump = function(|_, eta| (-(eta - 1.0).powi(2) / 0.08).exp());
    assert!((solve(&bump, G1, at_start(100.0), 1e-6).unwrap().0 + 0.050790).abs() < 1e-6);
    let jump = function(|s10, eta| f64::from(eta - s10 > 0.75));
    assert!(solve(&jump, G1, at_start(10.0), 1e-6).unwrap_err().to_string().contains("not smooth"));
    let (value, error) = as_advised(&jump, G1, at_start(10.0), 1e-6);
    assert!((value + 0.171442).abs() < error && error < 0.01, "{value} ± {error}");
}

#[test]
fn error_bars_in_the_strip_cover_a_quadrature() {
    let (c, mut random) = ((3.0 / std::f64::consts::TAU).sqrt(), seeded(1));
    let (start, rule) = (c * 10_f64.ln(), gauss_legendre(12));
    for _ in 0..12 {
        let (q2, width) = (2.0 + 100.0 * random(), 10_f64.powf(-3.0 * random()));
        let (top, background) = (start + c * f64::ln(q2), f64::from(random() < 0.5));
        let centre = top * random();
        let ridge = move |eta: f64| background + (-0.5 * ((eta - centre) / width).powi(2)).exp();
        // The strip is min(η, start) wide, and g1 = −(1/3)(Q + 2 G2)/π² for equal flavours.
        let over = |from: f64, to: f64| {
            let h = (to - from) / 4000.0;
            let nodes =
                (0..4000).flat_map(|n| rule.iter().map(move |(t, w)| (f64::from(n) + t, w)));
            nodes.map(|(t, w)| h * w * ridge(from + h * t) * (from + h * t).min(start)).sum::<f64>()
        };
        let exact = -(over(0.0, start) + over(start, top)) / std::f64::consts::PI.powi(2);
        let initial = function(move |_, eta| ridge(eta));
        let (value, error) = as_advised(&initial, G1, Probe::at(0.1, q2), 1e-6);
        assert!((value - exact).abs() <= error + 1e-12, "{width}: {value} ± {error} for {exact}");
    }
}

#[test]
fn error_bars_of_evolved_bumps_cover_a_much_finer_run() {
    let mut random = seeded(2);
    for n in 0..8 {
        let width = 10_f64.powf(-1.4 * random());
        let (s0, u0) = (1.5 * random(), 1.6 + 1.5 * random());
        let initial = function(move |s10, eta| {
            let across = if n % 2 == 0 { (s10 - s0).powi(2) } else { 0.0 };
            0.1 + (-0.5 * (across + (eta - s10 - u0).powi(2)) / width.powi(2)).exp()
        });
        let of = if n % 4 < 2 { G1 } else { Distribution::DeltaG };
        let probe = if n % 3 == 0 { Probe::moment(0.01, 8.0) } else { Probe::at(0.01, 8.0) };
        let [(value, error), (fine, _)] =
            [1e-3, 1e-7].map(|at| solve(&initial, of, probe, at).unwrap());
        assert!((value - fine).abs() <= error, "{n}: {value} ± {error} for {fine}");
    }
}

#[test]
fn a_peak_between_the_nodes_of_every_coarse_grid_is_not_missed() {
    let probe = Probe::at(0.01, 8.0);
    let ridge = |width: f64| {
        function(move |_, eta| 1.0 + (-0.5 * ((eta - 2.71) / width).powi(2)).exp() * 1e-2 / width)
    };
    // Both have the same area, so they differ only at second order in the width.
    let (wide, _) = solve(&ridge(0.03), G1, probe, 1e-5).unwrap();
    let (none, _) = solve(&function(|_, _| 1.0), G1, probe, 1e-6).unwrap();
    let (narrow, error) = as_advised(&ridge(3e-4), G1, probe, 1e-4);
    assert!((wide - none).abs() > 1e-3 * none.abs());
    assert!((narrow - wide).abs() < error + 1e-4 * wide.abs(), "{narrow} ± {error} for {wide}");
}

#[test]
fn a_function_is_called_near_the_domain() {
    let furthest = Arc::new(Mutex::new(0.0_f64));
    let seen = furthest.clone();
    let initial = InitialCondition::vectorized(move |points| {
        let mut seen = seen.lock().unwrap();
        *seen = points.iter().map(|point| point.eta()).fold(*seen, f64::max);
        Ok(vec![1.0; points.len()])
    });
    // The point is at η = 6.36.
    let (value, error) = solve(&initial, G1, Probe::at(1e-3, 10.0), 1e-6).unwrap();
    let (linear, _) = solve(&InitialCondition::ones(), G1, Probe::at(1e-3, 10.0), 1e-9).unwrap();
    assert!((value - linear).abs() < error && *furthest.lock().unwrap() < 6.7);
}

#[test]
fn a_cusp_along_the_strip_is_covered() {
    let (c, cusp) = ((3.0 / std::f64::consts::TAU).sqrt(), 0.013);
    let (width, top) = (c * 10_f64.ln(), c * 1000_f64.ln());
    // ∫ √|u − cusp| (top − u) du, from the cusp out to a signed distance.
    let side =
        |d: f64| (top - cusp) * d.abs().powf(1.5) / 1.5 - d.signum() * d.abs().powf(2.5) / 2.5;
    let exact = -(side(width - cusp) + side(-cusp)) / std::f64::consts::PI.powi(2);
    let initial = function(move |s10, eta| (eta - s10 - cusp).abs().sqrt());
    let (value, error) = as_advised(&initial, G1, Probe::at(0.1, 100.0), 1e-6);
    assert!((value - exact).abs() < error, "{value} ± {error} for {exact}");
}

#[test]
fn a_moment_across_a_jump_has_a_tolerance_that_works() {
    let jump = function(|_, eta| f64::from(eta > 3.1));
    let (value, error) = as_advised(&jump, G1, Probe::moment(0.005, 8.0), 1e-6);
    assert!(error < 0.2 * value.abs(), "{value} ± {error}");
}

#[test]
fn a_moment_among_many_sees_a_narrow_peak_as_it_does_alone() {
    let ridge = function(|_, eta| 1.0 + (-0.5 * ((eta - 3.7) / 0.02).powi(2)).exp());
    let mut probes: Vec<_> =
        (0..150).map(|n| Probe::moment(0.01, 10.0 + 0.01 * f64::from(n))).collect();
    probes.push(Probe::at(0.005, 5.0));
    let at = |probes: &[Probe]| {
        let step = Resolution::Step(Step::new(0.02).unwrap());
        jam().evaluate(&Solver::new(), &ridge, &[Distribution::DeltaG], probes, step).unwrap()
    };
    let together = at(&probes);
    assert!(together.q2().iter().copied().eq(probes.iter().map(|probe| probe.q2())));
    for n in [0, 77, 149, 150] {
        let alone = at(&probes[n..=n]);
        let (one, other) =
            (alone.delta_g().unwrap().values()[0], together.delta_g().unwrap().values()[n]);
        assert!((one - other).abs() < 1e-7 * one.abs(), "{n}: {other} for {one}");
    }
    let of_the_step =
        together.warnings().iter().filter(|own| matches!(own, Warning::SingleStep { .. }));
    assert_eq!(of_the_step.count(), 1);
}

#[test]
fn a_moment_over_a_thin_range_is_the_value_times_the_width() {
    let (ones, x) = (InitialCondition::ones(), 1e-5);
    let (value, _) = solve(&ones, G1, Probe::at(x, 10.0), 1e-8).unwrap();
    for x_max in [x * (1.0 + 1e-9), x * (1.0 + 1e-12), x * (1.0 + 1e-14), x.next_up()] {
        let (moment, _) = solve(&ones, G1, Probe::moment_between(x, x_max, 10.0), 1e-8).unwrap();
        assert!((moment / (value * (x_max - x)) - 1.0).abs() < 1e-7, "{x_max}: {moment}");
    }
}
