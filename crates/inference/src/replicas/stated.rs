//! The model that a table of replicas says it is for.

use helicity_distributions::evolution::{EquationSet, Equations};
use helicity_distributions::{DeltaGPrefactor, Model};
use helicity_table::{Column, Table};

use crate::Error;

/// The names of the settings, which are those of the command's flags.
const KEYS: [&str; 10] = [
    "equations",
    "nf",
    "nc",
    "ir_cutoff",
    "coupling",
    "lambda_qcd",
    "lambda2",
    "alpha_s",
    "x_start",
    PREFACTOR,
];

/// This one changes what is printed and not what the coefficients mean, so a flag may override it.
const PREFACTOR: &str = "delta_g_prefactor";

/// Numbers that differ by less than this share are one number that was rounded in print.
const ROUNDING: f64 = 1e-7;

/// Those settings of a [`Model`] that a table states, in columns of one value or in its comments.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct StatedModel {
    /// In the order of [`KEYS`].
    settings: Vec<(&'static str, Setting)>,
    /// Comments that name a setting and cannot be read as one.
    unread: Vec<String>,
}

/// The value of one setting.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Setting {
    /// A number, such as N_f.
    Number(f64),
    /// `on` or `off`, `fixed` or `running`, `dipole` or `jam`, or an equation set: its name if it is built in, and
    /// otherwise its JSON.
    Word(String),
}

impl StatedModel {
    /// Every setting that matters in `model`.
    pub fn of(model: &Model) -> Self {
        let mut all = Self::of_equations(model.equations());
        let is_running = model.equations().coupling().is_running();
        let own = [
            ("lambda2", Some(model.lambda2())),
            ("alpha_s", (!is_running).then_some(model.fixed_alpha_s().get())),
            ("x_start", Some(model.x_start())),
        ];
        all.settings.retain(|(key, _)| *key != "lambda2");
        let numbers =
            own.into_iter().filter_map(|(key, value)| Some((key, Setting::Number(value?))));
        all.settings.extend(numbers);
        let is_of_jam = model.delta_g_prefactor() == DeltaGPrefactor::Jam;
        all.settings.extend(is_of_jam.then(|| (PREFACTOR, Setting::Word("jam".to_owned()))));
        all
    }

    pub(super) fn of_equations(equations: &Equations) -> Self {
        let word = |word: &str| Setting::Word(word.to_owned());
        let mut settings = vec![
            ("equations", Setting::Word(set_as_word(equations.set()))),
            ("nf", Setting::Number(equations.nf().get())),
            ("nc", Setting::Number(equations.nc().get())),
            ("ir_cutoff", word(if equations.ir_cutoff() { "on" } else { "off" })),
            ("coupling", word(if equations.coupling().is_running() { "running" } else { "fixed" })),
        ];
        if let Some((lambda_qcd, lambda2)) = equations.coupling().scales() {
            settings.push(("lambda_qcd", Setting::Number(lambda_qcd)));
            settings.push(("lambda2", Setting::Number(lambda2)));
        }
        Self { settings, unread: Vec::new() }
    }

    /// What `table` states, which may be nothing.
    ///
    /// # Errors
    ///
    /// If a setting's column cannot be read, or has two values.
    pub fn from_table(table: &Table) -> Result<Self, Error> {
        let refuse = |cause| Error::Columns { file: table.file().to_owned(), cause };
        let (mut settings, mut unread) = (Vec::new(), Vec::new());
        for key in KEYS {
            let mut each = Vec::new();
            for (name, text) in
                table.settings().iter().filter(|(name, _)| key_of(name) == Some(key))
            {
                match Setting::read(key, text, text.trim().parse().ok()) {
                    Ok(setting) => each.push(setting),
                    Err(_) => unread.push(format!("{name} = {text}")),
                }
            }
            for column in table.columns().filter(|&at| key_of(&table.name(at)) == Some(key)) {
                let mut cells: Vec<_> =
                    table.texts(column).zip(table.cell_numbers(column)).collect();
                cells.dedup();
                for (text, number) in cells {
                    each.push(Setting::read(key, text, number).map_err(refuse)?);
                }
            }
            let mut found: Option<Setting> = None;
            for own in each {
                match &found {
                    Some(first) if !first.agrees_with(&own) => {
                        return Err(refuse(format!(
                            "it states both {key} = {first} and {own}, and replicas of different \
                             models make no band"
                        )));
                    }
                    _ => found = Some(own),
                }
            }
            settings.extend(found.map(|setting| (key, setting)));
        }
        Ok(Self { settings, unread })
    }

