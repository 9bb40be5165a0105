//! Pitches, lengths, keys and words, as ABC spells them.

use crate::notation::abc::{letter, sign};
use crate::score::{
    Clef, Frac, Interval, Key, Look, Meter, MeterSign, Mode, NoteName, Pitch, Setting, Shown,
    Signature, Stem, TempoMark, Tone,
};
use crate::source::one_line;
use crate::written::KeySignature;

/// Which notes of a bar need a sign. Programs differ on whether one reaches other octaves, or past a
/// grace note or an overlay, so a sign is left out only where all agree.
pub struct Accidentals {
    /// In quarter tones.
    signature: [i8; 7],
    /// From the pitch that sounds to the one that is typed.
    to_text: Interval,
    letters: [Letter; 7],
}

#[derive(Clone, Copy, PartialEq)]
enum Letter {
    AsInKey,
    Signed(Pitch, i8),
    InDoubt,
}

impl Accidentals {
    pub fn new(setting: Setting) -> Self {
        let octaves = setting.clef.octaves();
        Self {
            signature: signature(setting).alterations(),
            to_text: -setting.look.transposition
                - Interval {
                    steps: 7 * octaves,
                    semitones: 12 * octaves,
                },
            letters: [Letter::AsInKey; 7],
        }
    }

    /// After a change inside a bar, programs differ on what is left of its accidentals.
    pub fn change(&mut self, setting: Setting) {
        self.doubt_signs();
        *self = Self {
            letters: self.letters,
            ..Self::new(setting)
        };
    }

    fn typed(&self, tone: &Tone) -> Pitch {
        tone.pitch.transposed(self.to_text)
    }

    pub fn spell(&mut self, tone: &Tone) -> String {
        let (pitch, is_in_key) = (self.typed(tone), self.is_in_key(tone));
        let signed = Letter::Signed(pitch, tone.cents);
        let state = &mut self.letters[usize::from(pitch.name.step)];
        let is_known = *state == signed || (*state == Letter::AsInKey && is_in_key);
        let mut text = String::from(if tone.accidental == Shown::InBrackets {
            "!courtesy!"
        } else {
            ""
        });
        if !is_known || tone.accidental != Shown::IfNeeded {
            // One that only reminds leaves nothing in doubt.
            if !is_known {
                *state = signed;
            }
            text += &sign(pitch.name.alter, tone.cents);
        }
        text + &letter(pitch.steps())
    }

    pub fn doubt(&mut self, tone: &Tone) {
        self.letters[usize::from(self.typed(tone).name.step)] = Letter::InDoubt;
    }

    pub fn doubt_if_signed(&mut self, tone: &Tone) {
        if self.letters[usize::from(self.typed(tone).name.step)] != Letter::AsInKey {
            self.doubt(tone);
        }
    }

    pub fn doubt_signs(&mut self) {
        let signed = self.letters.iter_mut().filter(|it| **it != Letter::AsInKey);
        signed.for_each(|letter| *letter = Letter::InDoubt);
    }

    /// Whether it would be written without a sign at the start of a bar.
    pub fn is_in_key(&self, tone: &Tone) -> bool {
        let name = self.typed(tone).name;
        let quarter_tones = self.signature[usize::from(name.step)];
        (quarter_tones / 2, quarter_tones % 2 * 50) == (name.alter, tone.cents)
    }
}

/// Of so many unit lengths.
pub fn length(units: Frac) -> String {
    match (units.num(), units.den()) {
        (1, 1) => String::new(),
        (1, 2) => "/".into(),
        (1, den) => format!("/{den}"),
        _ => units.to_string(),
    }
}

/// Of a whole note, as in `L:` and `Q:`.
pub fn fraction(length: Frac) -> String {
    format!("{}/{}", (length / 4).num(), (length / 4).den())
}

fn signature(setting: Setting) -> KeySignature {
    KeySignature {
        key: setting.key_on_paper().simplified(),
        signature: setting.look.signature,
    }
}

fn key(setting: Setting) -> String {
    let KeySignature { key, signature } = signature(setting);
    let mode = match key.mode {
        Mode::Major => "",
        Mode::Minor => "m",
        mode => &mode.name()[..3],
    };
    let mut text = format!("{}{mode}", key.tonic);
    match signature {
        Signature::OfKey => {}
        Signature::None => text = "none".into(),
        Signature::Pipes { shown } => text = if shown { "Hp" } else { "HP" }.into(),
        Signature::Explicit(alterations) => {
            for ((step, wanted), usual) in (0..).zip(alterations).zip(key.signature()) {
                if wanted != 2 * usual {
                    let letter = NoteName { step, alter: 0 }.letter().to_ascii_lowercase();
                    text += &format!(" {}{letter}", sign(wanted / 2, wanted % 2 * 50));
                }
            }
        }
    }
    text
}

pub fn key_field(setting: Setting, before: Setting) -> String {
    key(setting) + &staff_words(setting, before)
}

