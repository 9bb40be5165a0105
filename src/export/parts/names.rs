//! What to call voices that the song leaves unnamed.

use crate::score::{Score, Voice};

const CHOIR: [&str; 4] = ["Soprano", "Alto", "Tenor", "Bass"];

/// Four unnamed voices with words, from high to low, are taken for a choir.
pub fn voice_names(score: &Score) -> Vec<String> {
    let voices = &score.voices;
    let is_choir = voices.len() == CHOIR.len()
        && voices.iter().all(|voice| own_name(voice).is_empty())
        && voices.iter().any(sings)
        && voices.iter().map(mean_pitch).is_sorted_by(|a, b| a >= b);
    let name = |(index, voice): (usize, &Voice)| match own_name(voice) {
        "" if is_choir => CHOIR[index].to_owned(),
        "" => format!("Voice {}", index + 1),
        name => name.to_owned(),
    };
    voices.iter().enumerate().map(name).collect()
}

/// Empty for a mere tag such as `S1V2`, which means nothing to a singer.
fn own_name(voice: &Voice) -> &str {
    let mut words = voice.name.split(|c: char| !c.is_alphabetic());
    let is_tag = voice.hides_name && words.all(|word| word.len() < 3);
    if is_tag { "" } else { &voice.name }
}

/// Whether its name leaves it likely that the voice is sung.
pub fn may_be_sung(voice: &Voice) -> bool {
    const SINGERS: [&str; 17] = [
        "s",
        "a",
        "t",
        "b",
        "sop",
        "soprano",
        "sopran",
        "mezzo",
        "alto",
        "alt",
        "contralto",
        "tenor",
        "baritone",
        "bass",
        "descant",
        "voice",
        "harmony",
    ];
    let name = own_name(voice).to_lowercase();
    let mut words = name.split(|c: char| !c.is_alphabetic());
    words.all(|word| word.chars().all(|c| c == 'i') || SINGERS.contains(&word))
}

fn mean_pitch(voice: &Voice) -> f64 {
    let events = voice.measures.iter().flat_map(|measure| &measure.events);
    let pitches = events
        .flat_map(|event| event.tones())
        .map(|it| it.pitch.midi());
    let (sum, count) = pitches.fold((0.0, 0.0), |(sum, count), it| {
        (sum + f64::from(it), count + 1.0)
    });
    sum / count
}

pub fn sings(voice: &Voice) -> bool {
    let mut events = voice.measures.iter().flat_map(|measure| &measure.events);
    events.any(|event| event.marks().verses.iter().any(Option::is_some))
}
