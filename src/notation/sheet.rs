//! What Pitchscript, chord charts and numbered notation share: header lines and comments.

use super::completion::Completions;
use super::syntax::{Grammar, Token, span_of};
use super::{tempo, typography};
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
    pub score: Score,
    pub tempo: Option<(String, Span)>,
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
                        late_header(name.span, diagnostics);
                    }
                    let comment = rest.last().filter(|token| token.kind == Kind::Comment);
                    // A lone slash at the end of the line is a token of its own.
                    let value = span_of(&rest[..rest.len() - usize::from(comment.is_some())]);
                    let comment = comment.map(|token| token.span);
                    sheet
                        .header
                        .line(text, name.span, value, comment, diagnostics);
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
    /// `name` has its colon.
    pub fn line(
        &mut self,
        text: &str,
        name: Span,
        value: Span,
        comment: Option<Span>,
        diagnostics: &mut Diagnostics,
    ) {
        // \* … *\ is a remark.
        let written = text[value.range()].split("\\*").next().unwrap_or_default();
        let (words, start) = (
            written.trim(),
            value.start() + written.len() - written.trim_start().len(),
        );
        let span = if words.is_empty() {
            name
        } else {
            Span::new(start, start + words.len())
        };
        let value = typography::plain_text(words);
        let mut unknown = |code, what: &str| {
            diagnostics.error(code, span, format!("{} is not {what}", quoted(words)));
        };
        match english(&text[name.range()]).as_str() {
            "title" => {
                (self.score.title, self.score.paper.title_span) = (words.into(), span);
                if let Some(comment) = comment {
                    let message =
                        "// starts a comment, so the rest of the line is not part of the title";
                    diagnostics.hint("comment-in-title", comment, message);
                }
            }
            "composer" => {
                (self.score.composer, self.score.paper.composer_span) = (words.into(), span)
            }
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
            _ => unknown_header(text, name, diagnostics),
        }
    }

    /// A score without voices. Tempos count `beat`s a minute.
    pub fn score(&self, default_tempo: i64, beat: Frac, diagnostics: &mut Diagnostics) -> Score {
        let stated = self.tempo.as_ref();
        let stated = stated.and_then(|(value, span)| tempo_of(value, *span, beat, diagnostics));
        Score {
            tempo: stated.unwrap_or(beat * default_tempo),
            ..self.score.clone()
        }
    }
}

/// In quarter notes a minute. `value` counts `beat`s unless it shows a note, as in `♩=90`.
pub fn tempo_of(
    value: &str,
    span: Span,
    beat: Frac,
    diagnostics: &mut Diagnostics,
) -> Option<Frac> {
    let (beat, number) = match value
        .split_once(['=', '＝'])
        .map(|(unit, number)| (unit.trim(), number))
    {
        Some(("♩", number)) => (Frac::ONE, number),
        Some(("♩.", number)) => (Frac::new(3, 2), number),
        Some(("♪", number)) => (Frac::new(1, 2), number),
        Some(("MM" | "M.M.", number)) => (beat, number),
        _ => (beat, value),
    };
    let number = number.trim_matches(|c: char| c.is_alphabetic() || c == ' ');
    let qpm = tempo::of_number(number, beat).or_else(|| tempo::of_word(value));
    if qpm.is_none() {
        let message = format!(
            "{} is not a tempo that can be played, such as 100",
            quoted(value)
        );
        diagnostics.error("unknown-tempo", span, message);
    }
    qpm
}

/// A header line's name in English, in small letters and without its colon.
pub fn english(name: &str) -> String {
    let name = name.trim_end_matches([':', '：', ' ', '\t']).to_lowercase();
    match name.as_str() {
        "judul" | "标题" => "title".into(),
        "cipt" | "ciptaan" | "作曲" => "composer".into(),
        "nada dasar" | "调号" => "key".into(),
        "birama" | "拍号" => "time".into(),
        "速度" => "tempo".into(),
        _ => name,
    }
}

pub fn late_header(name: Span, diagnostics: &mut Diagnostics) {
    let message = "Header lines come before the music; this one counts for the whole song";
    diagnostics.warning("late-header", name, message);
}

pub fn unknown_header(text: &str, name: Span, diagnostics: &mut Diagnostics) {
    let message = format!(
        "{} is not a header line, and is ignored",
        quoted(&text[name.range()])
    );
    diagnostics.warning("unknown-header", name, message);
}

/// `None` if the line is no header line and cannot become one.
pub fn completions(before: &str) -> Option<Completions> {
    let Some((name, typed)) = before.split_once([':', '：']) else {
        return Some(Completions::of(before, NAMES))
            .filter(|names| before.len() != 1 && !names.items.is_empty());
    };
    let values: Vec<_> = match english(name).as_str() {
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
        .split_once([':', '：'])
        .is_some_and(|(name, _)| name.trim_end().chars().all(char::is_alphabetic));
    if is_header {
        ""
    } else {
        line.split("//").next().unwrap_or_default()
    }
}
