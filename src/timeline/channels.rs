use super::heard::Track;
use crate::score::Instrument;

/// Which of the sixteen MIDI channels each track plays on, from 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Channels(Vec<u8>);

impl Channels {
    pub const DRUMS: u8 = 9;

    pub fn new(tracks: &[Track]) -> Self {
        let melodic = || (0..16u8).filter(|&channel| channel != Self::DRUMS);
        let mut programs = [None; 16];
        let mut channels: Vec<_> = tracks
            .iter()
            .map(|track| (track.instrument == Instrument::Drums).then_some(Self::DRUMS))
            .collect();
        // Wishes first, then a channel for each program, so that only tracks that sound alike have to share.
        for round in 0..3 {
            for (track, channel) in tracks
                .iter()
                .zip(&mut channels)
                .filter(|(_, channel)| channel.is_none())
            {
                let program = Some(track.instrument.program());
                let holding =
                    |wanted| melodic().find(|&channel| programs[usize::from(channel)] == wanted);
                *channel = match round {
                    0 => melodic().find(|&channel| {
                        track.channel == Some(channel)
                            && [None, program].contains(&programs[usize::from(channel)])
                    }),
                    1 if tracks.len() > 15 && holding(program).is_some() => None,
                    1 => holding(None),
                    _ => holding(None).or(holding(program)).or(Some(15)),
                };
                if let Some(channel) = *channel {
                    programs[usize::from(channel)] = programs[usize::from(channel)].or(program);
                }
            }
        }
        Self(channels.into_iter().flatten().collect())
    }

    /// The channel for a note of this track played on this instrument.
    pub fn of(&self, voice: u16, instrument: Instrument) -> u8 {
        match (instrument, self.0.get(usize::from(voice))) {
            (Instrument::Drums, _) => Self::DRUMS,
            (_, Some(&channel)) if channel != Self::DRUMS => channel,
            _ => 15,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn voices_past_fifteen_share_with_their_own_kind_and_never_with_drums() {
        let track = |n| Track {
            name: String::new(),
            instrument: Instrument::Gm(if n < 18 { 0 } else { 40 }),
            channel: None,
            added: false,
        };
        let channels = Channels::new(&(0..20).map(track).collect::<Vec<_>>()).0;
        assert!(!channels.contains(&Channels::DRUMS));
        assert!(
            channels[18..]
                .iter()
                .all(|violin| !channels[..18].contains(violin))
        );
    }
}
