//! The evidence, and priors that are chosen, given by amplitude, or taken from an earlier fit.

use std::f64::consts::TAU;

use helicity_inference::distributions::evolution::Solver;
use helicity_inference::distributions::{Distribution, Probe};
use helicity_inference::*;
use nalgebra::{DMatrix, DVector};

use crate::posterior::{responses, rows};
use crate::{fit, parse};

fn refit(fit: &Inference, prior: Prior) -> Result<Inference, Error> {
    fit.with_prior(&Solver::new(), prior)
}

/// The built-in points that `is_wanted`, with no normalisation errors.
fn plain(is_wanted: impl Fn(&Measurement) -> bool) -> Data {
    let all = Data::built_in().measurements().to_vec().into_iter().filter(is_wanted);
    let bare = |own: Measurement| {
        Measurement::new(own.experiment(), own.target(), own.x(), own.q2(), own.sigma())?
            .with_value(own.value().unwrap())
    };
    all.map(|own| bare(own).unwrap()).collect()
}

#[test]
fn the_evidence_is_the_density_of_the_data_with_its_matrix_written_out() {
    let prior = Prior::of_width(4.0).unwrap().with_width_of("Q", 2.0).unwrap();
    let fit = refit(&fit(&Data::built_in()), prior.with_width_of("Q_s", 0.0).unwrap()).unwrap();
    let (rows, fitted) = (rows(&fit), fit.fitted());
    let widths = [[2.0; 3], [2.0; 3], [0.0; 3], [4.0; 3], [4.0; 3]];
    let spread = responses(&rows) * DMatrix::from_diagonal(&DVector::from(widths.concat()));
    let of_data = DMatrix::from_fn(51, 51, |i, j| {
        let (a, b) = (rows[i], rows[j]);
        let is_shared = (a.experiment(), a.target()) == (b.experiment(), b.target());
        f64::from(i == j) * a.sigma().powi(2)
            + f64::from(is_shared) * a.norm() * b.norm() * fitted[i].fit() * fitted[j].fit()
    });
    let whole = of_data + &spread * spread.transpose();
    let values = DVector::from_iterator(51, rows.iter().map(|row| row.value().unwrap()));
    let misfit = values.dot(&(whole.clone().try_inverse().unwrap() * &values));
    let expected = -0.5 * misfit - 0.5 * (TAU * whole).determinant().ln();
    assert!((fit.log_evidence().unwrap() - expected).abs() < 1e-4, "{expected}");
    assert_eq!(fit.posterior().sigma()[6..9], [0.0; 3]);
    assert_eq!(
        Posterior::from_json(&fit.posterior().to_json().unwrap()).as_ref(),
        Ok(fit.posterior())
    );
}

#[test]
fn no_width_has_more_evidence_than_the_one_that_is_chosen() {
    let usual = fit(&Data::built_in());
    let best = refit(&usual, Prior::auto()).unwrap();
    let width = best.analysis().prior().width().unwrap();
    for factor in [0.01, 0.3, 0.99, 1.01, 3.0, 100.0] {
        let other = refit(&usual, Prior::of_width(factor * width).unwrap()).unwrap();
        assert!(other.log_evidence() < best.log_evidence() && other.has_same_points(&best));
    }
    for rows in ["0.01,4,p,0.001,1\n", "0.01,4,p,,1\n"] {
        let fit = fit(&parse(&format!("x,q2,target,g1,error\n{rows}")).unwrap());
        assert!(matches!(refit(&fit, Prior::auto()), Err(Error::NoBestWidth { .. })));
        assert!(!fit.has_same_points(&usual));
    }
    let misnamed = refit(&usual, Prior::auto().with_width_of("G", 1.0).unwrap()).unwrap_err();
    assert!(misnamed.to_string().contains("Gt"), "{misnamed}");
}

