use argmin::core::{CostFunction, Executor, Gradient, State};
use argmin::solver::linesearch::MoreThuenteLineSearch;
use argmin::solver::quasinewton::LBFGS;
use helicity_inference::distributions::evolution::ndarray::{Array1, Array2, Axis};
use helicity_inference::distributions::evolution::{Solver, Tolerance};
use helicity_inference::distributions::{Distribution, Probe, Resolution};
use helicity_inference::*;
use nalgebra::{DMatrix, DVector};
use rand::SeedableRng;
use rand_distr::{Distribution as _, StandardNormal};

use crate::{fit, model};

const G1: Distribution = Distribution::G1Proton;

/// The response of each row, straight from the model.
pub fn responses(rows: &[&Measurement]) -> DMatrix<f64> {
    let probes: Vec<_> = rows.iter().map(|row| Probe::at(row.x(), row.q2())).collect();
    let g1 = [G1, Distribution::G1Neutron, Distribution::G1Deuteron];
    let fine = Resolution::Continuum(Tolerance::new(1e-9).unwrap());
    let found = model("ctt").respond(&Solver::new(), &g1, &probes, fine).unwrap();
    DMatrix::from_fn(rows.len(), 15, |n, at| found.matrix(rows[n].target().g1()).unwrap()[[n, at]])
}

pub fn rows(fit: &Inference) -> Vec<&Measurement> {
    fit.fitted().iter().map(Fitted::measurement).collect()
}

#[test]
fn the_fits_of_an_independent_program_are_reproduced() {
    let cases: Vec<serde_json::Value> =
        serde_json::from_str(include_str!("../data/fits.json")).unwrap();
    for case in cases {
        let analysis = Analysis::new(model(case["equations"].as_str().unwrap()));
        let fit = analysis.fit(&Solver::new(), &Data::built_in()).unwrap();
        let is_near = |found: f64, expected: &serde_json::Value, size: f64| {
            assert!((found - expected.as_f64().unwrap()).abs() < 1e-5 * size, "{found} {expected}");
        };
        assert_eq!((fit.points(), fit.warnings()), (51, &[][..]));
        is_near(fit.chi2(), &case["chi2"], fit.chi2());
        is_near(fit.constrained(), &case["constrained"], fit.constrained());
        let wanted = ["g1_p", "g1_n", "delta_sigma", "delta_g"].map(|key| key.parse().unwrap());
        let probes = [0.01, 0.001, 1e-5].map(|x| Probe::at(x, 10.0));
        for (distribution, each) in fit.predict(&Solver::new(), &wanted, &probes).unwrap().iter() {
            for (n, at) in each.iter().enumerate() {
                let key = distribution.key();
                is_near(at.mean(), &case[key][n], at.mean().abs());
                is_near(at.sigma(), &case[format!("{key}_sigma")][n], at.sigma());
                assert!(at.error() < 1e-2 * at.sigma());
            }
        }
    }
}

/// χ² plus the prior's term, with the whole covariance matrix written out and inverted.
struct Objective {
    responses: DMatrix<f64>,
    weights: DMatrix<f64>,
    values: DVector<f64>,
}

impl Objective {
    fn gaps(&self, theta: &[f64]) -> DVector<f64> {
        &self.responses * DVector::from_column_slice(theta) - &self.values
    }

    fn chi2(&self, theta: &[f64]) -> f64 {
        self.gaps(theta).dot(&(&self.weights * self.gaps(theta)))
    }
}

impl CostFunction for &Objective {
    type Param = Vec<f64>;
    type Output = f64;

    fn cost(&self, theta: &Vec<f64>) -> Result<f64, argmin::core::Error> {
        Ok(self.chi2(theta) + theta.iter().map(|at| at * at / 100.0).sum::<f64>())
    }
}

impl Gradient for &Objective {
    type Param = Vec<f64>;
    type Gradient = Vec<f64>;

    fn gradient(&self, theta: &Vec<f64>) -> Result<Vec<f64>, argmin::core::Error> {
        let of_data = self.responses.transpose() * &self.weights * self.gaps(theta);
        Ok(of_data.iter().zip(theta).map(|(data, at)| 2.0 * data + at / 50.0).collect())
    }
}

#[test]
fn a_minimiser_finds_the_same_mean() {
    let fit = fit(&Data::built_in());
    let (rows, mut theta) = (rows(&fit), vec![0.0; 15]);
    let values = DVector::from_iterator(51, rows.iter().map(|row| row.value().unwrap()));
    let mut objective =
        Objective { responses: responses(&rows), weights: DMatrix::zeros(0, 0), values };
    for _ in 0..8 {
        let fitted = objective.gaps(&theta) + &objective.values;
        let covariance = DMatrix::from_fn(51, 51, |i, j| {
            let (a, b) = (rows[i], rows[j]);
            let is_shared = (a.experiment(), a.target()) == (b.experiment(), b.target());
            f64::from(i == j) * a.sigma().powi(2)
                + f64::from(is_shared) * a.norm() * b.norm() * fitted[i] * fitted[j]
        });
        objective.weights = covariance.try_inverse().unwrap();
        let search =
            LBFGS::new(MoreThuenteLineSearch::new(), 40).with_tolerance_grad(1e-7).unwrap();
        let run = Executor::new(&objective, search)
            .configure(|at| at.param(vec![0.0; 15]).max_iters(500));
        theta = run.run().unwrap().state.get_best_param().unwrap().clone();
    }
    for (found, ours) in theta.iter().zip(fit.posterior().mean()) {
        assert!((found - ours).abs() < 1e-3, "{found} {ours}");
    }
    assert!((objective.chi2(&theta) - fit.chi2()).abs() < 1e-3);
}

