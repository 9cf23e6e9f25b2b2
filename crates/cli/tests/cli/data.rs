use std::fs;

use crate::{Folder, assert_near};

const TABLE: &str = "\
experiment,target,x,q2,g1,stat,sys,shared,norm
\"Run #3, late\",p,0.02,3,0.5,0.05,0.02,0.03,0.1
\"Run #3, late\",p,0.05,6,0.4,0.04,0.02,-0.01,0.1
";

#[test]
fn what_is_printed_reads_back_to_the_same_fit() {
    let folder = Folder::with("mine.csv", TABLE);
    fs::write(folder.path("rho.txt"), "1 0.5\n0.5 1\n").unwrap();
    fs::write(folder.path("plan.csv"), "x,q2,g1p,stat,sys [%]\n0.001,5,9,0.5,5\n").unwrap();
    let tables = "--data built-in --data mine.csv --planned plan.csv --correlation mine=rho.txt --exclude SMC:d";
    let fit = folder.json(&format!("infer {tables} --q2-max 12"));
    assert_eq!((&fit["points"], &fit["planned"]), (&46.into(), &1.into()));
    for format in ["table", "csv", "json"] {
        fs::write(folder.path("printed"), folder.text(&format!("data {tables} --format {format}")))
            .unwrap();
        let again = folder.json("infer --data printed --q2-max 12");
        for (own, expected) in
            [(&again["chi2"], &fit["chi2"]), (&again["g1_p_sigma"][2], &fit["g1_p_sigma"][2])]
        {
            assert_near(own, expected.as_f64().unwrap(), 1e-9);
        }
        assert_eq!(again["data"]["experiment"], fit["data"]["experiment"]);
        assert!(!folder.warns("data printed", "not used"));
    }
}

#[test]
fn the_reading_and_each_point_are_shown() {
    let folder = Folder::with("mine.csv", TABLE);
    assert!(folder.text("data mine.csv").contains("#|   shared      shared\n"));
    assert_eq!(folder.json("data")["points"], 117);
    let data = &folder.json("infer --data mine.csv")["data"];
    assert_eq!(
        [&data["line"][1], &data["observable"][1], &data["file"][1]],
        ["3", "g1", "mine.csv"]
    );
    assert_eq!([&data["shared1_c"][1], &data["norm"][1]], [-0.01, 0.1]);
}

#[test]
fn a_refusal_names_the_flag_that_settles_it() {
    let folder = Folder::with("t.csv", "x,q2,y,yerr\n0.015,2.5,0.45,0.05\n");
    folder.refuses("data t.csv", 1, "Say --columns y=g1 or --columns y=a1");
    folder.refuses("data t.csv --columns y=g1", 1, "say --target");
    folder.refuses("infer --data t.csv --columns y=a1p", 1, "t.csv: line 2: a1 is not g1");
    folder.refuses("data t.csv --columns y=g1p,z=x", 2, "a role is given for \"z\"");
    folder.refuses("data --exclude NMC", 2, "COMPASS");
}

#[test]
fn a_folder_is_read_with_a_word_on_what_is_left_out() {
    let folder = Folder::with("mine.csv", TABLE);
    fs::write(folder.path("no_target.csv"), "x,q2,g1,stat\n0.01,4,0.5,0.1\n").unwrap();
    fs::write(folder.path("notes.md"), "none").unwrap();
    assert_eq!(folder.json("data .")["points"], 2);
    assert!(folder.warns("data .", "no_target.csv") && folder.warns("data .", "notes.md"));
}
