//! Breaking the music into new lines, with its words and comments.

use std::collections::BTreeMap;

use super::tune::{Line, Tune, sounds};
use super::{Kind, Token};
use crate::score::{Event, Frac, Score};

/// By where its text ends: each note or rest, and whether it is in a pickup.
type Events<'a> = BTreeMap<usize, (&'a Event, bool)>;

#[derive(Default)]
struct Bar<'a> {
    text: String,
    has_music: bool,
    /// A pickup, or a second ending, which rides along on a full line.
    is_extra: bool,
    is_closed: bool,
    notes: Vec<&'a Event>,
    comments: Vec<&'a str>,
}

#[derive(Default)]
struct Voice<'a> {
    name: &'a str,
    bars: Vec<Bar<'a>>,
}

/// The voices' bars between two lines that have to stay where they are.
struct Stretch<'a> {
    voices: Vec<Voice<'a>>,
    current: &'a str,
    /// The voice that the text written so far ends in.
    written: &'a str,
    /// What ends a printed line: `$`, or else the line end alone.
    line_break: &'static str,
    text: &'a str,
    events: Events<'a>,
    moves_words: bool,
    bars_a_line: usize,
    out: String,
}

/// The words are written anew from the score. Unless it `moves_words`, their lines stay as they are.
pub fn rebreak<'a>(
    tune: &Tune<'a>,
    score: &'a Score,
    bars_a_line: usize,
    moves_words: bool,
) -> String {
    let (Some(first), Some(last)) = (tune.body.first(), tune.body.last()) else {
        return tune.text.to_owned();
    };
    let measures = score
        .voices
        .iter()
        .flat_map(|voice| voice.measures.iter().zip(voice.places()));
    let events = measures.flat_map(|(measure, place)| {
        (measure.events.iter())
            .map(move |event| (event.span.end(), (event, place.lead > Frac::ZERO)))
    });
    let has_dollar = tune
        .body
        .iter()
        .flat_map(|line| line.tokens())
        .any(|it| it.kind == Kind::Layout && it.text == "$");
    let mut stretch = Stretch {
        voices: Vec::new(),
        current: "",
        written: "",
        line_break: if has_dollar { "$" } else { "" },
        text: tune.text,
        events: events.collect(),
        moves_words,
        bars_a_line,
        out: tune.text[..first.span().start()].to_owned(),
    };
    tune.body.iter().for_each(|&line| stretch.take(line));
    stretch.flush();
    stretch.out.pop();
    stretch.out + &tune.text[last.span().end()..]
}

impl<'a> Stretch<'a> {
    fn take(&mut self, line: Line<'a>) {
        let (whole, tokens) = (&self.text[line.span().range()], line.tokens());
        let only_names_voice =
            |name| tokens.len() <= 2 && line.field('V').is_some_and(|(it, _)| it.trim() == name);
        self.current = line.voice().unwrap_or(self.current);
        let index = self
            .voices
            .iter()
            .position(|it| it.name == self.current)
            .unwrap_or_else(|| {
                self.voices.push(Voice {
                    name: self.current,
                    ..Voice::default()
                });
                self.voices.len() - 1
            });
        let voice = &mut self.voices[index];
        if line.is_music() {
            let named = line.values('V').next().filter(|(it, span)| {
                it.trim() == voice.name && tokens[0].span.touches(span.start())
            });
            voice.add_music(&tokens[usize::from(named.is_some())..], &self.events);
        } else if line.field('w').is_some() && self.moves_words {
            voice.comment(tokens.iter().filter(|it| it.kind == Kind::Comment));
        } else if tokens[0].kind == Kind::Comment && !voice.bars.is_empty() {
            voice.comment(tokens.iter());
        } else if !only_names_voice(self.current) {
            self.flush();
            if self.written != self.current && line.voice().is_none() {
                self.out += &format!("V:{}\n", self.current);
            }
            self.written = self.current;
            self.out.extend([whole, "\n"]);
        }
    }

    /// Writes the first line of each voice, then the second of each, and so on.
    fn flush(&mut self) {
        let voices = std::mem::take(&mut self.voices);
        let lines: Vec<_> = voices
            .iter()
            .map(|voice| lines_of(&voice.bars, self.bars_a_line))
            .collect();
        for index in 0..lines.iter().map(Vec::len).max().unwrap_or(0) {
            for (voice, lines) in voices.iter().zip(&lines) {
                if let Some(bars) = lines.get(index) {
                    self.write(voice.name, bars);
                }
            }
        }
    }

