//! The fields and directives that only bear on the printed page.

use super::{LineBreaks, Reader};
use crate::notation::abc::values::plan::Plan;
use crate::notation::abc::values::text;
use crate::score::{Break, Field, Paragraph, ParagraphKind, Print, Text};
use crate::source::{self, Span};

/// Each with the letter or directive that gives it.
pub const FIELDS: [(&str, Field); 12] = [
    ("O", Field::Origin),
    ("A", Field::Area),
    ("B", Field::Book),
    ("D", Field::Discography),
    ("F", Field::File),
    ("G", Field::Group),
    ("H", Field::History),
    ("N", Field::Notes),
    ("S", Field::Source),
    ("Z", Field::Transcriber),
    ("lyricist", Field::Lyricist),
    ("abc-copyright", Field::Copyright),
];

/// The `%%scale` at which a page has its usual size.
pub const USUAL_SCALE: f64 = 0.75;

impl Reader<'_> {
    pub fn title(&mut self, value: &str, span: Span, continues: bool) {
        let score = &mut self.reading.score;
        let words = text::decode(value);
        match score.paper.subtitles.last_mut() {
            _ if value.is_empty() => {}
            _ if self.signs > 0 => self.paragraph(value, ParagraphKind::Subtitle, span),
            Some(last) if continues => last.text += &format!(" {words}"),
            None if continues => score.title += &format!(" {words}"),
            _ if score.title.is_empty() && !self.in_body => {
                (score.title, score.paper.title_span) = (words, span)
            }
            _ if self.in_body => self.paragraph(value, ParagraphKind::Subtitle, span),
            _ => score.paper.subtitles.push(Text::new(words, span)),
        }
    }

    pub fn verse_line(&mut self, value: &str, span: Span, continues: bool) {
        let words = &mut self.reading.score.paper.words;
        match words.last_mut().filter(|_| continues) {
            Some(last) => last.text += &format!(" {}", text::decode(value)),
            None => words.push(Text::new(text::decode(value), span)),
        }
    }

    /// Any other name is passed over.
    pub fn information(&mut self, name: &str, value: &str, span: Span, continues: bool) {
        let (name, value) = match value.strip_prefix("abc-copyright").filter(|_| name == "Z") {
            Some(rest) => ("abc-copyright", rest.trim()),
            None => (name, value),
        };
        self.is_for_game |= name == "Z" && value.to_lowercase().contains("lotro");
        let Some(&(_, field)) = FIELDS
            .iter()
            .find(|(known, _)| *known == name && !value.is_empty())
        else {
            return;
        };
        let fields = &mut self.reading.score.paper.fields;
        match fields.last_mut().filter(|_| continues) {
            Some((_, last)) => last.text += &format!(" {}", text::decode(value)),
            None => fields.push((field, Text::new(text::decode(value), span))),
        }
    }

    /// What the file header gave has no place in the tune's own text.
    pub fn forget_spans(&mut self) {
        let paper = &mut self.reading.score.paper;
        paper.composer_span = Span::default();
        paper.before.clear();
        paper
            .fields
            .iter_mut()
            .for_each(|(_, text)| text.span = Span::default());
    }

    pub fn page_directive(&mut self, name: &str, value: &str, span: Span) {
        let paper = &mut self.reading.score.paper;
        let hundredths = |usual: f64| {
            let scale = value.parse::<f64>().ok().filter(|scale| *scale > 0.0);
            scale.map(|scale| (100.0 * scale / usual).round().clamp(25.0, 400.0) as u16)
        };
        match name {
            "text" => self.paragraph(value, ParagraphKind::Left, span),
            "center" | "centre" => self.paragraph(value, ParagraphKind::Centred, span),
            "newpage" => self
                .voices
                .iter_mut()
                .for_each(|voice| voice.break_line(Break::Page, span)),
            "scale" => paper.scale = hundredths(USUAL_SCALE),
            "pagescale" => paper.scale = hundredths(1.0),
            "barnumbers" | "measurenb" => paper.bar_numbers = value.parse().ok(),
            "score" | "staves" => {
                let plan = Plan::read(value, name == "staves");
                if plan.voice_count() > self.plan.voice_count() {
                    self.plan = plan;
                }
            }
            "linebreak" => {
                self.line_breaks = LineBreaks {
                    line_end: value.contains("<EOL>"),
                    dollar: value.contains('$'),
                    bang: value.contains('!'),
                }
            }
            "continueall" => self.line_breaks.line_end = matches!(value, "0" | "false" | "no"),
            "part-name" | "song-title" => self.is_for_game = true,
            "abc-copyright" | "copyright" => self.information("abc-copyright", value, span, false),
            "lyricist" => self.information(name, value, span, false),
            _ => {}
        }
    }

    /// From the end of a `%%begintext` line to the start of its `%%endtext`.
    pub fn text_block(&mut self, block: Span) {
        let text = self.text;
        for (at, line) in source::lines(text[block.range()].trim_end()).skip(1) {
            let span = Span::new(at, at + line.len()).shifted(block.start());
            self.paragraph(
                line.trim_start_matches('%').trim(),
                ParagraphKind::Left,
                span,
            );
        }
    }

    fn paragraph(&mut self, words: &str, kind: ParagraphKind, span: Span) {
        let paragraph = Paragraph {
            text: text::decode(words),
            kind,
            span,
        };
        if self.signs == 0 {
            self.reading.score.paper.before.push(paragraph);
        } else {
            self.waiting.push((Print::Paragraph(paragraph), span));
        }
    }
}
