//! Both fits on series whose parameters are known.

use std::f64::consts::{PI, TAU};

use helicity_fit::{AsymptoticFit, AsymptoticOptions, Error, Fitted, PaperFit, Series, Warning};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, RngSeed, TestRng};

fn even(step: f64, eta_max: f64, f: impl FnMut(f64) -> f64) -> Series {
    let eta: Vec<f64> = (1..=(eta_max / step) as u32).map(|j| step * f64::from(j)).collect();
    Series::new(eta.clone(), eta.into_iter().map(f).collect()).unwrap()
}

fn phase_gap(a: f64, b: f64) -> f64 {
    ((a - b + PI).rem_euclid(TAU) - PI).abs()
}

/// Uniform numbers in (−1, 1).
fn noise() -> impl FnMut() -> f64 {
    let mut rng = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    move || f64::from(rng.next_u32()) / 2_f64.powi(31) - 1.0
}

proptest! {
    #![proptest_config(Config { cases: 100, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn the_paper_fit_recovers_eq_a1(
        alpha in -1.0..3.0_f64, omega in 0.25..1.5_f64, phi in -PI..PI, ln_k in -20.0..20.0_f64,
    ) {
        let f = |eta: f64| (ln_k + alpha * eta).exp() * (omega * eta + phi).cos();
        let fit = PaperFit::new(&even(0.01, 40.0, f)).unwrap();
        prop_assert!((fit.alpha() - alpha).abs() < 1e-4 && (fit.omega() - omega).abs() < 1e-4);
        prop_assert!(phase_gap(fit.phi(), phi) < 2e-3 && (fit.k().ln() - ln_k).abs() < 2e-3);
        prop_assert!((fit.omega_from_spacing().unwrap() - omega).abs() < 1e-4);
    }

    #[test]
    fn the_asymptotic_fit_recovers_its_form_and_its_errors_cover(
        alpha in -1.0..3.0_f64, omega in 0.2..1.5_f64, phi in -PI..PI, power in 0.0..2.0_f64, shift in 0.0..2.0_f64,
        given in any::<bool>(),
    ) {
        let f = |eta: f64| 3.0 * (alpha * eta).exp() * (eta + shift).powf(-power) * (omega * eta + phi + 0.5 / eta).cos();
        let options = AsymptoticOptions::default();
        let options = if given { options.with_power(power) } else { options };
        let fit = AsymptoticFit::new(&even(0.2, 50.0, f), options).unwrap();
        for (found, truth) in [(fit.alpha(), alpha), (fit.omega(), omega), (fit.power(), power), (fit.k(), 3.0)] {
            prop_assert!((found.value() - truth).abs() <= found.error(), "{found:?} {truth}");
        }
        prop_assert!(phase_gap(fit.phi().value(), phi) <= fit.phi().error());
        prop_assert!(fit.alpha().error() < 1e-4 && fit.omega().error() < 1e-4);
    }
}

#[test]
fn a_series_that_does_not_oscillate_gets_an_exponential() {
    for sign in [1.0, -1.0] {
        // The second term makes one early sign change, which is no oscillation.
        let series = even(0.1, 30.0, |eta| sign * (2.0 * (1.5 * eta).exp() - 9.0));
        let paper = PaperFit::new(&series).unwrap();
        assert!(!paper.oscillates() && (paper.alpha() - 1.5).abs() < 1e-9);
        assert!((paper.k() * paper.phi().cos() - 2.0 * sign).abs() < 1e-7);
        let fit = AsymptoticFit::new(&series, AsymptoticOptions::default()).unwrap();
        assert!(!fit.oscillates() && (fit.alpha().value() - 1.5).abs() < 1e-5);
        assert_eq!(fit.phi().value().cos(), sign);
    }
}

#[test]
fn the_paper_fit_refuses_what_it_cannot_read() {
    let wave = |eta: f64| (2.0 * eta).exp() * (0.47 * eta).cos();
    let fit = |eta_max| PaperFit::new(&even(0.1, eta_max, wave));
    assert!(matches!(fit(0.5), Err(Error::TooFewPoints { .. })));
    assert!(matches!(fit(3.0), Err(Error::TooShort { .. })));
    assert!(matches!(fit(5.0), Err(Error::TooShort { .. })));

    let mut noise = noise();
    let noisy = even(0.1, 30.0, |eta| wave(eta) * (1.0 + 0.01 * noise()));
    assert!(matches!(PaperFit::new(&noisy), Err(Error::Irregular { .. })));

    let eta: Vec<f64> = (0..300).filter(|&j| j != 100).map(|j| f64::from(j) / 10.0).collect();
    let gapped = Series::new(eta.clone(), eta.into_iter().map(wave).collect()).unwrap();
    assert_eq!(PaperFit::new(&gapped), Err(Error::Uneven { eta: 10.1, before: 9.9, step: 0.1 }));
}

