//! The markup of titles and prose, which is that of [`helicity_plot::Label::math`], in other forms.
//!
//! Outside `$` signs nothing is markup, so ids such as `alpha_G` stay as they are.

/// HTML, which Markdown takes too.
pub(crate) fn html(markup: &str) -> String {
    let escaped = markup.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    convert(&escaped, String::from, |math| {
        let (mut html, mut characters) = (String::new(), math.chars());
        while let Some(c) = characters.next() {
            let tag = match c {
                '_' => "sub",
                '^' => "sup",
                _ => {
                    html.push(c);
                    continue;
                }
            };
            let script: String = match characters.next() {
                Some('{') => characters.by_ref().take_while(|&c| c != '}').collect(),
                single => single.into_iter().collect(),
            };
            html += &format!("<{tag}>{script}</{tag}>");
        }
        html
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
        let math = MACROS.iter().fold(math.to_owned(), |math, (c, name)| math.replace(*c, name));
        format!("${}$", math.replace(" _", "_"))
    })
}

/// Text for a terminal or a CSV file.
pub(crate) fn plain(markup: &str) -> String {
    convert(markup, String::from, |math| math.replace(['{', '}'], ""))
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