    fn write(&mut self, voice: &'a str, bars: &[Bar]) {
        if !voice.is_empty() {
            self.out += &format!("[V:{voice}] ");
        }
        self.written = voice;
        self.out += String::from_iter(bars.iter().map(|bar| &*bar.text)).trim();
        self.out += self.line_break;
        self.out.extend(
            bars.iter()
                .flat_map(|bar| &bar.comments)
                .flat_map(|it| [" ", it]),
        );
        self.out.push('\n');
        let notes = || bars.iter().flat_map(|bar| &bar.notes);
        for verse in 0..notes()
            .map(|note| note.marks().verses.len())
            .max()
            .unwrap_or(0)
        {
            let words =
                String::from_iter(notes().map(|note| syllable(self.text, note, verse) + " "));
            self.out
                .extend(["w:", words.trim_end_matches([' ', '*']), "\n"]);
        }
    }
}

/// A section starts a line, but a second ending stays with the first.
fn lines_of<'a, 'b>(bars: &'b [Bar<'a>], bars_a_line: usize) -> Vec<&'b [Bar<'a>]> {
    let (mut lines, mut start) = (Vec::new(), 0);
    for (index, bar) in bars.iter().enumerate() {
        let is_full = bars[start..=index].iter().filter(|it| !it.is_extra).count() >= bars_a_line;
        let ends_section = [":|", "||", "|]"].iter().any(|it| bar.text.ends_with(it));
        let breaks = |next: &Bar| {
            let opens_section =
                next.text.trim_start().starts_with("|:") && !(bar.is_extra && index == start);
            next.has_music
                && !is_later_ending(&next.text)
                && (is_full || ends_section || opens_section)
        };
        if bars.get(index + 1).is_none_or(breaks) {
            lines.push(&bars[std::mem::replace(&mut start, index + 1)..=index]);
        }
    }
    lines
}

fn is_later_ending(bar: &str) -> bool {
    let number = bar.trim_start().strip_prefix('[');
    number.is_some_and(|it| it.starts_with(|c: char| matches!(c, '2'..='9')))
}

impl<'a> Voice<'a> {
    fn open_bar(&mut self) -> &mut Bar<'a> {
        if self.bars.last().is_none_or(|bar| bar.is_closed) {
            self.bars.push(Bar::default());
        }
        let last = self.bars.len() - 1;
        &mut self.bars[last]
    }

    fn comment(&mut self, comments: impl Iterator<Item = &'a Token<'a>>) {
        for comment in comments {
            if self.bars.is_empty() {
                self.open_bar();
            }
            let last = self.bars.len() - 1;
            self.bars[last].comments.push(comment.text);
        }
    }

    fn add_music(&mut self, tokens: &'a [Token<'a>], events: &Events<'a>) {
        let mut end = None;
        for token in tokens {
            let is_spaced = end.replace(token.span.end()) != Some(token.span.start());
            match token.kind {
                Kind::Comment => self.comment([token].into_iter()),
                Kind::Layout if matches!(token.text, "\\" | "$" | "!") => {}
                _ => self.add(token, is_spaced, events),
            }
        }
    }

    fn add(&mut self, token: &Token, is_spaced: bool, events: &Events<'a>) {
        let bar = self.open_bar();
        if is_spaced && !bar.text.ends_with(' ') {
            bar.text.push(' ');
        }
        bar.has_music |= sounds(token);
        for (_, &(event, is_pickup)) in events.range(token.span.start() + 1..token.span.end() + 1) {
            bar.notes
                .extend((!event.tones().is_empty()).then_some(event));
            bar.is_extra |= is_pickup || is_later_ending(&bar.text);
        }
        bar.is_closed = token.kind == Kind::Bar && bar.has_music;
        // What a bar line says about the next bar goes with that bar, which may start a line.
        let sign = token
            .text
            .trim_end_matches(|c: char| c.is_ascii_digit() || matches!(c, ',' | '-'));
        let (closing, opening) = match sign.trim_end_matches(':') {
            _ if !bar.is_closed => (token.text, String::new()),
            _ if sign.len() < token.text.len() => {
                (sign, format!("[{} ", &token.text[sign.len()..]))
            }
            "" => (":|", "|:".into()),
            stroke if stroke.len() < sign.len() => (stroke, "|:".into()),
            _ => (sign, String::new()),
        };
        bar.text += closing;
        if !opening.is_empty() {
            self.open_bar().text = format!(" {opening}");
        }
    }
}

/// What a note has of a verse, as it was typed.
fn syllable(text: &str, note: &Event, verse: usize) -> String {
    let marks = note.marks();
    match marks.verses.get(verse).and_then(Option::as_ref) {
        Some(sung) => text[sung.span.range()].to_owned() + if sung.hyphen { "-" } else { "" },
        None if marks
            .held_verses
            .checked_shr(verse as u32)
            .is_some_and(|it| it & 1 == 1) =>
        {
            "_".into()
        }
        None => "*".into(),
    }
}
