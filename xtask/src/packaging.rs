//! Checks that what users install works with the checkout gone.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use tempfile::tempdir;

use crate::shell::{cargo, execute, profiles, root};

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Crates that people depend on alone, each with an example to build against it.
const STANDALONE: [(&str, &str); 6] = [
    ("helicity-fit", "two_methods"),
    ("helicity-evolution", "solve"),
    ("helicity-distributions", "delta_sigma"),
    ("helicity-asymptotics", "intercepts"),
    ("helicity-inference", "g1"),
    ("helicity-collinear", "structure_functions"),
];

/// What those must not bring with them.
const UNWANTED: [&str; 6] =
    ["helicity-plot", "resvg", "svg2pdf", "clap", "indicatif", "helicity-cli"];

/// The workspace's own tasks, and the Python package, which maturin packages.
const UNPUBLISHED: [&str; 4] =
    ["xtask", "helicity-asymmetries", "helicity-bench", "helicity-python"];

/// Kept between runs, so that dependencies are built once.
fn build_folder() -> PathBuf {
    root().join("target/packaging")
}

pub fn run(also_install: bool) -> Result<()> {
    check_binary(|source, prefix| {
        let patches = unpack_crates(source)?;
        STANDALONE
            .iter()
            .try_for_each(|(name, example)| check_standalone(source, name, example))?;
        let mut command = install(source, prefix);
        command
            .arg("--path")
            .arg(source.join(format!("helicity-cli-{VERSION}")))
            .arg("--config")
            .arg(patches);
        execute(command)
    })?;
    if also_install {
        for from_git in [false, true] {
            check_binary(|source, prefix| {
                let mut clone = Command::new("git");
                clone.args(["clone", "--quiet"]).args([root(), source]);
                execute(clone)?;
                let mut command = install(source, prefix);
                if from_git {
                    command
                        .arg("--git")
                        .arg(format!("file://{}", source.display()))
                        .arg("helicity-cli");
                } else {
                    command.args(["--path", "crates/cli"]);
                }
                execute(command)
            })?;
        }
    }
    Ok(())
}

fn install(folder: &Path, prefix: &Path) -> Command {
    let mut command = cargo("install --root");
    command.arg(prefix).arg("--target-dir").arg(build_folder()).current_dir(folder);
    command
}

/// Lets `install` fill a source folder and install from it, deletes the folder, and reproduces.
fn check_binary(install: impl FnOnce(&Path, &Path) -> Result<()>) -> Result<()> {
    let (source, prefix, elsewhere) = (tempdir()?, tempdir()?, tempdir()?);
    install(source.path(), prefix.path())?;
    source.close()?;
    let mut command = Command::new(prefix.path().join("bin/helicity"));
    command.args(["reproduce", "--check"]).current_dir(&elsewhere);
    execute(command)?;
    ensure!(
        elsewhere.path().join("results/fig6.pdf").exists(),
        "the installed binary wrote no figure"
    );
    Ok(())
}

/// Packages the workspace and unpacks it in `folder`. Returns a cargo configuration file that
/// stands the unpacked crates in for published ones, and builds them as the workspace does.
fn unpack_crates(folder: &Path) -> Result<PathBuf> {
    let mut package = cargo("package --workspace --no-verify --allow-dirty --target-dir");
    package.arg(folder.join("target"));
    package.args(UNPUBLISHED.iter().flat_map(|name| ["--exclude", name]));
    execute(package)?;
    let mut patches = "[patch.crates-io]\n".to_owned();
    for entry in fs::read_dir(folder.join("target/package"))? {
        let archive = entry?.path();
        let file = archive.file_name().unwrap_or_default().to_string_lossy();
        let Some(name) = file.strip_suffix(&format!("-{VERSION}.crate")) else { continue };
        let mut unpack = Command::new("tar");
        // -m gives the files the present time, so that cargo never mistakes them for ones it has built.
        unpack.arg("-xmzf").arg(&archive).current_dir(folder);
        execute(unpack)?;
        check_licences(name, &folder.join(format!("{name}-{VERSION}")))?;
        if name != "helicity-cli" {
            patches +=
                &format!("{name} = {{ path = {:?} }}\n", folder.join(format!("{name}-{VERSION}")));
        }
    }
    fs::write(folder.join("patches.toml"), patches + &profiles()?)?;
    Ok(folder.join("patches.toml"))
}

fn check_licences(name: &str, unpacked: &Path) -> Result<()> {
    for licence in ["LICENSE-MIT", "LICENSE-APACHE"] {
        let shipped = fs::read(unpacked.join(licence)).unwrap_or_default();
        ensure!(
            shipped == fs::read(root().join(licence))?,
            "{name} was packaged without {licence}"
        );
    }
    let lacks_notice = name == "helicity-plot" && !unpacked.join("LICENSE-DejaVu").exists();
    ensure!(!lacks_notice, "{name} was packaged without the notice of its font");
    Ok(())
}

/// Runs an example as a project of its own that depends on one crate.
fn check_standalone(crates: &Path, name: &str, example: &str) -> Result<()> {
    let (project, dependency) = (tempdir()?, crates.join(format!("{name}-{VERSION}")));
    let manifest = format!(
        "[package]\nname = \"scratch\"\nedition = \"2024\"\n[dependencies]\n{name} = {{ path = {dependency:?} }}\n"
    );
    fs::write(project.path().join("Cargo.toml"), manifest)?;
    fs::create_dir(project.path().join("src"))?;
    fs::copy(dependency.join(format!("examples/{example}.rs")), project.path().join("src/main.rs"))
        .with_context(|| format!("{name} was packaged without its example"))?;
    let mut command = cargo("run --quiet --release --target-dir");
    command
        .arg(build_folder())
        .arg("--config")
        .arg(crates.join("patches.toml"))
        .current_dir(&project);
    execute(command)?;
    let lockfile = fs::read_to_string(project.path().join("Cargo.lock"))?;
    let lockfile = lockfile.split("[[patch.unused]]").next().unwrap_or_default();
    for unwanted in UNWANTED {
        ensure!(
            !lockfile.contains(&format!("name = \"{unwanted}\"")),
            "{name} brings in {unwanted}"
        );
    }
    Ok(())
}
