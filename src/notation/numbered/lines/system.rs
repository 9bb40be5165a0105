//! Which lines sound together.

use super::beams::{self, Fit, line_over, line_span};
use super::line::{Line, Role};
use super::page::Page;
use super::row::Row;
use super::ruler::Ruler;
use super::words::is_section;
use crate::notation::rewrite::apply;
use crate::source::{Diagnostics, Span, limits};

/// Rows that sound together, under the lines that bear on them all.
#[derive(Default)]
pub struct System<'a> {
    pub ruler: Ruler,
    /// Lines of marks and of settings.
    pub marks: Vec<&'a Line<'a>>,
    pub section: Option<(Span, &'a str)>,
    pub rows: Vec<Row<'a>>,
}

/// The systems in order, and the names of the voices.
pub fn of<'a>(page: &'a Page, diagnostics: &mut Diagnostics) -> (Vec<System<'a>>, Vec<&'a str>) {
    let mut sorter = Sorter {
        page,
        ruler: Ruler::of(page),
        systems: Vec::new(),
        names: Vec::new(),
        head: System::default(),
        run: Vec::new(),
        name: None,
        chords: None,
        beams: None,
        misfits: Vec::new(),
        diagnostics,
    };
    page.lines.iter().for_each(|line| sorter.line(line));
    sorter.end_block();
    report(
        &sorter.misfits,
        &sorter.systems,
        page.text,
        sorter.diagnostics,
    );
    (sorter.systems, sorter.names)
}

struct Sorter<'a, 'd> {
    page: &'a Page<'a>,
    ruler: Ruler,
    systems: Vec<System<'a>>,
    names: Vec<&'a str>,
    /// What stands over the next system.
    head: System<'a>,
    /// The rows since the last line that parts them, each with its name.
    run: Vec<(Option<&'a str>, Row<'a>)>,
    // These three wait for the next line of tones.
    name: Option<&'a str>,
    chords: Option<&'a Line<'a>>,
    beams: Option<&'a Line<'a>>,
    misfits: Vec<(Span, Fit)>,
    diagnostics: &'d mut Diagnostics,
}

