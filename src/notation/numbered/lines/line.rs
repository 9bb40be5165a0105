//! One line, and what it is for.

use crate::notation::numbered::tokens::{Kind, Token, landmark};
use crate::notation::syntax::span_of;
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Blank,
    Tones,
    Beams,
    /// Jumps, their targets and changes of key, each over its bar line.
    Marks,
    /// A new key or time from the next line on.
    Settings,
    Chords,
    Lyrics,
    /// Nothing but the name of a section or a voice.
    Name,
    Prose,
}

pub struct Line<'a> {
    pub role: Role,
    /// Without its colon.
    pub label: Option<Token<'a>>,
    /// Without the label and the comment.
    pub tokens: Vec<Token<'a>>,
}

impl<'a> Line<'a> {
    pub fn new(role: Role, label: Option<Token<'a>>, tokens: &[Token<'a>]) -> Self {
        Self {
            role,
            label,
            tokens: tokens.into(),
        }
    }

    /// Of the tokens, or else of the label.
    pub fn span(&self) -> Span {
        match self.label {
            Some(label) if self.tokens.is_empty() => label.span,
            _ => span_of(&self.tokens),
        }
    }

    pub fn has(&self, kind: Kind) -> bool {
        self.tokens.iter().any(|token| token.kind == kind)
    }

    /// Whether all it holds between its bar lines could be the dashes of a long note.
    pub fn is_spaced_dashes(&self) -> bool {
        let mut signs = self.tokens.iter().filter(|token| {
            !matches!(
                token.kind,
                Kind::Bar | Kind::Ending | Kind::SlurOpen | Kind::SlurClose
            )
        });
        self.has(Kind::Beams)
            && signs.all(|token| is_dashes(token) && token.text.chars().count() == 1)
    }

    /// Each word between spaces, with its span.
    pub fn words<'t>(&self, text: &'t str) -> impl Iterator<Item = (Span, &'t str)> + use<'t> {
        let words =
            text[span_of(&self.tokens).range()].split(|c: char| c.is_whitespace() || c == '|');
        words.filter(|word| !word.is_empty()).map(move |word| {
            let start = word.as_ptr() as usize - text.as_ptr() as usize;
            (Span::new(start, start + word.len()), word)
        })
    }
}

pub fn is_dashes(token: &Token) -> bool {
    token.kind == Kind::Beams && !token.text.contains(['=', '#'])
}

/// What a line is by itself. Words count as prose until their neighbours say more.
pub fn role_of(tokens: &[Token]) -> Role {
    let count = |kinds: &[Kind]| tokens.iter().filter(|it| kinds.contains(&it.kind)).count();
    let words = count(&[
        Kind::Word,
        Kind::Key,
        Kind::Jump,
        Kind::Target,
        Kind::Landmark,
    ]);
    let has_bars = count(&[Kind::Bar]) > 0;
    let is_tones = if words == 0 {
        count(&[Kind::Tone, Kind::Rest, Kind::Hold]) > 0 || (has_bars && count(&[Kind::Dot]) > 0)
    } else {
        let is_digit = |it: &&Token| {
            matches!(it.kind, Kind::Tone | Kind::Rest) && !it.text.contains(['i', 'b'])
        };
        let digits = tokens.iter().filter(is_digit).count();
        if has_bars {
            digits > (words - tokens.iter().filter_map(landmark).count()).min(2)
        } else {
            digits > 3 * words
        }
    };
    let is_odd_key = |it: &Token| {
        it.text
            .strip_prefix("key")
            .is_some_and(|rest| rest.starts_with(char::is_uppercase))
    };
    if is_tones {
        Role::Tones
    } else if count(&[Kind::Key, Kind::Jump, Kind::Target]) > 0 || tokens.iter().any(is_odd_key) {
        Role::Marks
    } else if words > 0 || count(&[Kind::Suffix]) > 0 {
        Role::Prose
    } else if has_bars || count(&[Kind::Beams]) > 0 {
        Role::Beams
    } else {
        Role::Marks
    }
}

/// Whether a name before a colon says that words follow.
pub fn is_label(name: &str) -> bool {
    ["w", "lirik", "syair", "lyrics", "words"]
        .iter()
        .any(|known| known.eq_ignore_ascii_case(name))
}

pub fn is_chinese(c: char) -> bool {
    matches!(c, '\u{3400}'..='\u{9fff}' | '\u{f900}'..='\u{faff}' | '\u{20000}'..='\u{323af}')
}
