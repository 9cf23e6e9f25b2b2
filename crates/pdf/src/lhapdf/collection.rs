//! A whole set: which members it has, and how they give an uncertainty.

use statrs::function::erf::erf_inv;

use super::Member;
use super::files::Files;
use super::header::SetInfo;
use super::listing::Listing;
use crate::ensemble::Recipe;
use crate::text::file_error;
use crate::{Curve, Ensemble, Error, Flavor, Uncertainty, Warning};

/// The confidence level of one standard deviation, in percent.
const ONE_SIGMA: f64 = 68.268_949;

#[derive(Debug, Clone)]
pub(crate) struct Collection {
    files: Files,
    info: SetInfo,
    /// The members' file names, in order.
    members: Vec<String>,
    recipe: Recipe,
    warnings: Vec<Warning>,
}

impl Collection {
    /// The set `name`, or else the only one there. With `only`, it is that one member.
    pub fn open(files: Files, name: Option<&str>, only: Option<usize>) -> Result<Self, Error> {
        let Listing { set, numbers, members } = Listing::of(&files, name, only)?;
        let (mut info, mut info_file) = (SetInfo::default(), String::new());
        files.read_each(&[format!("{set}.info")], |_, text| {
            (info, info_file) =
                (SetInfo::parse(text.name(), text.contents())?, text.name().to_owned());
            Ok(())
        })?;
        let mut warnings = Vec::new();
        let mut recipe = if only.is_some() {
            Recipe::NONE
        } else {
            recipe(&info, &info_file, &numbers, &mut warnings)?
        };
        let last = &members[members.len() - recipe.variations..];
        if recipe.kind == Uncertainty::Replicas && are_marked_as_replicas(&files, last)? {
            warnings.push(Warning::NoVariations { members: last.len() });
            recipe.variations = 0;
        }
        Ok(Self { files, info, members, recipe, warnings })
    }

    /// The members are read here, one at a time.
    pub fn at_each(&self, scales: &[f64], flavors: &[Flavor]) -> Result<Vec<Ensemble>, Error> {
        let mut curves: Vec<Vec<Option<Curve>>> =
            vec![vec![None; self.members.len()]; scales.len()];
        self.files.read_each(&self.members, |place, text| {
            let member = Member::in_set(text.name(), text.contents(), &self.info)?;
            scales.iter().zip(&mut curves).try_for_each(|(&q2, curves)| {
                member.curve(q2, flavors).map(|curve| curves[place] = Some(curve))
            })
        })?;
        let ensemble = |curves: Vec<Option<Curve>>| {
            let curves = curves.into_iter().collect::<Option<_>>();
            let curves = curves.ok_or_else(|| {
                file_error(self.files.path().display(), "it changed while it was read")
            })?;
            Ok(Ensemble { curves, recipe: self.recipe, warnings: self.warnings.clone() })
        };
        curves.into_iter().map(ensemble).collect()
    }
}

/// LHAPDF requires a parameter's variations to be of the type `central`, so these are none.
fn are_marked_as_replicas(files: &Files, members: &[String]) -> Result<bool, Error> {
    let mut all = !members.is_empty();
    files.read_each(members, |_, text| {
        let (header, _) = Member::header(text.name(), text.contents(), &[])?;
        all &= header.get("PdfType").is_some_and(|kind| kind.value.eq_ignore_ascii_case("replica"));
        Ok(())
    })?;
    Ok(all)
}

/// How the members with these `numbers` give a band.
fn recipe(
    info: &SetInfo,
    file: &str,
    numbers: &[usize],
    warnings: &mut Vec<Warning>,
) -> Result<Recipe, Error> {
    let found = numbers.len();
    let stated = info
        .get("NumMembers")
        .map(|entry| entry.number())
        .transpose()?
        .map_or(numbers[found - 1] + 1, |count| count as usize);
    warnings.extend((stated != found).then_some(Warning::MemberCount { found, stated }));
    let name = info.get("ErrorType").map_or(String::new(), |entry| entry.value.to_lowercase());
    let unsupported = || Error::UnsupportedErrorType { file: file.to_owned(), kind: name.clone() };
    // Each suffix such as `+as` gives a parameter's two variations, which are the last members.
    let (core, parameters) = name
        .split_once('+')
        .map_or((&*name, Vec::new()), |(core, rest)| (core, rest.split('+').collect()));
    let first_variation = stated.saturating_sub(2 * parameters.len());
    let variations = numbers[1..]
        .iter()
        .filter(|&&number| !parameters.is_empty() && number >= first_variation)
        .count();
    let error_members = found - 1 - variations;
    let kind = match core.trim() {
        "replicas" => Uncertainty::Replicas,
        _ if found == 1 => return Ok(Recipe::NONE),
        "hessian" => Uncertainty::Hessian,
        "symmhessian" => Uncertainty::SymmetricHessian,
        _ => return Err(unsupported()),
    };
    let is_plain = |parameter: &&str| {
        !parameter.trim().is_empty()
            && parameter.trim().chars().all(|c| c.is_alphanumeric() || c == '_')
    };
    if !parameters.iter().all(is_plain)
        || (variations > 0 && (error_members == 0 || variations != 2 * parameters.len()))
    {
        return Err(unsupported());
    }
    if kind == Uncertainty::Replicas {
        warnings.extend(
            (error_members < 2).then_some(Warning::TooFewReplicas { found: error_members }),
        );
        return Ok(Recipe { kind, scale: 1.0, variations });
    }
    if found != stated
        || numbers[found - 1] != found - 1
        || (kind == Uncertainty::Hessian && !error_members.is_multiple_of(2))
    {
        let cause = format!(
            "a {name} set needs all its eigenvector members, and {error_members} were found; name one member file instead"
        );
        return Err(file_error(file, cause));
    }
    let level =
        info.get("ErrorConfLevel").map(|entry| entry.number()).transpose()?.unwrap_or(ONE_SIGMA);
    if !(1.0..100.0).contains(&level) {
        return Err(file_error(file, format!("ErrorConfLevel = {level} is not a percentage")));
    }
    Ok(Recipe { kind, scale: erf_inv(ONE_SIGMA / 100.0) / erf_inv(level / 100.0), variations })
}
