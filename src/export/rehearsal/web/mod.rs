//! The pack's web page. It holds its own tracks, since a phone lets an opened file reach no other.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use base64::engine::general_purpose::STANDARD;
use base64::write::EncoderWriter;
use html_escape::{encode_double_quoted_attribute as attribute, encode_text as text};

use super::follow::{self, Cue, Spot};
use super::pack::{Member, Pack};
use crate::export::print::PageSetup;
use crate::layout::{self, Style};
use crate::page::Page;
use crate::page::paint::svg;
use crate::playback::count_in_seconds;
use crate::score::Frac;
use crate::timeline::Bar;
use crate::written::{Heading, Rests};

/// In staff spaces: on a phone, a staff comes out about 4 mm high.
const WIDTH: f32 = 56.0;
/// More sound than this would make a page that phones cannot open.
const MOST_HELD_BYTES: u64 = 60 << 20;

pub(super) fn write(pack: &Pack, path: &Path) -> io::Result<Vec<String>> {
    let sizes = pack
        .members
        .iter()
        .map(|it| Ok(fs::metadata(&it.track)?.len()));
    let holds_tracks = sizes.sum::<io::Result<u64>>()? <= MOST_HELD_BYTES;
    let backup = pack.guard().fill(path, |file| {
        let mut writer = Writer {
            out: BufWriter::new(file),
            pack,
            route: follow::route(pack.score, &pack.timeline),
            holds_tracks,
        };
        writer.page()?;
        writer.out.flush()
    })?;
    let linked =
        "The tracks are too long to go inside the web page, so it plays only from this folder.";
    Ok((backup
        .into_iter()
        .chain((!holds_tracks).then(|| linked.into())))
    .collect())
}

struct Writer<'a, W> {
    out: W,
    pack: &'a Pack<'a>,
    route: Vec<Bar>,
    holds_tracks: bool,
}

impl<W: Write> Writer<'_, W> {
    fn page(&mut self) -> io::Result<()> {
        let pack = self.pack;
        let voices = pack
            .members
            .iter()
            .map(|member| format!(r#"<button type="button">{}</button>"#, text(&member.name)));
        let starts = &pack.timeline.verses.starts;
        let verses = starts.iter().map(|&(start, verse)| {
            let (seconds, number) = (self.seconds(start), verse + 1);
            format!(r#"<button type="button" data-start="{seconds:.3}" aria-label="Verse {number}">{number}</button>"#)
        });
        let mut facts = Vec::new();
        if let [(_, only)] = starts[..] {
            facts.push(format!("Verse {}", only + 1));
        }
        if pack.practice.speed != 1.0 {
            facts.push(format!(
                "{:.0}% of the written tempo",
                pack.practice.speed * 100.0
            ));
        }
        let opening = format!(
            include_str!("opening.html"),
            title = text(pack.title()),
            composer = text(&pack.score.composer),
            facts = facts.join(" · "),
            style = include_str!("style.css"),
            voices = voices.collect::<String>(),
        );
        let closing = format!(
            include_str!("closing.html"),
            verses = verses.collect::<String>(),
            script = include_str!("player.js"),
        );
        self.out.write_all(opening.as_bytes())?;
        pack.members.iter().try_for_each(|it| self.section(it))?;
        self.out.write_all(closing.as_bytes())
    }

    fn section(&mut self, member: &Member) -> io::Result<()> {
        self.pack.advance(0.0)?;
        let (page, spots, cues) = self.engrave(member)?;
        let across = |x: f32| 100.0 * x / page.width;
        let down = |y: f32| 100.0 * y / page.height;
        let cue = |it: &Cue| {
            format!(
                "[{:.3},{},{:.2}]",
                self.seconds(it.quarters),
                it.spot,
                across(it.x)
            )
        };
        let cues: Vec<_> = cues.iter().map(cue).collect();
        writeln!(self.out, r#"<section data-cues="[{}]">"#, cues.join(","))?;
        writeln!(self.out, "<h2>{}</h2>", text(&member.name))?;
        self.track(&member.track)?;
        writeln!(self.out, r#"<div class="music"><div class="cursor"></div>"#)?;
        for Spot { number, area } in spots {
            let name = match number {
                0 => "Pickup".into(),
                _ => format!("Bar {number}"),
            };
            let [left, width] = [area.left, area.width()].map(across);
            let [top, height] = [area.top, area.height()].map(down);
            writeln!(
                self.out,
                r#"<button type="button" class="bar" aria-label="{name}" style="left:{left:.2}%;top:{top:.3}%;width:{width:.2}%;height:{height:.3}%"></button>"#
            )?;
        }
        writeln!(
            self.out,
            r#"{}</div><p class="files"><a href="{}">Sheet music (PDF)</a><a href="{}">Track (MP3)</a></p></section>"#,
            svg::write(&page, ""),
            link(&member.sheet),
            link(&member.track),
        )
    }

    fn track(&mut self, path: &Path) -> io::Result<()> {
        write!(self.out, r#"<audio controls preload="none" src=""#)?;
        if self.holds_tracks {
            write!(self.out, "data:audio/mpeg;base64,")?;
            let mut encoder = EncoderWriter::new(&mut self.out, &STANDARD);
            io::copy(&mut File::open(path)?, &mut encoder)?;
            encoder.finish()?;
        } else {
            write!(self.out, "{}", link(path))?;
        }
        writeln!(self.out, r#""></audio>"#)
    }

    /// For a narrow screen, with every bar there to be tapped.
    fn engrave(&self, member: &Member) -> io::Result<(Page, Vec<Spot>, Vec<Cue>)> {
        let PageSetup { parts, view, .. } = self.pack.setup(member);
        let mut written = parts.written_with(self.pack.score, Rests::Apart)?;
        (written.heading, written.scale) = (Heading::default(), None);
        written.has_line_breaks = false;
        written
            .bars
            .iter_mut()
            .for_each(|bar| bar.break_after = None);
        let flow = view.lay_out(self.pack.score, &written, &Style::endless(WIDTH));
        let mut page = layout::strip(&flow, 1.0);
        // A tune of a few notes is not blown up to fill the screen.
        page.width = page.width.max(WIDTH);
        let (spots, cues) = follow::follow(&self.route, &written, &flow, &page);
        Ok((page, spots, cues))
    }

    /// Into a track.
    fn seconds(&self, quarters: Frac) -> f64 {
        let timeline = &self.pack.timeline;
        let written = count_in_seconds(timeline) + timeline.tempos.seconds_at(quarters.to_f64());
        written / self.pack.practice.speed
    }
}

/// To a file beside the page, as the value of an attribute.
fn link(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    attribute(&name.replace(' ', "%20").replace('#', "%23")).into_owned()
}
