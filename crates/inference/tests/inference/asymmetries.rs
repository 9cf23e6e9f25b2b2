//! Asymmetries, on made-up densities: against their literal formulas, and a closure test.

use helicity_collinear::{Partons, Scale, inclusive, semi_inclusive};
use helicity_inference::distributions::evolution::ndarray::Array1;
use helicity_inference::distributions::evolution::{InitialCondition, Solver, Tolerance};
use helicity_inference::distributions::{Distribution, Probe, Resolution};
use helicity_inference::*;
use rand::SeedableRng;
use rand_distr::{Distribution as _, StandardNormal};

use crate::{model, parse};

fn analysis() -> Analysis {
    let sets = CollinearSets::default().with_made_up_pdf().with_made_up_fragmentation();
    Analysis::default().with_sets(sets)
}

/// The Les Houches toy, with u and d in the places that `swap` gives.
fn toy(x: f64, swap: fn(i32) -> i32) -> Partons {
    let d_bar = 0.1939875 * x.powf(-1.1) * (1.0 - x).powi(6);
    Partons::from_fn(|pdg| match pdg.signum() * swap(pdg.abs()) {
        21 => 1.7 * x.powf(-1.1) * (1.0 - x).powi(5),
        2 => 5.1072 * x.powf(-0.2) * (1.0 - x).powi(3) + (1.0 - x) * d_bar,
        1 => 3.06432 * x.powf(-0.2) * (1.0 - x).powi(4) + d_bar,
        -2 => (1.0 - x) * d_bar,
        -1 => d_bar,
        _ => 0.2 * (2.0 - x) * d_bar,
    })
}

#[test]
fn each_asymmetry_is_its_formula() {
    use Distribution::*;
    let (x, q2, solver) = (0.03, 4.0, Solver::new());
    let initial = ["Q_u", "Q_d", "G2", "Qns_u", "Qns_d", "Qns_s"]
        .iter()
        .zip(1..)
        .fold(InitialCondition::zeros(), |all, (name, n)| {
            all.with(name, format!("{} - eta/{n}", n * n % 5).parse().unwrap())
        });
    let wanted = [DeltaU, DeltaUBar, DeltaD, DeltaDBar, DeltaS, DeltaSBar, G1Proton, G1Neutron];
    let fine = Resolution::Continuum(Tolerance::new(1e-8).unwrap());
    let curves = model("ctt").with_non_singlet().evaluate(
        &solver,
        &initial,
        &wanted,
        &[Probe::at(x, q2)],
        fine,
    );
    let [u, u_bar, d, d_bar, s, s_bar, g1_p, g1_n] =
        wanted.map(|of| curves.as_ref().unwrap().get(of).unwrap().values()[0]);
    assert!(((4.0 * (u + u_bar) + d + d_bar + s + s_bar) / 18.0 / g1_p - 1.0).abs() < 1e-7);

    let scale = Scale::new(0.35, 3).unwrap();
    let nucleons: [fn(i32) -> i32; 2] = [|q| q, |q| if q < 3 { 3 - q } else { q }];
    let [p, n] = nucleons.map(|swap| inclusive(|x| toy(x, swap), x, scale).unwrap());
    let (f1_he3, fl_he3) =
        (2.0 * p.f1().value() + n.f1().value(), 2.0 * p.fl().value() + n.fl().value());
    let y = q2 / (2.0 * 0.9389 * x * 160.0);
    let depolarization =
        y * (2.0 - y) / (y * y + 2.0 * (1.0 - y) * (1.0 + fl_he3 / (2.0 * x * f1_he3)));
    // A π⁻ comes most readily from d and ū.
    let into_pi_minus = |z: f64| {
        Partons::from_fn(|pdg| match pdg {
            21 => 2.0 * (1.0 - z).powi(3),
            1 | -2 => (1.0 - z).powi(2),
            _ => (1.0 - z).powi(4),
        })
    };
    let f1_pi: f64 = nucleons
        .map(|swap| {
            semi_inclusive(|x| toy(x, swap), into_pi_minus, x, (0.3, 1.0), scale)
                .unwrap()
                .f1()
                .value()
        })
        .iter()
        .sum();
    let (favored, other) = (0.7_f64.powi(3) / 3.0, 0.7_f64.powi(5) / 5.0);
    let (light, anti) = (u + d, u_bar + d_bar);
    let numerator = 4.0 * (light * other + anti * favored)
        + light * favored
        + anti * other
        + 2.0 * (s + s_bar) * other;
    let expected = [
        g1_p / p.f1().value(),
        0.925 * numerator / 18.0 / f1_pi,
        g1_n / n.f1().value(),
        depolarization * (0.86 * g1_n - 0.056 * g1_p) / f1_he3,
    ];

    let rows = ["a1,p,,,,", "a1,d,pi-,,0.3,1", "g1/f1,n,,,,", "a-par,he3,,160,,"]
        .map(|row| format!("{x},{q2},0.1,0.01,{row}\n"));
    let data = parse(&format!(
        "x,q2,value,stat,observable,target,hadron,beam_energy,z_min,z_max\n{}",
        rows.concat()
    ));
    let found = analysis().compare(&solver, &data.unwrap(), &initial).unwrap();
    for (row, expected) in found.fitted().iter().zip(expected) {
        assert!((row.fit() / expected - 1.0).abs() < 1e-6, "{row:?} is not {expected}");
    }
    let chi2: f64 = expected.iter().map(|own| ((own - 0.1) / 0.01).powi(2)).sum();
    assert!((found.chi2() / chi2 - 1.0).abs() < 1e-5 && found.kinds().len() == 4);
}

