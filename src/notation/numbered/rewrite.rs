//! Writing numbered notation at another pitch, with its columns kept in line.

use super::block::Role;
use super::row::{self, Row};
use super::{DEFINITION, KINDS, Kind, Token};
use crate::notation::rewrite::{Move, Replacement};
use crate::notation::sheet::Sheet;
use crate::notation::syntax::columns;
use crate::score::{Interval, Key, NoteName, Pitch};
use crate::source::{self, Diagnostics, Span};

fn sheet(text: &str) -> Sheet<'_, Kind> {
    Sheet::read(
        &DEFINITION.grammar,
        text,
        &KINDS,
        Kind::Stray,
        &mut Diagnostics::default(),
    )
}

pub fn respell(request: &Move) -> Vec<Replacement> {
    let Sheet { header, lines } = sheet(request.text);
    let changes = lines
        .iter()
        .flatten()
        .filter(|token| token.kind == Kind::Key)
        .map(|token| token.span);
    let key = |span: Span| {
        let text = &request.text[span.range()];
        let name = &text[text.rfind(|c| matches!(c, 'A'..='G'))?..];
        let key = Key::major(NoteName::read(name)?.0);
        Some((
            Span::new(span.end() - name.len(), span.end()),
            key.transposed(request.interval(key)).tonic.to_string(),
        ))
    };
    let keys = header
        .key
        .map(|(_, span)| span)
        .into_iter()
        .chain(changes)
        .filter(|&span| request.covers(span));
    let mut replacements: Vec<_> = keys.filter_map(key).collect();
    for (tone, old, new) in request.tones_with_keys(&replacements) {
        if request.covers(tone.span) || old != new {
            let pitch = if request.covers(tone.span) {
                request.moved(tone.pitch, old, new)
            } else {
                new.spell(tone.pitch.midi())
            };
            replacements.push((tone.span, degree(pitch, new)));
        }
    }
    replacements
}

fn degree(pitch: Pitch, key: Key) -> String {
    let above = Interval::between(row::plain_do(key.tonic), pitch);
    let (degree, octaves) = (
        above.steps.rem_euclid(7) as u8 + 1,
        above.steps.div_euclid(7),
    );
    let sign = match above.semitones - 12 * octaves - Interval::major_degree(degree).semitones {
        0 => "",
        1 => "/",
        -1 => "\\",
        _ if key.spell(pitch.midi()) != pitch => return self::degree(key.spell(pitch.midi()), key),
        // Only in keys with double signs; reading the result back refuses it.
        _ => "",
    };
    format!(
        "{sign}{degree}{}",
        if octaves > 0 { "'" } else { "," }.repeat(octaves.unsigned_abs() as usize)
    )
}

/// Rewrites the lines of each block in which something changes its width.
pub fn realign(text: &str, mut replacements: Vec<Replacement>) -> Vec<Replacement> {
    let mut rewritten = Vec::new();
    let lines = sheet(text).lines;
    let blocks = lines
        .split(Vec::is_empty)
        .flat_map(|block| block.chunk_by(|_, next| Role::of(next) != Role::Attributes));
    for block in blocks {
        let extent = line_span(text, &block[0]).to(line_span(text, &block[block.len() - 1]));
        let first = replacements.partition_point(|(span, _)| span.start() < extent.start());
        let own = first..replacements.partition_point(|(span, _)| span.start() < extent.end());
        let lead = |tone: &str| tone.starts_with(['/', '\\']);
        if replacements[own.clone()].iter().any(|(span, new)| {
            new.len() != span.range().len() || lead(new) != lead(&text[span.range()])
        }) {
            rewritten.extend(
                Block {
                    text,
                    replacements: &replacements[own.clone()],
                }
                .rewrite(block),
            );
            replacements.drain(own);
        }
    }
    replacements.extend(rewritten);
    replacements.sort_by_key(|(span, _)| *span);
    replacements
}

/// From the start of a line to the end of its last token, so without its comment.
fn line_span(text: &str, line: &[Token]) -> Span {
    Span::new(
        source::line_start(text, line[0].span.start()),
        line[line.len() - 1].span.end(),
    )
}

/// A beam over a character of the tones.
type Column = [char; 2];

struct Block<'a> {
    text: &'a str,
    replacements: &'a [Replacement],
}