/// What a `K:` or `V:` field has to say about the staff.
pub fn staff_words(now: Setting, before: Setting) -> String {
    let middle = |setting: Setting| {
        setting
            .look
            .middle
            .map(|steps| i32::from(steps) - 7 * setting.clef.octaves())
    };
    let stem = match now.look.stem {
        Some(Stem::Up) => "up",
        Some(Stem::Down) => "down",
        None => "auto",
    };
    let (look, old) = (now.look, before.look);
    let words = [
        (clef(now.clef) != clef(before.clef)).then(|| format!(" clef={}", clef(now.clef))),
        middle(now)
            .filter(|_| middle(now) != middle(before))
            .map(|steps| format!(" middle={}", letter(steps))),
        (look.transposition.semitones != old.transposition.semitones)
            .then(|| format!(" transpose={}", look.transposition.semitones)),
        (look.stem != old.stem).then(|| format!(" stem={stem}")),
        (look.lines != old.lines).then(|| format!(" stafflines={}", look.lines.unwrap_or(5))),
    ];
    words.into_iter().flatten().collect()
}

/// The same key on paper and the same meter, on the staff of `other`.
pub fn with_staff(setting: Setting, other: Setting) -> Setting {
    let look = Look {
        signature: setting.look.signature,
        meter_sign: setting.look.meter_sign,
        ..other.look
    };
    Setting {
        key: setting.key_on_paper().transposed(look.transposition),
        clef: other.clef,
        meter: setting.meter,
        look,
    }
}

pub fn without_staff(setting: Setting) -> Setting {
    with_staff(
        setting,
        Setting {
            key: Key::default(),
            clef: Clef::Unstated,
            meter: None,
            look: Look::default(),
        },
    )
}

/// The inline fields that lead from one setting to the next.
pub fn changes(now: Setting, before: Setting) -> String {
    let mut fields = String::new();
    if now == before {
        return fields;
    }
    if key_field(now, before) != key(before) {
        fields += &format!("[K:{}] ", key_field(now, before));
    }
    if meter(now) != meter(before) {
        fields += &format!("[M:{}] ", meter(now));
    }
    fields
}

pub fn meter(setting: Setting) -> String {
    match (setting.meter, setting.look.meter_sign) {
        (None, _) => "none".into(),
        (Some(meter), MeterSign::Numbers) => meter.to_string(),
        (_, MeterSign::Common) => "C".into(),
        (_, MeterSign::Cut) => "C|".into(),
        (_, MeterSign::Either(first, second)) => format!("{first} {second}"),
        (Some(meter), MeterSign::Sum(terms)) => {
            let terms: Vec<_> = terms
                .iter()
                .filter(|&&term| term > 0)
                .map(u8::to_string)
                .collect();
            format!("({})/{}", terms.join("+"), meter.unit)
        }
    }
}

/// Counts the meter's own beat if that gives a whole number, which is all that some programs read.
pub fn counted(qpm: Frac, meter: Option<Meter>) -> TempoMark {
    let own = meter.unwrap_or_default().beat().max(Frac::ONE);
    let mut beats = [
        own,
        Frac::ONE,
        Frac::new(3, 2),
        Frac::new(1, 2),
        Frac::new(1, 4),
    ]
    .into_iter();
    TempoMark::plain(qpm, beats.find(|&beat| (qpm / beat).is_whole()))
}

pub fn tempo(mark: &TempoMark) -> String {
    let words = (!mark.words.is_empty()).then(|| format!("\"{}\"", escaped(&mark.words, "\"“”„]")));
    let beats: Vec<_> = mark.beat.iter().map(|&beat| fraction(beat)).collect();
    let count = Frac::nearest(mark.per_minute.to_f64(), 1000).to_f64();
    let counted = (!beats.is_empty()).then(|| format!("{}={count}", beats.join(" ")));
    words
        .into_iter()
        .chain(counted)
        .collect::<Vec<_>>()
        .join(" ")
}

fn clef(clef: Clef) -> &'static str {
    match clef {
        Clef::Unstated | Clef::Treble => "treble",
        Clef::TrebleOctaveDown => "treble-8",
        Clef::TrebleOctaveUp => "treble+8",
        Clef::FrenchViolin => "treble1",
        Clef::Soprano => "alto1",
        Clef::MezzoSoprano => "alto2",
        Clef::Alto => "alto",
        Clef::Tenor => "tenor",
        Clef::Baritone => "bass3",
        Clef::Bass => "bass",
        Clef::BassOctaveDown => "bass-8",
        Clef::BassOctaveUp => "bass+8",
        Clef::SubBass => "bass5",
        Clef::Neutral => "perc",
        Clef::Hidden => "none",
    }
}

/// Words that stay words in a field. `special` are the signs that mean something in this one.
pub fn escaped(words: &str, special: &str) -> String {
    let words = one_line(words);
    let mut text = String::new();
    for (at, c) in words.char_indices() {
        match c {
            '&' if words[at..].contains(';') => text += "\\&",
            '%' | '\\' => text.extend(['\\', c]),
            '-' if special.contains(c) => text += "\\-",
            _ if special.contains(c) => text += &format!("\\u{:04x}", u32::from(c)),
            _ => text.push(c),
        }
    }
    text
}

pub fn quoted(prefix: &str, words: &str) -> String {
    format!("\"{prefix}{}\"", escaped(words, "\"“”„"))
}
