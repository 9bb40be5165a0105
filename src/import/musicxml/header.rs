//! Titles, credits and the list of parts.

use super::xml::Element;
use crate::score::{Field, GroupKind, Instrument, Score, Text};
use crate::source::{Span, limits};
use std::borrow::Cow;
use std::ops::Range;

const MOST_CREDITS: usize = 64;

#[derive(Default)]
pub struct Header {
    work: String,
    movement: String,
    /// Each with its role, as the file names that.
    facts: Vec<(String, String)>,
    /// The same for the words on the page, with their size.
    credits: Vec<(String, String, f32)>,
    /// Printed under the music, a line each.
    verses: Vec<String>,
    pub listings: Vec<Listing>,
    /// Over the listings.
    pub groups: Vec<(Range<usize>, GroupKind)>,
}

/// What the list of parts says of one.
#[derive(Clone, Default)]
pub struct Listing {
    pub id: String,
    pub name: String,
    pub short_name: String,
    pub players: Vec<Player>,
}

#[derive(Clone)]
pub struct Player {
    pub id: String,
    pub instrument: Instrument,
    /// Its General MIDI number, if it is a drum.
    pub drum: Option<u8>,
}

pub fn one_line(words: &str) -> String {
    words.split_whitespace().collect::<Vec<_>>().join(" ")
}

impl Header {
    pub fn take(&mut self, element: &Element) {
        match element.name() {
            "work" => self.work = one_line(element.text_of("work-title")),
            "movement-title" => self.movement = one_line(element.text()),
            "identification" => self.identification(element),
            "credit" if self.credits.len() < MOST_CREDITS => {
                let words: Vec<_> = element
                    .all("credit-words")
                    .map(Element::text)
                    .take(16)
                    .collect();
                if element.text_of("credit-type") == "verses" && self.verses.is_empty() {
                    let lines = element.all("credit-words").flat_map(Element::lines);
                    return self.verses.extend(lines.take(1000).map(one_line));
                }
                let size = element
                    .child("credit-words")
                    .and_then(|it| it.number("font-size"));
                let role = element.text_of("credit-type").into();
                (self.credits).push((role, one_line(&words.join(" ")), size.unwrap_or_default()));
            }
            "part-list" if self.listings.is_empty() => self.part_list(element),
            _ => {}
        }
    }

    fn identification(&mut self, element: &Element) {
        let extras = element.all("miscellaneous").flat_map(|it| &it.children);
        let encoders = element.all("encoding").flat_map(|it| it.all("encoder"));
        for fact in element.children.iter().chain(extras).chain(encoders) {
            let role = match fact.name() {
                "creator" => fact.attribute("type").unwrap_or("composer".into()),
                "miscellaneous-field" => fact.attribute("name").unwrap_or_default(),
                name => name.into(),
            };
            if self.facts.len() < MOST_CREDITS && !fact.text().is_empty() {
                self.facts
                    .push((role.to_lowercase(), one_line(fact.text())));
            }
        }
    }

    fn part_list(&mut self, list: &Element) {
        let mut open: Vec<(Cow<str>, usize, &Element)> = Vec::new();
        for entry in list.children.iter().take(4 * limits::VOICES) {
            let (number, here) = (
                entry.attribute("number").unwrap_or("1".into()),
                self.listings.len(),
            );
            match entry.name() {
                "score-part" => self.listings.push(Listing::of(entry)),
                "part-group" if entry.is("type", "start") => open.push((number, here, entry)),
                "part-group" => {
                    let latest = open.iter().rposition(|group| group.0 == number);
                    if let Some((_, first, start)) = latest.map(|at| open.remove(at)) {
                        self.groups
                            .extend(group_kinds(start).map(|kind| (first..here, kind)));
                    }
                }
                _ => {}
            }
        }
    }