impl Block<'_> {
    fn rewrite(&self, lines: &[Vec<Token>]) -> Vec<Replacement> {
        let beams_over = |index: usize| {
            lines[..index]
                .last()
                .filter(|line| Role::of(line) == Role::Beams)
                .map_or(&[][..], Vec::as_slice)
        };
        let tones = lines
            .iter()
            .enumerate()
            .filter(|(_, line)| Role::of(line) == Role::Tones);
        let pairs: Vec<_> = tones
            .map(|(index, line)| [beams_over(index), line.as_slice()])
            .collect();
        let mut voices: Vec<_> = pairs.iter().map(|&pair| self.bars(pair)).collect();
        for index in 0..voices.iter().map(Vec::len).max().unwrap_or(0) {
            let width = voices
                .iter()
                .filter_map(|bars| bars.get(index))
                .map(Vec::len)
                .max()
                .unwrap_or(0);
            voices
                .iter_mut()
                .filter_map(|bars| bars.get_mut(index))
                .for_each(|bar| bar.resize(width, [' '; 2]));
        }
        let mut rewritten = Vec::new();
        for (pair, bars) in pairs.iter().zip(&voices) {
            for (side, line) in pair.iter().enumerate().filter(|(_, line)| !line.is_empty()) {
                let written: String = bars.iter().flatten().map(|column| column[side]).collect();
                rewritten.push((line_span(self.text, line), written.trim_end().into()));
            }
        }
        if Role::of(&lines[0]) == Role::Attributes {
            let first = pairs
                .first()
                .zip(voices.first())
                .map(|([_, tones], bars)| (Row::new(self.text, &[], tones), bars.concat()));
            rewritten.push((
                line_span(self.text, &lines[0]),
                self.attributes(&lines[0], first),
            ));
        }
        rewritten
    }

    fn new_text<'t>(&'t self, token: &Token<'t>) -> String {
        let found = self
            .replacements
            .binary_search_by_key(&token.span.end(), |(span, _)| span.end())
            .ok();
        found
            .map(|index| &self.replacements[index])
            .map_or(token.text.into(), |(span, new)| {
                format!("{}{new}", &self.text[token.span.start()..span.start()])
            })
    }

    /// One voice with its new tones, cut before each bar line.
    fn bars(&self, [beams, tones]: [&[Token]; 2]) -> Vec<Vec<Column>> {
        let mut above = Vec::new();
        for (token, column) in beams.iter().zip(columns(self.text, beams)) {
            above.resize(column, ' ');
            above.extend(token.text.chars());
        }
        let above = |column: usize| {
            above
                .get(column)
                .copied()
                .filter(|&beam| beam != '|')
                .unwrap_or(' ')
        };
        let (mut bars, mut bar, mut next) = (Vec::new(), Vec::new(), 0);
        for (token, column) in tones.iter().zip(columns(self.text, tones)) {
            bar.extend((next..column).map(|gap| [above(gap), ' ']));
            next = column + token.text.chars().count();
            if token.kind == Kind::Bar {
                bars.push(std::mem::replace(&mut bar, vec![['|'; 2]]));
                continue;
            }
            let beam = above(column + usize::from(token.text.starts_with(['/', '\\'])));
            bar.extend(self.new_text(token).chars().map(|c| {
                [
                    if matches!(c, '/' | '\\') {
                        above(column.saturating_sub(1))
                    } else {
                        beam
                    },
                    c,
                ]
            }));
        }
        bars.push(bar);
        bars
    }

    /// Each attribute goes straight over its bar line, or as near as those before it allow.
    fn attributes(&self, line: &[Token], first_voice: Option<(Row, Vec<Column>)>) -> String {
        let mut written = String::new();
        for (token, column) in line.iter().zip(columns(self.text, line)) {
            let place = first_voice.as_ref().and_then(|(old, new)| {
                let bar_lines = new
                    .iter()
                    .enumerate()
                    .filter(|(_, column)| column[1] == '|');
                bar_lines
                    .map(|(place, _)| place)
                    .nth(old.nearest_bar_line(column)?)
            });
            let gap = place
                .unwrap_or(column)
                .saturating_sub(written.chars().count())
                .max(usize::from(!written.is_empty()));
            written += &(" ".repeat(gap) + &self.new_text(token));
        }
        written
    }
}