impl<'a> Sorter<'a, '_> {
    fn line(&mut self, line: &'a Line<'a>) {
        let text = self.page.text;
        match (line.role, line.label) {
            (Role::Name, None) => self.start_section(
                line.span(),
                text[line.span().range()].trim_matches(['[', ']', '(', ')']),
            ),
            (Role::Name | Role::Tones | Role::Beams, Some(label)) if is_section(label.text) => {
                self.start_section(label.span, label.text)
            }
            (Role::Name | Role::Tones | Role::Beams, Some(label)) => self.name = Some(label.text),
            _ => {}
        }
        match line.role {
            Role::Blank => self.end_block(),
            Role::Name => {}
            Role::Prose => self.end_run(),
            Role::Marks | Role::Settings => {
                self.end_run();
                // Only the nearest line of marks stands over the bar lines.
                if self
                    .head
                    .marks
                    .last()
                    .is_some_and(|last| last.role == Role::Marks)
                {
                    self.push(Vec::new());
                }
                self.head.marks.push(line);
            }
            Role::Chords => self.chords = Some(line),
            Role::Beams => {
                self.drop_beams();
                self.beams = Some(line);
            }
            Role::Lyrics => self
                .run
                .last_mut()
                .into_iter()
                .for_each(|(_, row)| row.verses.push(line)),
            Role::Tones => {
                let mut row = Row::new(self.page, line, self.ruler, self.diagnostics);
                (row.chords, row.beams) = (self.chords.take(), self.beams.take());
                if let Some(beams) = row.beams {
                    let fit = beams::attach(&mut row, beams, text, self.ruler, self.diagnostics);
                    self.misfits
                        .extend((fit != Fit::Exact).then(|| (beams.span(), fit)));
                }
                self.run.push((self.name.take(), row));
            }
        }
    }

    fn start_section(&mut self, span: Span, name: &'a str) {
        self.end_run();
        self.head.section = Some((span, name));
    }

    fn drop_beams(&mut self) {
        if let Some(beams) = self.beams.take() {
            let message = "There is no line of tones under these beams";
            self.diagnostics.warning("beams", beams.span(), message);
        }
    }

    fn end_block(&mut self) {
        self.drop_beams();
        self.end_run();
        if !self.head.marks.is_empty() {
            self.push(Vec::new());
        }
    }

    fn push(&mut self, rows: Vec<Row<'a>>) {
        let section = self.head.section.take_if(|_| !rows.is_empty());
        let marks = std::mem::take(&mut self.head.marks);
        self.systems.push(System {
            ruler: self.ruler,
            marks,
            section,
            rows,
        });
    }

    fn end_run(&mut self) {
        let run = std::mem::take(&mut self.run);
        if run.iter().any(|(name, _)| name.is_some()) {
            self.named(run);
        } else {
            self.unnamed(run.into_iter().map(|(_, row)| row).collect());
        }
    }

    fn unnamed(&mut self, rows: Vec<Row<'a>>) {
        // Print often names the voices in the first system only.
        let are_the_named = rows.len() > 1 && rows.len() == self.names.len();
        let are_voices =
            self.page.habits.has_key_line || rows.iter().any(|row| row.beams.is_some());
        let mut together: Vec<Row> = Vec::new();
        for mut row in rows {
            let joins = |last: &Row| {
                are_the_named || (are_voices && last.verses.is_empty() && row.chords.is_none())
            };
            if together.last().is_some_and(|last| !joins(last)) {
                self.push(std::mem::take(&mut together));
            }
            row.voice = together.len();
            together.push(row);
        }
        if !together.is_empty() {
            self.push(together);
        }
    }

    /// A row without a name goes on with the voice above it.
    fn named(&mut self, run: Vec<(Option<&'a str>, Row<'a>)>) {
        let (mut rows, mut counts) = (Vec::new(), Vec::<usize>::new());
        let mut voice = None;
        for (name, mut row) in run {
            voice = name.map(|name| self.voice_named(name)).or(voice);
            let Some(voice) = voice else {
                self.push(vec![row]);
                continue;
            };
            counts.resize(counts.len().max(voice + 1), 0);
            row.voice = voice;
            rows.push((counts[voice], row));
            counts[voice] += 1;
        }
        // Voices with as many lines each may as well be written one after the other.
        counts.retain(|&count| count > 0);
        if counts.windows(2).all(|pair| pair[0] == pair[1]) {
            rows.sort_by_key(|(turn, _)| *turn);
        }
        let mut together: Vec<Row> = Vec::new();
        for (_, row) in rows {
            if together.iter().any(|other| other.voice == row.voice) {
                self.push(std::mem::take(&mut together));
            }
            together.push(row);
        }
        self.push(together);
    }

    fn voice_named(&mut self, name: &'a str) -> usize {
        let known = self
            .names
            .iter()
            .position(|known| known.eq_ignore_ascii_case(name));
        known.unwrap_or_else(|| {
            // One past the limit is enough to be refused.
            self.names.truncate(limits::VOICES);
            self.names.push(name);
            self.names.len() - 1
        })
    }
}

/// One message for all the lines that did not fit, with one fix.
pub fn report(
    misfits: &[(Span, Fit)],
    systems: &[System],
    text: &str,
    diagnostics: &mut Diagnostics,
) {
    let slipped = misfits.iter().find(|(_, fit)| *fit == Fit::Slipped);
    let found = match (slipped, misfits.first()) {
        (Some(&(span, _)), _) => {
            let mut message = "These beams do not stand over their tones, as when a web page or a chat has squeezed the spaces. They are matched bar by bar: check the rhythm".to_owned();
            if systems.iter().any(|system| !system.marks.is_empty()) {
                message += ", and the places of jumps and keys";
            }
            diagnostics.warning("beams", span, message)
        }
        (None, Some(&(span, _))) => diagnostics.hint("typography", span, "A word processor has joined these beams into long dashes; they are read as the beams that they were"),
        (None, None) => return,
    };
    let rows = systems.iter().flat_map(|system| &system.rows);
    let mended = rows.filter_map(|row| {
        let line = row.beams?;
        misfits
            .binary_search_by_key(&line.span(), |(span, _)| *span)
            .ok()?;
        let beams = line_over(&row.notes, row.bar_lines.iter().map(|line| line.column));
        Some((line_span(text, line), beams))
    });
    let mut mended: Vec<_> = mended.collect();
    mended.sort_unstable();
    if let Some(whole) = mended.iter().map(|(span, _)| *span).reduce(Span::to) {
        let lines = apply(&text[..whole.end()], &mended).split_off(whole.start());
        found.fix("Set the beams over their tones", whole, lines);
    }
}
