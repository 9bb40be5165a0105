//! One voice to the fore, with the others just loud enough to keep it in its place.

use crate::playback::VoiceMix;
use crate::timeline::Timeline;

/// The amplitude of all the other voices together, beside that of the one: about 9 dB less.
const BEHIND: f32 = 0.35;

pub fn to_the_fore(voice: usize, timeline: &Timeline) -> Vec<VoiceMix> {
    let mut totals = vec![(0.0, 0.0); timeline.tracks.len()];
    for note in &timeline.notes {
        let (sum, count) = &mut totals[usize::from(note.voice)];
        *sum += f64::from(note.velocity).powi(2);
        *count += 1.0;
    }
    // Amplitude goes roughly with the square of the velocity.
    let level = |&(sum, count): &(f64, f64)| (sum / count.max(1.0)) as f32;
    let (own, heard) = (level(&totals[voice]), totals.iter().filter(|it| it.1 > 0.0));
    let each = BEHIND / (heard.count().max(2) as f32 - 1.0).sqrt();
    let mix = |(index, total)| VoiceMix {
        volume: if index == voice {
            1.0
        } else {
            each * own / level(total).max(own).max(1.0)
        },
        ..VoiceMix::default()
    };
    totals.iter().enumerate().map(mix).collect()
}