#[test]
fn bands_of_68_percent_hold_the_truth_that_often() {
    const TRIALS: usize = 300;
    let (solver, published) = (Solver::new(), fit(&Data::built_in()));
    let rows: Vec<_> = rows(&published).into_iter().step_by(2).collect();
    let (matrix, model) = (responses(&rows), model("ctt"));
    let (wanted, probes) =
        ([G1, Distribution::DeltaG], [Probe::at(0.03, 5.0), Probe::moment(1e-3, 10.0)]);
    let fine = Resolution::Continuum(Tolerance::new(1e-8).unwrap());
    let outputs = model.respond(&solver, &wanted, &probes, fine).unwrap();
    let mut normal = StandardNormal.sample_iter(rand_chacha::ChaCha8Rng::seed_from_u64(1));
    let mut draw = || -> f64 { normal.next().unwrap() };
    let quick = Analysis::default().with_tolerance(Tolerance::new(1e-4).unwrap());
    let mut held = [0; 4];
    for _ in 0..TRIALS {
        let truth = DVector::from_fn(15, |_, _| 10.0 * draw());
        let (exact, shift) = (&matrix * &truth, 0.05 * draw());
        let made_up = rows.iter().zip(&exact).map(|(row, exact)| {
            let norm = if row.target() == Target::Neutron { 0.05 } else { 0.0 };
            let value = exact * (1.0 + norm / 0.05 * shift) + row.sigma() * draw();
            let planned = Measurement::new("made up", row.target(), row.x(), row.q2(), row.sigma());
            planned.unwrap().with_value(value).unwrap().with_norm(norm).unwrap()
        });
        let posterior = quick.fit(&solver, &made_up.collect()).unwrap().posterior().clone();
        for (n, count) in held.iter_mut().enumerate() {
            let band = posterior.band(&outputs, wanted[n / 2]).unwrap();
            let truth = outputs
                .matrix(wanted[n / 2])
                .unwrap()
                .dot(&Array1::from_iter(truth.iter().copied()));
            *count += usize::from((band.mean()[n % 2] - truth[n % 2]).abs() < band.sigma()[n % 2]);
        }
    }
    // Three standard deviations of a binomial count are 8%.
    assert!(
        held.iter().all(|&count| (count as f64 / TRIALS as f64 - 0.683).abs() < 0.08),
        "{held:?}"
    );
}

#[test]
fn the_order_of_the_rows_does_not_matter() {
    let mut all = Data::built_in().measurements().to_vec();
    all.sort_by(|a, b| b.sigma().total_cmp(&a.sigma()));
    assert_eq!(fit(&all.into_iter().collect()), fit(&Data::built_in()));
}

#[test]
fn planned_points_narrow_the_band_as_if_they_had_come_out_as_fitted() {
    let predict = |fit: &Inference| {
        fit.predict(&Solver::new(), &[G1], &[Probe::at(1e-3, 10.0)]).unwrap().get(G1).unwrap()[0]
    };
    let point = Measurement::new("EIC", Target::Proton, 1e-3, 10.0, 0.5).unwrap();
    let with = |point: Measurement| fit(&Data::built_in().with([point].into_iter().collect()));
    let (before, planned) = (predict(&fit(&Data::built_in())), with(point.clone()));
    let (after, measured) =
        (predict(&planned), predict(&with(point.with_value(before.mean()).unwrap())));
    assert_eq!((planned.points(), planned.planned()), (51, 1));
    let combined = before.sigma().recip().hypot(2.0).recip();
    for (found, expected) in [
        (after.mean(), before.mean()),
        (after.sigma(), combined),
        (measured.sigma(), combined),
        (after.sigma_without_planned().unwrap(), before.sigma()),
    ] {
        assert!((found / expected - 1.0).abs() < 1e-4, "{found} {expected}");
    }
    assert!(before.prior_share() > 0.4 && after.prior_share() < 0.01);
}

#[test]
fn the_share_of_the_prior_is_that_of_refits() {
    let (solver, probes) = (Solver::new(), [Probe::at(0.05, 5.0), Probe::moment(1e-5, 10.0)]);
    let [narrow, usual, wide] = [10.0 / 3.0, 10.0, 30.0].map(|width| {
        let analysis = Analysis::default().with_prior(Prior::of_width(width).unwrap());
        analysis.fit(&solver, &Data::built_in()).unwrap().predict(&solver, &[G1], &probes).unwrap()
    });
    let moment = |forecast: &Forecast| forecast.get(G1).unwrap()[1];
    let growth = moment(&wide).sigma() / moment(&narrow).sigma();
    assert!((9_f64.powf(moment(&usual).prior_share()) / growth - 1.0).abs() < 1e-9);
    assert_eq!(usual.warnings(), [Warning::PriorDecides { places: vec![(G1, None, true)] }]);
}

