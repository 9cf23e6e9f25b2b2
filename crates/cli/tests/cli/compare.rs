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
