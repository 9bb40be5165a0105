//! Chord symbols played by a small band.

use super::groove::{Groove, Hit, Stroke};
use crate::score::{
    Backing, ChordSymbol, Direction, DrumStroke, Frac, Instrument, Meter, Style, Voicer, Voicing,
};
use crate::source::{Span, limits};
use crate::timeline::heard::{Bar, Note, Timeline, Track};
use crate::timeline::play::Play;

const CHORD_VELOCITY: u8 = 50;
const BASS_VELOCITY: u8 = 66;
const LOWEST_BASS: i32 = 36;

#[derive(Clone, Copy)]
enum Part {
    Chords,
    Bass,
    Drums,
}

struct Band<'a> {
    timeline: &'a mut Timeline,
    style: Option<Style>,
    /// For each of the timeline's chords.
    voicings: Vec<Voicing>,
    /// The one that the last stroke began in. The next is seldom far from it.
    chord: usize,
    /// Each part's track, once it has played.
    tracks: [Option<u16>; 3],
    instruments: [Instrument; 3],
    /// Kept apart, each part's are in the order of time.
    notes: [Vec<Note>; 3],
    chords_on: bool,
    drums_on: bool,
    chord_pattern: Option<&'a [(char, u8)]>,
    drum_pattern: Option<&'a [DrumStroke]>,
    /// With nothing else to hear, the band plays out.
    alone: bool,
}

pub fn add<'a>(timeline: &'a mut Timeline, plays: &[Play<'a>], style: Option<Style>, capo: u8) {
    let wishes = plays
        .iter()
        .flat_map(Play::directions)
        .filter_map(|(time, placed, _)| match &placed.what {
            Direction::Backing(wish) => Some((time, wish)),
            _ => None,
        });
    let mut wishes: Vec<_> = wishes.collect();
    let spelled = plays.iter().position(|play| play.voice.spells_chords);
    if (timeline.chords.is_empty() && wishes.is_empty()) || (spelled.is_some() && style.is_none()) {
        return;
    }
    wishes.sort_by_key(|&(time, _)| time);
    let mut wishes = wishes.into_iter().peekable();
    let mut band = Band::new(timeline, style, spelled);
    let mut grooves: Option<(Meter, Vec<Groove>)> = None;
    for index in 0..band.timeline.bars.len() {
        let bar = band.timeline.bars[index];
        while let Some((_, wish)) = wishes.next_if(|&(time, _)| time < bar.start + bar.length) {
            band.heed(wish);
            grooves = None;
        }
        let meter = bar.meter.unwrap_or_default();
        grooves.take_if(|(made_for, _)| *made_for != meter);
        for groove in &grooves
            .get_or_insert_with(|| (meter, band.grooves(meter)))
            .1
        {
            band.play_bar(&bar, groove);
        }
    }
    let mut parts = band.notes;
    let pitched = (parts.iter_mut().flatten()).filter(|note| note.instrument != Instrument::Drums);
    pitched.for_each(|note| note.pitch = note.pitch.saturating_add(capo).min(127));
    timeline
        .notes
        .reserve_exact(parts.iter().map(Vec::len).sum());
    parts.iter().for_each(|notes| timeline.notes.extend(notes));
}

impl<'a> Band<'a> {
    /// The chords take the place of the `spelled` voice, on its track and its instrument.
    fn new(timeline: &'a mut Timeline, style: Option<Style>, spelled: Option<usize>) -> Self {
        let mut voicer = Voicer::default();
        let mut voice = |symbol: &ChordSymbol| voicer.keys(symbol);
        let voicings = timeline
            .chords
            .iter()
            .map(|chord| chord.symbol.as_ref().map(&mut voice).unwrap_or_default())
            .collect();
        let bass = Instrument::Gm(if style == Some(Style::Pop) { 33 } else { 32 });
        let chords = spelled.map(|track| timeline.tracks[track].instrument);
        Self {
            notes: [8, 2, 0].map(|a_bar| Vec::with_capacity(a_bar * timeline.bars.len())),
            timeline,
            style,
            voicings,
            chord: 0,
            tracks: [spelled.map(|track| track as u16), None, None],
            instruments: [chords.unwrap_or_default(), bass, Instrument::Drums],
            chords_on: true,
            drums_on: false,
            chord_pattern: None,
            drum_pattern: None,
            alone: spelled.is_some(),
        }
    }

    fn heed(&mut self, wish: &'a Backing) {
        match wish {
            Backing::Chords(on) => self.chords_on = *on,
            Backing::Drums(on) => self.drums_on = *on,
            Backing::ChordInstrument(instrument) => {
                self.instruments[Part::Chords as usize] = *instrument
            }
            Backing::BassInstrument(instrument) => {
                self.instruments[Part::Bass as usize] = *instrument
            }
            Backing::ChordPattern(pattern) => self.chord_pattern = Some(pattern),
            Backing::DrumPattern(pattern) => self.drum_pattern = Some(pattern),
        }
    }

