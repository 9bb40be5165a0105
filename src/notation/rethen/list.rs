//! A list of sounds, with the `repeat` and `apply` after it.

use std::ops::RangeInclusive;

use super::attribute::Attributes;
use super::cursor::{Cursor, Mistake};
use super::pitch::SoundName;
use super::tokens::Kind;
use crate::source::{Diagnostics, Span, limits, quoted};

/// A sound with its attributes takes as much memory as this many signs.
const SIGNS_PER_SOUND: usize = 2;

#[derive(Clone, Copy)]
pub struct Item {
    /// `None` is a rest.
    pub name: Option<SoundName>,
    pub attributes: Attributes,
    pub span: Span,
}

pub struct List {
    pub items: Vec<Item>,
    pub span: Span,
}

pub struct ListReader<'a, 'r> {
    pub cursor: Cursor<'a>,
    /// Counts against the limit of signs in the whole piece.
    pub signs: &'r mut usize,
    pub diagnostics: &'r mut Diagnostics,
}

impl ListReader<'_, '_> {
    /// Starts after the opening bracket.
    pub fn read(&mut self) -> List {
        let start = self.cursor.last;
        let mut items = Vec::new();
        while !self.cursor.eat("]") {
            if self.cursor.eat("{") {
                items.push(self.sound());
            } else if self
                .cursor
                .peek()
                .is_none_or(|token| matches!(token.text, "apply" | "repeat"))
            {
                if !self.diagnostics.has_error_in(start.to(self.cursor.last)) {
                    self.diagnostics
                        .error("unclosed-list", start, "This list has no ] to close it")
                        .fix("Add the closing ]", Span::at(self.cursor.last.end()), "]");
                }
                break;
            } else if !self.cursor.eat(",") {
                let span = self.cursor.take_until(&["{", "]"]).unwrap_or(start);
                self.diagnostics
                    .error("sound", span, "Each sound stands in braces, like {C4}");
            }
        }
        if let Err((span, message)) = self.suffixes(&mut items) {
            self.diagnostics.error("list", span, message);
        }
        List {
            items,
            span: start.to(self.cursor.last),
        }
    }

    /// One that cannot be read keeps its place and its time, as a rest.
    fn sound(&mut self) -> Item {
        let mut item = Item {
            name: None,
            attributes: Attributes::default(),
            span: self.cursor.last,
        };
        let mut mistake = match self.cursor.take(Kind::Word) {
            Some(word) if word.text.eq_ignore_ascii_case("R") => None,
            Some(word) => {
                item.name = SoundName::read(word.text, word.span);
                item.name.is_none().then(|| {
                    (
                        word.span,
                        format!("{} is not a sound such as C4, F#5 or R", quoted(word.text)),
                    )
                })
            }
            None => Some(
                self.cursor
                    .mistake("A sound starts with its name, such as C4, or R for a rest"),
            ),
        };
        mistake = mistake.or(self.attributes(&mut item.attributes, "}").err());
        if let Some((span, message)) = mistake {
            self.diagnostics.error("sound", span, message);
        }
        item.span = item.span.to(self.cursor.last);
        item
    }

    /// Reads up to `closing`, past any mistakes, and returns the first.
    fn attributes(&mut self, attributes: &mut Attributes, closing: &str) -> Result<(), Mistake> {
        let mut outcome = Ok(());
        while !self.cursor.eat(closing) {
            if self
                .cursor
                .peek()
                .is_none_or(|token| matches!(token.text, "{" | "]" | "}"))
            {
                return outcome.and(Err((
                    self.cursor.last,
                    format!("A {closing} is missing after this"),
                )));
            } else if !self.cursor.eat(",")
                && let Err(mistake) = attributes.read(&mut self.cursor)
            {
                outcome = outcome.and(Err(mistake));
                self.cursor.take_until(&[",", "{", "}", "]"]);
            }
        }
        outcome
    }

