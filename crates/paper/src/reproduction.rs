//! Running the items, and writing what they give.

use std::fmt;
use std::io::Write;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use atomic_write_file::AtomicWriteFile;
use rayon::prelude::*;

use crate::error::{Error, Result};
use crate::part::{OutputFile, RenderedItem};
use crate::section::Item;
use crate::study::Study;
use crate::{Check, beyond, check, items, report};

/// The paper's tables and figures, held in memory.
pub struct Reproduction {
    parts: Vec<RenderedItem>,
    overview: Vec<OutputFile>,
}

fn all_items() -> impl Iterator<Item = (Item, bool)> {
    let tagged =
        |items: &'static [Item], is_beyond| items.iter().map(move |&item| (item, is_beyond));
    tagged(items::ITEMS, false).chain(tagged(beyond::ITEMS, true))
}

impl Reproduction {
    /// The names that [`run`](Self::run) accepts: `table1`, `fig3`, ….
    pub fn names() -> Vec<&'static str> {
        all_items().map(|(item, _)| item.name).collect()
    }

    /// Computes the named tables and figures, or all of them if `names` is empty, on every core.
    ///
    /// `progress` is told how many are done, and of how many.
    ///
    /// # Errors
    ///
    /// If a name is unknown.
    pub fn run(names: &[impl AsRef<str>], progress: impl Fn(usize, usize) + Sync) -> Result<Self> {
        Self::run_until(names, progress, || false)
    }

    /// The same, but no further item is started once `is_cancelled`.
    ///
    /// # Errors
    ///
    /// If a name is unknown, or it is cancelled.
    pub fn run_until(
        names: &[impl AsRef<str>],
        progress: impl Fn(usize, usize) + Sync,
        is_cancelled: impl Fn() -> bool + Sync,
    ) -> Result<Self> {
        let (names, valid): (Vec<&str>, _) =
            (names.iter().map(AsRef::as_ref).collect(), Self::names());
        if let Some(&name) = names.iter().find(|name| !valid.contains(name)) {
            return Err(Error::UnknownName { name: name.to_owned(), valid });
        }
        let wanted = |(item, _): &(Item, bool)| names.is_empty() || names.contains(&item.name);
        let chosen: Vec<_> = all_items().filter(wanted).collect();
        let (study, done) = (Study::default(), AtomicUsize::new(0));
        progress(0, chosen.len());
        let run = |&(item, is_beyond): &(Item, bool)| {
            if is_cancelled() {
                return Err(helicity_evolution::Error::Cancelled.into());
            }
            let part = RenderedItem::new(item, is_beyond, (item.compute)(&study)?);
            progress(done.fetch_add(1, Ordering::Relaxed) + 1, chosen.len());
            part
        };
        // The threads of rayon's global pool do not survive a fork, and a child would wait for them.
        let pool = rayon::ThreadPoolBuilder::new().build();
        let pool =
            pool.map_err(|error| helicity_evolution::Error::Spawn { cause: error.to_string() })?;
        let parts =
            pool.install(|| chosen.par_iter().with_max_len(1).map(run).collect::<Result<_>>())?;
        let mut all = Self { parts, overview: Vec::new() };
        all.overview = vec![
            ("comparison.md".to_owned(), check::table(all.checks()).markdown().into()),
            ("results.json".to_owned(), report::json(&all.parts).into()),
            ("report.html".to_owned(), report::html(&all.parts, &all.tally()).into()),
        ];
        Ok(all)
    }

    /// Every comparison with a published number.
    pub fn checks(&self) -> impl Iterator<Item = &Check> {
        self.parts.iter().flat_map(|part| &part.checks)
    }

    /// Fails if any comparison has changed from its documented outcome, in either direction.
    ///
    /// # Errors
    ///
    /// With the ids of those that did, or whose value or error is not the documented one.
    pub fn verify(&self) -> Result<()> {
        let changed = self.checks().filter(|check| !check.is_as_documented());
        let ids: Vec<_> = changed.map(|check| check.id().to_owned()).collect();
        if ids.is_empty() { Ok(()) } else { Err(Error::OutcomeChanged { ids }) }
    }

    /// The contents of one of the files that [`write`](Self::write) makes.
    pub fn file(&self, name: &str) -> Option<&[u8]> {
        self.files().find(|(file, _)| file == name).map(|(_, contents)| contents.as_slice())
    }

    /// Writes every file into `folder`, each whole or not at all. Other files there are left alone.
    ///
    /// # Errors
    ///
    /// If the folder or a file cannot be written.
    pub fn write(&self, folder: &Path) -> Result<()> {
        std::fs::create_dir_all(folder)
            .map_err(|cause| Error::Write { path: folder.into(), cause })?;
        self.files().try_for_each(|(name, contents)| {
            let path = folder.join(name);
            let written = AtomicWriteFile::open(&path).and_then(|mut file| {
                file.write_all(contents)?;
                file.commit()
            });
            written.map_err(|cause| Error::Write { path, cause })
        })
    }

    /// A few lines for a terminal: Table I if it was computed, and how the comparisons came out.
    pub fn summary(&self) -> String {
        let table1 =
            self.parts.iter().flat_map(|part| &part.tables).find(|table| table.name == "table1");
        let mut summary =
            table1.map_or(String::new(), |table| format!("Table I\n{}\n", table.terminal()));
        summary += &self.tally();
        for part in &self.parts {
            let ids: Vec<_> =
                part.checks.iter().filter(|check| !check.agrees()).map(Check::id).collect();
            if !ids.is_empty() {
                summary += &format!("\n  {}: {}", part.item.name, ids.join(" "));
            }
        }
        summary
    }

    fn tally(&self) -> String {
        let count =
            |counted: fn(&Check) -> bool| self.checks().filter(|check| counted(check)).count();
        let (total, agreeing) = (count(|_| true), count(Check::agrees));
        let outcome = match (count(|check| !check.is_as_documented()), total - agreeing) {
            (0, 0) => String::new(),
            (0, differing) => format!(" The other {differing} differ, as documented."),
            (changed, _) => format!(" The outcome of {changed} is NOT the documented one."),
        };
        format!("{agreeing} of {total} comparisons with published numbers agree.{outcome}")
    }

    fn files(&self) -> impl Iterator<Item = &OutputFile> {
        self.parts.iter().flat_map(|part| &part.files).chain(&self.overview)
    }
}

impl fmt::Debug for Reproduction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = self.parts.iter().map(|part| part.item.name).collect();
        f.debug_struct("Reproduction").field("names", &names).finish_non_exhaustive()
    }
}
