use super::tokens::{Kind, Token};
use crate::source::Span;

/// What is wrong, and where.
pub type Mistake = (Span, String);

/// A place among the tokens of one statement.
pub struct Cursor<'a> {
    pub source: &'a str,
    rest: &'a [Token<'a>],
    /// Of the token taken last.
    pub last: Span,
}

impl<'a> Cursor<'a> {
    pub fn new(source: &'a str, tokens: &'a [Token<'a>]) -> Self {
        Self {
            source,
            rest: tokens,
            last: Span::default(),
        }
    }

    pub fn peek(&self) -> Option<&'a Token<'a>> {
        self.rest.first()
    }

    pub fn take_if(&mut self, wanted: impl Fn(&Token) -> bool) -> Option<&'a Token<'a>> {
        let (token, rest) = self.rest.split_first().filter(|(token, _)| wanted(token))?;
        (self.rest, self.last) = (rest, token.span);
        Some(token)
    }

    pub fn take(&mut self, kind: Kind) -> Option<&'a Token<'a>> {
        self.take_if(|token| token.kind == kind)
    }

    /// Takes a sign, or a keyword in any letter case.
    pub fn eat(&mut self, text: &str) -> bool {
        self.take_if(|token| token.text.eq_ignore_ascii_case(text))
            .is_some()
    }

    pub fn expect(&mut self, text: &str) -> Result<(), Mistake> {
        if self.eat(text) {
            Ok(())
        } else {
            Err(self.mistake(format!("A {text} is missing here")))
        }
    }

    /// Takes all up to one of `ends`, and returns its span if there was anything.
    pub fn take_until(&mut self, ends: &[&str]) -> Option<Span> {
        let taken = std::iter::from_fn(|| self.take_if(|token| !ends.contains(&token.text)));
        taken.map(|token| token.span).reduce(Span::to)
    }

    pub fn mistake(&self, message: impl Into<String>) -> Mistake {
        (
            self.peek().map_or(self.last, |token| token.span),
            message.into(),
        )
    }

    /// What follows the word `repeat`.
    pub fn repeat_count(&mut self) -> Result<u32, Mistake> {
        let bracketed = self.eat("(");
        let number = self.take_if(|token| token.text.bytes().all(|byte| byte.is_ascii_digit()));
        let count = number
            .map(|number| number.text.parse().unwrap_or(u32::MAX))
            .filter(|&count| count > 0);
        let count = count.ok_or((
            self.last,
            "A repeat says how often in all, like repeat(2)".to_owned(),
        ))?;
        if bracketed {
            self.expect(")")?;
        }
        Ok(count)
    }
}
