//! Transposing the text of a chart or song sheet. Only the names of notes change.

use super::arrangement::Pitched;
use super::measures::measure::Named;
use super::naming::Naming;
use crate::notation::rewrite::{Move, Replacement};
use crate::score::{Key, NoteName};
use crate::source::Span;

pub fn respell(request: &Move, pitched: &Pitched) -> Vec<Replacement> {
    if request.semitones % 12 == 0 {
        return Vec::new();
    }
    let (text, old) = (request.text, pitched.naming);
    let notes = notes(request, pitched);
    // A song is German only for as long as it plays an H.
    let is_h = |note: &Note| note.is_played && note.name.letter() == 'B' && note.name.alter == 0;
    let new = Naming {
        is_german: old.is_german && notes.iter().any(is_h),
        ..old
    };
    let changes = |note: &&Note| note.is_moved || (new != old && note.name.letter() == 'B');
    let written = |note: &Note| (note.span, new.write(note.name, &text[note.span.range()]));
    notes.iter().filter(changes).map(written).collect()
}

/// A name in the text, as it will be.
struct Note {
    span: Span,
    name: NoteName,
    is_moved: bool,
    is_played: bool,
}

fn notes(request: &Move, pitched: &Pitched) -> Vec<Note> {
    let (text, naming) = (request.text, pitched.naming);
    let mut notes = Vec::new();
    // Each change of key gets the spelling that suits it.
    for stretch in pitched
        .named
        .chunk_by(|_, next| !matches!(next, Named::Key(..)))
    {
        let chords = stretch.iter().filter_map(|named| match *named {
            Named::Played(span) if request.covers(span) => naming.chord(&text[span.range()]),
            _ => None,
        });
        let guess = Key::of_chords(&chords.take(Key::ENOUGH_CHORDS).collect::<Vec<_>>());
        let key = match stretch[0] {
            Named::Key(_, stated) if (stated.fifths() - guess.fifths()).abs() <= 1 => stated,
            _ => guess,
        };
        for named in stretch {
            let (Named::Played(span) | Named::Silent(span) | Named::Key(span, _)) = *named;
            let (is_moved, is_played) = (request.covers(span), matches!(named, Named::Played(_)));
            let note = |span, name: NoteName, key| {
                let name = if is_moved {
                    name.transposed(request.interval(key)).plain()
                } else {
                    name
                };
                Note {
                    span,
                    name,
                    is_moved,
                    is_played,
                }
            };
            if let Named::Key(_, stated) = *named {
                notes.push(note(span, stated.tonic, stated));
                continue;
            }
            let names = naming.names(&text[span.range()]).into_iter();
            notes
                .extend(names.map(|name| {
                    note(Span::from(name.place).shifted(span.start()), name.note, key)
                }));
        }
    }
    notes
}
