use std::fs::{self, File};
use std::process::{Command, Stdio};

use helicity_evolution::Plane;

use crate::{BINARY, Folder, assert_near};

#[test]
fn json_and_csv_hold_the_reference_values_in_full() {
    let (folder, line) = (Folder::new(), "solve --nf 6 --eta-max 20 --s10 -3");
    let json = folder.json(line);
    assert_eq!((&json["eta"][40], json["eta"].as_array().unwrap().len()), (&4.0.into(), 171));
    assert_near(&json["amplitudes"]["G"][40], -121730.32201541, 1e-6);
    let csv = folder.text(&format!("{line} --format csv"));
    assert_eq!(csv.lines().next(), Some("eta,G,Q"));
    assert_near(
        &json["amplitudes"]["Q"][170],
        csv.trim().rsplit(',').next().unwrap().parse().unwrap(),
        0.0,
    );
    folder.draws(line);
}

#[test]
fn initial_conditions_combine() {
    let solve = |flags: &str| {
        Folder::new().json(&format!("solve --eta-max 4 {flags}"))["amplitudes"].clone()
    };
    assert_eq!(solve("--initial published"), solve("--initial Q=1/2"));
    assert_near(
        &solve("--initial G=2*s10-2/3*eta --initial Q=-2*eta/3+2*s10")["G"][40],
        1182.5162795435,
        1e-8,
    );
}

#[test]
fn a_tolerance_gives_the_continuum_with_errors() {
    let json = Folder::new().json("solve --eta-max 5 --tolerance 1e-8");
    assert_near(&json["amplitudes"]["Q"][50], -7522.10708, 1e-3);
    assert!((1e-12..1e-4).contains(&json["errors"]["Q"][50].as_f64().unwrap()));
}

#[test]
fn the_saved_plane_reads_back() {
    let folder = Folder::new();
    let json = folder.json("solve --equations bkl --eta-max 2 --output plane.npz");
    let plane = Plane::read_npz(File::open(folder.path("plane.npz")).unwrap()).unwrap();
    assert_eq!(json["amplitudes"]["Gt"][20], plane.amplitude("Gt").unwrap()[[20, 20]]);
}