#[test]
fn two_fits_in_turn_are_one_fit_to_both() {
    let is_proton = |row: &Measurement| row.target() == Target::Proton;
    let (first, both) = (fit(&plain(is_proton)), fit(&plain(|_| true)));
    let prior = Prior::from_posterior(first.posterior()).unwrap();
    let second = refit(&fit(&plain(|row| !is_proton(row))), prior.clone()).unwrap();
    // p(A, B) = p(A) p(B | A).
    let [a, b, a_and_b] = [&first, &second, &both].map(|fit| fit.log_evidence().unwrap());
    assert!((a + b - a_and_b).abs() < 1e-4);
    let [in_turn, at_once] = [&second, &both].map(Inference::posterior);
    for n in 0..15 {
        let sigma = at_once.sigma()[n];
        assert!(
            (in_turn.mean()[n] - at_once.mean()[n]).hypot(in_turn.sigma()[n] - sigma)
                < 1e-4 * sigma
        );
    }
    assert_eq!(second.warnings(), []);
    let [one, other] = [&second, &both].map(|fit| {
        let forecast =
            fit.predict(&Solver::new(), &[Distribution::G1Proton], &[Probe::at(0.01, 10.0)]);
        forecast.unwrap().get(Distribution::G1Proton).unwrap()[0]
    });
    assert!(
        (one.prior_share() - other.prior_share()).hypot(one.prior_shift() - other.prior_shift())
            < 1e-3
    );

    let saved = Posterior::from_json(&in_turn.to_json().unwrap()).unwrap();
    assert_eq!(&saved, in_turn);
    let again = refit(&both, Prior::from_posterior(&saved).unwrap()).unwrap();
    assert_eq!(again.warnings(), [Warning::FittedBefore { count: 51 }]);
    let old = Posterior::from_json(include_str!("../data/posterior-format-1.json")).unwrap();
    let analysis =
        Analysis::new(old.model().clone()).with_prior(Prior::from_posterior(&old).unwrap());
    let warnings = analysis.fit(&Solver::new(), &Data::built_in()).unwrap().warnings().to_vec();
    assert!(warnings.contains(&Warning::UnknownHistory));
}

#[test]
fn a_posterior_of_any_width_can_be_a_prior_unless_it_contradicts_its_own() {
    let usual = fit(&Data::built_in());
    for width in [5e-324, 1e-310, 1e-300, 1e-150, 1e4] {
        let first = refit(&usual, Prior::of_width(width).unwrap()).unwrap();
        let second = refit(&usual, Prior::from_posterior(first.posterior()).unwrap()).unwrap();
        assert!(second.posterior().sigma().iter().all(|&sigma| sigma <= 1.001 * width), "{width}");
    }
    let mut file: serde_json::Value =
        serde_json::from_str(&usual.posterior().to_json().unwrap()).unwrap();
    for width in [1e-310, 1e-307, 1.0] {
        file["prior"]["width"] = width.into();
        let damaged = Posterior::from_json(&file.to_string()).unwrap();
        let refusal = refit(&usual, Prior::from_posterior(&damaged).unwrap()).unwrap_err();
        assert_eq!(refusal, Error::NotOfItsPrior, "{width}");
    }
}

#[test]
fn the_caveats_tell_the_band_from_the_mean_and_planned_points_from_measured() {
    let caveats = |fit: &Inference, x: f64| {
        let forecast =
            fit.predict(&Solver::new(), &[Distribution::G1Proton], &[Probe::at(x, 10.0)]);
        forecast.unwrap().caveats()
    };
    let places = vec![("g1(p)".to_owned(), Some(1e-3), false)];
    let usual = fit(&Data::built_in());
    assert_eq!(caveats(&usual, 0.05), []);
    let band = Warning::PriorDecidesBand { places: places.clone(), has_planned: false };
    assert_eq!(caveats(&usual, 1e-3)[0], band);
    // A planned point fixes the band there, and leaves the mean to the prior.
    let planned =
        fit(&Data::built_in().with(parse("x,q2,target,g1,error\n0.001,10,p,,0.1\n").unwrap()));
    let mean = Warning::PriorDecidesMean { places, has_planned: true };
    assert_eq!(caveats(&planned, 1e-3), [mean, Warning::MeanWithoutPlanned]);
    assert!((planned.log_evidence().unwrap() - usual.log_evidence().unwrap()).abs() < 1e-6);
    let warnings = planned.posterior().warnings(planned.posterior().model());
    assert_eq!(warnings, [Warning::PosteriorHasPlanned { count: 1 }]);
}
