//! What Pitchscript, chord charts and numbered notation share: header lines and comments.

use super::syntax::{Grammar, Token, span_of};
use super::{Completions, tempo, typography};
use crate::score::{Frac, Instrument, Meter, Score, Style};
use crate::source::{Diagnostics, Span, quoted};

const NAMES: [(&str, &str); 7] = [
    ("Title:", "The song's name"),
    ("Composer:", "Who wrote it"),
    ("Arr:", "Who arranged it"),
    ("Tempo:", "Beats a minute"),
    ("Time:", "Time signature, such as 3/4"),
    ("Instrument:", "A General MIDI name or number"),
    ("Style:", "Accompaniment"),
];

pub struct Sheet<'a, K> {
    pub header: Header,
    /// The lines of music, without comments. A blank line is empty.
    pub lines: Vec<Vec<Token<'a, K>>>,
}

#[derive(Default)]
pub struct Header {
    score: Score,
    tempo: Option<(String, Span)>,
    pub meter: Option<Meter>,
    pub instrument: Option<Instrument>,
    /// Only numbered notation has a use for it.
    pub key: Option<(String, Span)>,
    /// Whether there is a `Time:` line, readable or not.
    pub states_meter: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind<K> {
    Newline,
    Comment,
    Name,
    Value,
    Music(K),
}

impl<'a, K: Copy + PartialEq> Sheet<'a, K> {
    pub fn read(
        grammar: &Grammar,
        text: &'a str,
        kinds: &[(&str, K)],
        stray: K,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let shared = [
            ("newline", Kind::Newline),
            ("comment", Kind::Comment),
            ("header_name", Kind::Name),
            ("header_text", Kind::Value),
        ];
        let kinds: Vec<_> = kinds
            .iter()
            .map(|&(name, kind)| (name, Kind::Music(kind)))
            .chain(shared)
            .collect();
        let mut sheet = Self {
            header: Header::default(),
            lines: Vec::new(),
        };
        for line in grammar
            .tokens(text, &kinds, Kind::Music(stray), diagnostics)
            .split(|token| token.kind == Kind::Newline)
        {
            match line {
                [] if sheet.lines.last().is_none_or(Vec::is_empty) => {}
                [] => sheet.lines.push(Vec::new()),
                [first, ..] if first.kind == Kind::Comment => {}
                [name, rest @ ..] if name.kind == Kind::Name => {
                    if !sheet.lines.is_empty() {
                        diagnostics.warning("late-header", name.span, "Header lines come before the music; this one counts for the whole song");
                    }
                    // A lone slash at the end of the line is a token of its own.
                    let span = span_of(
                        &rest[..rest
                            .iter()
                            .take_while(|token| token.kind != Kind::Comment)
                            .count()],
                    );
                    sheet.header.line(
                        name,
                        &Token {
                            text: &text[span.range()],
                            span,
                            ..*name
                        },
                        diagnostics,
                    );
                }
                _ => {
                    let music = line
                        .iter()
                        .filter_map(|&Token { kind, text, span }| match kind {
                            Kind::Music(kind) => Some(Token { kind, text, span }),
                            _ => None,
                        });
                    let music = sheet.lines.push_mut(music.collect());
                    typography::hint(text, span_of(music), diagnostics);
                }
            }
        }
        sheet
    }
}

impl Header {
    pub fn line<K>(&mut self, name: &Token<K>, token: &Token<K>, diagnostics: &mut Diagnostics) {
        // \* … *\ is a remark.
        let words = token.text.split("\\*").next().unwrap_or_default().trim();
        let (value, span) = (
            typography::plain_text(words),
            if words.is_empty() {
                name.span
            } else {
                token.span_of(words)
            },
        );
        let mut unknown = |code, what: &str| {
            diagnostics.error(code, span, format!("{} is not {what}", quoted(words)));
        };
        match name
            .text
            .trim_end_matches([':', ' ', '\t'])
            .to_lowercase()
            .as_str()
        {
            "title" => self.score.title = words.into(),
            "composer" => self.score.composer = words.into(),
            "arr" | "arranger" => self.score.arranger = words.into(),
            "tempo" => self.tempo = Some((value.into(), span)),
            "key" => self.key = Some((value.into(), span)),
            "time" => {
                (self.meter, self.states_meter) = (Meter::read(&value.replace(':', "/")), true);
                if self.meter.is_none() {
                    unknown("unknown-meter", "a time signature such as 4/4 or 6/8");
                }
            }
            "instrument" => {
                self.instrument = Instrument::named(&value);
                if self.instrument.is_none() {
                    unknown(
                        "unknown-instrument",
                        "a General MIDI instrument such as flute, or a number from 1 to 128",
                    );
                }
            }
            "style" => {
                self.score.style = Style::named(&value);
                if self.score.style.is_none() && !value.eq_ignore_ascii_case("none") {
                    let message =
                        format!("The styles are {}", Style::ALL.map(Style::name).join(", "));
                    diagnostics.warning("unknown-style", span, message);
                }
            }
            _ => drop(diagnostics.warning(
                "unknown-header",
                name.span,
                format!("{} is not a header line, and is ignored", quoted(name.text)),
            )),
        }
    }

    /// A score without voices. Tempos count `beat`s a minute.
    pub fn score(&self, default_tempo: i64, beat: Frac, diagnostics: &mut Diagnostics) -> Score {
        let stated = self.tempo.as_ref().and_then(|(value, span)| {
            let number = value.trim_end_matches(|c: char| c.is_alphabetic() || c == ' ');
            let qpm = tempo::of_number(number, beat).or_else(|| tempo::of_word(value));
            if qpm.is_none() {
                diagnostics.error(
                    "unknown-tempo",
                    *span,
                    format!(
                        "{} is not a tempo that can be played, such as 100",
                        quoted(value)
                    ),
                );
            }
            qpm
        });
        Score {
            tempo: stated.unwrap_or(beat * default_tempo),
            ..self.score.clone()
        }
    }
}

/// `None` if the line is no header line and cannot become one.
pub fn completions(before: &str) -> Option<Completions> {
    let Some((name, typed)) = before.split_once(':') else {
        return Some(Completions::of(before, NAMES))
            .filter(|names| before.len() != 1 && !names.items.is_empty());
    };
    let values: Vec<_> = match name.to_lowercase().as_str() {
        "instrument" => Instrument::all().map(Instrument::name).collect(),
        "style" => Style::ALL.map(Style::name).into(),
        "time" => vec!["4/4", "3/4", "2/4", "6/8", "9/8", "12/8"],
        name if name.chars().all(char::is_alphabetic) => Vec::new(),
        _ => return None,
    };
    Some(Completions::of(
        typed.trim_start(),
        values.into_iter().map(|value| (value, "")),
    ))
}

/// The line without its comment, unless it is a header line.
pub fn music_of(line: &str) -> &str {
    let is_header = line
        .split_once(':')
        .is_some_and(|(name, _)| name.trim_end().chars().all(char::is_alphabetic));
    if is_header {
        ""
    } else {
        line.split("//").next().unwrap_or_default()
    }
}
