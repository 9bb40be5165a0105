//! Indented XML in which any text stays text.

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesEnd, BytesStart, BytesText, Event};
use std::fmt::Display;

pub type Attributes<'a> = &'a [(&'a str, &'a str)];

pub struct Xml {
    writer: Writer<Vec<u8>>,
    /// Some text had characters that XML forbids.
    pub cleaned: bool,
}

impl Xml {
    pub fn new(doctype: &str) -> Self {
        let mut xml = Self {
            writer: Writer::new_with_indent(Vec::new(), b' ', 2),
            cleaned: false,
        };
        xml.write(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)));
        xml.write(Event::DocType(BytesText::from_escaped(doctype)));
        xml
    }

    pub fn open(&mut self, name: &str, attributes: Attributes) {
        let tag = self.tag(name, attributes);
        self.write(Event::Start(tag));
    }

    pub fn close(&mut self, name: &str) {
        self.write(Event::End(BytesEnd::new(name)));
    }

    pub fn nest(&mut self, name: &str, attributes: Attributes, inside: impl FnOnce(&mut Self)) {
        self.open(name, attributes);
        inside(self);
        self.close(name);
    }

    pub fn empty(&mut self, name: &str, attributes: Attributes) {
        let tag = self.tag(name, attributes);
        self.write(Event::Empty(tag));
    }

    pub fn text(&mut self, name: &str, text: impl Display) {
        self.text_with(name, &[], text);
    }

    pub fn text_with(&mut self, name: &str, attributes: Attributes, text: impl Display) {
        let text = self.clean(&text.to_string());
        self.nest(name, attributes, |xml| {
            xml.write(Event::Text(BytesText::new(&text)))
        });
    }

    /// `offset` is in divisions from the note that comes next.
    pub fn direction(
        &mut self,
        side: &str,
        offset: i64,
        sound: Attributes,
        sign: impl FnOnce(&mut Self),
    ) {
        self.nest("direction", &[("placement", side)], |xml| {
            xml.nest("direction-type", &[], sign);
            if offset != 0 {
                xml.text_with("offset", &[("sound", "yes")], offset);
            }
            if !sound.is_empty() {
                xml.empty("sound", sound);
            }
        });
    }

    pub fn words(&mut self, side: &str, words: &str, offset: i64) {
        self.direction(side, offset, &[], |xml| xml.text("words", words));
    }

    pub fn finish(self) -> String {
        String::from_utf8_lossy(&self.writer.into_inner()).into_owned() + "\n"
    }

    fn tag<'a>(&mut self, name: &'a str, attributes: Attributes) -> BytesStart<'a> {
        let mut tag = BytesStart::new(name);
        for &(key, value) in attributes {
            tag.push_attribute((key, self.clean(value).as_str()));
        }
        tag
    }

    /// XML cannot hold control characters, even escaped.
    fn clean(&mut self, text: &str) -> String {
        let is_forbidden = |c: char| {
            (c.is_control() && !matches!(c, '\t' | '\n')) || matches!(c, '\u{fffe}' | '\u{ffff}')
        };
        self.cleaned |= text.contains(is_forbidden);
        text.replace(is_forbidden, "\u{fffd}")
    }

    fn write(&mut self, event: Event) {
        self.writer
            .write_event(event)
            .expect("writing to memory cannot fail");
    }
}
