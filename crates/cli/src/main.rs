//! The `helicity` command.

fn main() -> std::process::ExitCode {
    helicity_cli::run(std::env::args_os()).into()
}
