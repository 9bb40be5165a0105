//! Keys, meters, clefs and transpositions.

use super::part::{Change, MOST_STAVES, Part};
use super::xml::Element;
use crate::import::losses::Losses;
use crate::score::{
    Clef, Frac, Interval, Key, Meter, MeterSign, Mode, NoteName, Setting, Signature,
};

impl Change {
    /// To a setting whose key is the one on paper.
    pub fn apply(self, setting: &mut Setting) {
        let look = &mut setting.look;
        match self {
            Self::Key(key, signature) => (setting.key, look.signature) = (key, signature),
            Self::Meter(meter, sign) => (setting.meter, look.meter_sign) = (meter, sign),
            Self::Clef(clef) => setting.clef = clef,
            Self::Transposition(interval) => look.transposition = interval,
            Self::Lines(count) => look.lines = Some(count).filter(|&it| it != 5),
        }
    }
}

impl Part {
    pub fn attributes(&mut self, attributes: &Element, losses: &mut Losses) {
        for element in attributes.children.iter().take(8 * MOST_STAVES) {
            let number = element.number::<usize>("number");
            let mut staff = number.map(|number| number.clamp(1, MOST_STAVES) - 1);
            let change = match element.name() {
                "divisions" => {
                    let count = element.text().parse::<f64>().ok();
                    let count = count.filter(|count| (0.001..1e9).contains(count));
                    self.divisions = count.map_or(self.divisions, |it| Frac::nearest(it, 1000));
                    continue;
                }
                "staves" => {
                    self.staff(element.text().parse().ok());
                    continue;
                }
                "key" => key(element),
                "time" => meter(element),
                "clef" => {
                    staff.get_or_insert(0);
                    Change::Clef(clef(element, losses))
                }
                "transpose" => {
                    let interval = transposition(element);
                    let staves = staff.map_or(0..MOST_STAVES, |staff| staff..staff + 1);
                    self.transpositions[staves].fill(interval);
                    Change::Transposition(interval)
                }
                // The strings of a tablature are no staff for notes.
                "staff-details" if element.child("staff-tuning").is_none() => {
                    staff.get_or_insert(0);
                    match element.value("staff-lines") {
                        Some(count @ 1..=5) => Change::Lines(count),
                        _ => continue,
                    }
                }
                "measure-style" => {
                    if element.children.iter().any(|it| it.is("type", "start")) {
                        losses.changed(
                            "Slashes and signs for repeated bars",
                            "are written as notes",
                        );
                    }
                    continue;
                }
                _ => continue,
            };
            if let Change::Meter(meter, _) = change {
                self.full_bar = meter.map(Meter::bar_length);
            }
            self.changes.push(((self.bar(), self.now), staff, change));
        }
    }
}

fn key(element: &Element) -> Change {
    if let Some(fifths) = element.value::<i32>("fifths") {
        let named = |mode: &Mode| mode.name() == element.text_of("mode");
        let mode = match element.text_of("mode") {
            "aeolian" => Mode::Minor,
            _ => Mode::ALL.into_iter().find(named).unwrap_or_default(),
        };
        let on_c = Key {
            mode,
            ..Key::default()
        };
        let tonic = NoteName::of_fifths(fifths.clamp(-14, 14) - on_c.fifths());
        return Change::Key(Key { tonic, mode }, Signature::OfKey);
    }
    let mut quarter_tones = [0; 7];
    for (step, alter) in element.all("key-step").zip(element.all("key-alter")) {
        if let Some(name) = step.text().chars().next().and_then(NoteName::of_letter) {
            let semitones = alter.text().parse::<f32>().unwrap_or_default();
            quarter_tones[usize::from(name.step)] =
                (semitones.clamp(-2.0, 2.0) * 2.0).round() as i8;
        }
    }
    Change::Key(Key::default(), Signature::Explicit(quarter_tones))
}

/// Several pairs of numbers, as in 3/8 + 2/4, are counted in the smallest of their values.
fn meter(element: &Element) -> Change {
    let number = |text: &str| text.trim().parse::<u16>().ok().map(i64::from);
    let mut terms = Vec::new();
    for (counts, unit) in element.all("beats").zip(element.all("beat-type")).take(16) {
        let counts = counts.text().split('+').take(16).filter_map(number);
        terms.extend(counts.zip(number(unit.text()).filter(|&it| it > 0).into_iter().cycle()));
    }
    let unit = terms.iter().map(|&(_, unit)| unit).max().unwrap_or(4);
    let counts: Vec<_> = terms
        .iter()
        .map(|&(count, own)| count * unit / own)
        .collect();
    let meter = Meter::new(counts.iter().sum(), unit);
    let sign = match (element.attribute("symbol").as_deref(), &terms[..]) {
        (Some("common"), [(4, 4)]) => MeterSign::Common,
        (Some("cut"), [(2, 2)]) => MeterSign::Cut,
        _ if (2..=8).contains(&counts.len()) && counts.iter().all(|it| (1..256).contains(it)) => {
            MeterSign::Sum(std::array::from_fn(|at| {
                counts.get(at).map_or(0, |&it| it as u8)
            }))
        }
        _ => MeterSign::Numbers,
    };
    Change::Meter(meter, meter.map(|_| sign).unwrap_or_default())
}

fn clef(element: &Element, losses: &mut Losses) -> Clef {
    let (sign, line) = (element.text_of("sign"), element.value::<u8>("line"));
    let octaves = element
        .value::<i8>("clef-octave-change")
        .unwrap_or_default();
    match (sign, line, octaves) {
        ("G", Some(2) | None, 0) => Clef::Treble,
        ("G", Some(2) | None, -1) => Clef::TrebleOctaveDown,
        ("G", Some(2) | None, 1) => Clef::TrebleOctaveUp,
        ("G", Some(1), 0) => Clef::FrenchViolin,
        ("C", Some(1), 0) => Clef::Soprano,
        ("C", Some(2), 0) => Clef::MezzoSoprano,
        ("C", Some(3) | None, 0) => Clef::Alto,
        ("C", Some(4), 0) => Clef::Tenor,
        ("F", Some(3), 0) | ("C", Some(5), 0) => Clef::Baritone,
        ("F", Some(4) | None, 0) => Clef::Bass,
        ("F", Some(4) | None, -1) => Clef::BassOctaveDown,
        ("F", Some(4) | None, 1) => Clef::BassOctaveUp,
        ("F", Some(5), 0) => Clef::SubBass,
        ("percussion", ..) => Clef::Neutral,
        ("none", ..) => Clef::Hidden,
        ("TAB", ..) => {
            losses.changed("Tablature staves", "are written as notes");
            Clef::Unstated
        }
        _ => {
            losses.changed("Rare clefs", "give way to common ones");
            Clef::Unstated
        }
    }
}

fn transposition(element: &Element) -> Interval {
    let number = |name| (element.value::<f32>(name)).map(|it| it.clamp(-48.0, 48.0) as i32);
    let semitones = number("chromatic").unwrap_or_default();
    let usual = Key::default().interval(semitones).steps;
    let steps = number("diatonic").filter(|steps| (steps - usual).abs() < 2);
    let octaves = number("octave-change").unwrap_or_default().clamp(-4, 4);
    Interval {
        steps: steps.unwrap_or(usual) + 7 * octaves,
        semitones: semitones + 12 * octaves,
    }
}
