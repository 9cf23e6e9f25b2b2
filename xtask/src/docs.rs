//! Keeps the tables and figures in the README and docs equal to what the code gives.
//!
//! A page asks for a table with `<!-- table: NAME -->` … `<!-- end -->`, and for a figure by linking
//! to `figures/NAME.svg`.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use helicity_paper::Reproduction;

use crate::shell::root;
use crate::{asymmetries, bench};

const TABLE_START: &str = "<!-- table: ";
const TABLE_END: &str = "<!-- end -->";

pub fn regenerate(reproduction: &Reproduction) -> Result<()> {
    fs::create_dir_all(root().join("docs/figures"))?;
    for (path, contents) in stale(reproduction)? {
        fs::write(&path, contents)?;
        println!("wrote {}", path.display());
    }
    Ok(())
}

pub fn check(reproduction: &Reproduction) -> Result<()> {
    let stale: Vec<_> = stale(reproduction)?.into_keys().collect();
    ensure!(stale.is_empty(), "these files are stale, so run `cargo xtask docs`: {stale:?}");
    Ok(())
}

/// The files that differ from what they should hold, with what that is.
fn stale(reproduction: &Reproduction) -> Result<BTreeMap<PathBuf, String>> {
    let mut recorded = bench::recorded_files()?;
    recorded.extend(asymmetries::recorded_files()?);
    let generated = |name: String| {
        let bytes = reproduction.file(&name).or(recorded.get(&name).map(Vec::as_slice));
        Ok(String::from_utf8(bytes.with_context(|| format!("nothing generates {name}"))?.to_vec())?)
    };
    let mut pages = vec![root().join("README.md")];
    for entry in fs::read_dir(root().join("docs"))? {
        pages
            .extend(Some(entry?.path()).filter(|path| path.extension().is_some_and(|e| e == "md")));
    }
    let mut wanted = BTreeMap::new();
    for page in pages {
        let text = read(&page).with_context(|| format!("cannot read {}", page.display()))?;
        let links = text.split("figures/").skip(1).filter_map(|rest| rest.split_once(')'));
        for (name, _) in links.filter(|(name, _)| name.ends_with(".svg") && !name.contains(' ')) {
            wanted.insert(root().join("docs/figures").join(name), generated(name.to_owned())?);
        }
        wanted.insert(page, with_tables(&text, |name| generated(format!("{name}.md")))?);
    }
    wanted.retain(|path, contents| {
        !read(path).is_some_and(|stored| looks_the_same(&stored, contents))
    });
    Ok(wanted)
}

/// Whether two files differ by no more than rounding can move a point of a figure, as it does
/// between processors. Only the numbers in `points`, `cx` and `cy` attributes have that slack.
fn looks_the_same(stored: &str, fresh: &str) -> bool {
    let [stored, fresh] = [stored, fresh].map(|text| text.split('"').collect::<Vec<_>>());
    let numbers = |text: &str| {
        text.split([' ', ',']).map(|word| word.parse().unwrap_or(f64::NAN)).collect::<Vec<_>>()
    };
    let is_close = |n: usize| {
        let (old, new) = (numbers(stored[n]), numbers(fresh[n]));
        let is_position =
            n > 0 && [" points=", " cx=", " cy="].iter().any(|name| fresh[n - 1].ends_with(name));
        is_position
            && old.len() == new.len()
            && old.iter().zip(new).all(|(old, new)| (old - new).abs() < 0.2)
    };
    stored.len() == fresh.len() && (0..fresh.len()).all(|n| stored[n] == fresh[n] || is_close(n))
}

/// A file's text, whichever line ends it was checked out with.
fn read(path: &Path) -> Option<String> {
    fs::read_to_string(path).ok().map(|text| text.replace("\r\n", "\n"))
}

fn with_tables(page: &str, table: impl Fn(&str) -> Result<String>) -> Result<String> {
    let mut parts = page.split(&format!("\n{TABLE_START}")).map(str::to_owned).collect::<Vec<_>>();
    for part in parts.iter_mut().skip(1) {
        let (name, rest) = part.split_once(" -->").context("a table's marker is not closed")?;
        let (_, after) =
            rest.split_once(TABLE_END).with_context(|| format!("{name} has no {TABLE_END}"))?;
        *part = format!("\n{TABLE_START}{name} -->\n\n{}\n{TABLE_END}{after}", table(name)?);
    }
    Ok(parts.concat())
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_figure_is_stale_if_a_point_moves_visibly_or_a_label_changes() {
        let stored = r#"<polyline points="1.00,2.00"/><text>0.47</text>"#;
        let same = |from, to| super::looks_the_same(stored, &stored.replace(from, to));
        assert!(same("2.00", "2.01") && !same("2.00", "2.50") && !same("0.47", "0.48"));
    }

    #[test]
    fn only_what_is_between_the_markers_is_replaced() {
        let page = |table| format!("a\n<!-- table: t -->\n\n{table}\n\n<!-- end -->\nb\n");
        let fresh = super::with_tables(&page("old"), |name| Ok(format!("new {name}\n")));
        assert_eq!(fresh.unwrap(), page("new t"));
    }
}
