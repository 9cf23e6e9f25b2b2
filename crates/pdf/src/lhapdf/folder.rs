//! A set's folder: which members it has, and how they give an uncertainty.

use std::path::{Path, PathBuf};

use statrs::function::erf::erf_inv;

use crate::ensemble::Recipe;
use crate::text::{self, file_error};
use crate::{Error, Uncertainty, Warning};

/// The confidence level of one standard deviation, in percent.
const ONE_SIGMA: f64 = 68.268_949;

#[derive(Debug, Clone)]
pub(crate) struct Folder {
    /// Member 0 first.
    pub members: Vec<PathBuf>,
    pub recipe: Recipe,
    pub warnings: Vec<Warning>,
}

impl Folder {
    pub fn open(path: &Path) -> Result<Self, Error> {
        let failed = |cause| file_error(path.display(), cause);
        let mut names = Vec::new();
        for entry in path.read_dir().map_err(failed)? {
            names.push(entry.map_err(failed)?.file_name().to_string_lossy().into_owned());
        }
        names.sort();
        // Names with a leading dot are the shadow files that macOS leaves in archives.
        let visible = names.iter().filter(|name| !name.starts_with('.'));
        let [set] = visible.filter_map(|name| name.strip_suffix(".info")).collect::<Vec<_>>()[..]
        else {
            return Err(file_error(path.display(), "an LHAPDF6 set has exactly one .info file"));
        };
        let number = |name: &str| {
            let digits = name.strip_prefix(set)?.strip_prefix('_')?.strip_suffix(".dat")?;
            digits.parse::<usize>().ok().filter(|_| digits.len() == 4)
        };
        let (numbers, members): (Vec<_>, Vec<_>) =
            names.iter().filter_map(|name| Some((number(name)?, path.join(name)))).unzip();
        if numbers.first() != Some(&0) {
            return Err(file_error(
                path.display(),
                format!("it has no central member {set}_0000.dat"),
            ));
        }

        let info = path.join(format!("{set}.info"));
        let info = Info { text: text::read(&info)?, file: info.display().to_string() };
        let found = members.len();
        let stated = info.number("NumMembers")?.map_or(found, |count| count as usize);
        let mut warnings = Vec::new();
        warnings.extend((stated != found).then_some(Warning::MemberCount { found, stated }));
        let complete = found == stated && numbers[found - 1] == found - 1;
        let recipe = info.recipe(found - 1, complete)?;
        if recipe.kind == Uncertainty::Replicas && found < 3 {
            warnings.push(Warning::TooFewReplicas { found: found - 1 });
        }
        Ok(Self { members, recipe, warnings })
    }
}

/// Real `.info` files are often not valid YAML, so only `Key: value` lines are looked for.
struct Info {
    file: String,
    text: String,
}

impl Info {
    fn entry(&self, key: &str) -> Option<(text::Line<'_>, &str)> {
        text::lines(&self.file, &self.text).find_map(|line| {
            let value = line.text.strip_prefix(key)?.trim_start().strip_prefix(':')?;
            Some((line, value.trim().trim_matches(['"', '\''])))
        })
    }

    fn number(&self, key: &str) -> Result<Option<f64>, Error> {
        let parse = |(line, value): (text::Line, &str)| {
            text::number(value)
                .ok_or_else(|| line.error(format!("{key} = {value:?} is not a number")))
        };
        self.entry(key).map(parse).transpose()
    }

    fn recipe(&self, error_members: usize, complete: bool) -> Result<Recipe, Error> {
        let name = self.entry("ErrorType").map_or("", |(_, name)| name);
        let kind = match name.to_lowercase().as_str() {
            "replicas" => return Ok(Recipe { kind: Uncertainty::Replicas, scale: 1.0 }),
            _ if error_members == 0 => return Ok(Recipe::NONE),
            "hessian" => Uncertainty::Hessian,
            "symmhessian" => Uncertainty::SymmetricHessian,
            _ => {
                return Err(Error::UnsupportedErrorType {
                    file: self.file.clone(),
                    kind: name.into(),
                });
            }
        };
        if !complete || (kind == Uncertainty::Hessian && !error_members.is_multiple_of(2)) {
            let cause = format!(
                "a {name} set needs all its eigenvector members, and {error_members} were found; \
                 name one member file instead"
            );
            return Err(file_error(&self.file, cause));
        }
        let level = self.number("ErrorConfLevel")?.unwrap_or(ONE_SIGMA);
        if !(1.0..100.0).contains(&level) {
            return Err(file_error(
                &self.file,
                format!("ErrorConfLevel = {level} is not a percentage"),
            ));
        }
        Ok(Recipe { kind, scale: erf_inv(ONE_SIGMA / 100.0) / erf_inv(level / 100.0) })
    }
}
