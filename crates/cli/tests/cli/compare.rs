use std::fs;

use crate::{Folder, assert_near};

const ROWS: &str = "x,q2,A1,stat,target,hadron,z_min,z_max\n0.02,3,0.08,0.01,p,pi+,0.2,0.8\n\
    0.02,3,0.04,0.01,p,pi-,0.2,0.8\n0.05,4,0.1,0.01,p,,,\n0.01,4,,0.01,d,K+,0.2,0.8\n";
const TOY: &str = "--data rows --pdf made-up --ff made-up";

#[test]
fn a_fit_its_posterior_its_replicas_and_its_mean_are_judged_alike() {
    let folder = Folder::with("rows", ROWS);
    let fit = folder.json(&format!("infer {TOY} --quantity delta-ubar --x 0.02 --output fit.json"));
    fs::write(folder.path("drawn"), folder.text("replicas fit.json --count 2000 --format csv"))
        .unwrap();
    let mean = |name: &str| &fit["parameters"][name]["mean"];
    let initial: String = "Q_u Q_d Q_s Gt G2 Qns_u Qns_d Qns_s"
        .split(' ')
        .map(|own| {
            format!(
                " --initial {own}={}+{}*eta+{}*s10",
                mean(own),
                mean(&format!("{own}_eta")),
                mean(&format!("{own}_s10"))
            )
        })
        .collect();
    let sigma = fit["data"]["fit_sigma"][0].as_f64().unwrap();
    for (flags, share) in [
        (" --parameters fit.json", 1e-4),
        (" --parameters drawn", 0.1),
        (&initial.replace("+-", "-"), 1e-4),
    ] {
        let found = folder.json(&format!("compare {TOY}{flags}"));
        assert_near(
            &found["data"]["fit"][0],
            fit["data"]["fit"][0].as_f64().unwrap(),
            share * sigma,
        );
        assert_eq!((&found["points"], &found["planned"]), (&3.into(), &1.into()));
    }
    let band = folder.json("distribution --parameters drawn --quantity delta-ubar --x 0.02");
    let sigma = fit["delta_ubar_sigma"][0].as_f64().unwrap();
    assert_near(&band["delta_ubar_sigma"][0], sigma, 0.06 * sigma);
    folder.draws(&format!("infer {TOY}"));
    folder.draws(&format!("compare {TOY} --initial ones"));
    folder.refuses("compare", 2, "one of --initial and --parameters");
    folder.refuses("infer --data rows --pdf made-up", 1, "--ff");
}

/// A set `name` with `keys`, on a grid from 0.01 to 1, whose x·f is `xf` at every scale.
fn write_set(folder: &Folder, name: &str, keys: &str, xf: fn(i32, f64) -> f64) {
    let ids = [-2, -1, 21, 1, 2];
    let knots: Vec<_> = (1..=100).map(|n| f64::from(n) / 100.0).collect();
    let line = |numbers: &[f64]| numbers.iter().map(|n| format!("{n} ")).collect::<String>() + "\n";
    let rows: String = knots.iter().map(|&x| line(&ids.map(|id| xf(id, x))).repeat(2)).collect();
    let grid = format!("{}1 10\n{}{rows}", line(&knots), line(&ids.map(f64::from)));
    fs::write(folder.path(name), format!("Format: lhagrid1\n{keys}---\n{grid}---\n")).unwrap();
}

#[test]
fn a_fault_of_a_set_names_it_once_and_says_what_would_help() {
    let folder = Folder::with("rows", ROWS);
    let proton = |id, x: f64| {
        (1.0 - x).powi(3)
            * match id {
                21 => 2.0,
                2 => 1.4,
                1 => 0.6,
                _ => 0.1,
            }
    };
    let pion = |id, z: f64| z * (1.0 - z).powi(if id == 2 || id == -1 { 2 } else { 4 });
    write_set(&folder, "bare", "", proton);
    write_set(&folder, "whole", "AlphaS_Qs: [1, 10]\nAlphaS_Vals: [0.4, 0.2]\n", proton);
    write_set(&folder, "pions", "Particle: 211\n", pion);
    let stderr = |row: &str, sets: &str| {
        let table = format!("x,q2,A1,stat,target,hadron,z_min,z_max\n{row}\n");
        fs::write(folder.path("rows"), table).unwrap();
        let output = folder.command(&format!("infer --data rows {sets}")).output().unwrap();
        String::from_utf8(output.stderr).unwrap()
    };
    let (inside, sets) = ("0.02,3,0.1,0.01,p,,,", "--pdf whole --ff pions");
    let refusal = stderr(inside, "--pdf bare");
    assert!(refusal.starts_with("error: bare: it has no table of α_s"), "{refusal}");
    assert!(!refusal.contains("--"), "{refusal}");
    for (row, expected) in [
        (inside, "warning: whole states no OrderQCD"),
        (inside, "needs the fragmentation functions pions"),
        ("0.005,3,0.1,0.01,p,,,", "line 2: whole: x = 0.005 is outside"),
        ("0.005,3,0.1,0.01,p,,,", "Use a set that reaches it"),
        ("0.02,3,0.1,0.01,p,pi+,0.005,0.8", "line 2: pions: z = 0.005 is outside"),
        ("0.02,300,0.1,0.01,p,,,", "--q2-max"),
    ] {
        let found = stderr(row, sets);
        assert!(found.contains(expected), "{found}");
    }
}

#[test]
fn what_is_assumed_of_the_non_singlet_amplitudes_is_said() {
    let folder = Folder::with("rows", ROWS);
    folder.text("infer --output g1.json");
    assert!(folder.warns(&format!("compare {TOY} --parameters g1.json"), "have their prior"));
    assert!(folder.warns("distribution --parameters g1.json --quantity delta-u", "their prior"));
    assert!(!folder.warns("compare --parameters g1.json", "have their prior"));
    assert!(folder.warns(&format!("compare {TOY} --initial Q=2"), "does not name"));
    assert!(!folder.warns(&format!("compare {TOY} --initial Qns=2"), "does not name"));
    folder.refuses("compare --initial 1e200", 1, "χ² overflows");
    let [all, pions] = ["made-up", "pi=made-up --ff K=made-up"].map(|ff| {
        folder.json(&format!("infer --data rows --pdf made-up --ff {ff}"))["chi2"].take()
    });
    assert_eq!(all, pions);
    folder.refuses("infer --data rows --pdf made-up --ff pi=made-up", 1, "--ff");
}

#[test]
fn the_median_of_two_replicas_is_halfway_between_them() {
    let folder = Folder::new();
    folder.text("infer --x 0.01 --output fit.json");
    fs::write(folder.path("drawn"), folder.text("replicas fit.json --count 2 --format csv"))
        .unwrap();
    let each = &folder.json("compare --parameters drawn")["chi2_of_each"];
    let [one, other] = [0, 1].map(|n| each[n].as_f64().unwrap());
    let table = folder.text("compare --parameters drawn");
    let shown =
        table.lines().find_map(|line| line.strip_prefix("median_chi2_of_replicas")).unwrap();
    assert!((one - other).abs() > 0.1);
    assert!((shown.trim().parse::<f64>().unwrap() - (one + other) / 2.0).abs() < 0.01);
}
