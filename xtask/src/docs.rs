//! Keeps the tables and figures in the README and docs equal to what the code gives.
//!
//! A page asks for a table with `<!-- table: NAME -->` … `<!-- end -->`, and for a figure by linking
//! to `figures/NAME.svg`.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use helicity_paper::Reproduction;

use crate::{bench, root};

const TABLE_START: &str = "<!-- table: ";
const TABLE_END: &str = "<!-- end -->";

pub fn regenerate() -> Result<()> {
    fs::create_dir_all(root().join("docs/figures"))?;
    for (path, contents) in stale(&crate::reproduce::compute(&[])?)? {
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
    let benchmark = bench::recorded_files()?;
    let generated = |name: String| {
        let bytes = reproduction.file(&name).or(benchmark.get(&name).map(Vec::as_slice));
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
    wanted.retain(|path, contents| read(path).as_ref() != Some(contents));
    Ok(wanted)
}

/// A file's text, whichever line ends it was checked out with.
fn read(path: &PathBuf) -> Option<String> {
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
    fn only_what_is_between_the_markers_is_replaced() {
        let page = |table| format!("a\n<!-- table: t -->\n\n{table}\n\n<!-- end -->\nb\n");
        let fresh = super::with_tables(&page("old"), |name| Ok(format!("new {name}\n")));
        assert_eq!(fresh.unwrap(), page("new t"));
    }
}
