//! Running other programs.

use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs, iter};

use anyhow::{Context, Result, ensure};

/// The workspace's folder.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is inside the workspace")
}

/// The workspace's build profiles, for packages that are built outside it.
pub fn profiles() -> Result<String> {
    let manifest = fs::read_to_string(root().join("Cargo.toml"))?;
    Ok(manifest[manifest.find("[profile.").context("the workspace has no profile")?..].to_owned())
}

/// A cargo command in the workspace, with arguments that hold no blanks.
pub fn cargo(arguments: &str) -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    command.args(arguments.split(' ')).current_dir(root());
    command
}

pub fn execute(mut command: Command) -> Result<()> {
    let words = iter::once(command.get_program()).chain(command.get_args());
    let shown = words.map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" ");
    eprintln!("$ {shown}");
    let status = command.status().with_context(|| format!("cannot start `{shown}`"))?;
    ensure!(status.success(), "`{shown}` failed with {status}");
    Ok(())
}

/// The standard output of a cargo command, which an error calls `what`.
pub fn printed_by(mut command: Command, what: &str) -> Result<Vec<u8>> {
    let output = command.stderr(Stdio::inherit()).output().context("cannot start cargo")?;
    ensure!(output.status.success(), "{what} failed with {}", output.status);
    Ok(output.stdout)
}
