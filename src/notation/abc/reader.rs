//! Follows a tune line by line: header, body, and the text after it.

use super::decorations::Shorthands;
use super::frame::is_music;
use super::macros::Macros;
use super::parts::Parts;
use super::rewrite::Trace;
use super::settings::Settings;
use super::values::TempoMark;
use super::voice::VoiceReader;
use super::{Kind, Token};
use crate::notation::syntax::span_of;
use crate::notation::{Reading, typography};
use crate::score::{Backing, Direction, Frac, Pitch, Placed};
use crate::source::{Diagnostics, Span};

/// Which note of a chord time moves on by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChordLength {
    First,
    Shortest,
}

/// What a tune's chords say about the rule it was written for.
#[derive(Default)]
pub struct ChordEvidence {
    /// The first chord that the two rules read differently, unless the tune names its rule.
    pub first_unequal: Option<Span>,
    pub holds_rest: bool,
}

/// Which later notes of a bar an accidental applies to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    Note,
    Octave,
    AllOctaves,
}

impl Reach {
    /// How a note written without an accidental is altered, after those written so far in its bar.
    pub fn alter(self, accidentals: &[Pitch], note: Pitch, signature: [i8; 7]) -> i8 {
        let reaches = |earlier: &&Pitch| match self {
            Self::Note => false,
            Self::Octave => earlier.steps() == note.steps(),
            Self::AllOctaves => earlier.name.step == note.name.step,
        };
        accidentals
            .iter()
            .rfind(reaches)
            .map_or(signature[usize::from(note.name.step)], |earlier| {
                earlier.name.alter
            })
    }
}

pub struct Reader<'a> {
    pub text: &'a str,
    pub diagnostics: &'a mut Diagnostics,
    pub reading: Reading,
    pub in_body: bool,
    /// What a new voice starts with.
    pub defaults: Settings,
    pub voices: Vec<VoiceReader>,
    /// `None` until a `V:` field or a note picks one.
    pub current: Option<usize>,
    pub header_tempo: Option<(TempoMark, Span)>,
    /// For the accompaniment, given before any voice was picked.
    pub opening_wishes: Vec<Backing>,
    pub parts: Parts,
    pub shorthands: Shorthands,
    pub macros: Macros,
    pub reach: Reach,
    /// The song itself says what `reach` is, so other readings need no hint.
    pub reach_is_stated: bool,
    /// The file declares the 2.1 standard or a later one.
    pub is_strict: bool,
    pub chord_length: Option<ChordLength>,
    pub chords: ChordEvidence,
    /// The field that `+:` would continue.
    pub last_field: Option<char>,
    /// Notes, rests and bars so far.
    pub signs: usize,
    /// Kept only for rewriting the text.
    pub trace: Option<&'a mut Trace>,
}

impl<'a> Reader<'a> {
    pub fn new(
        text: &'a str,
        chord_length: Option<ChordLength>,
        diagnostics: &'a mut Diagnostics,
    ) -> Self {
        Self {
            text,
            diagnostics,
            reading: Reading::default(),
            in_body: false,
            defaults: Settings::default(),
            voices: Vec::new(),
            current: None,
            header_tempo: None,
            opening_wishes: Vec::new(),
            parts: Parts::default(),
            shorthands: Shorthands::default(),
            macros: Macros::default(),
            reach: Reach::Octave,
            reach_is_stated: false,
            is_strict: false,
            chord_length,
            chords: ChordEvidence::default(),
            last_field: None,
            signs: 0,
            trace: None,
        }
    }

    /// Reads the text before a file's first tune, where all but fields and directives is prose.
    pub fn file_header(&mut self, tokens: &[Token]) {
        for line in lines(tokens) {
            match line.first().map(|token| token.kind) {
                Some(Kind::FieldName) if !"LMQRCUmI".contains(&line[0].text[..1]) => {}
                Some(Kind::FieldName | Kind::Directive | Kind::Comment) => self.line(line),
                Some(_) if is_music(line) => {
                    let message = "This music is not part of a tune. A tune starts with X: and needs a K: line";
                    self.diagnostics
                        .warning("outside-tune", span_of(line), message);
                    return;
                }
                _ => {}
            }
        }
    }

