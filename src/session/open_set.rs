//! The set that is open: its tunes as they were found, and all of them as one piece of music.

use std::path::PathBuf;
use std::sync::{Arc, Weak};

use crate::export::Excerpt;
use crate::library::{Catalog, Finder, Set};
use crate::song::Song;
use crate::timeline::{Performance, Timeline};

pub struct OpenSet {
    pub path: PathBuf,
    /// With each entry pointing at where its tune is now.
    pub set: Set,
    /// For each entry; `None` if it is missing.
    pub tunes: Vec<Option<SetTune>>,
    pub timeline: Arc<Timeline>,
}

pub struct SetTune {
    pub excerpt: Excerpt,
    pub song: Arc<Song>,
    /// In the set's quarter notes.
    pub start: f64,
}

impl OpenSet {
    pub(super) fn of(mut set: Set, finder: &Finder, performance: Performance) -> Self {
        let mut start = 0.0;
        let tunes = set.entries.iter_mut().map(|entry| {
            let excerpt = finder.find(entry)?;
            let song = Arc::new(excerpt.song(&excerpt.book(), excerpt.tune?, performance));
            let end = start + song.timeline.end.to_f64() * f64::from(excerpt.times);
            Some(SetTune {
                excerpt,
                song,
                start: std::mem::replace(&mut start, end),
            })
        });
        let tunes: Vec<_> = tunes.collect();
        let rounds = tunes.iter().flatten().flat_map(|tune| {
            std::iter::repeat_n(&*tune.song.timeline, tune.excerpt.times as usize)
        });
        let timeline = Timeline::joined(&Set::title_of(finder.path), &Vec::from_iter(rounds));
        Self {
            path: finder.path.to_owned(),
            timeline: Arc::new(timeline),
            set,
            tunes,
        }
    }

    pub fn title(&self) -> &str {
        &self.timeline.title
    }

    pub fn songs(&self) -> Vec<Arc<Song>> {
        let tunes = self.tunes.iter().flatten();
        tunes.map(|tune| Arc::clone(&tune.song)).collect()
    }

    /// The entry that is played at this time, its song, and how many quarter notes into that.
    pub fn place_at(&self, quarters: f64) -> Option<(usize, &Arc<Song>, f64)> {
        let tunes = self.tunes.iter().enumerate();
        let mut found = tunes.filter_map(|(index, tune)| Some((index, tune.as_ref()?)));
        let (index, tune) = found.rfind(|(_, tune)| tune.start <= quarters)?;
        let within = (quarters - tune.start).rem_euclid(tune.song.timeline.end.to_f64());
        within.is_finite().then_some((index, &tune.song, within))
    }

    /// Whether the two look and sound alike.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        let songs = |it: &Self| {
            Vec::from_iter(
                it.tunes
                    .iter()
                    .map(|it| it.as_ref().map(|it| Arc::clone(&it.song))),
            )
        };
        (self.title(), &self.set) == (other.title(), &other.set) && songs(self) == songs(other)
    }
}

#[derive(Default)]
pub(super) struct Sets {
    pub open: Option<OpenSet>,
    /// What the open one was last found in, and compiled for.
    pub(super) basis: (Weak<Catalog>, Performance),
}
