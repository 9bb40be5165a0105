//! Score to timeline.

use super::heard::{Bar, Note, Timeline, Track};
use super::performance::Performance;
use super::play::Play;
use super::playing::voice::VoicePlayer;
use super::playing::{accompaniment, swing};
use super::tempo::TempoMap;
use super::unroll::{Budget, Visit, unroll};
use super::verses;
use crate::score::{Direction, Frac, Placed, Score, Style, Voice};
use crate::source::{Diagnostics, limits};

/// How much is still played of a song that is past the limit of hours.
const SAMPLE_SECONDS: f64 = 600.0;

impl Timeline {
    pub fn compile(
        score: &Score,
        performance: &Performance,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let mut plays = play_order(score, diagnostics);
        let verses = verses::sing(&mut plays, performance.verses, diagnostics);
        let mut tempos = tempo_map(score, &plays, &verses.rounds);
        let cut = cut_overlong(&mut plays, &tempos, diagnostics);
        if performance.articulation {
            tempos = with_fermatas(&tempos, &plays);
        }
        let tracks = score.voices.iter().enumerate().map(track).collect();
        let mut timeline = Self {
            title: score.title.clone(),
            tracks,
            tempos,
            bars: bars(&plays),
            verses,
            ..Self::default()
        };
        timeline.end = plays.iter().map(Play::end).max().unwrap_or_default();

        let style = performance
            .style
            .or(score.style)
            .filter(|_| performance.accompaniment);
        let swings = performance.swing
            && (style == Some(Style::Swing) || score.rhythm.to_lowercase().contains("hornpipe"));
        for (index, play) in plays.iter().enumerate() {
            let first = (timeline.notes.len(), timeline.lyrics.len());
            let decorated =
                VoicePlayer::play(play, index as u16, &mut timeline, performance, diagnostics);
            if style.is_some() && play.voice.spells_chords {
                timeline.notes.truncate(first.0);
                continue;
            }
            if swings {
                swing::apply(
                    &mut timeline.notes[first.0..],
                    &mut timeline.lyrics[first.1..],
                    &timeline.bars,
                );
            }
            decorated.perform(&mut timeline, performance);
        }
        timeline.chords.sort_by_key(|chord| chord.start);
        timeline.chords.dedup_by_key(|chord| chord.start);
        if performance.accompaniment {
            let capo = score.sheet.as_ref().map_or(0, |sheet| sheet.capo);
            accompaniment::add(&mut timeline, &plays, style, capo);
        }
        timeline.put_in_order();
        if let Some(cut) = cut {
            timeline.stop_at(cut);
        }
        timeline
    }

    /// The last measure played may reach any distance past the cut.
    fn stop_at(&mut self, cut: Frac) {
        let stop = |start: Frac, length: &mut Frac| {
            *length = (*length).min(cut - start);
            start < cut
        };
        self.notes
            .retain_mut(|note| stop(note.start, &mut note.length));
        self.bars.retain_mut(|bar| stop(bar.start, &mut bar.length));
        self.lyrics
            .retain_mut(|lyric| stop(lyric.start, &mut lyric.length));
        for note in &mut self.notes {
            // Swing may have moved a syllable past the cut, and not its note.
            note.lyric
                .take_if(|&mut index| index as usize >= self.lyrics.len());
        }
        self.chords.retain(|chord| chord.start < cut);
        self.tempos.stop_at(cut);
        self.end = self.end.min(cut);
    }

    fn put_in_order(&mut self) {
        // Each voice is in this order already, and a stable sort only has to merge them.
        let among_equals = |note: &Note| (note.voice, note.pitch, note.length);
        self.notes.sort_by(|a, b| {
            (a.start.cmp(&b.start)).then_with(|| among_equals(a).cmp(&among_equals(b)))
        });
        self.end = (self.notes.iter())
            .map(|note| note.end())
            .fold(self.end, Frac::max);

        let mut lyrics: Vec<_> = std::mem::take(&mut self.lyrics)
            .into_iter()
            .enumerate()
            .collect();
        lyrics.sort_by_key(|(_, lyric)| lyric.start);
        let mut moved_to = vec![0; lyrics.len()];
        for (new, (old, lyric)) in lyrics.into_iter().enumerate() {
            moved_to[old] = new as u32;
            self.lyrics.push(lyric);
        }
        for index in self.notes.iter_mut().filter_map(|note| note.lyric.as_mut()) {
            *index = moved_to[*index as usize];
        }
    }
}