#[test]
fn what_is_missing_is_named_but_only_inside_the_cuts() {
    let fit = |analysis: Analysis, rows: &str| {
        let text =
            format!("x,q2,value,stat,observable,target,hadron\n0.01,4,0.5,0.1,g1,p,\n{rows}\n");
        analysis.fit(&Solver::new(), &parse(&text).unwrap())
    };
    let only_pdf = Analysis::default().with_sets(CollinearSets::default().with_made_up_pdf());
    for (analysis, row, needed) in [
        (Analysis::default(), "a1,n,", "an unpolarized PDF"),
        (only_pdf, "a1,n,K+", "fragmentation functions of K"),
        (analysis(), "a-par,n,", "the beam's energy"),
    ] {
        let refusal =
            fit(analysis.clone(), &format!("0.05,4,0.1,0.1,{row}")).unwrap_err().to_string();
        assert!(refusal.contains("line 3") && refusal.contains(needed), "{refusal}");
        let outside = fit(analysis, &format!("0.5,4,0.1,0.1,{row}")).unwrap();
        assert_eq!(outside.posterior().mean().len(), 15);
    }
    let again =
        parse("x,q2,A1,stat,target,hadron\n0.0351,7.4,0.1,0.01,p,\n0.02,4,0.03,0.01,p,pi+\n")
            .unwrap();
    let g1 = parse("x,q2,g1,stat,target,experiment\n0.035,7.4,0.5,0.05,p,mine\n").unwrap();
    let twice = analysis().fit(&Solver::new(), &g1.with(again)).unwrap();
    assert!(twice.warnings().iter().any(|own| matches!(own, Warning::InTwoForms { .. })));
    assert!(twice.warnings().iter().any(|own| matches!(own, Warning::AssumedZ { count: 1, .. })));
}

#[test]
fn bands_from_asymmetries_with_shared_errors_hold_the_truth_68_times_in_100() {
    const TRIALS: usize = 200;
    let (solver, coarse) = (Solver::new(), Tolerance::new(1e-3).unwrap());
    let hadrons = [None, Some(Hadron::PiPlus), Some(Hadron::PiMinus), Some(Hadron::KPlus), None];
    let planned = (0..20).map(|n| {
        let (target, x) =
            ([Target::Proton, Target::Deuteron][n % 2], 0.09 * 0.9_f64.powi(n as i32));
        let row = Measurement::new("made up", target, x, 2.0 + 0.1 * n as f64, 0.02).unwrap();
        let shared =
            Uncertainty::new("beam", Sharing::Shared, Size::Absolute(0.05 - 0.004 * n as f64));
        let row = row.with_observable(Observable::A1).with_uncertainty(shared.unwrap());
        match hadrons[n % 5] {
            Some(hadron) => row.with_hadron(hadron, 0.2, 0.85).unwrap(),
            None => row.with_observable(Observable::AParallel).with_y(0.5).unwrap(),
        }
    });
    let (planned, analysis) = (planned.collect::<Data>(), analysis().with_tolerance(coarse));
    let whole = model("ctt").with_non_singlet();
    let wanted = [Distribution::DeltaUMinus, Distribution::DeltaDBar, Distribution::DeltaSigma];
    let responses = whole
        .respond(&solver, &wanted, &[Probe::at(0.04, 3.0)], Resolution::Continuum(coarse))
        .unwrap();
    let mut normal = StandardNormal.sample_iter(rand_chacha::ChaCha8Rng::seed_from_u64(3));
    let mut draw = || -> f64 { normal.next().unwrap() };
    let mut held = [0; 3];
    for _ in 0..TRIALS {
        let truth: Vec<_> = (0..24).map(|_| 10.0 * draw()).collect();
        let initial = InitialCondition::from_coefficients(whole.equations(), &truth).unwrap();
        let (exact, shifts) =
            (analysis.compare(&solver, &planned, &initial).unwrap(), [draw(), draw()]);
        let measured = exact.fitted().iter().map(|row| {
            let (own, shift) = (row.measurement(), shifts[row.measurement().target() as usize]);
            let shared = own.uncertainties()[1].size().at(0.0) * shift;
            own.clone().with_value(row.fit() + shared + own.sigma() * draw()).unwrap()
        });
        let fit = analysis.fit(&solver, &measured.collect()).unwrap();
        for (of, count) in wanted.into_iter().zip(&mut held) {
            let band = fit.posterior().band(&responses, of).unwrap();
            let truth = responses.matrix(of).unwrap().dot(&Array1::from(truth.clone()))[0];
            *count += usize::from((band.mean()[0] - truth).abs() < band.sigma()[0]);
        }
    }
    // Three standard deviations of a binomial count are 10%.
    assert!(
        held.iter().all(|&count| (count as f64 / TRIALS as f64 - 0.683).abs() < 0.1),
        "{held:?}"
    );
}

#[test]
fn a_posterior_of_g1_alone_gives_the_non_singlet_amplitudes_their_prior() {
    let (solver, minus) = (Solver::new(), [Distribution::DeltaUMinus]);
    let whole =
        Analysis::new(model("ctt").with_non_singlet()).fit(&solver, &Data::built_in()).unwrap();
    let fine = Resolution::Continuum(Tolerance::new(1e-6).unwrap());
    let responses =
        whole.posterior().model().respond(&solver, &minus, &[Probe::at(0.01, 4.0)], fine).unwrap();
    let sigma =
        |posterior: &Posterior| posterior.band(&responses, minus[0]).map(|band| band.sigma()[0]);
    let singlet = sigma(crate::fit(&Data::built_in()).posterior()).unwrap();
    assert!((singlet / sigma(whole.posterior()).unwrap() - 1.0).abs() < 1e-9);
    let with_no_prior =
        Posterior::from_json(include_str!("../data/posterior-format-1.json")).unwrap();
    assert_eq!(sigma(&with_no_prior), Err(Error::NoNonSinglet));
}
