//! The large-x input of `helicity match`: built in, a grid, or a user's table.

use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use helicity_data::DSSV14_Q2;
use helicity_pdf::{Curve, Ensemble, Flavor, PdfSet};
use serde_json::{Value, json};

use crate::exit::BadArguments;
use crate::files;
use crate::table::{DecimalFlag, Table, simplified};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Values {
    XDeltaSigma,
    DeltaSigma,
}

#[derive(clap::Args)]
pub struct PdfFlags {
    /// A DSSV grid; an LHAPDF6 folder, member, or set name in LHAPDF_DATA_PATH; or a table of x and
    /// xΔΣ [default: DSSV14 at Q² = 10 GeV²]
    #[arg(long, value_name = "PATH")]
    pdf: Option<PathBuf>,
    /// The scale Q² in GeV²
    #[arg(long, default_value_t = DSSV14_Q2)]
    q2: f64,
    /// The quarks of a grid that ΔΣ sums over, with their antiquarks [default: u,d,s]
    #[arg(long, value_delimiter = ',', requires = "pdf")]
    flavors: Option<Vec<Flavor>>,
    /// A table's column of values, by name or by number from 1 [default: by its header]
    #[arg(long, value_name = "NAME", requires = "pdf")]
    column: Option<String>,
    /// What that column holds [default: by its header]
    #[arg(long, requires = "pdf")]
    values: Option<Values>,
    #[command(flatten)]
    decimal: DecimalFlag,
}

impl PdfFlags {
    pub fn settings(&self) -> Value {
        let pdf = self.pdf.as_ref().map_or("DSSV14".to_owned(), |path| path.display().to_string());
        let flavors =
            self.flavors.as_ref().map(|all| all.iter().map(Flavor::to_string).collect::<String>());
        json!({"pdf": pdf, "q2": self.q2, "flavors": flavors})
    }

    pub fn load(&self) -> Result<Ensemble> {
        let q2 = self.q2;
        ensure!(
            q2.is_finite() && q2 > 0.0,
            BadArguments(format!("Q² = {q2} is out of range: it must be above zero"))
        );
        let Some(path) = &self.pdf else {
            let other_scale = format!(
                "the built-in DSSV14 is at Q² = {DSSV14_Q2} only: for {q2}, give a grid with --pdf"
            );
            ensure!(q2 == DSSV14_Q2, BadArguments(other_scale));
            let (x, values) = helicity_data::dssv14();
            return Ok(Curve::from_table(&x, &values)?.into());
        };
        let is_set =
            path.is_dir() || !path.exists() || path.extension().is_some_and(|end| end == "info");
        let set = if is_set && path.as_os_str() != "-" {
            PdfSet::open(path)?
        } else {
            let text = files::read(path)?;
            if self.column.is_some() || self.values.is_some() || !is_grid(&text.contents) {
                return Ok(self.curve(self.decimal.parse(text)?)?.into());
            }
            PdfSet::parse(&text.name, &text.contents)?
        };
        Ok(set.at(q2, self.flavors.as_deref().unwrap_or(&Flavor::LIGHT))?)
    }

    fn curve(&self, mut table: Table) -> Result<Curve> {
        ensure!(
            self.flavors.is_none(),
            BadArguments(format!("--flavors needs a grid, and {} is a table", table.file))
        );
        let scale = table.known(&["q2"]);
        if let Some(scale) = scale {
            table.retain(scale, |q2| (q2 / self.q2 - 1.0).abs() < 1e-6)?;
            ensure!(
                table.lines().count() > 0,
                "{} has no rows at Q² = {}: set --q2",
                table.file,
                self.q2
            );
        }
        let x =
            table.known(&["x"]).or(table.others(scale.as_slice()).first().copied()).unwrap_or(0);
        let others = table.others(&[x, scale.unwrap_or(x)]);
        let named: Vec<_> =
            others.iter().copied().filter(|&column| holds(&table.name(column)).is_some()).collect();
        let column = table.choose(
            "--column",
            self.column.as_deref(),
            if named.is_empty() { &others } else { &named },
        )?;
        let Some(kind) = self.values.or(holds(&table.name(column))) else {
            bail!(
                "{}: column {:?} may hold x·ΔΣ or ΔΣ: say --values x-delta-sigma or --values delta-sigma",
                table.file,
                table.name(column)
            );
        };
        table.sort_by(x)?;
        let (x, mut values) = (table.numbers(x)?, table.numbers(column)?);
        if kind == Values::DeltaSigma {
            values.iter_mut().zip(&x).for_each(|(value, x)| *value *= x);
        }
        table.blame(Curve::from_table(&x, &values))
    }
}

/// What a column's name says that it holds.
fn holds(name: &str) -> Option<Values> {
    // An x after the symbol, as in `ΔΣ(x)*x`, could be an argument or a factor.
    let is_bare = name.split_once(')').is_none_or(|(_, after)| !after.contains(['x', 'X']));
    match simplified(name).as_str() {
        "deltasigma" if is_bare => Some(Values::DeltaSigma),
        "xdeltasigma" | "xdeltasigmauds" => Some(Values::XDeltaSigma),
        _ => None,
    }
}

/// Whether `text` starts as an LHAPDF6 member or a DSSV grid does.
fn is_grid(text: &str) -> bool {
    let mut lines = text
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
        .peekable();
    let is_dssv_row = |line: &&str| {
        let words: Vec<_> = line.split_whitespace().collect();
        words.len() == 6
            && words.iter().all(|word| word.replace(['D', 'd'], "e").parse::<f64>().is_ok())
    };
    lines.peek().is_some_and(is_dssv_row)
        || lines.any(|line| line.starts_with("PdfType:") || line == "---")
}
