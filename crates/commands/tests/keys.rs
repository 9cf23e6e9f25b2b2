//! A command that serde reads from keys is the one that clap reads from flags.

use clap::{Arg, FromArgMatches, Subcommand};
use helicity_commands::{Command, Session};
use serde_json::{Map, Value, json};

/// What stands for a required argument, which is always a file.
const FILE: &str = "table.csv";

fn program() -> clap::Command {
    Command::augment_subcommands(clap::Command::new("helicity"))
}

fn required(command: &clap::Command) -> impl Iterator<Item = &Arg> {
    command.get_arguments().filter(|flag| flag.is_required_set())
}

/// `command` with its required keys, and `more`.
fn from_keys(command: &clap::Command, more: &[(&str, Value)]) -> serde_json::Result<Command> {
    let files = required(command).map(|flag| (flag.get_id().as_str(), json!({"path": FILE})));
    let keys: Map<_, _> =
        files.chain(more.iter().cloned()).map(|(key, value)| (key.to_owned(), value)).collect();
    serde_json::from_value(json!({command.get_name(): keys}))
}

fn from_flags(words: &[&str]) -> Command {
    let matches = program().try_get_matches_from(["helicity"].iter().chain(words)).unwrap();
    Command::from_arg_matches(&matches).unwrap()
}

#[test]
fn a_missing_or_null_key_has_the_default_of_its_flag() {
    for command in program().get_subcommands() {
        let files = required(command).map(|_| FILE);
        let words: Vec<_> = [command.get_name()].into_iter().chain(files).collect();
        let expected = format!("{:?}", from_flags(&words));
        assert_eq!(format!("{:?}", from_keys(command, &[]).unwrap()), expected);
        for flag in command.get_arguments().filter(|flag| !flag.is_required_set()) {
            let key = flag.get_id().as_str();
            let found = from_keys(command, &[(key, Value::Null)]).expect(key);
            assert_eq!(format!("{found:?}"), expected, "{key}");
        }
    }
}

#[test]
fn an_unknown_key_is_named() {
    for command in program().get_subcommands() {
        for (key, value) in [("n_f", json!([4])), ("eta-max", json!(3)), ("help", Value::Null)] {
            let error = from_keys(command, &[(key, value)]).unwrap_err().to_string();
            assert!(error.contains(&format!("unknown key {key:?}")), "{error}");
        }
    }
}

#[test]
fn a_key_without_a_flag_belongs_to_one_command() {
    for command in program().get_subcommands() {
        for (key, owner) in [("plane", "solve"), ("posterior", "infer")] {
            for value in [json!(true), Value::Null] {
                let is_read = from_keys(command, &[(key, value)]).is_ok();
                assert_eq!(is_read, command.get_name() == owner, "{key}");
            }
        }
    }
}

#[test]
fn the_defaults_in_the_help_are_those_that_are_used() {
    let mut compared = 0;
    for name in ["solve", "distribution", "intercept", "match", "infer"] {
        let settings = from_flags(&[name]).run(&Session::new()).unwrap().json()["settings"].take();
        for flag in program().find_subcommand(name).unwrap().get_arguments() {
            let (key, help) = (flag.get_id().as_str(), flag.get_help().unwrap().to_string());
            let stated = help.split_once("[default: ").map(|(_, rest)| rest.trim_end_matches(']'));
            let stated = stated.and_then(|text| text.parse::<f64>().ok());
            if let Some((stated, used)) = stated.zip(settings[key].as_f64()) {
                assert_eq!(stated, used, "{name} {key}");
                compared += 1;
            }
        }
    }
    assert!(compared >= 25, "only {compared} defaults were compared");
}

#[test]
fn a_table_may_be_text_or_columns() {
    let (steps, values) = ([0.1, 0.2, 0.4], [2.35, 2.8, 4.0]);
    let texts = steps.map(|step| step.to_string());
    for file in [
        json!({"text": "step,f\n0.1,2.35\n0.2,2.8\n0.4,4\n"}),
        json!({"columns": [["step", {"numbers": steps}], ["f", {"numbers": values}]]}),
        json!({"columns": [["step", {"texts": texts}], ["f", {"numbers": values}]]}),
    ] {
        let request = json!({"extrapolate": {"file": file}});
        let command: Command = serde_json::from_value(request).unwrap();
        let value = command.run(&Session::new()).unwrap().json()["value"].as_f64().unwrap();
        // The values are 2 + 3 step + 5 step².
        assert!((value - 2.0).abs() < 1e-12);
    }
}
