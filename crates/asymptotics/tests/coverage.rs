//! Both fits on real solutions, against the exact α and ω.
//!
//! The constants of the asymptotic fit's intervals were tuned on the numbers of [`tuning`], so those
//! only guard against a change. The opt-in test measures the coverage on [`held_out`] numbers:
//! `cargo test -p helicity-asymptotics --test coverage -- --ignored --nocapture` prints the figures
//! that `docs/fits.md` quotes. Never tune on those, or they stop being a measurement.

use helicity_asymptotics::Intercept;
use helicity_asymptotics::evolution::*;
use helicity_fit::{AsymptoticFit, AsymptoticOptions, Fitted, PaperFit, Series, Warning};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

fn equations(set: &str, nf: f64) -> Equations {
    Equations::new(EquationSet::named(set).unwrap(), Nf::new(nf).unwrap(), Nc::QCD).unwrap()
}

/// Seeded numbers between two bounds.
fn uniform(mut rng: TestRng) -> impl FnMut(f64, f64) -> f64 {
    move |low, high| low + (high - low) * f64::from(rng.next_u32()) / 2_f64.powi(32)
}

fn tuning() -> TestRng {
    TestRng::deterministic_rng(RngAlgorithm::ChaCha)
}

fn held_out(seed: u8) -> TestRng {
    TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32])
}

/// Each amplitude that evolves, and the integral of the first, on each line.
fn solutions(
    equations: &Equations,
    initial: &InitialCondition,
    lines: &[f64],
    eta_max: f64,
    tolerance: f64,
) -> Vec<Series> {
    let names = equations.set().amplitudes();
    let mut observables: Vec<_> =
        names.iter().map(|name| Observable::value(&[(name, 1.0)])).collect();
    observables.push(Observable::integral(&[(&names[0], 1.0)]));
    let line = |&s10: &f64| {
        (1..=(4.0 * (eta_max - s10)) as u32).map(move |n| Point::new(s10, s10 + f64::from(n) / 4.0))
    };
    let points: Vec<_> = lines.iter().flat_map(line).collect();
    let query = Query::new(
        &observables,
        &points,
        Resolution::Continuum(Tolerance::new(tolerance).unwrap()),
    );
    let solver = Solver::new().with_threads(2).unwrap();
    let samples = solver.evaluate(equations, initial, &query.unwrap()).unwrap();
    let mut all = Vec::new();
    for (values, &s10) in
        samples.values().rows().into_iter().flat_map(|row| lines.iter().map(move |s10| (row, s10)))
    {
        let on_line = points.iter().zip(values).filter(|(point, _)| point.s10() == s10);
        let (eta, values): (Vec<_>, Vec<f64>) =
            on_line.map(|(point, value)| (point.eta(), value)).unzip();
        all.extend(
            ((values[0] - values[9]).abs() > 1e-9).then(|| Series::new(eta, values).unwrap()),
        );
    }
    all
}

#[derive(Default)]
struct Tally {
    covered: usize,
    widths: Vec<f64>,
    refused: usize,
}

impl Tally {
    /// Fits with the power given and with it free. A refusal counts as a miss.
    fn add(&mut self, series: &Series, [alpha, omega, power]: [f64; 3]) {
        for options in
            [AsymptoticOptions::default(), AsymptoticOptions::default().with_power(power)]
        {
            let Ok(fit) = AsymptoticFit::new(series, options) else {
                self.refused += 1;
                continue;
            };
            self.covered += usize::from(covers(&fit, alpha, omega));
            self.widths.push(fit.alpha().error());
        }
    }

    /// Prints and returns the coverage and the median half-width of α.
    fn report(mut self, title: &str) -> (f64, f64) {
        self.widths.sort_by(f64::total_cmp);
        let count = self.widths.len() + self.refused;
        let (coverage, median) =
            (self.covered as f64 / count as f64, self.widths[self.widths.len() / 2]);
        println!(
            "| {title} | {count} | {} | {:.1}% | {median:.0e} |",
            self.refused,
            100.0 * coverage
        );
        (coverage, median)
    }
}

fn covers(fit: &AsymptoticFit, alpha: f64, omega: f64) -> bool {
    [(fit.alpha(), alpha), (fit.omega(), omega)]
        .iter()
        .all(|(found, exact)| (found.value() - exact).abs() <= found.error())
}

/// Where the solutions end, and how well they are solved.
#[derive(Clone, Copy)]
struct Length {
    ends: (f64, f64),
    tolerance: f64,
}

const SHORT: Length = Length { ends: (10.0, 20.0), tolerance: 1e-7 };
const LONG: Length = Length { ends: (20.0, 60.0), tolerance: 1e-3 };

#[derive(Clone, Copy, Debug, PartialEq)]
enum Cases {
    /// As in the tuning: every amplitude starts from 1, with the set's own cutoff.
    Usual,
    /// Every amplitude starts from a random constant, and half of the sets have the other cutoff.
    Varied,
}

/// Every set `rounds` times or more, at random N_f and s10, and cut at random ends.
fn survey_solutions(rng: TestRng, rounds: usize, length: Length, cases: Cases) -> Tally {
    let (mut uniform, mut tally) = (uniform(rng), Tally::default());
    let (first_end, last_end) = length.ends;
    let round = || EquationSet::built_in_names().chain(["kps", "kps", "ctt", "ctt", "bkl"]);
    for set in (0..rounds).flat_map(|_| round()) {
        let mut equations = equations(set, uniform(0.5, 9.0));
        let mut initial = InitialCondition::ones();
        if cases == Cases::Varied {
            equations = equations.with_ir_cutoff(uniform(0.0, 1.0) < 0.5);
            for name in equations.set().amplitudes() {
                initial = initial.with(name, Linear::new(uniform(-2.0, 2.0), 0.0, 0.0).unwrap());
            }
        }
        let exact = Intercept::new(&equations).unwrap();
        let lines = [0.0, uniform(0.3, 1.5), uniform(1.5, 3.0)];
        for series in solutions(&equations, &initial, &lines, last_end, length.tolerance) {
            let series = series.up_to(uniform(first_end, last_end)).unwrap();
            tally.add(&series, [exact.alpha(), exact.omega(), exact.power()]);
        }
    }
    tally
}

