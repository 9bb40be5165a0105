use super::attribute;
use super::pitch::SoundName;
use super::tokens::{Kind, statements};
use crate::notation::rewrite::{Move, Replacement};
use crate::score::{Key, Mode};
use crate::source::Diagnostics;

pub fn respell(request: &Move) -> Vec<Replacement> {
    let tokens = statements(request.text, &mut Diagnostics::default()).concat();
    let values = tokens
        .windows(3)
        .filter(|three| three[0].text.eq_ignore_ascii_case("key"))
        .map(|three| three[2]);
    let key_value = |value: super::tokens::Token| {
        let name = value.text.trim_matches('"');
        let key = attribute::key(name).filter(|_| {
            matches!(value.kind, Kind::Word | Kind::String) && request.covers(value.span)
        })?;
        Some((
            value.span_of(name),
            key_name(key.transposed(request.interval(key)), name),
        ))
    };
    let mut replacements: Vec<_> = values.filter_map(key_value).collect();
    for (tone, old, new) in request
        .tones_with_keys(&replacements)
        .into_iter()
        .filter(|(tone, ..)| request.covers(tone.span))
    {
        let name = SoundName::read(&request.text[tone.span.range()], tone.span);
        replacements.extend(name.map(|name| {
            (
                tone.span,
                name.spelling_of(tone.pitch)
                    .write(request.moved(tone.pitch, old, new)),
            )
        }));
    }
    replacements
}

/// Says the mode in the way that `old` does.
fn key_name(key: Key, old: &str) -> String {
    let sign = ["-flat", "", "-sharp"][(key.tonic.alter.signum() + 1) as usize];
    match key.mode {
        mode if old.to_lowercase().ends_with(mode.name()) => {
            format!("{}{sign}-{}", key.tonic.letter(), mode.name())
        }
        Mode::Minor => format!("{}{sign}", key.tonic.letter().to_ascii_lowercase()),
        _ => format!("{}{sign}", key.tonic.letter()),
    }
}