#[test]
fn intervals_cover_the_truth_under_noise_and_uneven_spacing() {
    let (mut noise, trials, mut covered) = (noise(), 100, 0);
    for _ in 0..trials {
        let eta: Vec<f64> = (10..400).map(|j| 0.1 * (f64::from(j) + 0.45 * noise())).collect();
        let f = |&eta: &f64| {
            let wave = (1.0 + 0.8 / eta) * (0.47 * eta + 0.3).cos() + 0.02 * noise();
            (2.3 * eta).exp() / eta.sqrt() * wave
        };
        let series = Series::new(eta.clone(), eta.iter().map(f).collect()).unwrap();
        let fit =
            AsymptoticFit::new(&series, AsymptoticOptions::default().with_power(0.5)).unwrap();
        assert!(fit.alpha().error() < 0.05 && (fit.omega().value() - 0.47).abs() < 0.01);
        let (low, high) = fit.alpha().interval();
        covered += usize::from((low..high).contains(&2.3));
    }
    assert!(covered >= 92, "{covered} of {trials}");
}

#[test]
fn malformed_series_are_refused() {
    let series = |eta: &[f64], values: &[f64]| Series::new(eta.to_vec(), values.to_vec());
    assert!(matches!(series(&[0.0, 1.0], &[1.0]), Err(Error::LengthMismatch { .. })));
    assert!(matches!(
        series(&[0.0, 1.0], &[1.0, f64::NAN]),
        Err(Error::NotFinite { index: 1, .. })
    ));
    assert!(matches!(series(&[1.0, 1.0], &[1.0, 2.0]), Err(Error::NotRising { .. })));
}

#[test]
fn a_coarse_series_is_called_coarse_and_a_short_one_short() {
    let wave = |eta: f64| (2.3 * eta).exp() * (0.47 * eta + 0.3).cos();
    assert!(matches!(PaperFit::new(&even(2.0, 40.0, wave)), Err(Error::TooCoarse { .. })));
    let warnings = |eta_max| PaperFit::new(&even(0.1, eta_max, wave)).unwrap().warnings().to_vec();
    assert!(matches!(warnings(8.0)[..], [Warning::ShortRange { .. }]) && warnings(20.0).is_empty());
    let power = PaperFit::new(&even(0.1, 20.0, |eta| (0.5 * eta).exp() * eta.powf(-1.5))).unwrap();
    assert!(matches!(power.warnings(), [Warning::PoorForm { .. }]));
}

#[test]
fn a_fit_can_be_evaluated_with_its_corrections() {
    let f =
        |eta: f64| (0.4 * eta).exp() / eta * ((0.9 * eta).cos() + 3.0 / eta * (0.9 * eta).sin());
    let fit =
        AsymptoticFit::new(&even(0.25, 30.0, f).up_to(25.0).unwrap(), AsymptoticOptions::default())
            .unwrap();
    assert_eq!(fit.window(), (10.0, 25.0));
    assert!([3.3, 17.1, 29.0].iter().all(|&eta| (fit.at(eta) / f(eta) - 1.0).abs() < 1e-6));
}

#[test]
fn errors_weight_the_samples() {
    let (mut noise, wave) = (noise(), |eta: f64| (0.3 * eta).exp() * (0.8 * eta).cos());
    // Every second sample is a thousand times worse.
    let error =
        |eta: f64| (0.3 * eta).exp() * if (eta * 10.0).round() % 2.0 == 0.0 { 1e-4 } else { 0.1 };
    let series = even(0.1, 30.0, |eta| wave(eta) + 3_f64.sqrt() * error(eta) * noise());
    let fit = |factor: f64| {
        let errors = series.eta().iter().map(|&eta| factor * error(eta)).collect();
        AsymptoticFit::new(
            &series.clone().with_errors(errors).unwrap(),
            AsymptoticOptions::default().with_power(0.0),
        )
        .unwrap()
    };
    let alpha = fit(1.0).alpha();
    assert!((alpha.value() - 0.3).abs() < alpha.error() && alpha.error() < 3e-4);
    assert!(
        (fit(1.0).chi2().unwrap() / 177.0 - 1.0).abs() < 0.25 && fit(1.0).warnings().is_empty()
    );
    assert!(matches!(fit(0.1).warnings(), [Warning::LargeChi2 { .. }]));
    assert!(matches!(series.clone().with_errors(vec![0.0; 300]), Err(Error::BadError { .. })));
}

#[test]
fn an_undecided_fit_knows_no_phase() {
    let eta: Vec<f64> = (0..60).map(|n| 4.0 + 0.1 * f64::from(n)).collect();
    let noisy = |(n, eta): (usize, &f64)| eta.exp() * (1.0 + 0.02 * ((n * n) as f64).sin());
    let series = Series::new(eta.clone(), eta.iter().enumerate().map(noisy).collect()).unwrap();
    let fit = AsymptoticFit::new(&series, AsymptoticOptions::default()).unwrap();
    assert!(matches!(fit.warnings(), [Warning::Undecided { .. }]));
    assert_eq!(fit.phi().error(), std::f64::consts::PI);
}
