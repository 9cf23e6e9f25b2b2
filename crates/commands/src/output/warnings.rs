//! The doubts that a command collects as it works.

use std::fmt::Display;

use crate::error::one_line;

/// Reasons to doubt a result, each once.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Warnings(Vec<String>);

impl Warnings {
    pub fn lines(&self) -> &[String] {
        &self.0
    }

    pub fn add(&mut self, warning: impl Display) {
        let line = one_line(&warning.to_string());
        if !self.0.contains(&line) {
            self.0.push(line);
        }
    }

    pub fn add_all(&mut self, warnings: impl IntoIterator<Item = impl Display>) {
        warnings.into_iter().for_each(|warning| self.add(warning));
    }

    /// Adds a solver's warnings, with the flag that removes the error of a single step.
    pub fn of_solver(&mut self, warnings: &[helicity_evolution::Warning], at: &str) {
        for warning in warnings.iter().filter(|warning| warning.is_doubt()) {
            let is_of_step = matches!(warning, helicity_evolution::Warning::SingleStep { .. });
            let hint = if is_of_step { ": --tolerance gives the continuum limit" } else { "" };
            self.add(format!("{at}{warning}{hint}"));
        }
    }
}
