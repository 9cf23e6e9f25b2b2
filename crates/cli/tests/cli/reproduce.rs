use std::fs;

use crate::Folder;

#[test]
fn named_items_are_written_and_other_files_kept() {
    let folder = Folder::with("fig9.svg", "mine");
    assert!(folder.text("reproduce --check --out . table1 fig3").contains("18 of 18"));
    for name in
        ["table1.md", "table1.tex", "table1.csv", "fig3.svg", "fig3.png", "fig3.pdf", "fig3.csv"]
    {
        assert!(folder.path(name).is_file(), "{name}");
    }
    assert_eq!(fs::read(folder.path("fig9.svg")).unwrap(), b"mine");
    let results: serde_json::Value =
        serde_json::from_slice(&fs::read(folder.path("results.json")).unwrap()).unwrap();
    let check = &results["checks"][6];
    assert!(check["id"] == "table1.nf3.alpha_G" && check["agrees"] == true);
    assert!(check["published"] == 2.3 && check["published_error"] == 0.004);
    crate::assert_near(&check["computed"], 2.2970, 5e-5);
    crate::assert_near(&check["computed_error"], 0.0025, 5e-5);
}

#[test]
fn bad_names_and_folders_are_refused() {
    let folder = Folder::with("file", "");
    folder.refuses("reproduce fig11", 2, "fig10");
    folder.refuses("reproduce fig1 --out file", 1, "cannot write file");
}
