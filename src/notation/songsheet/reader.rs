//! Takes a sheet's lines in order. Nothing in them is an error.

use super::content::{Bars, Content};
use super::layout::SheetLine as Written;
use super::settings::Settings;
use super::signs::{self, is_chord};
use super::{columns, pictures, words};
use crate::notation::chords::arrangement::{Arrangement, Pitched};
use crate::notation::chords::heading::{self, Heading};
use crate::notation::chords::line::{Kind, Line, Token, narrowed};
use crate::notation::chords::naming::Naming;
use crate::score::{BarRow, Score, SheetLine, SheetMark};
use crate::source::{Diagnostic, Diagnostics, Severity, Span, quoted};

type Mark = (SheetMark, Span);

#[derive(Default)]
struct Reader<'a> {
    song: Arrangement<'a>,
    settings: Settings,
    diagnostics: Diagnostics,
    /// The line before was sung to chords, or ran on from one that was.
    is_singing: bool,
    /// The first chord outside bar lines.
    first_loose: Option<Span>,
}

pub fn read<'a>(
    lines: &[Written<'a>],
    naming: Naming,
    diagnostics: &mut Diagnostics,
) -> (Score, Pitched) {
    let mut reader = Reader::default();
    let song = &mut reader.song;
    song.bars.measures.naming =
        naming.settled(lines.iter().flat_map(Written::chords).map(|it| it.text));
    (
        song.bars.measures.is_everyday,
        song.bars.lines_close,
        song.has_unnamed_verses,
    ) = (true, true, true);
    let title = bare_title(lines);
    let mut lines = lines.iter().enumerate().peekable();
    while let Some((index, line)) = lines.next() {
        reader.opening(line);
        if title == Some(index) {
            reader
                .settings
                .set("title", line.body.text(), &line.body, &mut reader.song);
            lines.next();
        } else {
            let words = lines.next_if(|(_, next)| {
                stands_over(line) && next.is_plain_words() && !is_only_count(&next.body)
            });
            reader.content(line, words.map(|(_, it)| &it.body));
        }
    }
    reader.finish(diagnostics)
}

/// A first line of words with a blank line or a rule after it, unless the song has another title.
fn bare_title(lines: &[Written]) -> Option<usize> {
    let is_rule =
        |it: &Written| matches!(it.content, Content::Fixed) && pictures::is_rule(it.body.text());
    let names_title = |it: &Written| {
        matches!(it.heading, Some(Heading::Header(name, _)) if name.eq_ignore_ascii_case("title"))
            || it.directives.iter().any(|it| it.name == "title")
    };
    let is_empty = |it: &Written| {
        matches!(it.content, Content::Blank | Content::Nothing) && it.heading.is_none()
    };
    let first = lines.iter().position(|it| !is_empty(it) && !is_rule(it))?;
    let is_apart = lines
        .get(first + 1)
        .is_some_and(|it| matches!(it.content, Content::Blank) || is_rule(it));
    (lines[first].is_plain_words() && is_apart && !lines.iter().any(names_title)).then_some(first)
}

/// Whether words under the line would be sung to its chords.
fn stands_over(line: &Written) -> bool {
    let is_spread = || line.body.source[line.body.span.range()].contains("  ");
    let first = line.chords().first().map(|it| it.span.start());
    let has_brackets = first.is_some_and(|at| line.body.source[..at].ends_with('['));
    match &line.content {
        Content::Chords(_) | Content::Bars(_) => {
            (line.heading.is_none() && !has_brackets) || is_spread()
        }
        _ => false,
    }
}

fn is_only_count(line: &Line) -> bool {
    matches!(line.tokens, [only] if only.kind == Kind::Count)
}

/// The count that a line of words ends with.
fn closing_count<'a>(line: &Line<'a>) -> Option<Token<'a>> {
    let stands_apart =
        |it: &Token| !line.source[..it.span.start()].ends_with(char::is_alphanumeric);
    line.signs()
        .last()
        .filter(|it| it.kind == Kind::Count && stands_apart(it))
}

impl<'a> Reader<'a> {
    fn opening(&mut self, line: &Written<'a>) {
        let Self {
            song,
            settings,
            diagnostics,
            ..
        } = self;
        for directive in &line.directives {
            settings.directive(directive, &line.whole, song, diagnostics);
        }
        match line.heading {
            Some(Heading::Header(name, value)) if !value.is_empty() => {
                let is_understood = settings.set(&name.to_lowercase(), value, &line.whole, song);
                if !is_understood {
                    song.add(SheetLine::Text(words::shown(&line.whole)));
                }
            }
            Some(Heading::Key(value)) => drop(song.key(&line.whole, value)),
            Some(Heading::Capo(fret)) => song.capo(fret),
            Some(Heading::Section(it)) => song.open_section(
                line.whole.phrase(it.name),
                heading::is_chorus(it.name),
                it.times,
                diagnostics,
            ),
            _ => {}
        }
        self.is_singing &= line.heading.is_none() && line.directives.is_empty();
    }

