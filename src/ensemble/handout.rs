//! A plan in words: a table for the terminal, a page to print, and a spreadsheet.

use html_escape::encode_text;

use super::piece::{Interval, Piece};
use super::plan::{Part, Plan};
use super::set::{Set, signed};
use super::wording::{Names, counted, player_name};
use crate::source::printable;

pub struct Handout<'a> {
    pub piece: &'a Piece,
    pub plan: &'a Plan,
    pub set: Set,
    pub names: &'a Names,
    /// Semitones by which the piece differs from the written song.
    pub transpose: i32,
}

impl Handout<'_> {
    fn title(&self) -> String {
        let title = match self.piece.title.trim() {
            "" => "Untitled".into(),
            title => printable(title),
        };
        match self.transpose {
            0 => title,
            shift => format!("{title} (transposed {})", signed(shift)),
        }
    }

    /// "1, 3 ×2, 5".
    pub fn to_bring(&self) -> String {
        let entry = |(pitch, count)| match count {
            1 => self.set.name(pitch),
            _ => format!("{} ×{count}", self.set.name(pitch)),
        };
        let entries: Vec<_> = self.plan.inventory().into_iter().map(entry).collect();
        entries.join(", ")
    }

    fn overview(&self) -> impl Iterator<Item = [String; 3]> {
        self.plan.parts.iter().map(|part| {
            [
                player_name(self.names, part.seat),
                self.set.names(part.pitches.iter().copied()),
                part.busy_beats().to_string(),
            ]
        })
    }

    pub fn table(&self) -> String {
        use unicode_width::UnicodeWidthStr;
        let mut text = format!("{}\n{}.\n", self.title(), self.plan.summary());
        if self.plan.parts.is_empty() {
            return text;
        }
        let heads = ["Player", "Instruments", "Busy beats"].map(String::from);
        let rows: Vec<_> = [heads].into_iter().chain(self.overview()).collect();
        let padded = |row: &[String; 3], column: usize| {
            let widest = rows
                .iter()
                .map(|row| row[column].width())
                .max()
                .unwrap_or(0);
            row[column].clone() + &" ".repeat(widest - row[column].width())
        };
        for row in &rows {
            text += &format!("\n{}  {}  {:>10}", padded(row, 0), padded(row, 1), row[2]);
        }
        text + &format!("\n\nBring: {}\n", self.to_bring())
    }

    pub fn html(&self) -> String {
        let title = self.title();
        let title = encode_text(&title);
        let row = |cells: [String; 3]| {
            let cells = cells.map(|cell| format!("<td>{}</td>", encode_text(&cell)));
            format!("<tr>{}</tr>\n", cells.concat())
        };
        let rows: String = self.overview().map(row).collect();
        let sheets: String = self
            .plan
            .parts
            .iter()
            .map(|part| self.sheet(part, &title))
            .collect();
        format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\"/>\n\
             <title>{title}</title>\n<style>\n{style}</style>\n</head>\n<body>\n\
             <h1>{title}</h1>\n<p>{summary}.</p>\n<table>\n\
             <tr><th>Player</th><th>Instruments</th><th>Busy beats</th></tr>\n{rows}</table>\n\
             <p><b>Bring:</b> {bring}</p>\n{sheets}</body>\n</html>\n",
            style = include_str!("handout.css"),
            summary = self.plan.summary(),
            bring = self.to_bring(),
        )
    }

    /// One player's page. `title` is escaped already.
    fn sheet(&self, part: &Part, title: &str) -> String {
        let cue = |interval: &Interval| {
            format!(
                "<li><b>{}</b> {} <span>{}</span></li>\n",
                self.set.name(interval.pitch),
                self.piece.beats.name(interval.first),
                counted(interval.beats() as usize, "beat")
            )
        };
        format!(
            "<section>\n<h2>{}</h2>\n<p>{title}</p>\n<p>Holds <b>{}</b></p>\n<ol>\n{}</ol>\n</section>\n",
            encode_text(&player_name(self.names, part.seat)),
            self.set.names(part.pitches.iter().copied()),
            part.intervals.iter().map(cue).collect::<String>()
        )
    }

    /// One row for each interval.
    pub fn csv(&self) -> Vec<u8> {
        const IN_MEMORY: &str = "rows of one length can be written to memory";
        // Without the byte order mark, Excel misreads names that are not ASCII.
        let mut writer = csv::Writer::from_writer(Vec::from("\u{feff}"));
        let heads = [
            "song",
            "player",
            "instrument",
            "pitch",
            "bar",
            "beat",
            "beats",
        ];
        writer.write_record(heads).expect(IN_MEMORY);
        let song = inert(self.title());
        for part in &self.plan.parts {
            let player = inert(player_name(self.names, part.seat));
            for it in &part.intervals {
                let (bar, beat) = self.piece.beats.place(it.first);
                let row = (
                    &song,
                    &player,
                    self.set.name(it.pitch),
                    it.pitch,
                    bar,
                    beat,
                    it.beats(),
                );
                writer.serialize(row).expect(IN_MEMORY);
            }
        }
        writer.into_inner().expect(IN_MEMORY)
    }
}

/// Keeps a spreadsheet from running the cell as a formula.
fn inert(cell: String) -> String {
    if cell.starts_with(['=', '+', '-', '@']) {
        format!("'{cell}")
    } else {
        cell
    }
}
