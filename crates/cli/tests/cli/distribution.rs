use crate::{Folder, assert_near};

#[test]
fn the_continuum_is_the_default() {
    let folder = Folder::new();
    let line = "distribution --equations bkl --alpha-s 0.3 --q2 14.044322174429151 --x 0.1,0.0003609920596827189";
    let json = folder.json(line);
    assert_near(&json["delta_sigma"][1], -3382.9986, 4e-3);
    assert_near(&json["delta_g"][1], 10203.959, 1e-2);
    assert_near(&json["delta_g_error"][1], 0.0, 1.1e-2);
    folder.draws(line);
}

#[test]
fn delta_g_is_there_only_where_it_is_defined() {
    let folder = Folder::new();
    assert_eq!(
        folder.text("distribution --x 0.1 --step 0.1 --format csv").lines().next(),
        Some("x,delta_sigma")
    );
    folder.refuses("distribution --quantity delta-g", 2, "\"kps\" does not define ΔG");
}

#[test]
fn kinematics_out_of_range_are_refused() {
    let folder = Folder::new();
    folder.refuses("distribution --x 0.1,1", 2, "x = 1.0");
    folder.refuses("distribution --q2 0.5", 2, "at least Λ² = 1");
    folder.refuses("distribution --equations bkl --alpha-s 0.5 --x 1e-300", 1, "x = 1e-300");
}
