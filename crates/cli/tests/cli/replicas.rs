use std::fs;

use crate::{Folder, assert_near};

#[test]
fn replicas_bring_their_model_in_every_format() {
    let folder = Folder::new();
    let own = folder.text("equations ctt").replace("\"ctt\"", "\"mine, #1 é\"");
    fs::write(folder.path("own.json"), own).unwrap();
    for model in ["", " --equations own.json --x-start 0.08 --coupling fixed --alpha-s 0.3"] {
        let fit = folder.json(&format!("infer --x 0.01 --output fit.json{model}"));
        let sigma = fit["g1_p_sigma"][0].as_f64().unwrap();
        for format in ["csv", "json", "table"] {
            let drawn = folder.text(&format!("replicas fit.json --count 400 --format {format}"));
            fs::write(folder.path("drawn"), drawn).unwrap();
            let line = "distribution --parameters drawn --quantity g1-p --x 0.01";
            let band = folder.json(line);
            assert_near(&band["g1_p"][0], fit["g1_p"][0].as_f64().unwrap(), 0.2 * sigma);
            assert_near(&band["g1_p_sigma"][0], sigma, 0.15 * sigma);
            assert_eq!(band["warnings"].to_string(), "[]");
            folder.refuses(&format!("{line} --x-start 0.5"), 2, "and not for x_start = 0.5");
        }
    }
    assert!(folder.warns("distribution --parameters fit.json --x 0.01", "prior, of width 10"));
}

#[test]
fn a_model_that_is_not_stated_is_named_and_two_are_refused() {
    let folder = Folder::with("rows", "Q,G,nf\n1,0,4\n2,1,4\n");
    assert!(folder.warns("distribution --parameters rows", "assumed: equations = kps, nc = 3"));
    fs::write(folder.path("rows"), "Q,G,x_start\n1,0,0.1\n2,1,0.05\n").unwrap();
    folder.refuses("distribution --parameters rows", 1, "both x_start = 0.1 and 0.05");
}

#[test]
fn b_and_c_are_flavours_or_suffixes_but_never_both() {
    let folder = Folder::with("five", "Q_u,Q_d,Q_s,Q_c,Q_b,G\n1,2,3,4,5,1\n1,2,3,4,5,1\n");
    let direct = |flags: &str| {
        folder.json(&format!("distribution --x 0.01 {flags}"))["delta_sigma"][0].clone()
    };
    let expected = direct("--nf 5 --initial Q=3").as_f64().unwrap();
    assert_near(&direct("--nf 5 --parameters five"), expected, 1e-4);
    folder.refuses("distribution --parameters five", 1, "which this N_f leaves out");
    fs::write(folder.path("jam"), "Q_a,Q_b,Q_c\n1,2,3\n1,2,3\n").unwrap();
    let expected = direct("--initial zeros --initial Q=3+eta+2*s10").as_f64().unwrap();
    assert_near(&direct("--parameters jam"), expected, 1e-3);
    folder.refuses("distribution --parameters jam --nf 4", 1, "could be the flavour c");
}
