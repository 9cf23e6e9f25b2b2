//! The markup of titles and prose, which is that of [`helicity_plot::Label::math`], in other forms.
//!
//! Outside `$` signs nothing is markup, so ids such as `alpha_G` stay as they are.

use helicity_plot::markup::{Script, Token, parse};

/// HTML, which Markdown takes too.
pub(crate) fn html(markup: &str) -> String {
    let tag = |script| if script == Script::Sub { "sub" } else { "sup" };
    let text = |text: &str| text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    convert(markup, text, |math| {
        let open = |script, _| format!("<{}>", tag(script));
        spell(math, |c| text(&c.to_string()), open, |script, _| format!("</{}>", tag(script)))
    })
}

pub(crate) fn latex(markup: &str) -> String {
    const MACROS: [(char, &str); 4] =
        [('α', r"\alpha "), ('ω', r"\omega "), ('φ', r"\varphi "), ('−', "-")];
    let text = |text: &str| {
        text.chars()
            .flat_map(|c| "&%#_{}".contains(c).then_some('\\').into_iter().chain([c]))
            .collect()
    };
    convert(markup, text, |math| {
        let letter =
            |c| MACROS.iter().find(|at| at.0 == c).map_or(c.to_string(), |at| at.1.to_owned());
        let open = |script, is_braced| sign(script) + if is_braced { "{" } else { "" };
        let math = spell(math, letter, open, |_, is_braced| "}".repeat(usize::from(is_braced)));
        format!("${}$", math.replace(" _", "_"))
    })
}

/// Text for a terminal or a CSV file.
pub(crate) fn plain(markup: &str) -> String {
    convert(markup, String::from, |math| {
        spell(math, String::from, |script, _| sign(script), |_, _| String::new())
    })
}

fn sign(script: Script) -> String {
    if script == Script::Sub { "_" } else { "^" }.to_owned()
}

/// Writes out each character, and the start and end of each script.
fn spell(
    math: &str,
    letter: impl Fn(char) -> String,
    open: impl Fn(Script, bool) -> String,
    close: impl Fn(Script, bool) -> String,
) -> String {
    let spelt = |token| match token {
        Token::Char(c) => letter(c),
        Token::Open(script, is_braced) => open(script, is_braced),
        Token::Close(script, is_braced) => close(script, is_braced),
        _ => String::new(),
    };
    parse(math).into_iter().map(spelt).collect()
}

fn convert<'a>(
    markup: &'a str,
    text: impl Fn(&'a str) -> String,
    math: impl Fn(&'a str) -> String,
) -> String {
    let parts = markup.split('$').enumerate();
    parts.map(|(n, part)| if n.is_multiple_of(2) { text(part) } else { math(part) }).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_what_is_between_dollars_is_markup() {
        let markup = "a_b & $α_G^{(0)}$";
        assert_eq!(super::html(markup), "a_b &amp; α<sub>G</sub><sup>(0)</sup>");
        assert_eq!(super::latex(markup), r"a\_b \& $\alpha_G^{(0)}$");
        assert_eq!(super::plain(markup), "a_b & α_G^(0)");
    }
}
