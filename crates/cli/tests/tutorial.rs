//! Runs the tutorial's commands as a shell would.

#![cfg(unix)]

use std::env;
use std::path::Path;

use assert_cmd::Command;

/// Each `sh` block must succeed with few warnings, and print every line of a `text` block that follows it.
#[test]
fn the_tutorial_runs_and_prints_what_it_shows() {
    let binaries = Path::new(env!("CARGO_BIN_EXE_helicity")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), env::var("PATH").unwrap());
    let (folder, mut printed, mut shown_lines) = (tempfile::tempdir().unwrap(), String::new(), 0);
    for block in include_str!("../../../docs/tutorial.md").split("```").skip(1).step_by(2) {
        if let Some(script) = block.strip_prefix("sh\n") {
            let mut shell = Command::new("sh");
            shell.args(["-ec", script]).env("PATH", &path).current_dir(&folder);
            let output = shell.assert().success().get_output().clone();
            let warnings = String::from_utf8(output.stderr).unwrap();
            assert!(warnings.lines().count() <= 3, "{script} prints\n{warnings}");
            printed = String::from_utf8(output.stdout).unwrap();
        } else if let Some(shown) = block.strip_prefix("text\n") {
            // The tutorial cuts numbers short with an ellipsis.
            for line in shown.lines().map(|line| line.trim_end_matches('…')) {
                assert!(
                    printed.lines().any(|at| at.starts_with(line)),
                    "{line:?} is not in\n{printed}"
                );
                shown_lines += 1;
            }
        }
    }
    assert!(shown_lines >= 10);
}
