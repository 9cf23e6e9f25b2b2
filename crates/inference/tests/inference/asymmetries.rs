//! Asymmetries, on made-up densities: against their literal formulas, and a closure test.

use helicity_collinear::{Partons, Scale, inclusive, semi_inclusive};
use helicity_inference::distributions::evolution::ndarray::Array1;
use helicity_inference::distributions::evolution::{InitialCondition, Solver, Tolerance};
use helicity_inference::distributions::{Distribution, Probe, Resolution};
use helicity_inference::*;
use rand::SeedableRng;
use rand_distr::{Distribution as _, StandardNormal};

use crate::{model, parse};

fn toy_sets() -> CollinearSets {
    CollinearSets::default().with_made_up_pdf().with_made_up_fragmentation()
}

fn analysis() -> Analysis {
    Analysis::default().with_sets(toy_sets())
}

/// The Les Houches toy, with u and d in the places that `swap` gives.
pub fn toy(x: f64, swap: fn(i32) -> i32) -> Partons {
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

/// The toy's fragmentation into a hadron that the `favored` partons give most readily.
fn toy_fragmentation(favored: [i32; 2], z: f64) -> Partons {
    Partons::from_fn(|pdg| match pdg {
        21 => 2.0 * (1.0 - z).powi(3),
        _ if favored.contains(&pdg) => (1.0 - z).powi(2),
        _ => (1.0 - z).powi(4),
    })
}

#[test]
fn each_asymmetry_is_its_formula() {
    assert_formulas("ctt");
}

#[test]
fn in_bkl_a_hadron_comes_from_the_terms_of_g1_and_not_from_the_helicities() {
    assert_formulas("bkl");
}

fn assert_formulas(set: &str) {
    use Distribution::*;
    let (x, q2, solver) = (0.03, 4.0, Solver::new());
    let initial = ["Q_u", "Q_d", "G2", "Qns_u", "Qns_d", "Qns_s"]
        .iter()
        .zip(1..)
        .fold(InitialCondition::zeros(), |all, (name, n)| {
            all.with(name, format!("{} - eta/{n}", n * n % 5).parse().unwrap())
        });
    let wanted = [
        G1TermU,
        DeltaUMinus,
        G1TermD,
        DeltaDMinus,
        G1TermS,
        DeltaSMinus,
        G1Proton,
        G1Neutron,
        DeltaU,
    ];
    let fine = Resolution::Continuum(Tolerance::new(1e-8).unwrap());
    let curves = model(set).with_non_singlet().evaluate(
        &solver,
        &initial,
        &wanted,
        &[Probe::at(x, q2)],
        fine,
    );
    let [p_u, u_minus, p_d, d_minus, p_s, s_minus, g1_p, g1_n, helicity_of_u] =
        wanted.map(|of| curves.as_ref().unwrap().get(of).unwrap().values()[0]);
    let [(u, u_bar), (d, d_bar), (s, s_bar)] = [(p_u, u_minus), (p_d, d_minus), (p_s, s_minus)]
        .map(|(term, minus)| ((term + minus) / 2.0, (term - minus) / 2.0));
    assert_eq!((u / helicity_of_u - 1.0).abs() < 1e-4, set == "ctt");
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
    let into_pi_minus = |z| toy_fragmentation([1, -2], z);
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
    // The sum of kaons adds the numerators and the denominators of K⁺ and K⁻.
    let f1_kaons: f64 = [[2, -3], [-2, 3]]
        .map(|own| {
            let into_kaon = |z| toy_fragmentation(own, z);
            let found = semi_inclusive(|x| toy(x, nucleons[0]), into_kaon, x, (0.3, 1.0), scale);
            found.unwrap().f1().value()
        })
        .iter()
        .sum();
    let of_kaons = (4.0 * p_u + p_s) * (favored + other) + 2.0 * p_d * other;
    let expected = [
        g1_p / p.f1().value(),
        of_kaons / 18.0 / f1_kaons,
        0.925 * numerator / 18.0 / f1_pi,
        g1_n / n.f1().value(),
        depolarization * (0.86 * g1_n - 0.056 * g1_p) / f1_he3,
    ];

    let rows =
        ["a1,p,,,,", "a1,p,Ksum,,0.3,1", "a1,d,pi-,,0.3,1", "g1/f1,n,,,,", "a-par,he3,,160,,"]
            .map(|row| format!("{x},{q2},0.1,0.01,{row}\n"));
    let data = parse(&format!(
        "x,q2,value,stat,observable,target,hadron,beam_energy,z_min,z_max\n{}",
        rows.concat()
    ));
    let analysis = Analysis::new(model(set)).with_sets(toy_sets());
    let found = analysis.compare(&solver, &data.unwrap(), &initial).unwrap();
    for (row, expected) in found.fitted().iter().zip(expected) {
        assert!((row.fit() / expected - 1.0).abs() < 1e-6, "{row:?} is not {expected}");
    }
    let chi2: f64 = expected.iter().map(|own| ((own - 0.1) / 0.01).powi(2)).sum();
    assert!((found.chi2() / chi2 - 1.0).abs() < 1e-5 && found.kinds().len() == 5);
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
fn an_impossible_y_is_refused_only_inside_the_cuts() {
    for (column, number, cause) in [
        ("y", 1.2, "y = 1.2"),
        ("y", 0.0, "y = 0.0"),
        ("beam_energy", 1.0, "y = Q²/(2MxE)"),
        ("beam_energy", 0.0, "the beam's energy = 0.0"),
    ] {
        let fit = |x: f64| {
            let text = format!("x,q2,Apar,stat,target,{column}\n{x},4,0.1,0.1,p,{number}\n");
            analysis().fit(&Solver::new(), &Data::built_in().with(parse(&text).unwrap()))
        };
        let refusal = fit(0.05).unwrap_err().to_string();
        assert!(refusal.contains("line 2") && refusal.contains(cause), "{refusal}");
        assert_eq!(fit(0.5).unwrap().points(), 51);
    }
}

#[test]
fn a_toy_can_be_for_one_species_and_one_that_no_row_needs_is_named() {
    let pions = CollinearSets::default()
        .with_made_up_pdf()
        .with_made_up_fragmentation_of(pdf::Species::Pion);
    let unused = |sets: &CollinearSets, row: &str| {
        let data =
            parse(&format!("x,q2,value,stat,target,observable,hadron\n0.01,4,0.1,0.1,p,{row}\n"));
        let fit = Analysis::default().with_sets(sets.clone()).fit(&Solver::new(), &data?)?;
        Ok(fit.warnings().iter().filter(|own| matches!(own, Warning::UnusedSet { .. })).count())
    };
    for sets in [&pions, &toy_sets()] {
        assert_eq!(
            ["g1,", "a1,", "a1,pi-"].map(|row| unused(sets, row)),
            [2, 1, 0].map(Ok::<_, Error>)
        );
    }
    assert!(unused(&pions, "a1,K+").unwrap_err().to_string().contains("functions of K"));
}

/// Of the made-up points of the closure test. The two that they share outweigh their own by far.
const OWN_ERROR: f64 = 0.01;
const NORM: f64 = 0.02;

fn shared_error(x: f64) -> f64 {
    0.6 - 10.0 * x
}

/// A planned point like `row`, with its own error and these `others`.
fn with_errors(row: &Measurement, others: &[(Sharing, Size)]) -> Measurement {
    let bare = Measurement::new("made up", row.target(), row.x(), row.q2(), OWN_ERROR).unwrap();
    let bare = match row.hadron() {
        Some(hadron) => bare.with_observable(Observable::A1).with_hadron(hadron, 0.2, 0.85),
        None => bare.with_observable(Observable::AParallel).with_y(0.5),
    };
    others.iter().fold(bare.unwrap(), |own, &(sharing, size)| {
        own.with_uncertainty(Uncertainty::new(&format!("{sharing:?}"), sharing, size).unwrap())
    })
}

/// How often the bands of three distributions hold the truth, and the mean χ², if the fit is told
/// that the shared error and the normalisation are of these kinds, or is not told of them.
fn closure(trials: u32, shared: Option<Sharing>, norm: Option<Sharing>) -> ([f64; 3], f64) {
    let (solver, coarse) = (Solver::new(), Tolerance::new(1e-3).unwrap());
    let hadrons = [None, Some(Hadron::PiPlus), Some(Hadron::PiMinus), Some(Hadron::KPlus), None];
    let planned = (0..40).map(|n| {
        let (target, x) =
            ([Target::Proton, Target::Deuteron][n % 2], 0.09 * 0.95_f64.powi(n as i32));
        let row = Measurement::new("made up", target, x, 2.0 + 0.05 * n as f64, OWN_ERROR).unwrap();
        let row =
            hadrons[n % 5].map_or(row.clone(), |own| row.with_hadron(own, 0.2, 0.85).unwrap());
        with_errors(&row, &[])
    });
    let (planned, analysis) = (planned.collect::<Data>(), analysis().with_tolerance(coarse));
    let whole = model("ctt").with_non_singlet();
    let wanted = [Distribution::DeltaUMinus, Distribution::DeltaDBar, Distribution::G1Proton];
    let responses = whole
        .respond(&solver, &wanted, &[Probe::at(0.04, 3.0)], Resolution::Continuum(coarse))
        .unwrap();
    let mut normal = StandardNormal.sample_iter(rand_chacha::ChaCha8Rng::seed_from_u64(3));
    let mut draw = || -> f64 { normal.next().unwrap() };
    let (mut held, mut chi2) = ([0; 3], 0.0);
    for _ in 0..trials {
        let truth: Vec<_> = (0..24).map(|_| 10.0 * draw()).collect();
        let initial = InitialCondition::from_coefficients(whole.equations(), &truth).unwrap();
        let exact = analysis.compare(&solver, &planned, &initial).unwrap();
        // Each target is a data set, with a shift and a scale of its own.
        let [of_protons, of_deuterons] = [(); 2].map(|()| (draw(), 1.0 + NORM * draw()));
        let measured = exact.fitted().iter().map(|row| {
            let own = row.measurement();
            let (shift, scale) =
                if own.target() == Target::Proton { of_protons } else { of_deuterons };
            let size = shared_error(own.x());
            // Only a shared error has a sign.
            let stated = if shared == Some(Sharing::Shared) { size } else { size.abs() };
            let errors =
                [shared.zip(Some(Size::Absolute(stated))), norm.zip(Some(Size::Relative(NORM)))];
            let value = scale * row.fit() + size * shift + OWN_ERROR * draw();
            with_errors(own, &Vec::from_iter(errors.into_iter().flatten()))
                .with_value(value)
                .unwrap()
        });
        let fit = analysis.fit(&solver, &measured.collect()).unwrap();
        chi2 += fit.chi2();
        for (of, count) in wanted.into_iter().zip(&mut held) {
            let band = fit.posterior().band(&responses, of).unwrap();
            let truth = responses.matrix(of).unwrap().dot(&Array1::from(truth.clone()))[0];
            *count += u32::from((band.mean()[0] - truth).abs() < band.sigma()[0]);
        }
    }
    (held.map(|count| f64::from(count) / f64::from(trials)), chi2 / f64::from(trials))
}

#[test]
fn bands_from_asymmetries_with_shared_errors_hold_the_truth_68_times_in_100() {
    let (shared, norm) = (Some(Sharing::Shared), Some(Sharing::Normalisation));
    let (held, chi2) = closure(200, shared, norm);
    // Three standard deviations of a share of 200.
    assert!(held.iter().all(|share| (share - 0.683).abs() < 0.1), "{held:?}");
    assert!((25.0..40.0).contains(&chi2), "{chi2}");
    // The same data fail if either error is misstated.
    let (_, chi2) = closure(10, Some(Sharing::Independent), norm);
    assert!(chi2 < 20.0, "{chi2}");
    let (held, _) = closure(10, shared, None);
    assert!(held[2] < 0.4, "{held:?}");
}

#[test]
fn a_normalisation_that_the_prior_can_pull_on_is_warned_of() {
    let is_pulled = |norm: f64| {
        let fit = crate::fit(&Data::built_in());
        let rows = fit.fitted().iter().map(|row| {
            let own = row.measurement();
            let bare = Measurement::new("one", own.target(), own.x(), own.q2(), 0.001).unwrap();
            bare.with_value(row.fit()).unwrap().with_norm(norm).unwrap()
        });
        let refitted = crate::fit(&rows.collect());
        refitted.warnings().iter().any(|own| matches!(own, Warning::NormalisationPulled { .. }))
    };
    assert_eq!([0.02, 0.2].map(is_pulled), [false, true]);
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
