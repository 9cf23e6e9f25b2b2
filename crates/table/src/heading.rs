//! A column's name, taken apart so that no part of it is lost.

const GREEK: [(&str, &str); 9] = [
    ("η", "eta"),
    ("δ", "delta"),
    ("∆", "delta"),
    ("σ", "sigma"),
    ("ς", "sigma"),
    ("μ", "mu"),
    ("µ", "mu"),
    ("α", "alpha"),
    ("−", "-"),
];

/// Small digits, and the plain ones that they stand for.
const SCRIPTS: [&str; 3] = ["⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "₀₁₂₃₄₅₆₇₈₉₋₊", "0123456789-+"];

/// LaTeX commands that only choose a font or a space.
const TYPESETTING: [&str; 9] =
    ["\\mathrm", "\\textrm", "\\text", "\\rm", "\\left", "\\right", "\\,", "\\;", "\\!"];

/// A column's name as a stem, and what its brackets add: arguments, a unit or a factor.
///
/// ```
/// use helicity_table::Heading;
///
/// let heading = Heading::new(r"$x\Delta\Sigma(x, Q^2)$ [10^-3]");
/// assert_eq!((heading.stem(), heading.factor()), ("xdeltasigma", Some(1e-3)));
/// assert_eq!(Heading::new("ΔΣ (times x)").remarks(), ["times x"]);
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Heading {
    stem: String,
    factor: Option<f64>,
    remarks: Vec<String>,
}

impl Heading {
    /// Takes `name` apart.
    pub fn new(name: &str) -> Self {
        let (outside, groups) = brackets(&spelt_out(name));
        let (outside, percent) =
            outside.trim().strip_suffix('%').map_or((&*outside, None), |rest| (rest, Some(0.01)));
        let mut heading = Self { stem: compact(outside), factor: percent, remarks: Vec::new() };
        for (group, is_attached) in groups {
            if let Some(factor) = power_of_ten(&group)
                .filter(|_| !is_attached || !group.chars().all(|c| c.is_ascii_digit()))
            {
                heading.factor = Some(factor * heading.factor.unwrap_or(1.0));
            } else if is_attached {
                let parts = group.split([',', ';']).map(str::trim);
                heading.remarks.extend(parts.filter(|part| !is_argument(part)).map(String::from));
            } else if !["", "-", "1", "x", "dimensionless"].contains(&group.trim()) {
                heading.remarks.push(group.trim().to_owned());
            }
        }
        heading
    }

    /// What is outside the brackets, in lower case, with Greek spelt out and without blanks,
    /// underscores, products and typesetting. Signs, quotients and digits stay.
    pub fn stem(&self) -> &str {
        &self.stem
    }

    /// What the numbers must be multiplied by, if the name gives `%` or a power of ten as their unit.
    pub fn factor(&self) -> Option<f64> {
        self.factor
    }

    /// Every other part in brackets that is no plain argument, such as `gev^2` or `×100`.
    pub fn remarks(&self) -> &[String] {
        &self.remarks
    }
}

fn spelt_out(name: &str) -> String {
    let mut text =
        TYPESETTING.iter().fold(name.to_lowercase(), |text, command| text.replace(command, ""));
    text = text.replace("\\times", "×").replace("\\cdot", "*").replace("**", "^");
    text = GREEK.iter().fold(text, |text, (letter, word)| text.replace(letter, word));
    let (mut plain, mut is_raised) = (String::new(), false);
    for c in text.chars().filter(|c| !"$\\{}".contains(*c)) {
        let [raised, lowered] =
            [0, 1].map(|kind| SCRIPTS[kind].chars().position(|script| script == c));
        plain.extend((raised.is_some() && !is_raised).then_some('^'));
        plain.push(raised.or(lowered).and_then(|place| SCRIPTS[2].chars().nth(place)).unwrap_or(c));
        is_raised = raised.is_some();
    }
    plain
}

/// The text outside brackets, and each outermost group with whether it is an argument list: in
/// round brackets, with no blank before them. A power after a group belongs to it.
fn brackets(name: &str) -> (String, Vec<(String, bool)>) {
    let (mut outside, mut groups, mut depth) =
        (String::new(), Vec::<(String, bool)>::new(), 0_usize);
    let (mut characters, mut before) = (name.chars().peekable(), ' ');
    while let Some(c) = characters.next() {
        match (c, depth, groups.last_mut()) {
            ('(' | '[', 0, _) => groups.push((String::new(), c == '(' && !before.is_whitespace())),
            (')' | ']', 1, Some((group, _))) => {
                while let Some(power) = characters.next_if(|c| *c == '^' || c.is_ascii_digit()) {
                    group.push(power);
                }
            }
            (_, 1.., Some((group, _))) => group.push(c),
            _ => outside.push(c),
        }
        depth =
            (depth + usize::from("([".contains(c))).saturating_sub(usize::from(")]".contains(c)));
        before = c;
    }
    (outside, groups)
}

/// A hyphen between two letters only joins words.
fn compact(text: &str) -> String {
    let characters: Vec<char> = text.chars().collect();
    let is_letter = |place: Option<usize>| {
        place.and_then(|at| characters.get(at)).is_some_and(|c| c.is_alphabetic())
    };
    let is_kept = |&(at, c): &(usize, &char)| match c {
        '-' => !(is_letter(at.checked_sub(1)) && is_letter(Some(at + 1))),
        _ => !c.is_whitespace() && !"_*·⋅×.^\"'".contains(*c),
    };
    characters.iter().enumerate().filter(is_kept).map(|(_, c)| c).collect()
}

/// A symbol such as `x`, `q^2` or `eta`, or a place such as `0`. Units are no such symbols.
fn is_argument(part: &str) -> bool {
    ["x", "xbj", "q", "q2", "mu", "mu2", "eta", "y", "t", "s10", "0", ""]
        .contains(&compact(part).as_str())
}

/// `%`, `10^-3` or `1e-3` as a unit. With a sign of multiplication it could go either way.
fn power_of_ten(group: &str) -> Option<f64> {
    let bare: String = group.chars().filter(|c| !c.is_whitespace() && !"()".contains(*c)).collect();
    let bare = bare
        .strip_prefix("inunitsof")
        .or(bare.strip_prefix("unitsof"))
        .or(bare.strip_prefix("in"))
        .unwrap_or(&bare);
    let exponent = match bare {
        "%" | "percent" => "-2",
        _ => bare.strip_prefix("10^").or(bare.strip_prefix("1e"))?,
    };
    format!("1e{}", exponent.parse::<i8>().ok()?).parse().ok()
}

#[cfg(test)]
mod tests {
    use super::Heading;

    #[test]
    fn spellings_of_one_name_share_a_stem() {
        for name in [
            "xΔΣ",
            "x*DeltaSigma(x)",
            "X_DELTA_SIGMA",
            "x-delta-sigma",
            r"$x\,\Delta\Sigma(x,Q^{2})$",
            "x·∆Σ [-]",
        ] {
            assert_eq!(Heading::new(name), Heading::new("xdeltasigma"), "{name}");
        }
    }

    #[test]
    fn nothing_that_changes_the_meaning_is_dropped() {
        let plain = Heading::new("xΔΣ");
        for name in [
            "-xΔΣ",
            "x/ΔΣ",
            "xΔΣ/2",
            "100 xΔΣ",
            "xΔΣ×10³",
            "xΔΣ (×10^3)",
            "xΔΣ(u+d)",
            "xΔΣ(x)²",
            "|xΔΣ|",
            "xΔΣ(x,Q2=4)",
            "xΔΣ(1000)",
        ] {
            let heading = Heading::new(name);
            assert!(heading != plain && heading.factor().is_none(), "{name}");
        }
        for (name, factor) in [
            ("f %", 0.01),
            ("f(%)", 0.01),
            ("f [10⁻³]", 1e-3),
            ("f (in units of 1e2)", 100.0),
            ("f [$10^{-4}$]", 1e-4),
        ] {
            let heading = Heading::new(name);
            assert_eq!(
                (heading.stem(), heading.factor(), heading.remarks().len()),
                ("f", Some(factor), 0)
            );
        }
    }
}
