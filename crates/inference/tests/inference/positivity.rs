//! The truncated posterior, against rejection.

use helicity_inference::distributions::Distribution::{self, *};
use helicity_inference::distributions::evolution::ndarray::{Array2, Axis, concatenate};
use helicity_inference::distributions::evolution::{Solver, Tolerance};
use helicity_inference::distributions::{Model, Probe, Resolution};
use helicity_inference::*;

use crate::asymmetries::toy;
use crate::{model, parse};

const Q2: f64 = 10.0;

fn unbounded(set: &str, width: f64) -> Analysis {
    let sets = CollinearSets::default().with_made_up_pdf();
    Analysis::new(model(set).with_non_singlet())
        .with_sets(sets)
        .with_prior(Prior::of_width(width).unwrap())
}

fn bounded(set: &str, width: f64, seed: u64) -> Analysis {
    unbounded(set, width).with_positivity(Positivity::at(Q2).unwrap().with_seed(seed))
}

/// The rows of `replicas` that obey the bounds.
fn allowed(model: &Model, replicas: &Array2<f64>) -> Array2<f64> {
    let partons: [Distribution; 7] =
        [DeltaU, DeltaUBar, DeltaD, DeltaDBar, DeltaS, DeltaSBar, DeltaG];
    let probes: Vec<_> =
        (0..25).map(|n| Probe::at(10_f64.powf(-1.0 - f64::from(n) / 6.0), Q2)).collect();
    let fine = Resolution::Continuum(Tolerance::new(1e-6).unwrap());
    let responses = model.respond(&Solver::new(), &partons, &probes, fine).unwrap();
    let mut kept = replicas.clone();
    for (of, pdg) in partons.into_iter().zip([2, -2, 1, -1, 3, -3, 21]) {
        let limits: Vec<_> =
            probes.iter().map(|probe| 1.0001 * toy(probe.x(), |id| id).get(pdg)).collect();
        let helicities = kept.dot(&responses.matrix(of).unwrap().t());
        let obeys = |&n: &usize| {
            helicities.row(n).iter().zip(&limits).all(|(own, limit)| own.abs() <= *limit)
        };
        kept = kept.select(Axis(0), &(0..kept.nrows()).filter(obeys).collect::<Vec<_>>());
    }
    kept
}

/// Each coefficient's mean and σ, to `share` of σ.
#[track_caller]
fn assert_describes(posterior: &Posterior, draws: &Array2<f64>, share: f64) {
    let (means, sigmas) = (draws.mean_axis(Axis(0)).unwrap(), draws.std_axis(Axis(0), 1.0));
    for (n, (mean, sigma)) in posterior.mean().iter().zip(posterior.sigma()).enumerate() {
        let gap = (means[n] - mean).abs().max((sigmas[n] - sigma).abs()) / sigma;
        assert!(gap < share, "coefficient {n} is off by {gap} of sigma");
    }
}

#[test]
fn the_truncated_posterior_is_what_rejection_leaves() {
    let (solver, data) = (Solver::new(), Data::built_in());
    let before = unbounded("ctt", 1.0).fit(&solver, &data).unwrap();
    let model = before.posterior().model();
    let kept = [1, 2]
        .map(|seed| allowed(model, &before.posterior().replicas(MOST_REPLICAS, seed).unwrap()));
    let kept = concatenate![Axis(0), kept[0], kept[1]];
    assert!((3000..100_000).contains(&kept.nrows()), "{} are kept", kept.nrows());
    let after = bounded("ctt", 1.0, 0).fit(&solver, &data).unwrap();
    // Four standard errors of the difference.
    assert_describes(
        after.posterior(),
        &kept,
        4.0 * (1.0 / kept.nrows() as f64 + 0.015_f64.powi(2)).sqrt(),
    );
    assert_eq!(after.log_evidence(), before.log_evidence());
}

