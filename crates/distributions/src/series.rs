//! How values at a list of probes fall into curves.

use std::collections::BTreeMap;

use crate::Probe;

/// The variable that runs along a curve.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Abscissa {
    /// x, or the lower end of a moment.
    X,
    /// Q².
    Q2,
}

/// One curve.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Series {
    /// The other variable, unless it changes along the curve too.
    pub fixed: Option<f64>,
    /// Places among the probes, by rising abscissa.
    pub rows: Vec<usize>,
}

impl Abscissa {
    /// Whichever of the two takes more values among `probes`, and else x.
    pub fn of(probes: &[Probe]) -> Self {
        let [along_x, along_q2] = [Self::X, Self::Q2].map(|own| own.groups(probes).len());
        if along_q2 < along_x { Self::Q2 } else { Self::X }
    }

    /// Its value at `probe`.
    pub fn at(self, probe: Probe) -> f64 {
        if self == Self::X { probe.x() } else { probe.q2() }
    }

    /// A curve for each value of the other variable. If no two probes share one, they lie on one path.
    pub fn series(self, probes: &[Probe]) -> Vec<Series> {
        let mut all = self.groups(probes);
        if all.len() == probes.len() && probes.len() > 1 {
            all = vec![Series { fixed: None, rows: (0..probes.len()).collect() }];
        }
        for Series { rows, .. } in &mut all {
            rows.sort_by(|&a, &b| self.at(probes[a]).total_cmp(&self.at(probes[b])));
        }
        all
    }

    /// In the order of first appearance.
    fn groups(self, probes: &[Probe]) -> Vec<Series> {
        let other = if self == Self::X { Self::Q2 } else { Self::X };
        let (mut all, mut places) = (Vec::new(), BTreeMap::new());
        for (row, fixed) in probes.iter().map(|&probe| other.at(probe)).enumerate() {
            let place = *places.entry(fixed.to_bits()).or_insert_with(|| {
                all.push(Series { fixed: Some(fixed), rows: Vec::new() });
                all.len() - 1
            });
            all[place].rows.push(row);
        }
        all
    }
}