fn play_order<'a>(score: &'a Score, diagnostics: &mut Diagnostics) -> Vec<Play<'a>> {
    let mut budget = Budget::default();
    let plays: Vec<_> = score
        .voices
        .iter()
        .map(|voice| Play {
            voice,
            visits: unroll(voice, &mut budget, diagnostics),
        })
        .collect();
    let written = |play: &Play| {
        play.voice
            .measures
            .iter()
            .map(|measure| measure.length)
            .sum::<Frac>()
    };
    if let [first, others @ ..] = &plays[..]
        && let Some(odd) = others
            .iter()
            .find(|other| other.end() != first.end() && written(other) == written(first))
        && score
            .voices
            .iter()
            .all(|voice| voice.form.repeats.iter().all(|repeat| repeat.signed))
        && !diagnostics.has("limit")
    {
        let message =
            "This voice's repeats differ from the first voice's, so they do not end together";
        diagnostics.warning("voice-length", odd.last_span(), message);
    }
    plays
}

fn track((index, voice): (usize, &Voice)) -> Track {
    let name = if voice.name.is_empty() {
        format!("Voice {}", index + 1)
    } else {
        voice.name.clone()
    };
    Track {
        name,
        instrument: voice.instrument,
        channel: voice.channel,
        added: false,
    }
}

/// Each of the `rounds` starts at the opening tempo again.
fn tempo_map(score: &Score, plays: &[Play], rounds: &[Frac]) -> TempoMap {
    // Where voices disagree, the first has the last word.
    let directions = plays.iter().rev().flat_map(Play::directions);
    let tempo = |(time, placed, _): (Frac, &Placed<Direction>, _)| match placed.what {
        Direction::Tempo(qpm) => Some((time, qpm.to_f64())),
        _ => None,
    };
    let restarts = rounds.iter().map(|&time| (time, score.tempo.to_f64()));
    let mut changes: Vec<_> = restarts.chain(directions.filter_map(tempo)).collect();
    changes.sort_by_key(|&(time, _)| time);
    TempoMap::new(score.tempo.to_f64(), changes)
}

/// A fermata halves the tempo while it lasts, so that all voices wait together.
fn with_fermatas(tempos: &TempoMap, plays: &[Play]) -> TempoMap {
    let mut edges = Vec::new();
    for play in plays {
        for visit in &play.visits {
            let events = play.voice.measures[visit.measure as usize].events.iter();
            for event in events.filter(|event| event.has_fermata()) {
                let start = visit.start + event.offset;
                edges.extend([(start, 1), (start + event.length, -1)]);
            }
        }
    }
    edges.extend(tempos.changes().iter().map(|tempo| (tempo.start, 0)));
    edges.sort_unstable();
    let mut held = 0;
    let changes = edges.into_iter().map(|(time, change)| {
        held += change;
        (
            time,
            tempos.qpm_at(time.to_f64()) / if held > 0 { 2.0 } else { 1.0 },
        )
    });
    TempoMap::new(tempos.qpm_at(0.0), changes)
}

/// Where the playing of `score` stops, if it passes the limit of hours.
pub fn cut_of(score: &Score) -> Option<Frac> {
    let unheeded = &mut Diagnostics::default();
    let mut plays = play_order(score, unheeded);
    let tempos = tempo_map(score, &plays, &[]);
    cut_overlong(&mut plays, &tempos, unheeded)
}

/// Returns where the song was cut, if it passes the limit of hours.
fn cut_overlong(
    plays: &mut [Play],
    tempos: &TempoMap,
    diagnostics: &mut Diagnostics,
) -> Option<Frac> {
    let limit = tempos.quarters_at(f64::from(limits::HOURS) * 3600.0);
    let past_limit = |play: &Play| {
        let ringing: Vec<_> = play
            .voice
            .measures
            .iter()
            .map(|measure| measure.ringing_length().to_f64())
            .collect();
        let visit = play
            .visits
            .iter()
            .find(|visit| visit.start.to_f64() + ringing[visit.measure as usize] > limit)?;
        Some(play.voice.measures[visit.measure as usize].span)
    };
    let span = plays.iter().find_map(past_limit)?;
    diagnostics.limit(
        span,
        format!(
            "Here the song passes the limit of {} hours; only its beginning is played",
            limits::HOURS
        ),
    );
    let cut = Frac::whole(tempos.quarters_at(SAMPLE_SECONDS).ceil() as i64);
    for play in plays {
        play.visits.retain(|visit| visit.start < cut);
        play.visits.shrink_to_fit();
    }
    Some(cut)
}

/// Those of the voice that goes on longest.
fn bars(plays: &[Play]) -> Vec<Bar> {
    let Some(play) = plays.iter().rev().max_by_key(|play| play.end()) else {
        return Vec::new();
    };
    let places = play.voice.places();
    let bar = |visit: &Visit| {
        let (measure, place) = (
            &play.voice.measures[visit.measure as usize],
            places[visit.measure as usize],
        );
        Bar {
            start: visit.start,
            length: visit.length,
            number: place.number,
            lead: place.lead,
            meter: measure.meter,
            key: measure.key,
        }
    };
    play.visits
        .iter()
        .filter(|visit| !visit.length.is_zero())
        .map(bar)
        .collect()
}
