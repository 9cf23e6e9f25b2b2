//! How many quark flavours a set has at each scale.

use super::{Grid, SetInfo};
use crate::Error;
use crate::text::file_error;

const LIGHT: usize = 3;
const TOP: i32 = 6;

/// The Q² from which each heavy quark is active.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Thresholds(Vec<f64>);

impl Thresholds {
    pub const KEYS: [&str; 8] = [
        "FlavorScheme",
        "NumFlavors",
        "MCharm",
        "MBottom",
        "MTop",
        "ThresholdCharm",
        "ThresholdBottom",
        "ThresholdTop",
    ];

    pub fn of(set: &str, header: &SetInfo, grid: &Grid) -> Result<Self, Error> {
        let heavy_count = header.get("NumFlavors").map(|entry| {
            let stated = entry.number()?;
            [3.0, 4.0, 5.0, 6.0].iter().position(|&count| count == stated).ok_or_else(|| {
                entry.error(format!("NumFlavors = {} is not 3, 4, 5 or 6", entry.value))
            })
        });
        let heavy_count = heavy_count.transpose()?;
        if let Some(scheme) = header.get("FlavorScheme").filter(|own| own.letters() != "variable") {
            return match (scheme.letters().as_str(), heavy_count) {
                ("fixed", Some(count)) => Ok(Self(vec![f64::NEG_INFINITY; count])),
                ("fixed", None) => Err(scheme.error("FlavorScheme = fixed needs NumFlavors")),
                _ => Err(scheme
                    .error(format!("FlavorScheme = {} is not fixed or variable", scheme.value))),
            };
        }
        let heavy = [(4, "Charm"), (5, "Bottom"), (TOP, "Top")];
        let mut thresholds = Vec::new();
        for &(id, quark) in &heavy[..heavy_count.unwrap_or(heavy.len())] {
            let stated =
                ["Threshold", "M"].iter().find_map(|key| header.get(&format!("{key}{quark}")));
            match stated {
                // Sets state the top's mass whether or not they hold it.
                Some(_) if id == TOP && !grid.has(id) => {}
                Some(entry) => {
                    let mass = entry.number()?;
                    if mass < 0.0 {
                        return Err(entry.error(format!("{} = {mass} is negative", entry.key)));
                    }
                    thresholds.push(mass * mass);
                }
                None if grid.has(id) => {
                    let cause = format!(
                        "it holds the quark {id}, but states no M{quark} or Threshold{quark}"
                    );
                    return Err(file_error(set, cause));
                }
                None => {}
            }
        }
        Ok(Self(thresholds))
    }

    /// At a threshold the grid and α_s are those above it, so the number of flavours is too.
    pub fn flavors(&self, q2: f64) -> usize {
        LIGHT + self.0.iter().filter(|&&threshold| q2 >= threshold).count()
    }
}