#[test]
#[ignore = "needs python3 with NumPy"]
fn numpy_loads_the_saved_plane() {
    let folder = Folder::new();
    let json = folder.json("solve --eta-max 2 --s10 0.5 --output plane.npz");
    let script = "import json, numpy; z = numpy.load('plane.npz'); \
        print(json.dumps([z['Q'][20, 15], z['eta'][20] - z['u'][15], int(z['format_version']), \
        json.loads(z['settings'].tobytes())['nf']]))";
    let output =
        Command::new("python3").args(["-c", script]).current_dir(&folder.0).output().unwrap();
    let loaded: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(loaded, serde_json::json!([json["amplitudes"]["Q"][15], 0.5, 1, 3.0]));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut command = Command::new(BINARY);
    command
        .args(["solve", "--step", "0.01", "--format", "csv"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn refusals_name_the_value_and_leave_files_alone() {
    let folder = Folder::with("old.npz", "old");
    for (flags, status, message) in [
        ("--step nan", 2, "step = NaN"),
        ("--step 0", 2, "above zero"),
        ("--step -0.1", 2, "step = -0.1"),
        ("--step fine", 2, "'fine'"),
        ("--step 0.3 --eta-max 1", 2, "0.9 is"),
        ("--s10 0.04", 2, "s10 = 0.04 is off the grid"),
        ("--nf -1", 2, "N_f = -1"),
        ("--eta-max 1e9", 2, "limit of 100000 steps"),
        ("--step 0.001 --output old.npz", 2, "limit of 11584 steps"),
        ("--equations kp", 2, "kps, kps-large-nc, ctt-large-nc, ctt, bkl"),
        ("--initial G2=1", 2, "G, Q"),
        ("--initial one", 2, "ones, published and born"),
        ("--equations ctt --initial published", 2, "belongs to the kps sets"),
        ("--plot a.gif", 2, ".svg, .png or .pdf"),
        ("--eta-max 400 --output old.npz", 1, "overflow"),
        ("--eta-max 2 --tolerance 1e-15", 1, "cannot be reached"),
        ("--output missing/a.npz", 1, "cannot write missing/a.npz"),
    ] {
        folder.refuses(&format!("solve {flags}"), status, message);
    }
    assert_eq!(fs::read(folder.path("old.npz")).unwrap(), b"old");
    assert_eq!(fs::read_dir(&folder.0).unwrap().count(), 1);
}

#[test]
fn a_single_step_states_its_error() {
    let (folder, line) = (Folder::new(), "solve --eta-max 2");
    let [step, exact] = ["", " --tolerance 1e-8"].map(|more| folder.json(&format!("{line}{more}")));
    let all = |json: &serde_json::Value, name: &str| -> Vec<f64> {
        serde_json::from_value(json["amplitudes"][name].clone()).unwrap()
    };
    let (ours, truth) = (all(&step, "G"), all(&exact, "G"));
    // G is furthest off at the end, where it passes through zero after its largest value.
    let actual = (ours[20] - truth[20]).abs() / ours.iter().copied().fold(0.0, f64::max);
    assert!((0.5..2.0).contains(&(step["step_error"].as_f64().unwrap() / actual)));
    assert!(folder.warns(line, "--tolerance") && exact["warnings"][0].is_null());
    assert!(folder.warns("distribution --x 0.01 --step 0.1", "--tolerance"));
    assert!(folder.warns("solve --equations bkl --eta-max 1", "G2 is 1 all along this line"));
}

#[test]
fn lines_at_fixed_eta_and_between_nodes_agree_where_they_cross() {
    let folder = Folder::new();
    let along = folder.json("solve --eta-max 4 --step 0.5 --tolerance 1e-9 --s10 -.25");
    let across = folder.json("solve --eta-max 4 --step 0.25 --tolerance 1e-9 --eta 2");
    assert_eq!((&along["eta"][4], &across["s10"][7]), (&2.0.into(), &(-0.25).into()));
    assert_near(&along["amplitudes"]["Q"][4], across["amplitudes"]["Q"][7].as_f64().unwrap(), 1e-7);
    assert_eq!(folder.json("solve --eta-max 1 --s10 -1e-1")["settings"]["s10"], -0.1);
}

#[test]
fn what_is_saved_goes_by_the_extension() {
    let folder = Folder::new();
    for (file, format) in [("out.csv", "csv"), ("out.JSON", "json"), ("out.txt", "table")] {
        let printed = folder.text(&format!("solve --eta-max 1 --output {file} --format {format}"));
        assert_eq!(fs::read_to_string(folder.path(file)).unwrap(), printed);
    }
    folder.refuses("solve --output out.xlsx", 2, ".npz, .csv");
}

#[test]
fn a_printed_set_is_the_set() {
    let folder = Folder::with("set.json", Folder::new().text("equations bkl"));
    let solve =
        |set| folder.json(&format!("solve --equations {set} --initial Qt_s=2 --s10 1 --eta-max 2"));
    assert_eq!(solve("set.json"), solve("bkl"));
    assert!(folder.text("equations").contains("non-singlet"));
}

#[test]
#[cfg(unix)]
fn an_interrupt_while_saving_leaves_no_file() {
    use std::os::unix::process::ExitStatusExt;

    let (folder, mut command) = (Folder::new(), Command::new(BINARY));
    command.args("solve --step 0.005 --output plane.npz".split(' ')).current_dir(&folder.0);
    let mut child = command.stdout(Stdio::null()).spawn().unwrap();
    let is_started = |entry: fs::DirEntry| entry.metadata().is_ok_and(|file| file.len() > 0);
    while !fs::read_dir(&folder.0).unwrap().flatten().any(is_started) {
        assert!(child.try_wait().unwrap().is_none());
    }
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    let status = child.wait().unwrap();
    let left: Vec<_> =
        fs::read_dir(&folder.0).unwrap().map(|entry| entry.unwrap().file_name()).collect();
    // On a busy machine the file may be whole before the signal comes.
    assert!(left == ["plane.npz"] || (left.is_empty() && status.signal() == Some(2)), "{left:?}");
}
