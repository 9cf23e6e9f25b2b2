//! Opt-in tests on files that cannot be distributed with the project.

use std::env;
use std::path::PathBuf;

use helicity_inference::distributions::evolution::*;
use helicity_inference::distributions::{Distribution, Probe, evolution};
use helicity_inference::table::{Reader, Text};
use helicity_inference::{
    Analysis, Data, DataReader, ErrorMatrix, Measurement, Observable, Replicas, Target, Warning,
};

use crate::{fit, model};

fn path(name: &str) -> PathBuf {
    PathBuf::from(env::var_os("HELICITY_TEST_DATA").expect("set HELICITY_TEST_DATA")).join(name)
}

fn read(name: &str) -> Data {
    DataReader::new().read(&path(name)).unwrap_or_else(|error| panic!("{error}"))
}

/// Whether two measurements are equal, but for the rounding of the built-in systematic errors.
fn is_same(a: &Measurement, b: &Measurement) -> bool {
    (a.target(), a.q2(), a.value(), a.norm()) == (b.target(), b.q2(), b.value(), b.norm())
        && (a.x() - b.x()).abs() < 1e-12
        && (a.sigma() / b.sigma() - 1.0).abs() < 1e-3
}

#[test]
#[ignore = "needs HELICITY_TEST_DATA"]
fn the_built_in_data_are_those_of_hepdata() {
    let (built_in, all) = (Data::built_in(), read("dis/hepdata"));
    let is_in_range = |row: &&Measurement| {
        row.x() <= 0.2 && row.q2() >= 1.0 && row.observable() == Observable::G1
    };
    let (csv, yaml): (Vec<_>, Vec<_>) = all
        .measurements()
        .iter()
        .filter(is_in_range)
        .partition(|row| row.origin().unwrap().file().ends_with("csv"));
    assert_eq!((yaml.len(), csv.len()), (built_in.measurements().len(), 47));
    assert!(
        built_in.measurements().iter().all(|ours| yaml.iter().any(|theirs| is_same(ours, theirs)))
    );
    assert!(
        csv.iter().all(|theirs| built_in.measurements().iter().any(|ours| is_same(ours, theirs)))
    );
    let asymmetries: Vec<_> =
        all.measurements().iter().filter(|row| row.observable() != Observable::G1).collect();
    assert_eq!(
        asymmetries.iter().map(|row| row.target()).collect::<Vec<_>>(),
        [Target::Proton, Target::Neutron]
    );
}

#[test]
#[ignore = "needs HELICITY_TEST_DATA"]
fn the_correlations_of_hermes_go_to_its_protons() {
    let matrix = Text::read(&path("dis/hepdata/ins726689-table22.yaml")).unwrap();
    let plain = read("dis/hepdata/ins726689-table13.yaml");
    let correlated =
        plain.clone().with_matrix(&ErrorMatrix::correlation(&matrix).unwrap(), None).unwrap();
    let chi2 = |data: &Data, name| {
        let analysis = Analysis::default().with_q2_min(1.0).unwrap();
        analysis.fit(&Solver::new(), &data.clone().without(name).unwrap()).unwrap().chi2()
    };
    assert_eq!(chi2(&plain, "g1:p"), chi2(&correlated, "g1:p"));
    assert!((chi2(&plain, "g1:d") - chi2(&correlated, "g1:d")).abs() > 0.01);
}

#[test]
#[ignore = "needs HELICITY_TEST_DATA"]
fn the_tables_of_jam_leave_its_226_points() {
    for (folder, tables, points) in [("pidis", 44, 122), ("psidis", 27, 104)] {
        let data = read(&format!("jam/database/{folder}"));
        let inside = data.measurements().iter().filter(|row| row.x() < 0.1 && row.q2() > 1.69);
        assert_eq!((data.readings().len(), inside.count()), (tables, points));
        assert!(
            data.warnings().iter().all(|warning| matches!(warning, Warning::LeftOut { .. })),
            "{:?}",
            data.warnings()
        );
    }
    let planned = DataReader::new()
        .with_target(Some(Target::Proton))
        .with_observable(Some(Observable::AParallel));
    assert_eq!(planned.read(&path("jam/database/EIC")).unwrap().measurements().len(), 513 + 484);
}

#[test]
#[ignore = "needs HELICITY_TEST_DATA"]
fn the_replicas_of_jam_describe_the_data_without_a_refit() {
    let (model, solver) = (model("ctt"), Solver::new());
    let table = Reader::new().read(&path("jam/replica_params_dis.csv")).unwrap();
    let replicas = Replicas::from_table(&table, model.equations()).unwrap();
    assert_eq!(replicas.values().dim(), (500, 15));
    let mean = replicas.values().mean_axis(ndarray::Axis(0)).unwrap().to_vec();
    let held =
        helicity_inference::Prior::new(&mean, ndarray::Array2::zeros((15, 15)).view()).unwrap();
    let analysis = fit(&Data::built_in()).analysis().clone().with_prior(held);
    let chi2 = analysis.fit(&solver, &Data::built_in()).unwrap().chi2();
    assert!((chi2 - 67.6).abs() < 0.05, "{chi2}");

    let (g1, fine) = (Distribution::G1Proton, Resolution::Continuum(Tolerance::new(1e-6).unwrap()));
    let responses = model.respond(&solver, &[g1], &[Probe::at(0.01, 10.0)], fine).unwrap();
    let band = responses.band_of_replicas(g1, replicas.values()).unwrap();
    assert!((band.mean()[0] - 0.75).abs() < 0.005 && (band.sigma()[0] - 0.37).abs() < 0.005);
}

/// Their grid is first order in the step 0.02, so it lies a little below the continuum limit.
#[test]
#[ignore = "needs HELICITY_TEST_DATA"]
fn the_non_singlet_grid_of_jam_is_just_below_the_continuum() {
    const START: f64 = 1.6;
    let table = Reader::new().read(&path("jam/nonsinglet_grid_h0.02.tsv")).unwrap();
    let column = |name| table.numbers(table.named(name).unwrap()).unwrap();
    let nodes = column("i").into_iter().zip(column("j"));
    let points: Vec<_> = nodes.map(|(i, j)| Point::new(0.02 * i, 0.02 * j)).collect();
    let fine = Resolution::Continuum(Tolerance::new(1e-6).unwrap());
    let query =
        Query::new(&[evolution::Observable::value(&[("Qns", 1.0)])], &points, fine).unwrap();
    let query = query.with_start(START).unwrap();
    let found = Solver::new().respond(model("non-singlet").equations(), &query).unwrap();
    for (n, (name, worst)) in
        [("from_1", 0.0036), ("from_eta", 0.0055), ("from_s10", 0.041)].into_iter().enumerate()
    {
        let ours = found.values().slice(ndarray::s![n, 0, ..]).to_vec();
        let large = ours.into_iter().zip(column(name)).filter(|(ours, _)| *ours > 0.05);
        let gaps: Vec<_> = large.map(|(ours, theirs)| 1.0 - theirs / ours).collect();
        assert!(gaps.len() > 10, "{name}");
        let largest = gaps.iter().copied().fold(0.0, f64::max);
        assert!(
            gaps.iter().all(|&gap| gap > -1e-6) && (largest / worst - 1.0).abs() < 0.03,
            "{name} {largest}"
        );
    }
}