    fn content(&mut self, line: &Written<'a>, under: Option<&Line<'a>>) {
        let was_singing = std::mem::take(&mut self.is_singing);
        let body = &line.body;
        match &line.content {
            Content::Blank => self.song.blank_line(&mut self.diagnostics),
            Content::Nothing => {}
            Content::Fixed => self.song.add(SheetLine::Fixed(words::shown(body))),
            Content::Words if is_only_count(body) => {
                self.song.count(&body.tokens[0]);
                self.song.add(SheetLine::Comment(body.phrase(body.text())));
            }
            Content::Text | Content::Words => {
                let text = words::shown(body);
                self.is_singing = was_singing && matches!(line.content, Content::Words);
                if self.is_singing {
                    words::run_on(&text, &mut self.song.bars.measures.measures);
                }
                body.signs()
                    .filter(|it| it.kind == Kind::Bracket)
                    .for_each(|it| {
                        self.remark(&signs::bracket(&it, self.song.bars.measures.naming)[0]);
                    });
                self.song.add(SheetLine::Text(text));
            }
            Content::Inline(signs) => {
                let first = self.start_line();
                let marks = signs
                    .iter()
                    .flat_map(|(place, sign)| {
                        self.marks(sign).into_iter().map(|mark| (*place, mark))
                    })
                    .collect();
                self.sung(body, marks, first);
                let last = signs.last().filter(|(place, sign)| {
                    sign.kind == Kind::Count && place.end() == body.span.end()
                });
                self.count(closing_count(body).or(last.map(|(_, sign)| *sign)));
            }
            Content::Chords(signs) => {
                let first = self.start_line();
                let marks = self.loose_chords(signs, body);
                self.over_words(&line.whole, marks, under, first);
            }
            Content::Bars(bars) => self.bars(line, bars, under),
        }
    }

    fn start_line(&mut self) -> usize {
        self.song.start_line();
        self.song.bars.measures.count()
    }

    fn count(&mut self, count: Option<Token>) {
        count.iter().for_each(|count| self.song.count(count));
    }