    pub fn tune(mut self, file_header: &[Token], tokens: &[Token]) -> (Reading, ChordEvidence) {
        // What is wrong in the file header is reported there, once.
        let own = std::mem::take(self.diagnostics);
        self.file_header(file_header);
        *self.diagnostics = own;
        self.header_tempo
            .iter_mut()
            .for_each(|(_, span)| *span = Span::default());
        self.last_field = None;
        let book_composer = std::mem::take(&mut self.reading.score.composer);

        let key_field = tokens
            .iter()
            .find(|token| token.kind == Kind::FieldName && token.text == "K:");
        let mut lines = lines(tokens);
        let (mut blank, mut end) = (None, 0);
        while let Some(line) = lines.next() {
            let Some(first) = line.first() else {
                if self.signs > 0 {
                    self.after_tune(end, lines);
                    break;
                }
                blank = self.in_body.then_some(Span::at(end));
                continue;
            };
            end = span_of(line).end();
            if first.text.starts_with("%%begin") {
                let last = lines.find(|line| {
                    line.first()
                        .is_some_and(|token| token.text.starts_with("%%end"))
                });
                end = last.map_or(self.text.len(), |line| span_of(line).end());
                continue;
            }
            let is_notes = !matches!(
                first.kind,
                Kind::FieldName | Kind::Directive | Kind::Comment
            );
            if is_notes
                && !self.in_body
                && key_field.is_some_and(|key| key.span > first.span)
                && !is_music(line)
            {
                self.reading.prose.push(span_of(line));
                continue;
            }
            if let Some(span) = blank.take_if(|_| is_notes) {
                self.diagnostics.hint(
                    "blank-line",
                    span,
                    "Other programs end the tune at the blank line after this one",
                );
            }
            self.line(line);
        }
        self.check_header(tokens);
        if self.reading.score.composer.is_empty() {
            self.reading.score.composer = book_composer;
        }
        self.finish()
    }

    fn line(&mut self, line: &[Token]) {
        match line[0].kind {
            Kind::Comment if line[0].text.starts_with("%abc-") => self.version(&line[0].text[5..]),
            Kind::Comment => {}
            Kind::Directive => self.directive(&line[0], &line[0].text[2..]),
            Kind::FieldName => {
                let empty = Token {
                    text: "",
                    span: Span::at(line[0].span.end()),
                    ..line[0]
                };
                let value = line
                    .get(1)
                    .filter(|token| token.kind == Kind::FieldText)
                    .unwrap_or(&empty);
                self.field(
                    char::from(line[0].text.as_bytes()[0]),
                    value,
                    value.text.trim(),
                );
            }
            _ if self.is_prose(line) => {
                let message = "This line looks like words, not music, so it is not played";
                let span = span_of(line);
                self.diagnostics
                    .warning("words-in-music", span, message)
                    .fix("Make it a comment", Span::at(span.start()), "% ");
            }
            _ => {
                self.last_field = None;
                self.start_body();
                self.hint_typography(line);
                self.music_line(line);
            }
        }
    }

    fn version(&mut self, version: &str) {
        self.is_strict = version.trim() >= "2.1";
        if self.is_strict && !self.reach_is_stated {
            self.reach = Reach::AllOctaves;
        }
    }

    fn is_prose(&self, line: &[Token]) -> bool {
        let unknown = |token: &&Token| {
            token.kind == Kind::Shorthand && self.shorthands.meaning(token.text).is_none()
        };
        line.iter().all(|token| token.kind != Kind::Bar)
            && line.iter().filter(unknown).count() >= 3
            && self.macros.is_empty()
    }

    fn hint_typography(&mut self, line: &[Token]) {
        let mut from = line[0].span.start();
        if self.text[span_of(line).range()].is_ascii() {
            return;
        }
        for token in line {
            // Inside quotes, fields and comments they are the writer's own words.
            let checked = match token.kind {
                Kind::ChordSymbol | Kind::Annotation => token.text.ceil_char_boundary(1),
                Kind::InlineField | Kind::Comment => 0,
                _ => token.text.len(),
            };
            typography::hint(
                self.text,
                Span::new(from, token.span.start() + checked),
                self.diagnostics,
            );
            from = token.span.end();
        }
    }

    fn finish(mut self) -> (Reading, ChordEvidence) {
        self.start_body();
        let several = self.voices.len() > 1;
        let order = self.parts.order(self.diagnostics);
        let voices = std::mem::take(&mut self.voices).into_iter().enumerate();
        let finished = voices.map(|(index, voice)| {
            voice.finish(
                several,
                self.parts.of_voice(index, &order),
                self.diagnostics,
            )
        });
        self.reading.score.voices = finished
            .filter(|voice| !voice.measures.is_empty())
            .collect();
        if let Some(first) = self
            .reading
            .score
            .voices
            .first_mut()
            .map(|voice| &mut voice.measures[0])
        {
            let placed = |wish| Placed {
                offset: Frac::ZERO,
                what: Direction::Backing(wish),
                span: Span::default(),
            };
            first
                .directions
                .splice(..0, self.opening_wishes.into_iter().map(placed));
        }
        (self.reading, self.chords)
    }
}

pub fn lines<'t>(tokens: &'t [Token<'t>]) -> impl Iterator<Item = &'t [Token<'t>]> {
    let unquoted = |line: &'t [Token<'t>]| {
        &line[usize::from(
            line.first()
                .is_some_and(|token| token.kind == Kind::MailQuote),
        )..]
    };
    tokens
        .split(|token| token.kind == Kind::Newline)
        .map(unquoted)
}
