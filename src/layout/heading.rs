//! The words around the music: title and credits over it, verses and notes under it.

use super::flow::Flow;
use super::text::{self, wrapped};
use crate::page::{Block, Point, Role, Text, TextStyle};
use crate::score::{self, Paragraph, ParagraphKind};
use crate::source::Span;
use crate::written::{Heading, Written};

/// Over a paragraph or a verse.
const PARAGRAPH_GAP: f32 = 1.6;
/// Between two columns of words.
const GUTTER: f32 = 5.0;
/// Letters may lean out of their advance, so text keeps this far from the margins.
const INSET: f32 = 0.4;

/// Shares of the free room that lie to the left of a text.
const LEFT: f32 = 0.0;
const CENTRE: f32 = 0.5;
const RIGHT: f32 = 1.0;

/// A piece of a line of text, and where it starts.
type Run = (Text, f32, Span);

pub fn open(flow: &mut Flow, heading: &Heading) {
    let whole = (INSET, flow.width - 2.0 * INSET);
    let titles = heading
        .subtitles
        .iter()
        .map(|subtitle| (subtitle, text::SUBTITLE));
    for (title, style) in [(&heading.title, text::TITLE)].into_iter().chain(titles) {
        let lines = set(&title.text, title.span, style, whole, CENTRE);
        add(flow, [lines], style, Role::Title, 0.0);
    }
    let with = |before: &str, words: &score::Text| match words.text.as_str() {
        "" => score::Text::default(),
        text => score::Text::new(format!("{before}{text}"), words.span),
    };
    let composer = match (heading.composer.text.as_str(), heading.origin.text.as_str()) {
        (_, "") => heading.composer.clone(),
        ("", _) => heading.origin.clone(),
        (name, origin) => score::Text::new(format!("{name} ({origin})"), heading.composer.span),
    };
    let left = [
        heading.rhythm.clone(),
        with("Words: ", &heading.lyricist),
        with("Play ", &heading.part_order),
    ];
    let mut right = [composer, with("arr. ", &heading.arranger)];
    // Several credits that do not fit in half a line get a line each.
    if Text::new(&right[0].text, text::CREDIT).width() > flow.width / 2.0 {
        right[0].text = right[0].text.replace("; ", "\n");
    }
    let widest = |texts: &[score::Text]| {
        let widths = texts
            .iter()
            .map(|it| Text::new(&it.text, text::CREDIT).width());
        widths.fold(0.0, f32::max)
    };
    // Each side has half of the line, and what the other leaves.
    let room = whole.1 - GUTTER;
    let split = widest(&left).min((room / 2.0).max(room - widest(&right)));
    let column = |texts: &[score::Text], place, align| -> Vec<Run> {
        texts
            .iter()
            .flat_map(|it| set(&it.text, it.span, text::CREDIT, place, align))
            .collect()
    };
    let columns = [
        column(&left, (INSET, split), LEFT),
        column(&right, (INSET + split + GUTTER, room - split), RIGHT),
    ];
    add(
        flow,
        columns,
        text::CREDIT,
        Role::Credit,
        PARAGRAPH_GAP / 3.0,
    );
    flow.slabs
        .iter_mut()
        .for_each(|slab| slab.keep_with_next = true);
}

/// Paragraphs that lead into the music after them.
pub fn interlude(flow: &mut Flow, paragraphs: &[Paragraph]) {
    let start = flow.slabs.len();
    add_paragraphs(flow, paragraphs);
    flow.slabs[start..]
        .iter_mut()
        .for_each(|slab| slab.keep_with_next = true);
}

pub fn close(flow: &mut Flow, written: &Written) {
    add_verses(flow, &written.words);
    add_paragraphs(flow, &written.closing);
    let score::Text { text, span } = &written.heading.copyright;
    let lines = set(
        text,
        *span,
        text::COPYRIGHT,
        (INSET, flow.width - 2.0 * INSET),
        CENTRE,
    );
    if let Some(last) = flow.slabs.last_mut() {
        last.keep_with_next = !lines.is_empty();
    }
    add(flow, [lines], text::COPYRIGHT, Role::Credit, PARAGRAPH_GAP);
}

fn add_paragraphs(flow: &mut Flow, paragraphs: &[Paragraph]) {
    let mut gap = PARAGRAPH_GAP;
    for paragraph in paragraphs {
        let (style, role, align) = match paragraph.kind {
            ParagraphKind::Left => (text::WORDS, Role::Words, LEFT),
            ParagraphKind::Centred => (text::WORDS, Role::Words, CENTRE),
            ParagraphKind::Subtitle => (text::SUBTITLE, Role::Title, CENTRE),
        };
        let lines = set(
            &paragraph.text,
            paragraph.span,
            style,
            (INSET, flow.width - 2.0 * INSET),
            align,
        );
        let next_gap = if lines.is_empty() { PARAGRAPH_GAP } else { 0.0 };
        add(
            flow,
            [lines],
            style,
            role,
            std::mem::replace(&mut gap, next_gap),
        );
    }
}

/// Centred as a whole, and in two columns where they fit.
fn add_verses(flow: &mut Flow, words: &[score::Text]) {
    let verses = words.split(|line| line.text.trim().is_empty());
    let verses: Vec<_> = verses.filter(|verse| !verse.is_empty()).collect();
    let room = flow.width - 2.0 * INSET;
    let widths = words
        .iter()
        .map(|line| Text::new(&line.text, text::WORDS).width());
    let width = widths.fold(0.0, f32::max).min(room);
    let columns = if verses.len() > 1 && 2.0 * width + GUTTER <= room {
        2.0
    } else {
        1.0
    };
    let between = GUTTER.max((room - columns * width) / 3.0);
    let left = INSET + (room - columns * width - (columns - 1.0) * between) / 2.0;
    let rows = verses.len().div_ceil(columns as usize);
    for row in 0..rows {
        let column = |index: usize, left: f32| -> Vec<Run> {
            let lines = verses.get(index).copied().unwrap_or_default().iter();
            lines
                .flat_map(|line| set(&line.text, line.span, text::WORDS, (left, width), LEFT))
                .collect()
        };
        let both = [
            column(row, left),
            column(row + rows, left + width + between),
        ];
        add(flow, both, text::WORDS, Role::Words, PARAGRAPH_GAP);
    }
}

/// The lines of `words` in a column that starts at `left`.
fn set(
    words: &str,
    span: Span,
    style: TextStyle,
    (left, width): (f32, f32),
    align: f32,
) -> Vec<Run> {
    let lines = words.lines().filter(|line| !line.trim().is_empty());
    let runs = lines
        .flat_map(|line| wrapped(line, style, width))
        .map(|line| {
            let x = left + (width - line.width()) * align;
            (line, x, span)
        });
    runs.collect()
}

/// Columns side by side, as a slab for each line. They stay on one page if they can.
fn add<const N: usize>(
    flow: &mut Flow,
    columns: [Vec<Run>; N],
    style: TextStyle,
    role: Role,
    gap: f32,
) {
    let count = columns.iter().map(Vec::len).max().unwrap_or(0);
    let mut columns = columns.map(Vec::into_iter);
    for index in 0..count {
        let mut block = Block::default();
        for (line, x, span) in columns.iter_mut().filter_map(Iterator::next) {
            block.text(line, Point::new(x, 0.0), role, span);
        }
        let body = (style.descent() - style.line_height(), style.descent());
        let slab = flow.push(block, body, if index == 0 { gap } else { 0.0 });
        slab.keep_with_next = index + 1 < count;
    }
}
