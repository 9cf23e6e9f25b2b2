use crate::Folder;

#[test]
fn a_scan_holds_the_rows_of_its_single_values() {
    let folder = Folder::new();
    for (scan, key, row, single) in [
        ("intercept --nf 0:6:4", "alpha", 1, "intercept --nf 2"),
        ("match --nf 2, 3 --x0 1e-2:1e-4:3", "moment", 4, "match --x0 0.001"),
        (
            "distribution --x 1e-5:1e-1:5 --q2 1,100 --nf 2,3",
            "delta_sigma",
            17,
            "distribution --x 1e-3 --q2 100",
        ),
    ] {
        let (all, one) = (folder.json(scan), folder.json(single));
        let expected = one[key].as_f64().or(one[key][0].as_f64()).unwrap();
        crate::assert_near(&all[key][row], expected, 1e-6 * expected.abs());
        let csv = folder.text(&format!("{scan} --format csv"));
        assert!(
            csv.starts_with("nf,")
                && csv.lines().count() == all["nf"].as_array().unwrap().len() + 1
        );
    }
    folder.draws("match --x0 0.01,0.001");
    folder.draws("solve --nf 2,6 --eta-max 5");
}

#[test]
fn a_bad_range_is_refused() {
    let folder = Folder::new();
    folder.refuses("distribution --x 0:0.1:5", 2, "above zero");
    folder.refuses("distribution --x 1e-5:0.1", 2, "FIRST:LAST:COUNT");
    folder.refuses("distribution --x 1e-5:0.1:99999999999", 2, "limit of 20000");
    folder.refuses("distribution --x 1e-5:0.1:999 --q2 1:9:999", 2, "limit of 20000");
    folder.refuses("match --x0 0.01,2", 2, "at x0 = 2");
}
