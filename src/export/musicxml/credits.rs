//! The titles, names and other words around the music.

use super::xml::Xml;
use crate::score::{Field, Score};
use crate::written::Written;

pub fn write(xml: &mut Xml, score: &Score, written: &Written) {
    let heading = &written.heading;
    if !heading.title.text.is_empty() {
        xml.nest("work", &[], |xml| {
            xml.text("work-title", &heading.title.text)
        });
    }
    xml.nest("identification", &[], |xml| {
        identification(xml, score, written)
    });
    let subtitles = heading
        .subtitles
        .iter()
        .map(|subtitle| ("subtitle", subtitle));
    let printed = [
        ("composer", &heading.composer),
        ("arranger", &heading.arranger),
        ("lyricist", &heading.lyricist),
        ("rights", &heading.copyright),
    ];
    let verses = written.words.iter().map(|line| &line.text[..]);
    let closing: Vec<_> = verses
        .chain(written.closing.iter().map(|line| &line.text[..]))
        .collect();
    // Some readers print nothing but the credits once there is one.
    if heading.subtitles.is_empty() && closing.is_empty() {
        return;
    }
    let credits = [("title", &heading.title)]
        .into_iter()
        .chain(subtitles)
        .chain(printed);
    for (kind, words) in credits
        .map(|(kind, words)| (kind, &words.text))
        .chain([("verses", &closing.join("\n"))])
    {
        if !words.is_empty() {
            xml.nest("credit", &[("page", "1")], |xml| {
                xml.text("credit-type", kind);
                xml.text("credit-words", words);
            });
        }
    }
}

fn identification(xml: &mut Xml, score: &Score, written: &Written) {
    let (heading, paper) = (&written.heading, &score.paper);
    for (role, name) in [
        ("composer", &heading.composer),
        ("arranger", &heading.arranger),
        ("lyricist", &heading.lyricist),
    ] {
        if !name.text.is_empty() {
            xml.text_with("creator", &[("type", role)], &name.text);
        }
    }
    paper
        .field(Field::Copyright)
        .for_each(|rights| xml.text("rights", &rights.text));
    xml.nest("encoding", &[], |xml| {
        paper
            .field(Field::Transcriber)
            .for_each(|name| xml.text("encoder", &name.text));
        xml.text("software", concat!("Plainsong ", env!("CARGO_PKG_VERSION")));
        for element in ["accidental", "beam", "stem"] {
            xml.empty("supports", &[("element", element), ("type", "yes")]);
        }
    });
    let sources: Vec<_> = paper
        .field(Field::Source)
        .map(|source| &source.text[..])
        .collect();
    if !sources.is_empty() {
        xml.text("source", sources.join("\n"));
    }
    let fields = paper
        .fields
        .iter()
        .filter_map(|(field, words)| Some((other_name(*field)?, &words.text)));
    let others = fields.chain([("part-order", &heading.part_order.text)]);
    let others: Vec<_> = others.filter(|(_, words)| !words.is_empty()).collect();
    if !others.is_empty() {
        xml.nest("miscellaneous", &[], |xml| {
            for (name, words) in others {
                xml.text_with("miscellaneous-field", &[("name", name)], words);
            }
        });
    }
}

/// For those that have no element of their own.
fn other_name(field: Field) -> Option<&'static str> {
    Some(match field {
        Field::Origin => "origin",
        Field::Area => "area",
        Field::Book => "book",
        Field::Discography => "discography",
        Field::File => "file",
        Field::Group => "group",
        Field::History => "history",
        Field::Notes => "notes",
        Field::Source | Field::Transcriber | Field::Lyricist | Field::Copyright => return None,
    })
}