#[test]
fn seeds_agree_within_the_stated_error_and_threads_do_not_matter() {
    let data = Data::built_in();
    for (set, width) in [("bkl", 10.0), ("ctt", 1000.0)] {
        let fit = |seed, threads| {
            bounded(set, width, seed)
                .fit(&Solver::new().with_threads(threads).unwrap(), &data)
                .unwrap()
        };
        let [one, other] = [fit(1, 2), fit(2, 2)].map(|fit| fit.posterior().clone());
        let errors = [&one, &other].map(|own| own.truncation().unwrap().monte_carlo_error());
        assert!(errors.iter().all(|&error| error < Positivity::MONTE_CARLO_ERROR));
        let gaps = one
            .mean()
            .iter()
            .zip(other.mean())
            .zip(one.sigma())
            .map(|((a, b), sigma)| ((a - b) / sigma).powi(2));
        let scatter = (gaps.sum::<f64>() / one.mean().len() as f64).sqrt();
        assert!(scatter > 0.0 && scatter < 1.3 * errors[0].hypot(errors[1]), "{set}: {scatter}");
        assert!(set == "ctt" || fit(1, 1).posterior() == &one);
    }
}

#[test]
fn it_is_saved_and_read_back_as_truncated() {
    let fit = bounded("ctt", 10.0, 0).fit(&Solver::new(), &Data::built_in()).unwrap();
    let json = fit.posterior().to_json().unwrap();
    let saved = Posterior::from_json(&json).unwrap();
    assert_eq!(&saved, fit.posterior());
    assert!(matches!(saved.warnings(saved.model())[..], [Warning::Truncated { .. }]));
    assert_eq!(Prior::from_posterior(&saved), Err(Error::TruncatedPrior));
    let replicas = saved.replicas(1000, 7).unwrap();
    assert_eq!(allowed(saved.model(), &replicas).nrows(), 1000);
    assert_describes(&saved, &replicas, 0.15);
    assert_eq!(saved.replicas(3, 7).unwrap().row(2), replicas.row(2));
    // Neither can pass for the other.
    for (own, other) in
        [("\"format_version\": 2", "\"format_version\": 1"), ("\"positivity\"", "\"other\"")]
    {
        assert!(json.contains(own) && Posterior::from_json(&json.replace(own, other)).is_err());
    }
}

#[test]
fn a_file_of_format_2_opens() {
    let saved = Posterior::from_json(include_str!("../data/posterior-format-2.json")).unwrap();
    assert_eq!(saved.truncation().unwrap().positivity(), Positivity::at(Q2).unwrap().with_seed(5));
    assert_describes(&saved, &saved.replicas(1000, 0).unwrap(), 0.15);
}

#[test]
fn planned_points_come_out_where_the_bounds_allow() {
    let planned = parse("x,q2,target,g1,error\n0.001,10,p,,0.01\n").unwrap();
    let g1 = |data: &Data, seed| {
        let fit = bounded("ctt", 10.0, seed).fit(&Solver::new(), data).unwrap();
        let forecast = fit.predict(&Solver::new(), &[G1Proton], &[Probe::at(1e-3, Q2)]).unwrap();
        let saved = Posterior::from_json(&fit.posterior().to_json().unwrap()).unwrap();
        let (found, band) =
            (forecast.get(G1Proton).unwrap()[0], saved.band(forecast.responses(), G1Proton));
        assert!((band.unwrap().errors().unwrap()[0] / found.error() - 1.0).abs() < 0.01);
        found
    };
    let (now, later) = (g1(&Data::built_in(), 0), g1(&Data::built_in().with(planned), 1));
    assert!((later.sigma_without_planned().unwrap() / now.sigma() - 1.0).abs() < 0.05);
    assert!((later.sigma() - 0.01).abs() < 5e-4);
    // The seed moves the mean by far more than that band, and its error must say so.
    assert!((later.mean() - now.mean()).abs() < 3.0 * later.error());
}

#[test]
fn data_that_break_the_bounds_are_warned_of_and_no_pdf_is_refused() {
    let fit = |analysis: Analysis| {
        analysis.fit(&Solver::new(), &parse("x,q2,target,g1,error\n0.05,10,p,30,1\n").unwrap())
    };
    let warnings = fit(bounded("ctt", 10.0, 0)).unwrap().warnings().to_vec();
    assert!(
        warnings.iter().any(|own| matches!(own, Warning::BoundsConflict { .. })),
        "{warnings:?}"
    );
    assert!(!warnings.iter().any(|own| matches!(own, Warning::UnusedSet { .. })));
    assert_eq!(
        fit(bounded("ctt", 10.0, 0).with_sets(CollinearSets::default())),
        Err(Error::PositivityNeedsPdf)
    );
}
