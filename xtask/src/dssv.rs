//! The built-in DSSV14 slice.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use helicity_pdf::{DssvGrid, Flavor};

const SLICE: &str = "data/dssv14_q2_10.csv";

const HEADER: &str = "\
# x times the quark helicity distribution (u, d, s and antiquarks) at Q^2 = 10 GeV^2, from the DSSV14
# best fit: de Florian, Sassot, Stratmann and Vogelsang, arXiv:1404.4293.
# Each row is u_v + d_v + 2 (ubar + dbar + s) at one node of their grid, with no interpolation.
# Recompute with: cargo xtask dssv DSSV_GLUON_UPDATE.NLO
x,x_delta_sigma
";

pub fn run(grid: &Path, check: bool) -> Result<()> {
    let name = grid.display().to_string();
    let text = fs::read_to_string(grid).with_context(|| format!("cannot read {name}"))?;
    let mut slice = HEADER.to_owned();
    for (x, value) in DssvGrid::parse(&name, &text)?.curve(10.0, &Flavor::LIGHT)?.nodes() {
        writeln!(slice, "{x},{value:.9e}")?;
    }
    let path = crate::shell::root().join(SLICE);
    if check {
        ensure!(fs::read_to_string(path)? == slice, "{SLICE} is not what {name} gives");
    } else {
        fs::write(path, slice)?;
    }
    Ok(())
}
