//! A page of the manual as a flat list of blocks. Pictures are left out: they show the window itself.

use std::mem;

use pulldown_cmark::{CodeBlockKind, Event, HeadingLevel, Options, Parser, Tag, TagEnd};

use crate::notation::Notation;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Look {
    pub strong: bool,
    pub emphasis: bool,
    pub code: bool,
    pub link: Option<String>,
}

pub type Words = Vec<(String, Look)>;

#[derive(Debug, PartialEq)]
pub enum Block {
    Heading(HeadingLevel, String),
    Paragraph(Words),
    /// With its bullet or number.
    Item(String, Words),
    /// With its notation, if it is a song.
    Code(Option<Notation>, String),
    /// Rows of cells, the head first.
    Table(Vec<Vec<Words>>),
}

pub fn blocks(markdown: &str) -> Vec<Block> {
    let mut reader = Reader::default();
    for event in Parser::new_ext(markdown, Options::ENABLE_TABLES) {
        match event {
            Event::Start(tag) => reader.start(tag),
            Event::End(tag) => reader.end(tag),
            Event::Text(text) | Event::InlineHtml(text) => reader.add(&text, false),
            Event::Code(text) => reader.add(&text, true),
            Event::SoftBreak | Event::HardBreak => reader.add(" ", false),
            _ => {}
        }
    }
    reader.blocks
}

/// What links call a heading.
pub fn anchor(block: &Block) -> Option<String> {
    let Block::Heading(_, title) = block else {
        return None;
    };
    let title = title.to_lowercase().replace(' ', "-");
    Some(title.replace(|c: char| !c.is_alphanumeric() && c != '-', ""))
}

#[derive(Default)]
struct Reader {
    blocks: Vec<Block>,
    words: Words,
    look: Look,
    notation: Option<Notation>,
    next_number: Option<u64>,
    /// Of the item that is being read.
    marker: Option<String>,
    cells: Vec<Words>,
    rows: Vec<Vec<Words>>,
}

impl Reader {
    fn add(&mut self, text: &str, code: bool) {
        let look = self.look.clone();
        self.words.push((text.into(), Look { code, ..look }));
    }

    fn start(&mut self, tag: Tag) {
        match tag {
            Tag::Strong | Tag::TableHead => self.look.strong = true,
            Tag::Emphasis => self.look.emphasis = true,
            Tag::Link { dest_url, .. } => self.look.link = Some(dest_url.to_string()),
            Tag::CodeBlock(CodeBlockKind::Fenced(name)) => self.notation = Notation::named(&name),
            Tag::List(first) => {
                self.end_paragraph();
                self.next_number = first;
            }
            Tag::Item => {
                self.marker = Some(self.next_number.map_or("•".into(), |it| format!("{it}.")));
                self.next_number = self.next_number.map(|it| it + 1);
            }
            _ => {}
        }
    }

    fn end(&mut self, tag: TagEnd) {
        match tag {
            TagEnd::Strong => self.look.strong = false,
            TagEnd::Emphasis => self.look.emphasis = false,
            TagEnd::Link => self.look.link = None,
            TagEnd::Image => self.words.clear(),
            TagEnd::Paragraph | TagEnd::Item => self.end_paragraph(),
            TagEnd::Heading(level) => {
                let title = self.take_text();
                self.blocks.push(Block::Heading(level, title));
            }
            TagEnd::CodeBlock => {
                let text = self.take_text();
                self.blocks.push(Block::Code(self.notation.take(), text));
            }
            TagEnd::TableCell => self.cells.push(mem::take(&mut self.words)),
            TagEnd::TableHead | TagEnd::TableRow => {
                self.look.strong = false;
                self.rows.push(mem::take(&mut self.cells));
            }
            TagEnd::Table => self.blocks.push(Block::Table(mem::take(&mut self.rows))),
            _ => {}
        }
    }

    fn end_paragraph(&mut self) {
        let words = mem::take(&mut self.words);
        match self.marker.take() {
            _ if words.is_empty() => {}
            Some(marker) => self.blocks.push(Block::Item(marker, words)),
            None => self.blocks.push(Block::Paragraph(words)),
        }
    }

    fn take_text(&mut self) -> String {
        self.words.drain(..).map(|(text, _)| text).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_page_becomes_blocks() {
        let page = "## `L:` and keys\n\n![A picture](a.png)\n\n3. one\n\n```abc\nC\n```\n\n|a|\n|-|\n|`\\|:`|\n";
        let words = |text: &str, strong, code| {
            let plain = Look::default();
            vec![(
                text.to_owned(),
                Look {
                    strong,
                    code,
                    ..plain
                },
            )]
        };
        let rows = [words("a", true, false), words("|:", false, true)];
        let read = blocks(page);
        assert_eq!(anchor(&read[0]).unwrap(), "l-and-keys");
        assert_eq!(
            read[1..],
            [
                Block::Item("3.".into(), words("one", false, false)),
                Block::Code(Some(Notation::Abc), "C\n".into()),
                Block::Table(rows.map(|cell| vec![cell]).into()),
            ]
        );
    }
}