    /// Each setting with its name, which is that of the command's flag.
    pub fn settings(&self) -> &[(&'static str, Setting)] {
        &self.settings
    }

    /// The setting of that name.
    pub fn get(&self, key: &str) -> Option<&Setting> {
        self.settings.iter().find(|(own, _)| *own == key).map(|(_, setting)| setting)
    }

    pub(super) fn is_setting(table: &Table, column: Column) -> bool {
        key_of(&table.name(column)).is_some()
    }

    /// What this states, and `used` has no use for.
    pub(super) fn unused_in(&self, used: &Self) -> Vec<String> {
        let others =
            self.settings.iter().filter(|(key, _)| used.get(key).is_none() && *key != PREFACTOR);
        others
            .map(|(key, setting)| format!("{key} = {setting}"))
            .chain(self.unread.clone())
            .collect()
    }

    /// The settings of `used` that this does not state, as `nf = 3`, or else one that it contradicts.
    pub(super) fn compare(&self, used: &Self, file: &str) -> Result<Vec<String>, Error> {
        let mut assumed = Vec::new();
        for (key, own) in used.settings.iter().filter(|(key, _)| *key != PREFACTOR) {
            match self.get(key) {
                Some(stated) if stated.agrees_with(own) => {}
                Some(stated) => {
                    let [stated, given] = [stated, own].map(|value| format!("{key} = {value}"));
                    return Err(Error::OtherModel { what: file.to_owned(), stated, given });
                }
                None => assumed.push(format!("{key} = {own}")),
            }
        }
        Ok(assumed)
    }
}

/// Refuses `given` unless it evolves the coefficients as `own` does, which is the model of `what`.
pub(crate) fn require_same(what: &str, own: &Model, given: &Model) -> Result<(), Error> {
    if own.evolves_as(given) {
        return Ok(());
    }
    StatedModel::of(own).compare(&StatedModel::of(given), what)?;
    let [stated, given] = ["its own settings", "others"].map(String::from);
    Err(Error::OtherModel { what: what.to_owned(), stated, given })
}

fn key_of(name: &str) -> Option<&'static str> {
    let name = name.trim().replace('-', "_");
    KEYS.into_iter().find(|key| key.eq_ignore_ascii_case(&name))
}

/// With no blanks and no commas, so that it stays one cell in any layout of a table.
fn set_as_word(set: &EquationSet) -> String {
    // The columns of the coefficients show whether there are non-singlet amplitudes.
    let set = &set.singlet_part().unwrap_or_else(|| set.clone());
    if EquationSet::named(set.name()).as_ref() == Ok(set) {
        return set.name().to_owned();
    }
    let escape = |byte: u8| match byte {
        b'{' | b'}' | b'[' | b']' | b':' | b'.' | b'_' | b'-' | b'+' | b'*' => {
            char::from(byte).to_string()
        }
        _ if byte.is_ascii_alphanumeric() => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    ["json:".to_owned()].into_iter().chain(set.to_json().bytes().map(escape)).collect()
}

/// The inverse of [`set_as_word`]. Plain JSON is read too.
fn set_from_word(word: &str) -> Result<EquationSet, String> {
    let Some(escaped) = word.strip_prefix("json:") else {
        let read = if word.starts_with('{') { EquationSet::from_json } else { EquationSet::named };
        return read(word).map_err(|error| error.to_string());
    };
    let mut parts = escaped.split('%');
    let mut bytes = parts.next().unwrap_or_default().as_bytes().to_vec();
    for part in parts {
        let byte = part.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok());
        bytes.push(byte.ok_or("its equation set is damaged")?);
        bytes.extend(&part.as_bytes()[2..]);
    }
    EquationSet::from_json(&String::from_utf8_lossy(&bytes)).map_err(|error| error.to_string())
}

impl Setting {
    /// The equation set, if this is one.
    pub fn to_set(&self) -> Option<EquationSet> {
        match self {
            Self::Word(word) => set_from_word(word).ok(),
            Self::Number(_) => None,
        }
    }

    fn read(key: &str, text: &str, number: Option<f64>) -> Result<Self, String> {
        let word = match (key, &*text.trim().to_lowercase()) {
            ("equations", _) => return Ok(Self::Word(set_as_word(&set_from_word(text.trim())?))),
            ("ir_cutoff", "on" | "true" | "1" | "1.0") => "on",
            ("ir_cutoff", "off" | "false" | "0" | "0.0") => "off",
            ("ir_cutoff", _) => return Err(format!("ir_cutoff = {text:?} is neither on nor off")),
            (PREFACTOR, "dipole") => "dipole",
            (PREFACTOR, "jam") => "jam",
            (PREFACTOR, _) => {
                return Err(format!("{PREFACTOR} = {text:?} is neither dipole nor jam"));
            }
            ("coupling", "fixed") => "fixed",
            ("coupling", "running") => "running",
            ("coupling", _) => {
                return Err(format!("coupling = {text:?} is neither fixed nor running"));
            }
            _ => {
                return number.map(Self::Number).ok_or(format!("{key} = {text:?} is not a number"));
            }
        };
        Ok(Self::Word(word.to_owned()))
    }

    fn agrees_with(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Number(own), Self::Number(other)) => (own - other).abs() <= ROUNDING * own.abs(),
            _ => self == other,
        }
    }
}

impl std::fmt::Display for Setting {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match (self, self.to_set()) {
            (Self::Word(word), Some(set)) if *word != set.name() => {
                write!(f, "a set of the user's that is named {:?}", set.name())
            }
            (Self::Word(word), _) => f.write_str(word),
            (Self::Number(number), _) => write!(f, "{number}"),
        }
    }
}
