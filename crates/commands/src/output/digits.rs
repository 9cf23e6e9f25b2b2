//! How many digits a table for people shows. CSV and JSON keep them all.

use crate::output::cell::{Cell, rounded};

/// The significant digits of an error or a standard deviation.
const OF_AN_UNCERTAINTY: usize = 2;

/// No number gets more, however small its error.
const MOST: i32 = 11;

/// The columns that may hold the error or the standard deviation of the column `name`.
pub(super) fn uncertainties_of(name: &str) -> Vec<String> {
    let (group, last) =
        name.rsplit_once('.').map_or(("", name), |(group, last)| (&name[..=group.len()], last));
    let mut names =
        vec![format!("{name}_error"), format!("{name}_sigma"), format!("{name}_band.sigma")];
    match (group, last) {
        ("interval_95.", _) | (_, "linear_value") => names.push("error".to_owned()),
        (_, "value") => names.extend(["error", "sigma"].map(String::from)),
        (_, "mean" | "low" | "high") => names.push(format!("{group}sigma")),
        _ => {}
    }
    let stem = ["_mean", "_low", "_high"].into_iter().find_map(|end| name.strip_suffix(end));
    names.extend(stem.map(|stem| format!("{stem}_sigma")));
    names
}

/// `value` as the column `name` shows it.
pub(crate) fn in_column(name: &str, value: f64, uncertainty: Option<f64>) -> String {
    // The quantity ΔΣ is no standard deviation, despite its name.
    let is_uncertainty = name == "error"
        || name.ends_with("sigma_without_planned")
        || name.ends_with("sigma") && !name.ends_with("delta_sigma");
    match uncertainty {
        _ if name.ends_with("_error") => format!("{value:.1e}"),
        _ if matches!(name, "prior_share" | "prior_shift" | "pull") => format!("{value:.2}"),
        _ if is_uncertainty && value > 0.0 => to_the_place_of(value, value),
        Some(uncertainty) if uncertainty > 0.0 => to_the_place_of(value, uncertainty),
        _ => Cell::Number(value).readable(),
    }
}

/// `value`, down to the last significant digit of `uncertainty`.
fn to_the_place_of(value: f64, uncertainty: f64) -> String {
    let exponent = |number: f64| {
        let text = format!("{number:e}");
        text.rsplit_once('e').and_then(|(_, power)| power.parse::<i32>().ok()).unwrap_or(0)
    };
    let last = exponent(rounded(uncertainty, OF_AN_UNCERTAINTY)) + 1 - OF_AN_UNCERTAINTY as i32;
    let unit = 10_f64.powi(last);
    if value.abs() < 0.5 * unit {
        return "0".to_owned();
    }
    let value = if value.abs() < unit { unit.copysign(value) } else { value };
    let digits = (exponent(value) - last + 1).max(1);
    if digits > MOST {
        Cell::Number(value).readable()
    } else if last <= 0 && (1e-4..1e7).contains(&value.abs()) {
        format!("{value:.*}", last.unsigned_abs() as usize)
    } else if value.abs() < 1e5 && last > 0 {
        rounded(value, digits as usize).to_string()
    } else {
        format!("{value:.*e}", digits as usize - 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_ends_where_two_digits_of_its_uncertainty_do() {
        for (value, uncertainty, shown) in [
            (-8.558, 16.8, "-9"),
            (0.4, 0.0249, "0.400"),
            (0.4142, 0.0996, "0.41"),
            (-3880.6042, 310.0, "-3880"),
            (1234567.0, 5000.0, "1.2346e6"),
            (3.2e-9, 4e-12, "3.2000e-9"),
            (-0.003, 17.0, "0"),
            (0.7, 17.0, "1"),
            (1.0, 1e-15, "1"),
        ] {
            assert_eq!(in_column("delta_sigma", value, Some(uncertainty)), shown);
        }
        assert_eq!(in_column("delta_sigma_sigma", 0.6590672, None), "0.66");
    }
}
