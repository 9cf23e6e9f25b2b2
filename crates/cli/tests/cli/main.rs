//! The installed command, end to end: a module for each subcommand.

mod compare;
mod data;
mod distribution;
mod extrapolate;
mod fit;
mod infer;
mod intercept;
mod matching;
mod replicas;
mod reproduce;
mod scans;
mod solve;
mod spin;
mod tables;

use std::fs;
use std::path::PathBuf;

use assert_cmd::Command;
use serde_json::Value;
use tempfile::TempDir;

const BINARY: &str = env!("CARGO_BIN_EXE_helicity");

/// An empty folder to run in. Command lines are split at blanks.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn with(name: &str, contents: impl AsRef<[u8]>) -> Self {
        let folder = Self::new();
        fs::write(folder.path(name), contents).unwrap();
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(BINARY);
        command
            .args(line.split(' '))
            .current_dir(&self.0)
            .env_remove("LHAPDF_DATA_PATH")
            .env_remove("LHAPATH");
        command
    }

    fn text(&self, line: &str) -> String {
        String::from_utf8(self.command(line).assert().success().get_output().stdout.clone())
            .unwrap()
    }

    /// The JSON, whose warnings must be those on standard error.
    fn json(&self, line: &str) -> Value {
        let run = self.command(&format!("{line} --format json")).assert().success();
        let json: Value = serde_json::from_slice(&run.get_output().stdout).unwrap();
        assert!(
            json["format_version"] == 1
                && json["version"].is_string()
                && json["settings"].is_object()
        );
        let warnings = json["warnings"].as_array().unwrap().iter();
        run.stderr(
            warnings.map(|at| format!("warning: {}\n", at.as_str().unwrap())).collect::<String>(),
        );
        json
    }

    fn warns(&self, line: &str, message: &str) -> bool {
        self.json(line)["warnings"].to_string().contains(message)
    }

    /// Asserts an exit status, no output, and one line of error that holds `message`.
    fn refuses(&self, line: &str, status: i32, message: &str) {
        let assertion = self.command(line).assert().code(status).stdout("");
        let error = String::from_utf8_lossy(&assertion.get_output().stderr);
        assert!(error.contains(message) && error.lines().count() == 1, "{line}: {error}");
    }

    fn draws(&self, line: &str) {
        self.text(&format!("{line} --plot plot.svg"));
        assert!(fs::read_to_string(self.path("plot.svg")).unwrap().contains("stroke=\"#0072b2\""));
    }
}

#[track_caller]
fn assert_near(value: &Value, expected: f64, tolerance: f64) {
    assert!((value.as_f64().unwrap() - expected).abs() <= tolerance, "{value} is not {expected}");
}

#[test]
fn every_help_has_an_example_that_runs() {
    let folder = Folder::with("runs.csv", extrapolate::runs("step,eta_max,alpha\n"));
    let names = "reproduce solve distribution response intercept fit extrapolate match infer \
        replicas compare equations completions";
    for name in names.split(' ') {
        let help = folder.text(&format!("{name} --help"));
        let example = help.lines().rfind(|line| line.starts_with("  helicity ")).unwrap();
        let output = example.split('|').fold(Vec::new(), |input, stage| {
            let mut command = folder.command(stage.trim().trim_start_matches("helicity "));
            command.write_stdin(input).assert().success().get_output().stdout.clone()
        });
        assert!(!output.is_empty());
    }
}
