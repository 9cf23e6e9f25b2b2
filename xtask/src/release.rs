//! The promise that programs written against a release keep working.
//!
//! Each release's own examples and tests are built, as a package outside the workspace, against
//! today's crates and today's command.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::shell::{cargo, execute, profiles, root};

/// The released commits. A clone needs its whole history to have them.
const RELEASES: [&str; 2] = ["69efa6e", "a28e411"];

/// What those examples and tests use, beside our own crates.
const OTHERS: [&str; 16] = [
    "argmin",
    "argmin-math",
    "assert_cmd",
    "flate2",
    "nalgebra",
    "ndarray",
    "num-complex",
    "proptest",
    "rand",
    "rand_chacha",
    "rand_distr",
    "serde",
    "serde_json",
    "tar",
    "tempfile",
    "yaml-rust2",
];

/// A slow survey, which today's own tests repeat on other cases.
const SURVEY: &str = "intervals_cover_on_long_solutions";

/// It pins the digits of tables for people, which are not promised. Its commands are run instead.
const TUTORIAL: &str = "the_tutorial_runs_and_prints_what_it_shows";

/// With `opt_in`, the tests that need outside data and NumPy run too.
pub fn run(opt_in: bool) -> Result<()> {
    execute(cargo("build --locked --workspace --tests"))?;
    let folder = root().join("target/released");
    let mut package = ReleasedPackage::default();
    for commit in RELEASES {
        package.add(commit, &unpack(commit, &folder)?)?;
    }
    fs::write(folder.join("Cargo.toml"), package.manifest()?)?;
    fs::copy(root().join("Cargo.lock"), folder.join("Cargo.lock"))?;
    let in_package = |arguments: &str| {
        let (mut command, target) = (cargo(arguments), root().join("target"));
        command.env("CARGO_BIN_EXE_helicity", target.join("debug/helicity"));
        command.env("CARGO_TARGET_DIR", target).current_dir(&folder);
        execute(command).context("a release is broken")
    };
    let ignored = if opt_in { " --include-ignored" } else { "" };
    in_package(&format!("test --quiet --tests -- --skip {SURVEY} --skip {TUTORIAL}{ignored}"))?;
    RELEASES.iter().try_for_each(|commit| run_tutorial(&folder.join(commit)))?;
    in_package("build --quiet --examples")?;
    package
        .examples
        .iter()
        .try_for_each(|name| in_package(&format!("run --quiet --example {name}")))
}

/// Runs each block of commands in the tutorial of the release in `source`, where there is a shell.
fn run_tutorial(source: &Path) -> Result<()> {
    let (page, folder) = (fs::read_to_string(source.join("docs/tutorial.md"))?, source.join("run"));
    fs::create_dir_all(&folder)?;
    let path = format!("{}:{}", root().join("target/debug").display(), std::env::var("PATH")?);
    for script in page.split("```").filter_map(|block| block.strip_prefix("sh\n")) {
        let mut shell = Command::new("sh");
        shell.args(["-ec", script]).env("PATH", &path).current_dir(&folder);
        let output = shell.output()?;
        let errors = String::from_utf8_lossy(&output.stderr);
        ensure!(output.status.success(), "a release's tutorial is broken: {script}{errors}");
    }
    Ok(())
}

/// The files of `commit`, in a folder of its own.
fn unpack(commit: &str, folder: &Path) -> Result<PathBuf> {
    let source = folder.join(commit);
    if !source.exists() {
        // It gets its name only once it is whole.
        let partial = folder.join("partial");
        if partial.exists() {
            fs::remove_dir_all(&partial)?;
        }
        fs::create_dir_all(&partial)?;
        let (mut archive, mut unpack) = (Command::new("git"), Command::new("tar"));
        archive.args(["archive", commit, "--output"]).arg(folder.join("source.tar"));
        archive.current_dir(root());
        unpack.args(["-xf", "../source.tar"]).current_dir(&partial);
        execute(archive).and_then(|()| execute(unpack))?;
        fs::rename(partial, &source)?;
    }
    Ok(source)
}

/// One package whose targets are the tests and examples of every release, so that today's crates
/// are built once for all of them.
#[derive(Default)]
struct ReleasedPackage {
    /// What follows each name in the manifest.
    dependencies: BTreeMap<String, String>,
    targets: String,
    examples: Vec<String>,
}

impl ReleasedPackage {
    fn add(&mut self, commit: &str, source: &Path) -> Result<()> {
        let released = fs::read_to_string(source.join("Cargo.toml"))?;
        let others = released.lines().filter_map(|line| line.split_once(" = "));
        let others = others.filter(|(name, _)| OTHERS.contains(name));
        self.dependencies.extend(others.map(|(name, version)| (name.into(), version.into())));
        for folder in entries(&source.join("crates")).into_iter().chain([source.join("data")]) {
            let (name, own) = (stem(&folder), root().join(folder.strip_prefix(source)?));
            let features = match &*name {
                // .ci/python runs its tests.
                "python" => continue,
                "evolution" => "[\"npz\"]",
                _ => "[]",
            };
            let dependency = format!("{{ path = {own:?}, features = {features} }}");
            self.dependencies.insert(format!("helicity-{name}"), dependency);
            for kind in ["test", "example"] {
                for entry in entries(&folder.join(format!("{kind}s"))) {
                    let path = if entry.is_dir() { entry.join("main.rs") } else { entry.clone() };
                    if path.is_file() && path.extension().is_some_and(|extension| extension == "rs")
                    {
                        let target = format!("released-{commit}-{name}-{}", stem(&entry));
                        self.targets +=
                            &format!("[[{kind}]]\nname = {target:?}\npath = {path:?}\n");
                        self.examples.extend((kind == "example").then_some(target));
                    }
                }
            }
        }
        Ok(())
    }

    fn manifest(&self) -> Result<String> {
        let mut manifest =
            "[package]\nname = \"released\"\nedition = \"2024\"\n[workspace]\n".to_owned();
        // Some of the tests are behind their crate's feature.
        manifest += "[features]\ndefault = [\"npz\"]\nnpz = []\n[dependencies]\n";
        manifest.extend(self.dependencies.iter().map(|(name, rest)| format!("{name} = {rest}\n")));
        manifest += &self.targets;
        // The last table is `profile.dev.package`. Here our own crates count among its "*", so they
        // are given back their level, and the tests themselves are quicker to build with none.
        let profiles = profiles()?;
        let (_, last_table) = profiles.rsplit_once("\n[").context("there is one profile only")?;
        ensure!(
            last_table.starts_with("profile.dev.package]"),
            "Cargo.toml must end with that table"
        );
        let is_unnamed =
            |name: &&String| name.starts_with("helicity-") && !last_table.contains(*name);
        let levels: String = self
            .dependencies
            .keys()
            .filter(is_unnamed)
            .map(|name| format!("{name}.opt-level = 1\n"))
            .collect();
        Ok(manifest + &profiles + &levels + "released.opt-level = 0\n")
    }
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