    fn suffixes(&mut self, items: &mut Vec<Item>) -> Result<(), Mistake> {
        *self.signs += items.len() * SIGNS_PER_SOUND;
        while self.cursor.peek().is_some() && !self.diagnostics.has("limit") {
            if self.cursor.eat("repeat") {
                let count = self.cursor.repeat_count()? as usize;
                if self.spend(items.len() * (count - 1) * SIGNS_PER_SOUND) {
                    *items = items.repeat(count);
                }
            } else if self.cursor.eat("apply") {
                self.apply(items)?;
            } else if !(self.cursor.eat("&") || self.cursor.eat(",")) {
                return Err(self
                    .cursor
                    .mistake("Only repeat(…) and apply […] for […] can follow a list"));
            }
        }
        Ok(())
    }

    fn spend(&mut self, signs: usize) -> bool {
        let has_room = self.signs.saturating_add(signs) <= limits::WRITTEN_SIGNS;
        if has_room {
            *self.signs += signs;
        } else {
            self.diagnostics.too_long(self.cursor.last);
        }
        has_room
    }

    fn apply(&mut self, items: &mut [Item]) -> Result<(), Mistake> {
        let mut attributes = Attributes::default();
        self.cursor.expect("[")?;
        self.attributes(&mut attributes, "]")?;
        self.cursor.expect("for")?;
        self.cursor.expect("[")?;
        loop {
            let start = self
                .cursor
                .peek()
                .map_or(self.cursor.last, |token| token.span);
            let positions = self.expression()?;
            let chosen = *positions.start().max(&1) as usize - 1
                ..(*positions.end()).clamp(0, items.len() as i64) as usize;
            if chosen.is_empty() {
                let message = format!(
                    "This selects no sound; the list has {}, counted from 1",
                    items.len()
                );
                self.diagnostics
                    .error("empty-selection", start.to(self.cursor.last), message);
            } else if self.spend(chosen.len() / 16) {
                items[chosen]
                    .iter_mut()
                    .for_each(|item| item.attributes = attributes.or(item.attributes));
            }
            if !self.cursor.eat(",") {
                break;
            }
        }
        self.cursor.expect("]")
    }

    /// `3`, `i=3`, `i>2`, `1<i<=4` and the like.
    fn expression(&mut self) -> Result<RangeInclusive<i64>, Mistake> {
        let cursor = &mut self.cursor;
        let number = |cursor: &mut Cursor| {
            let digits =
                cursor.take_if(|token| token.text.bytes().all(|byte| byte.is_ascii_digit()))?;
            Some(i64::from(digits.text.parse().unwrap_or(u32::MAX)))
        };
        let relation = |cursor: &mut Cursor| {
            cursor
                .take_if(|token| token.kind == Kind::Comparison || token.text == "=")
                .map(|token| token.text.to_owned())
        };
        let mistake =
            |cursor: &Cursor| cursor.mistake("A selection is written like 2, i>3 or 1<i<=4");
        let mut bounds = Vec::new();
        if let Some(left) = number(cursor) {
            let Some(relation) = relation(cursor) else {
                return Ok(left..=left);
            };
            bounds.push((
                if relation.contains('<') {
                    relation.replace('<', ">")
                } else {
                    relation.replace('>', "<")
                },
                left,
            ));
        }
        if !cursor.eat("i") {
            return Err(mistake(cursor));
        }
        if let Some(relation) = relation(cursor) {
            bounds.push((relation, number(cursor).ok_or_else(|| mistake(cursor))?));
        }
        let positions = bounds
            .iter()
            .map(|&(ref relation, bound)| match relation.as_str() {
                "<" => 0..=bound - 1,
                "<=" => 0..=bound,
                ">" => bound + 1..=i64::MAX,
                ">=" => bound..=i64::MAX,
                _ => bound..=bound,
            });
        positions
            .reduce(|a, b| *a.start().max(b.start())..=*a.end().min(b.end()))
            .ok_or_else(|| mistake(cursor))
    }
}
