use crate::{Folder, assert_near};

#[test]
fn the_default_fit_is_that_of_an_independent_program() {
    let folder = Folder::new();
    let json = folder.json("infer");
    assert_eq!((&json["points"], &json["x"][1]), (&51.into(), &0.01.into()));
    assert_near(&json["chi2"], 39.45797, 4e-4);
    assert_near(&json["g1_p_sigma"][1], 0.6590672, 7e-6);
    assert_near(&json["moments"]["delta_sigma_sigma"], 1.72, 0.005);
    assert!(json["warnings"][0].as_str().unwrap().contains("the prior, not the data"));
    assert!(folder.text("infer").contains("7.2 of 15"));
    folder.draws("infer --equations bkl");
}

#[test]
fn a_saved_posterior_gives_the_same_bands() {
    let folder = Folder::new();
    let flags = "--x 1e-3 --q2 4 --quantity delta-g";
    let fit = folder.json(&format!("infer {flags} --prior 3 --x-start 0.08 --output fit.json"));
    let again = folder.json(&format!("distribution {flags} --parameters fit.json"));
    for key in ["delta_g", "delta_g_sigma"] {
        assert_near(&again[key][0], fit[key][0].as_f64().unwrap(), 1e-3);
    }
    folder.refuses("distribution --parameters fit.json --nf 4", 2, "only for the model");
    assert_eq!(folder.text("replicas fit.json --count 5 --format csv").lines().count(), 6);
}

#[test]
fn planned_points_narrow_a_band_without_moving_it() {
    let folder = Folder::with("plan", "x,q2,stat\n1e-3,10,0.5\n0.5,10,0.5\n");
    folder.refuses("infer --data plan", 1, "--target");
    let [now, then] = ["", " --data built-in --data plan --target p"]
        .map(|more| folder.json(&format!("infer --x 1e-3{more}")));
    assert_near(&then["g1_p"][0], now["g1_p"][0].as_f64().unwrap(), 1e-4);
    assert_near(&then["g1_p_sigma"][0], 0.5, 1e-3);
    assert_eq!((&then["planned"], &then["removed"]["by_x"]), (&1.into(), &35.into()));
}

#[test]
fn what_cannot_be_fitted_is_refused() {
    let folder = Folder::with("rows", "target,x,q2,g1,stat\np,0.01,4,0.5,-1\n");
    folder.refuses("infer --data rows", 1, "rows: line 2: the error = -1");
    folder.refuses("infer --q2-min 1000", 1, "--q2-min");
    folder.refuses("infer --prior 0", 2, "prior = 0");
    folder.refuses("infer --equations non-singlet", 2, "does not define g1");
    folder.refuses("infer --output fit.csv", 2, ".json");
}
