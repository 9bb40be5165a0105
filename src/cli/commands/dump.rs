//! The names of the JSON fields here are promises to scripts.

use std::io;

use rayon::prelude::*;
use serde::{Serialize, Serializer};

use crate::cli::input::{Input, Selection};
use crate::cli::outcome::{Outcome, Verdict, print};
use crate::cli::report;
use crate::notation::Notation;
use crate::score::Frac;
use crate::song::Book;
use crate::source::{self, LineIndex, Severity};
use crate::timeline::Performance;

/// Tunes compiled side by side before they are printed, which bounds the memory taken.
const BATCH: usize = 64;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    selection: Selection,

    /// Give what is heard: with grace notes, ornaments, articulation, swing and accompaniment
    #[arg(long)]
    performed: bool,
}

#[derive(Serialize)]
struct Tune<'a> {
    index: usize,
    title: &'a str,
    notation: &'a str,
    notes: Vec<Note<'a>>,
    tempos: Vec<Tempo>,
    diagnostics: Vec<Diagnostic<'a>>,
}

#[derive(Serialize)]
struct Note<'a> {
    voice: u16,
    start: Time,
    length: Time,
    pitch: u8,
    velocity: u8,
    span: [usize; 2],
    #[serde(skip_serializing_if = "Option::is_none")]
    lyric: Option<&'a str>,
}

#[derive(Serialize)]
struct Tempo {
    start: Time,
    qpm: f64,
}

#[derive(Serialize)]
struct Diagnostic<'a> {
    severity: &'static str,
    code: &'static str,
    line: usize,
    column: usize,
    message: &'a str,
}

struct Time(Frac);

impl Serialize for Time {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

/// JSON lets some control characters through as they are; a terminal would obey them.
struct TerminalSafe;

impl serde_json::ser::Formatter for TerminalSafe {
    fn write_string_fragment<W: ?Sized + io::Write>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        if !text.contains(char::is_control) {
            return out.write_all(text.as_bytes());
        }
        text.chars().try_for_each(|c| {
            if c.is_control() {
                write!(out, "\\u{:04x}", u32::from(c))
            } else {
                write!(out, "{c}")
            }
        })
    }
}

pub fn run(arguments: &Arguments, notation: Option<Notation>) -> Outcome {
    let input = Input::inspect(&arguments.selection.file, notation)?;
    let book = input.book();
    let lines = LineIndex::new(book.text);
    let performance = arguments.selection.performance(arguments.performed);
    let tunes: Vec<_> = input.tunes(&book, arguments.selection.tune)?.collect();
    if let (&[only], Some(_)) = (&tunes[..], arguments.selection.verse) {
        (arguments.selection).check_verse(&book.compile(only, &performance))?;
    }
    let mut problems = Vec::new();
    for batch in tunes.chunks(BATCH) {
        let dumped: Vec<_> = batch
            .par_iter()
            .map(|&index| dump(&book, index, &performance, &lines))
            .collect();
        for (line, diagnostics) in dumped {
            print(&line.map_err(|error| error.to_string())?)?;
            print(b"\n")?;
            problems.extend(
                diagnostics
                    .into_iter()
                    .filter(|it| it.severity != Severity::Hint),
            );
        }
    }
    Ok(Verdict::of(report::omissions(&input.name, &book, problems)))
}

fn dump(
    book: &Book,
    index: usize,
    performance: &Performance,
    lines: &LineIndex,
) -> (serde_json::Result<Vec<u8>>, Vec<source::Diagnostic>) {
    let song = book.compile(index, performance);
    let (timeline, offset) = (&song.timeline, book.tunes[index].start());
    let notes = timeline.notes.iter().map(|note| Note {
        voice: note.voice,
        start: Time(note.start),
        length: Time(note.length),
        pitch: note.pitch,
        velocity: note.velocity,
        span: [note.span.start() + offset, note.span.end() + offset],
        lyric: note
            .lyric
            .map(|lyric| timeline.lyrics[lyric as usize].syllable.text.as_str()),
    });
    let found = book.diagnostics_in_file(index, &song);
    let diagnostics = found.iter().map(|diagnostic| {
        let (line, column) = lines.place(diagnostic.span.start());
        Diagnostic {
            severity: diagnostic.severity.name(),
            code: diagnostic.code,
            line,
            column,
            message: &diagnostic.message,
        }
    });
    let tune = Tune {
        index: index + 1,
        title: &timeline.title,
        notation: book.notation.name(),
        notes: notes.collect(),
        tempos: timeline
            .tempos
            .changes()
            .iter()
            .map(|tempo| Tempo {
                start: Time(tempo.start),
                qpm: tempo.qpm,
            })
            .collect(),
        diagnostics: diagnostics.collect(),
    };
    let mut json = serde_json::Serializer::with_formatter(Vec::new(), TerminalSafe);
    (tune.serialize(&mut json).map(|()| json.into_inner()), found)
}