#[test]
fn a_posterior_is_the_prior_of_the_next_data() {
    let all = Data::built_in();
    let those =
        |test: fn(&&Measurement) -> bool| all.measurements().iter().filter(test).cloned().collect();
    let first = fit(&those(|at| at.norm() == 0.0 && at.target() == Target::Proton));
    let prior =
        Prior::new(first.posterior().mean(), first.posterior().covariance().view()).unwrap();
    let rest = those(|at| at.target() != Target::Proton);
    let chained = Analysis::default().with_prior(prior).fit(&Solver::new(), &rest).unwrap();
    let whole = fit(&those(|at| at.norm() == 0.0));
    for (a, b) in chained.posterior().mean().iter().zip(whole.posterior().mean()) {
        assert!((a - b).abs() < 1e-4, "{a} {b}");
    }
}

#[test]
fn a_bad_prior_is_refused() {
    let of = |entries: [f64; 4]| {
        Prior::new(&[0.0; 2], Array2::from_shape_vec((2, 2), entries.to_vec()).unwrap().view())
    };
    for entries in
        [[1.0, 0.5, 0.0, 1.0], [1.0, 2.0, 2.0, 1.0], [-1.0, 0.0, 0.0, 1.0], [0.0, 1.0, 1.0, 1.0]]
    {
        assert!(matches!(of(entries), Err(Error::Covariance { .. })), "{entries:?}");
    }
    let with = |prior| Analysis::default().with_prior(prior).fit(&Solver::new(), &Data::built_in());
    assert_eq!(
        with(of([1.0, 0.0, 0.0, 0.0]).unwrap()),
        Err(Error::PriorSize { found: 2, expected: 15 })
    );
    assert_eq!(with(Prior::of_width(1e200).unwrap()), Err(Error::IllConditioned));
    assert!(matches!(
        with(Prior::of_width(1e-3).unwrap()).unwrap().warnings(),
        [Warning::PoorFit { .. }]
    ));
}

#[test]
fn replicas_are_seeded_and_have_the_covariance() {
    let posterior = fit(&Data::built_in()).posterior().clone();
    let draws = posterior.replicas(20_000, 7).unwrap();
    assert_eq!(posterior.replicas(2, 7).unwrap().row(1), draws.row(1));
    assert_ne!(posterior.replicas(2, 8).unwrap().row(1), draws.row(1));
    let centred = &draws - &Array1::from(posterior.mean().to_vec()).insert_axis(Axis(0));
    let (gaps, sigma) =
        (centred.t().dot(&centred) / 20_000.0 - posterior.covariance(), posterior.sigma());
    assert!(gaps.indexed_iter().all(|((i, j), gap)| gap.abs() < 0.04 * sigma[i] * sigma[j]));
    assert!(posterior.replicas(usize::MAX, 0).is_err());
}

#[test]
fn a_saved_posterior_opens_unless_it_was_damaged() {
    let posterior = fit(&Data::built_in()).posterior().clone();
    let text = posterior.to_json().unwrap();
    assert_eq!(Posterior::from_json(&text).as_ref(), Ok(&posterior));
    let stored = Posterior::from_json(include_str!("../data/posterior-format-1.json")).unwrap();
    assert_eq!(stored.model(), posterior.model());
    assert!(stored.mean().iter().zip(posterior.mean()).all(|(a, b)| (a - b).abs() < 1e-4));
    for (pointer, cause) in [
        ("/format_version", "format_version is 2"),
        ("/model/nf", "not those of its model"),
        ("/covariance/1/1", "covariance is not"),
    ] {
        let mut json: serde_json::Value = serde_json::from_str(&text).unwrap();
        *json.pointer_mut(pointer).unwrap() = 2.into();
        let error = Posterior::from_json(&json.to_string()).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_posterior_keeps_its_prior_and_refuses_another_model() {
    let prior = Prior::of_width(3.0).unwrap();
    let fit = Analysis::default().with_prior(prior.clone()).fit(&Solver::new(), &Data::built_in());
    let posterior = Posterior::from_json(&fit.unwrap().posterior().to_json().unwrap()).unwrap();
    assert_eq!(posterior.prior(), Some(&prior));
    let (g1, coarse) =
        (Distribution::G1Proton, Resolution::Continuum(Tolerance::new(1e-3).unwrap()));
    let other = posterior.model().clone().with_x_start(0.05).unwrap();
    let responses = other.respond(&Solver::new(), &[g1], &[Probe::at(0.01, 4.0)], coarse).unwrap();
    assert!(matches!(posterior.band(&responses, g1), Err(Error::OtherModel { .. })));
}
