//! Opt-in tests on files that cannot be distributed with the project.

use std::path::PathBuf;
use std::{env, fs};

use helicity_inference::distributions::evolution::*;
use helicity_inference::distributions::{Distribution, Probe};
use helicity_inference::table::{Reader, Text};
use helicity_inference::{Data, Replicas};
use yaml_rust2::{Yaml, YamlLoader};

use crate::{fit, model};

fn path(name: &str) -> PathBuf {
    PathBuf::from(env::var_os("HELICITY_TEST_DATA").expect("set HELICITY_TEST_DATA")).join(name)
}

fn number(value: &Yaml) -> Option<f64> {
    value.as_f64().or(value.as_i64().map(|whole| whole as f64))
}

#[test]
#[ignore = "needs HELICITY_TEST_DATA"]
fn the_built_in_data_are_those_of_hepdata() {
    let table = Reader::new().parse(&Text::new("g1", helicity_data::g1_table())).unwrap();
    let [records, tables] = ["record", "table"].map(|name| table.texts(table.named(name).unwrap()));
    for ((record, table), ours) in records.zip(tables).zip(Data::built_in().measurements()) {
        let text = fs::read_to_string(path(&format!("dis/hepdata/{record}-table{table}.yaml")));
        let yaml = YamlLoader::load_from_str(&text.unwrap()).unwrap().remove(0);
        let named = |kind: &str, part: &'static str| {
            let all = yaml[kind].as_vec().unwrap().iter();
            all.filter(move |at| at["header"]["name"].as_str().unwrap().contains(part))
        };
        let centre = |bin: &Yaml| {
            number(&bin["value"])
                .or_else(|| Some(number(&bin["low"])?.midpoint(number(&bin["high"])?)))
        };
        let bins = named("independent_variables", "X").next().unwrap()["values"].as_vec().unwrap();
        let n = bins.iter().position(|bin| (centre(bin).unwrap() - ours.x()).abs() < 1e-9).unwrap();
        let q2 = &named("independent_variables", "Q").next().unwrap()["values"][n];
        let is_deuteron =
            |g1: &&Yaml| [" DEUT -", " D -"].iter().any(|at| format!("{g1:?}").contains(at));
        let is_ours = |g1: &&Yaml| is_deuteron(g1) == (ours.target().to_string() == "d");
        let g1 = &named("dependent_variables", "G1").find(is_ours).unwrap()["values"][n];
        let errors = || g1["errors"].as_vec().unwrap().iter().map(|error| &error["symerror"]);
        let sigma = errors().filter_map(number).fold(0.0, f64::hypot);
        let percent = errors().find_map(|error| error.as_str()?.strip_suffix('%')?.parse().ok());
        assert_eq!((centre(q2), number(&g1["value"])), (Some(ours.q2()), ours.value()));
        assert!((sigma / ours.sigma() - 1.0).abs() < 1e-3, "{ours:?} {sigma}");
        assert!((percent.unwrap_or(0.0) - 100.0 * ours.norm()).abs() < 1e-9, "{ours:?}");
    }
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
    let query = Query::new(&[Observable::value(&[("Qns", 1.0)])], &points, fine).unwrap();
    let query = query.with_start(START).unwrap();
    let found = Solver::new().respond(model("non-singlet").equations(), &query).unwrap();
    for (n, (name, worst)) in
        [("from_1", 0.0036), ("from_eta", 0.0055), ("from_s10", 0.041)].into_iter().enumerate()
    {
        let ours = found.values().slice(ndarray::s![n, 0, ..]).to_vec();
        let large = ours.into_iter().zip(column(name)).filter(|(ours, _)| *ours > 0.05);
        let gaps: Vec<_> = large.map(|(ours, theirs)| 1.0 - theirs / ours).collect();
        let largest = gaps.iter().copied().fold(0.0, f64::max);
        assert!(
            gaps.iter().all(|&gap| gap > -1e-6) && (largest / worst - 1.0).abs() < 0.03,
            "{name} {largest}"
        );
    }
}