    fn grooves(&self, meter: Meter) -> Vec<Groove> {
        let chords = self
            .chords_on
            .then(|| match (self.style, self.chord_pattern) {
                (Some(style), _) => Groove::of_style(style, meter),
                (None, Some(pattern)) => Groove::of_letters(meter.bar_length(), pattern),
                (None, None) => Groove::plain(meter),
            });
        let drums = self
            .drum_pattern
            .filter(|_| self.drums_on)
            .map(|pattern| Groove::of_drums(meter.bar_length(), pattern));
        chords.into_iter().chain(drums).collect()
    }

    fn play_bar(&mut self, bar: &Bar, groove: &Groove) {
        // A groove of two bars carries on into the second; any other starts afresh with each.
        let full = bar.meter.unwrap_or_default().bar_length();
        let second_half = groove.period == full * 2 && bar.number.is_multiple_of(2);
        let mut origin = bar.start - bar.lead - if second_half { full } else { Frac::ZERO };
        let end = bar.start + bar.length;
        for _ in 0..1024 {
            let played: usize = self.notes.iter().map(Vec::len).sum();
            if origin >= end || self.timeline.notes.len() + played >= limits::NOTES {
                break;
            }
            for stroke in &groove.strokes {
                let start = origin + stroke.start;
                if (bar.start..end).contains(&start) {
                    self.strike(Stroke {
                        start,
                        length: stroke.length.min(end - start),
                        ..*stroke
                    });
                }
            }
            origin += groove.period;
        }
    }

    /// A stroke that a change of chord falls in is struck again there.
    fn strike(&mut self, stroke: Stroke) {
        if let Hit::Drum(key, velocity) = stroke.hit {
            let length = stroke.length.min(Frac::new(1, 4));
            return self.sound(
                Part::Drums,
                Stroke { length, ..stroke },
                key.into(),
                velocity,
                Span::default(),
            );
        }
        let end = stroke.start + stroke.length;
        let begun =
            |index: usize| (self.timeline.chords.get(index)).map(|it| it.start <= stroke.start);
        while self.chord > 0 && begun(self.chord) == Some(false) {
            self.chord -= 1;
        }
        while begun(self.chord + 1) == Some(true) {
            self.chord += 1;
        }
        for index in self.chord..self.timeline.chords.len() {
            if self.timeline.chords[index].start >= end {
                break;
            }
            let chords = &self.timeline.chords;
            let start = chords[index].start.max(stroke.start);
            let length = chords
                .get(index + 1)
                .map_or(end, |next| next.start.min(end))
                - start;
            self.strike_chord(
                index,
                Stroke {
                    start,
                    length,
                    ..stroke
                },
            );
        }
    }

    fn strike_chord(&mut self, index: usize, stroke: Stroke) {
        let chord = &self.timeline.chords[index];
        let (Some(symbol), span) = (&chord.symbol, chord.span) else {
            return;
        };
        let boost = if self.alone { 14 } else { 0 };
        let voicing = self.voicings[index].len();
        let tones = match stroke.hit {
            Hit::Tone(tone) => tone % voicing..tone % voicing + 1,
            Hit::Chord => 0..voicing,
            _ => {
                // A new chord, or one over a named bass, is announced by its own bass note.
                let name = match stroke.hit {
                    Hit::BassTone(tone)
                        if stroke.start != chord.start && symbol.lowest() == symbol.root =>
                    {
                        symbol
                            .root
                            .transposed(symbol.intervals[tone.min(symbol.intervals.len() - 1)])
                    }
                    _ => symbol.lowest(),
                };
                return self.sound(
                    Part::Bass,
                    stroke,
                    LOWEST_BASS + i32::from(name.pitch_class()),
                    BASS_VELOCITY + boost,
                    span,
                );
            }
        };
        for tone in tones {
            self.sound(
                Part::Chords,
                stroke,
                self.voicings[index][tone].into(),
                CHORD_VELOCITY + boost,
                span,
            );
        }
    }

    fn sound(&mut self, part: Part, stroke: Stroke, pitch: i32, velocity: u8, span: Span) {
        let (instrument, tracks) = (self.instruments[part as usize], &mut self.timeline.tracks);
        let voice = *self.tracks[part as usize].get_or_insert_with(|| {
            tracks.push(Track {
                name: ["Accompaniment", "Bass", "Drums"][part as usize].into(),
                instrument,
                channel: None,
                added: true,
            });
            tracks.len() as u16 - 1
        });
        let (Stroke { start, length, .. }, pitch) = (stroke, pitch.clamp(0, 127) as u8);
        self.notes[part as usize].push(Note {
            start,
            length,
            span,
            lyric: None,
            voice,
            instrument,
            pitch,
            velocity,
            added: true,
        });
    }
}
