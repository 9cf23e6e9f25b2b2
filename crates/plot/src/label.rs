//! Text with italics, subscripts and superscripts.

use std::sync::LazyLock;

use ttf_parser::Face;

use crate::markup::{self, Script, Token};

/// The size of a subscript or superscript, relative to the text.
const SCRIPT_SIZE: f64 = 0.74;

static FACES: LazyLock<[Face<'static>; 2]> = LazyLock::new(|| {
    [dejavu::serif::regular(), dejavu::serif::italic()]
        .map(|font| Face::parse(font, 0).expect("the embedded fonts are valid"))
});

/// A piece of text on a figure.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Label(Vec<TextSpan>);

#[derive(Debug, Clone, PartialEq)]
struct TextSpan {
    text: String,
    italic: bool,
    /// The height of the baseline, relative to the text's size.
    rise: f64,
    size: f64,
}

impl Label {
    /// Text shown exactly as it is. Use this for anything that a user wrote.
    pub fn plain(text: &str) -> Self {
        let mut label = Self::default();
        text.chars().for_each(|c| label.push(c, false, 0.0, 1.0));
        label
    }

    /// Text in which small Greek and all Latin letters between `$` signs are italic, and `_` and `^`
    /// lower or raise the next character or `{group}`.
    pub fn math(markup: &str) -> Self {
        let (mut label, mut in_math) = (Self::default(), false);
        // The baseline and size of each open script.
        let mut open = vec![(0.0, 1.0)];
        for token in markup::parse(markup) {
            let (rise, size) = open[open.len() - 1];
            match token {
                Token::Dollar => in_math = !in_math,
                Token::Open(script, _) => {
                    let shift = if script == Script::Sub { -0.22 } else { 0.4 };
                    open.push((rise + shift * size, size * SCRIPT_SIZE));
                }
                Token::Close(..) => drop(open.pop()),
                Token::Char(c) => {
                    label.push(
                        c,
                        in_math && (c.is_ascii_alphabetic() || c.is_lowercase()),
                        rise,
                        size,
                    );
                }
            }
        }
        label
    }

    /// This label followed by `other`.
    pub fn then(mut self, other: Self) -> Self {
        self.0.extend(other.0);
        self
    }

    fn push(&mut self, c: char, italic: bool, rise: f64, size: f64) {
        // XML has no way to write these, not even escaped.
        let c = if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') { ' ' } else { c };
        match self.0.last_mut() {
            Some(run) if (run.italic, run.rise, run.size) == (italic, rise, size) => {
                run.text.push(c)
            }
            _ => self.0.push(TextSpan { text: c.to_string(), italic, rise, size }),
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn width(&self, size: f64) -> f64 {
        let run_width = |run: &TextSpan| {
            let face = &FACES[usize::from(run.italic)];
            let advance = |c| face.glyph_hor_advance(face.glyph_index(c).unwrap_or_default());
            let units: f64 = run.text.chars().filter_map(advance).map(f64::from).sum();
            units / f64::from(face.units_per_em()) * run.size
        };
        size * self.0.iter().map(run_width).sum::<f64>()
    }

    /// The content of an SVG `text` element. It shifts with `dy`, as not every viewer has
    /// `baseline-shift`.
    pub(crate) fn tspans(&self, size: f64) -> String {
        let (mut svg, mut rise) = (String::new(), 0.0);
        for run in &self.0 {
            svg += "<tspan";
            if run.rise != rise {
                svg += &format!(r#" dy="{:.2}""#, (rise - run.rise) * size);
            }
            if run.size != 1.0 {
                svg += &format!(r#" font-size="{:.2}""#, run.size * size);
            }
            if run.italic {
                svg += r#" font-style="italic""#;
            }
            let text = run.text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
            svg += &format!(">{text}</tspan>");
            rise = run.rise;
        }
        svg
    }
}
