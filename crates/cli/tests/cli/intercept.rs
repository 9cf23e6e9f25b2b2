use crate::{Folder, assert_near};

const DAMPED_GLUE: &str = include_str!("../../examples/damped-glue.json");

#[test]
fn built_in_sets() {
    let folder = Folder::new();
    let kps = folder.json("intercept --equations kps --nf 3");
    assert_near(&kps["alpha"], 2.2985483656, 1e-10);
    assert_near(&kps["omega"], 0.4699394801, 1e-10);
    assert_eq!(kps["power"], 0.5);
    assert_near(
        &folder.json("intercept --nf 0")["slower"]["G"]["alpha"],
        4.0 / 3_f64.sqrt(),
        1e-10,
    );
    assert_near(
        &folder.json("intercept --equations bkl")["delta_g_over_delta_sigma"],
        -3.073105,
        1e-6,
    );
}

#[test]
fn a_users_set_gets_solutions_and_its_intercept() {
    // With one amplitude and C = 0 the pole is at D² = S, so α = √S + M/√S.
    let (folder, expected) = (Folder::with("set.json", DAMPED_GLUE), 3.5 / 2.5_f64.sqrt());
    assert_near(&folder.json("intercept --equations set.json")["alpha"], expected, 1e-10);
    let series = folder.text("solve --equations set.json --eta-max 30 --step 0.5 --tolerance 1e-4");
    assert_near(&Folder::with("series", series).json("fit series")["alpha"], expected, 1e-4);
}

#[test]
fn a_users_text_stays_text() {
    let folder = Folder::with("set.json", DAMPED_GLUE.replace("damped glue", r#"<b>&\"$x_1$\n"#));
    let line = "solve --equations set.json --eta-max 1";
    assert_eq!(folder.json(line)["settings"]["equations"], "<b>&\"$x_1$\n");
    folder.draws(line);
    assert!(
        std::fs::read_to_string(folder.path("plot.svg")).unwrap().contains("&lt;b&gt;&amp;\"$x_1$")
    );
}

#[test]
fn a_broken_set_is_refused() {
    let folder = Folder::with("set.json", DAMPED_GLUE.replace("[[1]]", "[[1, 2]]"));
    folder.refuses(
        "intercept --equations set.json",
        1,
        "set.json: invalid equation set: M must have 1 rows",
    );
    folder.refuses("intercept --equations other.json", 1, "cannot read other.json");
}

#[test]
fn the_leading_term_is_what_a_fit_finds() {
    let exact = Folder::new().json("intercept --initial published");
    let series =
        Folder::new().text("solve --initial published --eta-max 30 --step 0.25 --tolerance 1e-6");
    let fit = Folder::with("series", series)
        .json("fit series --column Q --method asymptotic --power 0.5");
    for key in ["k", "phi"] {
        assert_near(&exact[key]["Q"], fit[key].as_f64().unwrap(), 0.01);
    }
    assert!(Folder::new().warns("intercept --equations bkl --initial Q=2", "no k or phi"));
}
