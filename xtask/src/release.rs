//! The promise that programs written against a release keep working.
//!
//! Each release's own examples and tests are built, as a package outside the workspace, against
//! today's crates and today's command.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::shell::{cargo, execute, root};

/// The released commits. A clone needs its whole history to have them.
const RELEASES: [&str; 1] = ["69efa6e"];

/// What those examples and tests use, beside our own crates.
const OTHERS: [&str; 8] = [
    "assert_cmd",
    "nalgebra",
    "ndarray",
    "num-complex",
    "proptest",
    "serde",
    "serde_json",
    "tempfile",
];

/// With `opt_in`, the tests that need outside data and NumPy run too.
pub fn run(opt_in: bool) -> Result<()> {
    execute(cargo("build --locked --package helicity-cli"))?;
    RELEASES.iter().try_for_each(|commit| {
        check(commit, opt_in).with_context(|| format!("release {commit} is broken"))
    })
}

fn check(commit: &str, opt_in: bool) -> Result<()> {
    let folder = root().join("target/released").join(commit);
    let source = folder.join("source");
    if !source.exists() {
        fs::create_dir_all(&folder)?;
        let (mut archive, mut unpack) = (Command::new("git"), Command::new("tar"));
        archive
            .args(["archive", "--prefix=source/", commit, "--output"])
            .arg(folder.join("source.tar"));
        archive.current_dir(root());
        unpack.args(["-xf", "source.tar"]).current_dir(&folder);
        execute(archive).and_then(|()| execute(unpack))?;
    }
    let (manifest, examples) = manifest(&source)?;
    fs::write(folder.join("Cargo.toml"), manifest)?;
    fs::copy(root().join("Cargo.lock"), folder.join("Cargo.lock"))?;
    let in_package = |arguments: &str| {
        let (mut command, target) = (cargo(arguments), root().join("target"));
        command.env("CARGO_BIN_EXE_helicity", target.join("debug/helicity"));
        command.env("CARGO_TARGET_DIR", target).current_dir(&folder);
        execute(command)
    };
    in_package(if opt_in {
        "test --quiet --tests -- --include-ignored"
    } else {
        "test --quiet --tests"
    })?;
    examples.iter().try_for_each(|name| in_package(&format!("run --quiet --example {name}")))
}

/// A package whose targets are the tests and examples under `source`, and the examples' names.
fn manifest(source: &Path) -> Result<(String, Vec<String>)> {
    let today = fs::read_to_string(root().join("Cargo.toml"))?;
    let profiles = &today[today.find("[profile.").context("the workspace has no profile")?..];
    let released = fs::read_to_string(source.join("Cargo.toml"))?;
    let is_used =
        |line: &&str| line.split_once(" = ").is_some_and(|(name, _)| OTHERS.contains(&name));
    let mut dependencies: String =
        released.lines().filter(is_used).map(|line| format!("{line}\n")).collect();
    let (mut targets, mut examples) = (String::new(), Vec::new());
    for folder in entries(&source.join("crates")).into_iter().chain([source.join("data")]) {
        let (name, own) = (stem(&folder), root().join(folder.strip_prefix(source)?));
        let features = if name == "evolution" { ", features = [\"npz\"]" } else { "" };
        dependencies += &format!("helicity-{name} = {{ path = {own:?}{features} }}\n");
        for kind in ["test", "example"] {
            for entry in entries(&folder.join(format!("{kind}s"))) {
                let path = if entry.is_dir() { entry.join("main.rs") } else { entry.clone() };
                if path.is_file() && path.extension().is_some_and(|extension| extension == "rs") {
                    let target = format!("released-{name}-{}", stem(&entry));
                    targets += &format!("[[{kind}]]\nname = {target:?}\npath = {path:?}\n");
                    examples.extend((kind == "example").then_some(target));
                }
            }
        }
    }
    let package = "[package]\nname = \"released\"\nedition = \"2024\"\n[workspace]\n";
    // Some of the tests are behind their crate's feature.
    let features = "[features]\ndefault = [\"npz\"]\nnpz = []\n";
    Ok((format!("{package}{features}[dependencies]\n{dependencies}{targets}{profiles}"), examples))
}

/// What a folder holds, in order, if it exists.
fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut all: Vec<_> =
        fs::read_dir(folder).into_iter().flatten().flatten().map(|at| at.path()).collect();
    all.sort();
    all
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
