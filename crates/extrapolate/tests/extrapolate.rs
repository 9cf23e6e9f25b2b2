//! Known surfaces, and points that fix none.

use helicity_extrapolate::{Error, Extrapolation, Sample, Surface, Variables};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn sampled(steps: &[f64], ranges: &[f64], f: impl Fn(f64, f64) -> f64) -> Vec<Sample> {
    let pairs = steps.iter().flat_map(|&step| ranges.iter().map(move |&range| (step, range)));
    pairs.map(|(step, range)| Sample::new(step, range, f(step, range)).unwrap()).collect()
}

const STEPS: [f64; 4] = [0.1, 0.08, 0.0625, 0.05];
const RANGES: [f64; 3] = [20.0, 40.0, 70.0];

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_quadratic_is_recovered(coefficients in prop::array::uniform6(-10.0..10.0)) {
        let surface = Surface::new(coefficients);
        let fit = Extrapolation::fit(&sampled(&STEPS, &RANGES, |h, eta| surface.at(h, eta))).unwrap();
        for (found, expected) in fit.quadratic().coefficients().into_iter().zip(coefficients) {
            prop_assert!((found - expected).abs() < 1e-9);
        }
    }
}

#[test]
fn the_statistics_match_numpy_and_scipy() {
    let samples = sampled(&STEPS, &RANGES, |h, eta| (3.0 * h).exp() * (1.0 + 10.0 / eta).sqrt());
    let fit = Extrapolation::fit(&samples).unwrap();
    let found = [fit.value(), fit.error(), fit.r_squared(), fit.interval(0.95).unwrap().1];
    for (found, expected) in
        found.into_iter().zip([1.00477950748, 0.06049148427, 0.99999879874, 1.00761626112])
    {
        assert!((found - expected).abs() < 1e-9, "{found} is not {expected}");
    }
}

#[test]
fn too_few_or_degenerate_points_are_refused() {
    let fit = |steps: &[f64], ranges: &[f64]| Extrapolation::fit(&sampled(steps, ranges, |h, _| h));
    assert_eq!(fit(&STEPS[..2], &RANGES), Err(Error::TooFew { count: 6 }));
    assert_eq!(fit(&STEPS, &RANGES[..2]), Err(Error::Degenerate { steps: 4, ranges: 2 }));
    let fixed_count = (1..9).map(|n| Sample::new(0.01 * f64::from(n), f64::from(n), 1.0).unwrap());
    let result = Extrapolation::fit(&fixed_count.collect::<Vec<_>>());
    assert!(matches!(result, Err(Error::Degenerate { .. })));
    assert!(Sample::new(0.1, 0.0, 1.0).is_err() && Sample::new(0.1, 1.0, f64::NAN).is_err());
}

#[test]
fn one_variable_alone_gives_its_limit_at_the_other() {
    let f = |h: f64, eta: f64| 2.0 + 3.0 * h - 5.0 * h * h - 4.0 / eta + 7.0 / (eta * eta);
    for (samples, variables, limit) in [
        (sampled(&STEPS, &[20.0], f), Variables::Step, f(0.0, 20.0)),
        (sampled(&[0.1], &RANGES, f), Variables::Range, f(0.1, f64::INFINITY)),
    ] {
        assert_eq!(Variables::of(&samples), variables);
        let fit = Extrapolation::fit_in(&samples, variables).unwrap();
        assert!((fit.value() - limit).abs() < 1e-12 && fit.error() > 1e-3);
        assert_eq!(fit.interval(0.95).is_ok(), samples.len() > 3);
    }
    let fit = |steps, ranges| Extrapolation::fit_in(&sampled(steps, ranges, f), Variables::Step);
    assert!(matches!(fit(&STEPS, &RANGES), Err(Error::Varies { .. })));
    assert!(matches!(
        fit(&STEPS[..2], &[20.0, 20.0]),
        Err(Error::TooFewValues { distinct: 2, .. })
    ));
}
