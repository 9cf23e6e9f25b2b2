//! The markup of [`Label::math`](crate::Label::math), for writing the same text in other forms.

/// Where a script sits.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Script {
    /// After `_`.
    Sub,
    /// After `^`.
    Super,
}

/// A piece of marked-up text.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Token {
    /// A character to show.
    Char(char),
    /// A `$`, which turns italics on or off.
    Dollar,
    /// The start of a script, and whether it is in braces.
    Open(Script, bool),
    /// The end of the innermost script, likewise.
    Close(Script, bool),
}

/// Splits `markup` into tokens. Every script that opens is closed.
///
/// ```
/// use helicity_plot::markup::{Script::Sub, Token::*, parse};
///
/// assert_eq!(parse("N_f"), [Char('N'), Open(Sub, false), Char('f'), Close(Sub, false)]);
/// ```
pub fn parse(markup: &str) -> Vec<Token> {
    let (mut tokens, mut open) = (Vec::new(), Vec::new());
    let mut characters = markup.chars().peekable();
    let close = |(script, braced)| Token::Close(script, braced);
    while let Some(c) = characters.next() {
        match c {
            '$' => tokens.push(Token::Dollar),
            '_' | '^' => {
                let script = if c == '_' { Script::Sub } else { Script::Super };
                let braced = characters.next_if_eq(&'{').is_some();
                open.push((script, braced));
                tokens.push(Token::Open(script, braced));
            }
            '}' if !open.is_empty() => tokens.extend(open.pop().map(close)),
            _ => {
                tokens.push(Token::Char(c));
                tokens.extend(open.pop_if(|(_, braced)| !*braced).map(close));
            }
        }
    }
    tokens.extend(open.into_iter().rev().map(close));
    tokens
}