    /// Each count repeats the chords since the one before.
    fn loose_chords(&mut self, signs: &[Token<'a>], line: &Line) -> Vec<Mark> {
        let mut marks = Vec::new();
        for sign in signs {
            let before = &line.source[line.span.start()..sign.span.start()];
            let is_bass = before
                .strip_suffix('/')
                .is_some_and(|it| it.ends_with(char::is_whitespace));
            if sign.kind == Kind::Chord && is_bass {
                // A bass note on its own, as in `C /B Am`.
                marks.pop();
                self.song.bars.measures.mention(sign);
                marks.push((SheetMark::Remark(format!("/{}", sign.text)), sign.span));
                continue;
            }
            marks.extend(self.marks(sign));
            self.count(Some(*sign).filter(|it| it.kind == Kind::Count));
        }
        marks
    }

    /// Plays a sign outside bar lines, and returns what shows for it.
    fn marks(&mut self, sign: &Token) -> Vec<Mark> {
        let mark = match sign.kind {
            Kind::Chord | Kind::NoChord | Kind::Again => {
                self.first_loose.get_or_insert(sign.span);
                self.song
                    .bars
                    .measures
                    .whole_bar(sign, &mut self.diagnostics)
            }
            Kind::Slot => Some(SheetMark::Hold),
            Kind::Bracket => return self.remark(sign),
            Kind::Count | Kind::Stray | Kind::Bar => Some(SheetMark::Remark(sign.text.into())),
            _ => None,
        };
        mark.map(|mark| (mark, sign.span)).into_iter().collect()
    }

    /// Several chords in one bracket are silent, but are still chords to transpose.
    fn remark(&mut self, sign: &Token) -> Vec<Mark> {
        if let Some(words) = sign.text.strip_prefix('*') {
            return vec![(SheetMark::Remark(words.into()), sign.span)];
        }
        let measures = &mut self.song.bars.measures;
        let words = sign.text.split(|c: char| c.is_whitespace() || c == ',');
        let words: Vec<_> = words
            .filter(|it| it.contains(char::is_alphanumeric))
            .collect();
        let is_chord = |word: &&str| {
            word.starts_with(char::is_uppercase) && measures.naming.chord(word).is_some()
        };
        if !words.is_empty() && words.iter().all(is_chord) {
            let mention = |&word: &&str| {
                let token = narrowed(sign, Kind::Chord, word);
                Some((measures.mention(&token)?, token.span))
            };
            return words.iter().filter_map(mention).collect();
        }
        if let Some(bass) = sign.text.strip_prefix('/') {
            measures.mention(&narrowed(sign, Kind::Chord, bass));
        } else if sign.text.len() > 2 && signs::looks_like_chord(sign.text, measures.naming) {
            // Without a figure of its own, it might not look like a chord once its root has moved.
            if sign.text.chars().take(5).any(|c| c.is_ascii_digit()) {
                measures.mention_unknown(sign.span);
            }
            let message = format!(
                "{} is not a chord that Plainsong knows, so it is not played",
                quoted(sign.text)
            );
            self.diagnostics.hint("unknown-chord", sign.span, message);
        }
        let mark = (SheetMark::Remark(sign.text.into()), sign.span);
        Some(mark)
            .filter(|_| !sign.text.is_empty())
            .into_iter()
            .collect()
    }

    fn over_words(
        &mut self,
        above: &Line,
        marks: Vec<Mark>,
        under: Option<&Line<'a>>,
        first: usize,
    ) {
        let Some(words) = under else {
            let nothing = above.after(above.span.end());
            let marks = marks.into_iter().map(|mark| (nothing.span, mark)).collect();
            return self
                .song
                .add(SheetLine::Sung(words::pieces(&nothing, marks)));
        };
        self.song.keep_columns(above.span);
        let starts = marks.iter().map(|(_, span)| {
            span.start() - usize::from(above.source[..span.start()].ends_with('['))
        });
        let places = columns::under(above, starts, words)
            .into_iter()
            .map(Span::at);
        self.sung(words, places.zip(marks).collect(), first);
        self.count(closing_count(words));
    }

    fn sung(&mut self, line: &Line, marks: Vec<(Span, Mark)>, first: usize) {
        let pieces = words::pieces(line, marks);
        words::sing(&pieces, &mut self.song.bars.measures.measures[first..]);
        self.song.add(SheetLine::Sung(pieces));
        self.is_singing = true;
    }

    fn bars(&mut self, line: &Written<'a>, bars: &Bars<'a>, under: Option<&Line<'a>>) {
        let first = self.song.bars.measures.count();
        let is_text = |it: &&Token| matches!(it.kind, Kind::Stray | Kind::Bracket | Kind::Count);
        let music = with_meters(bars.signs.iter().filter(|it| !is_text(it)), &line.whole);
        let cells = self.song.read_bars(&music, true, &mut self.diagnostics);
        let remarks: Vec<_> = bars.signs.iter().filter(is_text).collect();
        self.count(
            remarks
                .last()
                .filter(|it| it.kind == Kind::Count)
                .map(|it| **it),
        );
        if under.is_some() {
            let slots = cells
                .into_iter()
                .flat_map(|it| it.slots)
                .map(|it| (it.what, it.span));
            let shown = bars
                .signs
                .iter()
                .filter(|it| is_text(it) || matches!(it.kind, Kind::Bar | Kind::Ending));
            let mut marks: Vec<_> = shown
                .map(|it| (SheetMark::Remark(it.text.into()), it.span))
                .chain(slots)
                .collect();
            marks.sort_by_key(|(_, span)| *span);
            return self.over_words(&line.whole, marks, under, first);
        }
        let [before, after] = bars
            .margins
            .map(|it| it.map(|span| words::shown(&line.whole.part(span))));
        let inner = remarks
            .iter()
            .find(|it| it.kind != Kind::Count && !is_chord(it));
        let after = after.or(inner.map(|it| line.whole.phrase(it.text)));
        self.song.add(SheetLine::Bars(BarRow {
            before,
            cells,
            after,
        }));
    }

    fn finish(mut self, diagnostics: &mut Diagnostics) -> (Score, Pitched) {
        const NOT_A_SHEETS_CONCERN: [&str; 4] =
            ["stray", "chord-symbol", "open-measure", "unclosed-group"];
        let Settings {
            mut score,
            instrument,
            silent_since,
            ..
        } = self.settings;
        let pitched = self
            .song
            .finish(&mut score, instrument, &mut self.diagnostics);
        for found in self.diagnostics.finish() {
            if found.code == "limit" {
                diagnostics.limit(found.span, found.message);
            } else if !NOT_A_SHEETS_CONCERN.contains(&found.code) {
                diagnostics.push(Diagnostic {
                    severity: Severity::Hint,
                    ..found
                });
            }
        }
        if let Some(span) = self.first_loose {
            diagnostics.hint("chord-per-bar", span, "Each chord outside bar lines is played for one bar; write | G . D . | to say how long they last");
        }
        if let Some(span) = silent_since {
            diagnostics.warning(
                "unclosed-environment",
                span,
                "This has no end, so nothing after it is played",
            );
        }
        (score, pitched)
    }
}

/// Makes one sign of a time signature written as `3/4`.
fn with_meters<'a, 'b>(
    signs: impl Iterator<Item = &'b Token<'a>>,
    line: &Line<'a>,
) -> Vec<Token<'a>>
where
    'a: 'b,
{
    let mut joined: Vec<Token> = Vec::new();
    for sign in signs {
        match joined[..] {
            [.., count, slash]
                if matches!(count.kind, Kind::Number | Kind::Ending)
                    && slash.text == "/"
                    && sign.kind == Kind::Number =>
            {
                joined.truncate(joined.len() - 2);
                joined.push(line.token(Kind::Time, &line.source[count.span.to(sign.span).range()]));
            }
            _ => joined.push(*sign),
        }
    }
    joined
}
