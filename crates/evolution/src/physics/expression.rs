//! Linear expressions such as `1 + 0.3*eta - s10/2`.

use crate::Error;

/// The constant term of `text`, and the coefficient of each of `variables`.
pub(crate) fn parse<S: AsRef<str>>(text: &str, variables: &[S]) -> Result<(f64, Vec<f64>), Error> {
    let variables: Vec<&str> = variables.iter().map(AsRef::as_ref).collect();
    sum(&text.replace(['−', '–'], "-"), &variables).map_err(|cause| Error::Expression {
        text: text.to_owned(),
        variables: variables.iter().map(ToString::to_string).collect(),
        cause,
    })
}

/// The inverse of [`parse`], to full precision.
pub(crate) fn format<S: AsRef<str>>(constant: f64, slopes: &[f64], variables: &[S]) -> String {
    let mut text = if constant == 0.0 { String::new() } else { constant.to_string() };
    for (&slope, variable) in slopes.iter().zip(variables).filter(|(slope, _)| **slope != 0.0) {
        text += match (text.is_empty(), slope < 0.0) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        if slope.abs() != 1.0 {
            text += &format!("{}*", slope.abs());
        }
        text += variable.as_ref();
    }
    if text.is_empty() { "0".to_owned() } else { text }
}

fn sum(text: &str, variables: &[&str]) -> Result<(f64, Vec<f64>), String> {
    let mut constant = 0.0;
    let mut slopes = vec![0.0; variables.len()];
    let mut rest = text.trim();
    loop {
        match product(&mut rest, variables)? {
            (coefficient, Some(variable)) => slopes[variable] += coefficient,
            (coefficient, None) => constant += coefficient,
        }
        if rest.is_empty() {
            break;
        }
        if !rest.starts_with(['+', '-']) {
            return Err(format!("expected +, -, * or / before {rest:?}"));
        }
    }
    if slopes.iter().chain([&constant]).all(|value| value.is_finite()) {
        Ok((constant, slopes))
    } else {
        Err("a coefficient is not finite".to_owned())
    }
}

/// Consumes one signed term: its coefficient, and its variable if it has one.
fn product(rest: &mut &str, variables: &[&str]) -> Result<(f64, Option<usize>), String> {
    let (mut coefficient, mut variable, mut dividing) = (1.0, None, false);
    loop {
        while let Some(unsigned) = rest.strip_prefix(['+', '-']) {
            if rest.starts_with('-') {
                coefficient = -coefficient;
            }
            *rest = unsigned.trim_start();
        }
        let (word, after) = rest.split_at(word_length(rest));
        if let Some(index) = variables.iter().position(|&name| name == word) {
            if dividing || variable.replace(index).is_some() {
                return Err(format!("it is not linear in {word}"));
            }
        } else {
            let number: f64 = word.parse().map_err(|_| match word {
                "" => format!("expected a number or a name at {rest:?}"),
                _ => format!("{word:?} is neither a number nor one of these names"),
            })?;
            coefficient = if dividing { coefficient / number } else { coefficient * number };
        }
        *rest = after.trim_start();
        dividing = rest.starts_with('/');
        match rest.strip_prefix(['*', '/']) {
            Some(next) => *rest = next.trim_start(),
            None => return Ok((coefficient, variable)),
        }
    }
}

/// The length of the leading name or number, with the sign of a number's exponent.
fn word_length(text: &str) -> usize {
    let numeric = text.starts_with(|c: char| c.is_ascii_digit() || c == '.');
    let belongs = |&(at, c): &(usize, char)| {
        c.is_alphanumeric()
            || matches!(c, '.' | '_')
            || (numeric && matches!(c, '+' | '-') && text[..at].ends_with(['e', 'E']))
    };
    text.char_indices().find(|item| !belongs(item)).map_or(text.len(), |(at, _)| at)
}

#[cfg(test)]
mod tests {
    use super::*;

    const NAMES: [&str; 2] = ["eta", "s10"];

    #[test]
    fn reads_sums_of_products() {
        assert_eq!(parse("1+0.3*eta-2*s10", &NAMES), Ok((1.0, vec![0.3, -2.0])));
        assert_eq!(parse(" −eta/4 + 1e-3 - -s10*2", &NAMES), Ok((1e-3, vec![-0.25, 2.0])));
    }

    #[test]
    fn refuses_what_is_not_linear_or_not_finite() {
        for text in ["", "eta*s10", "1/eta", "2 eta", "2eta", "x", "1+", "1/0", "nan", "(1)"] {
            assert!(parse(text, &NAMES).is_err(), "{text:?}");
        }
    }

    #[test]
    fn formatting_round_trips() {
        for (constant, slopes) in [(0.0, [0.0, 0.0]), (0.0, [-1.0, 0.1]), (-2.5, [1.0 / 3.0, 1.0])]
        {
            let text = format(constant, &slopes, &NAMES);
            assert_eq!(parse(&text, &NAMES), Ok((constant, slopes.to_vec())));
        }
    }
}