/// The ω of made-up oscillations. Only slow ones were in the tuning.
const SLOW: (f64, f64) = (0.02, 0.2);
const FAST: (f64, f64) = (0.2, 1.5);

/// Made-up oscillations with corrections in 1/η, and `noise` relative to their envelope.
fn survey_oscillations(rng: TestRng, count: usize, omega: (f64, f64), noise: f64) -> Tally {
    let (mut uniform, mut tally) = (uniform(rng), Tally::default());
    for n in 0..count {
        let exact = [uniform(0.3, 3.0), uniform(omega.0, omega.1), [0.0, 0.5, 1.5][n % 3]];
        let (phi, lag, shift) = (uniform(-3.0, 3.0), uniform(-1.0, 1.0), uniform(0.0, 2.0));
        let eta: Vec<f64> = (1..=uniform(40.0, 240.0) as u32).map(|n| f64::from(n) / 4.0).collect();
        let f = |&eta: &f64| {
            let wave = (exact[1] * eta + phi + lag / eta).cos() + noise * uniform(-1.7, 1.7);
            (exact[0] * eta).exp() * (eta + shift).powf(-exact[2]) * wave
        };
        tally.add(&Series::new(eta.clone(), eta.iter().map(f).collect()).unwrap(), exact);
    }
    tally
}

#[test]
fn intervals_cover_on_short_solutions() {
    let (coverage, median) =
        survey_solutions(tuning(), 1, SHORT, Cases::Usual).report("Short solutions, as tuned");
    assert!(coverage >= 0.9 && median < 0.05);
}

#[test]
fn intervals_cover_on_slow_oscillations() {
    for noise in [0.0, 1e-6, 1e-3] {
        let tally = survey_oscillations(tuning(), 60, SLOW, noise);
        assert!(tally.report(&format!("Slow oscillations, as tuned, noise {noise}")).0 >= 0.9);
    }
}

#[test]
#[ignore = "takes minutes"]
fn intervals_cover_on_cases_that_did_not_tune_them() {
    let mut seeds = (1..).map(held_out);
    let mut missed = Vec::new();
    let mut check = |title: String, tally: Tally, widest: f64| {
        let (coverage, median) = tally.report(&title);
        if coverage < 0.9 || median >= widest {
            missed.push(title);
        }
    };
    for (omega, noise) in
        [SLOW, FAST].into_iter().flat_map(|at| [(at, 0.0), (at, 1e-6), (at, 1e-3)])
    {
        let tally = survey_oscillations(seeds.next().unwrap(), 200, omega, noise);
        check(format!("Oscillations with ω in {omega:?}, noise {noise}"), tally, f64::INFINITY);
    }
    for (length, rounds, widest) in [(SHORT, 3, 0.05), (LONG, 2, 5e-4)] {
        for cases in [Cases::Usual, Cases::Varied] {
            let tally = survey_solutions(seeds.next().unwrap(), rounds, length, cases);
            check(format!("{cases:?} solutions that end in {:?}", length.ends), tally, widest);
        }
    }
    assert!(missed.is_empty(), "{missed:?}");
}

#[test]
fn a_slow_oscillation_is_not_denied() {
    for (nf, row, eta_max) in [(6.0, 2, 30.0), (5.0, 0, 20.0)] {
        let (ctt, options) = (equations("ctt", nf), AsymptoticOptions::default());
        let (exact, series) = (
            Intercept::new(&ctt).unwrap(),
            &solutions(&ctt, &InitialCondition::ones(), &[1.0], eta_max, 1e-6)[row],
        );
        for options in [options, options.with_power(1.5)] {
            let fit = AsymptoticFit::new(series, options).unwrap();
            assert!(covers(&fit, exact.alpha(), exact.omega()), "{fit:?}");
        }
    }
}

#[test]
fn rounded_solutions_give_the_unrounded_fit() {
    let (mut uniform, mut worst) = (uniform(tuning()), 0.0_f64);
    for _ in 0..60 {
        let step = [0.01, 0.02, 0.05, 0.1, 0.25][uniform(0.0, 5.0) as usize];
        let grid =
            Grid::new(step, uniform(20.0, if step < 0.05 { 25.0 } else { 60.0 }).round()).unwrap();
        let line = Solver::new()
            .line(&equations("kps", uniform(2.0, 8.0)), &InitialCondition::ones(), grid, 0.0)
            .unwrap();
        for name in ["G", "Q"] {
            let fit = |digits: usize| {
                let rounded = line
                    .amplitude(name)
                    .unwrap()
                    .mapv(|f| format!("{f:.0$e}", digits - 1).parse().unwrap());
                PaperFit::new(&Series::new(line.eta().to_vec(), rounded.to_vec()).unwrap()).unwrap()
            };
            let exact = fit(17);
            assert!(
                !exact.warnings().iter().any(|warning| matches!(warning, Warning::Widened { .. }))
            );
            for rounded in [5, 6, 8].map(fit) {
                let gap = (rounded.alpha() - exact.alpha())
                    .abs()
                    .max((rounded.omega() - exact.omega()).abs());
                worst = worst.max(gap);
            }
        }
    }
    println!("The largest gap in α or ω from rounding to 5, 6 or 8 digits is {worst:.1e}");
    assert!(worst < 3e-3);
}
