use super::whistle::{Hole, holes};
use super::*;
use crate::score::ChordSymbol;
use std::collections::BTreeSet;

fn chord(name: &str) -> ChordSymbol {
    ChordSymbol::read_sound(name).unwrap()
}

fn spelled(frets: &[Option<u8>]) -> String {
    let digit = |fret: &Option<u8>| fret.map_or("x".into(), |it| it.to_string());
    frets.iter().map(digit).collect()
}

#[track_caller]
fn check_shape(instrument: Fretted, name: &str) -> Frets {
    let chord = chord(name);
    let shape = instrument.shape(&chord).expect(name);
    let what = format!("{name} as {}", spelled(&shape));
    let sounded: BTreeSet<_> = instrument.pitches(&shape).map(|it| it % 12).collect();
    let (root, bass) = (chord.root.pitch_class(), chord.lowest().pitch_class());
    let class = |semitones: i32| (i32::from(root) + semitones) % 12;
    let steps = || chord.intervals.iter().map(|it| it.semitones);
    let allowed: BTreeSet<_> = steps().map(class).chain([bass.into()]).collect();
    assert!(sounded.is_subset(&allowed), "{what} has a wrong note");
    let count = chord.intervals.len();
    let may_go = |&step: &i32| match step {
        7 => count > 3,
        0 => count > 4,
        14 | 17 => Some(step) != steps().max(),
        _ => false,
    };
    let mut needed = steps().filter(|it| !may_go(it)).map(class);
    assert!(
        needed.all(|it| sounded.contains(&it)),
        "{what} lacks a note"
    );
    if instrument == Fretted::Guitar {
        let lowest = instrument.pitches(&shape).min().unwrap();
        assert_eq!(lowest % 12, i32::from(bass), "{what} has another bass");
    }
    let (low, high) = stopped(&shape).unwrap_or_default();
    assert!(
        high - low <= 4 && fingers(&shape) <= 4,
        "{what} is too hard"
    );
    shape
}

#[test]
fn every_usual_shape_sounds_its_chord_and_is_chosen() {
    let tables = [usual::GUITAR, usual::UKULELE];
    for (instrument, table) in Fretted::STRUMMED.into_iter().zip(tables) {
        let words: Vec<_> = table.split_whitespace().collect();
        for entry in words.chunks(2) {
            assert_eq!(spelled(&check_shape(instrument, entry[0])), entry[1]);
        }
    }
}

#[test]
fn any_chord_gets_a_shape_that_sounds_it() {
    let kinds = ",m,7,m7,maj7,6,m6,9,m9,13,7b9,7#9,dim,dim7,m7b5,aug,sus2,sus4,7sus4,add9,5,/E,m/G";
    for instrument in Fretted::STRUMMED {
        for root in "C C# D Eb E F F# G Ab A Bb B".split(' ') {
            for kind in kinds.split(',') {
                check_shape(instrument, &format!("{root}{kind}"));
            }
        }
    }
}

#[test]
fn barre_chords_are_the_usual_ones() {
    let shapes = ["Bm", "F#m", "Bb", "Gm", "C#m7"].map(|it| check_shape(Fretted::Guitar, it));
    assert_eq!(barre(&shapes[0]), Some((2, 1)));
    assert_eq!(
        shapes.map(|it| spelled(&it)),
        ["x24432", "244222", "x13331", "355333", "x46454"]
    );
}

fn frets_of(instrument: Fretted, tune: &[i32]) -> Vec<u8> {
    let moments: Vec<_> = tune.iter().map(|&pitch| vec![pitch]).collect();
    let grips = instrument.tablature(&moments).into_iter();
    grips.flat_map(|it| it.frets).flatten().collect()
}

#[test]
fn a_scale_is_played_in_first_position() {
    let scale = [62, 64, 66, 67, 69, 71, 73, 74];
    let mandolin = frets_of(Fretted::Mandolin, &scale);
    assert_eq!(mandolin, [0, 2, 4, 5, 0, 2, 4, 5]);
    assert_eq!(frets_of(Fretted::Ukulele, &scale), [2, 0, 2, 3, 0, 2, 4, 5]);
    let guitar = frets_of(Fretted::Guitar, &scale.map(|it| it - 12));
    assert_eq!(guitar, [0, 2, 4, 0, 2, 0, 2, 3]);
}

#[test]
fn a_high_passage_stays_up_the_neck() {
    let frets = frets_of(Fretted::Guitar, &[74, 72, 67, 71, 66, 74]);
    assert_eq!(frets, [10, 8, 8, 7, 7, 10]);
}

#[test]
fn every_fret_sounds_its_note() {
    for instrument in [Fretted::Mandolin, Fretted::Guitar, Fretted::Ukulele] {
        let chords = (30..100).flat_map(|top| [vec![top], vec![top, top - 4, top - 9]]);
        let moments: Vec<_> = chords.collect();
        let tuning = instrument.tuning();
        let highest = tuning.iter().max().unwrap() + i32::from(instrument.last_fret());
        let range = *tuning.iter().min().unwrap()..=highest;
        for (pitches, grip) in moments.iter().zip(instrument.tablature(&moments)) {
            assert_eq!(grip.strings[0].is_some(), range.contains(&pitches[0]));
            for (&pitch, string) in pitches.iter().zip(&grip.strings) {
                let sounded = string.map(|it| tuning[it] + i32::from(grip.frets[it].unwrap()));
                assert_eq!(sounded.unwrap_or(pitch), pitch);
            }
        }
    }
    let open_c = Fretted::Guitar.tablature(&[vec![64, 60, 55, 52, 48]]);
    assert_eq!(spelled(&open_c[0].frets), "x32010");
}

#[test]
fn a_whistle_has_two_octaves() {
    use Hole::*;
    let f_natural = [Closed, Closed, Closed, Closed, Half, Open];
    assert_eq!(holes(62), Some(([Closed; 6], 0)));
    assert_eq!(holes(77), Some((f_natural, 1)));
    assert_eq!([61, 87].map(holes), [None; 2]);
}