    /// A part with no name for itself is the one in its place in the list.
    pub fn listing(&self, part: &Element, place: usize) -> Cow<'_, Listing> {
        let id = part.attribute("id");
        let listed = match &id {
            Some(id) => self.listings.iter().find(|listing| listing.id == *id),
            None => self.listings.get(place),
        };
        let unlisted = || Listing {
            id: id.map_or_else(|| place.to_string(), Cow::into_owned),
            ..Listing::default()
        };
        listed.map_or_else(|| Cow::Owned(unlisted()), Cow::Borrowed)
    }

    pub fn head(&self, score: &mut Score) {
        let credit = |role: &str| {
            self.credits
                .iter()
                .filter(|it| it.0 == role)
                .map(|it| &it.1)
                .collect::<Vec<_>>()
        };
        let unnamed = self.credits.iter().filter(|it| it.0.is_empty());
        let largest = unnamed
            .rev()
            .max_by(|a, b| a.2.total_cmp(&b.2))
            .map(|it| &it.1);
        let mut titles = vec![&self.movement, &self.work];
        // The one that the page shows as its title comes first.
        titles.sort_by_key(|title| !credit("title").contains(title));
        titles.retain(|title| !title.is_empty());
        if titles.is_empty() {
            titles.extend(credit("title").first().copied().or(largest));
        }
        titles.extend(credit("subtitle"));
        score.paper.words.extend(
            self.verses
                .iter()
                .map(|line| Text::new(line, Span::default())),
        );
        let mut said: Vec<&str> = Vec::new();
        for title in titles {
            if said.is_empty() {
                score.title = title.clone();
            } else if !said.contains(&title.as_str()) {
                score
                    .paper
                    .subtitles
                    .push(Text::new(title, Span::default()));
            }
            said.push(title);
        }
        let is_stated = |role: &String| self.facts.iter().any(|fact| fact.0 == *role);
        let credits = self.credits.iter().filter(|it| !is_stated(&it.0));
        let facts = self.facts.iter().map(|(role, words)| (role, words));
        for (role, words) in facts.chain(credits.map(|(role, words, _)| (role, words))) {
            if !words.is_empty() && !said.contains(&words.as_str()) {
                state(score, role, words);
                said.push(words);
            }
        }
    }
}

fn state(score: &mut Score, role: &str, words: &str) {
    let join = |names: &mut String| {
        *names += if names.is_empty() { "" } else { ", " };
        *names += words;
    };
    let field = match role {
        "composer" => return join(&mut score.composer),
        "arranger" => return join(&mut score.arranger),
        "rhythm" => return join(&mut score.rhythm),
        "lyricist" | "poet" | "translator" => Field::Lyricist,
        "rights" => Field::Copyright,
        "source" => Field::Source,
        "encoder" | "transcriber" => Field::Transcriber,
        "origin" => Field::Origin,
        "area" => Field::Area,
        "file" => Field::File,
        "group" => Field::Group,
        "book" => Field::Book,
        "discography" => Field::Discography,
        "history" => Field::History,
        "notes" | "" | "title" if words.chars().any(char::is_alphabetic) => Field::Notes,
        _ => return,
    };
    (score.paper.fields).push((field, Text::new(words, Span::default())));
}

fn group_kinds(start: &Element) -> impl Iterator<Item = GroupKind> + use<> {
    let symbol = match start.text_of("group-symbol") {
        "brace" => Some(GroupKind::Brace),
        "bracket" | "square" | "line" => Some(GroupKind::Bracket),
        _ => None,
    };
    let is_joined = start.text_of("group-barline") == "yes";
    symbol
        .into_iter()
        .chain(is_joined.then_some(GroupKind::BarLines))
}

impl Listing {
    fn of(entry: &Element) -> Self {
        let shown = |name| {
            let element = entry.child(name).filter(|it| !it.is("print-object", "no"));
            let name = one_line(element.map_or("", Element::text));
            if name == "MusicXML Part" {
                String::new()
            } else {
                name
            }
        };
        let ids = entry
            .all("score-instrument")
            .chain(entry.all("midi-instrument"));
        let mut players: Vec<Player> = Vec::new();
        for id in ids.take(256).filter_map(|it| it.attribute("id")) {
            if players.iter().all(|player| player.id != id) {
                players.push(Player::of(entry, &id));
            }
        }
        if players.is_empty() {
            players.push(Player::of(entry, ""));
        }
        Self {
            id: entry.attribute("id").unwrap_or_default().into(),
            name: shown("part-name"),
            short_name: shown("part-abbreviation"),
            players,
        }
    }
}

impl Player {
    fn of(entry: &Element, id: &str) -> Self {
        let own = |name| entry.all(name).take(256).find(|it| it.is("id", id));
        let midi = |name| {
            let number = own("midi-instrument")?.value::<u8>(name)?;
            number.checked_sub(1).filter(|&it| it < 128)
        };
        let name = own("score-instrument").map_or("", |it| it.text_of("instrument-name"));
        let named = |name: &str| Instrument::named(name).filter(|_| name.parse::<u8>().is_err());
        let drum = midi("midi-unpitched");
        let instrument = match midi("midi-program") {
            _ if drum.is_some() || midi("midi-channel") == Some(9) => Instrument::Drums,
            _ if name == Instrument::Angklung.name() => Instrument::Angklung,
            Some(program) => Instrument::Gm(program),
            // A part's name may be a singer's, such as Bass, so only an instrument's own name counts.
            None => named(name)
                .filter(|it| *it != Instrument::Drums)
                .unwrap_or_default(),
        };
        Self {
            id: id.into(),
            instrument,
            drum,
        }
    }
}
