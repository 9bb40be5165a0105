//! What a pack holds.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::export::job::Export;
use crate::export::names::file_stem;
use crate::export::parts::voice_names;
use crate::playback::Practice;
use crate::score::Score;
use crate::timeline::Timeline;

pub const PAGE_NAME: &str = "index.html";

/// One voice's share of the pack, or everyone's.
pub(super) struct Member {
    pub(super) voice: Option<usize>,
    pub(super) name: String,
    pub(super) sheet: PathBuf,
    pub(super) track: PathBuf,
}

pub(super) struct Pack<'a> {
    pub(super) export: &'a Export,
    /// In the key that is heard.
    pub(super) score: &'a Score,
    pub(super) timeline: Arc<Timeline>,
    pub(super) practice: Practice,
    pub(super) members: Vec<Member>,
}

/// Everyone comes first. A voice that is silent, or is all there is to hear, needs no files of its own.
pub(super) fn members(score: &Score, timeline: &Timeline, folder: &Path) -> Vec<Member> {
    let mut is_heard = vec![false; timeline.tracks.len()];
    for note in &timeline.notes {
        is_heard[usize::from(note.voice)] = true;
    }
    let is_alone = is_heard.iter().filter(|&&heard| heard).count() == 1;
    let title = file_stem(&score.title);
    let path = |name: &str, extension| folder.join(format!("{title} - {name}.{extension}"));
    let everyone = Member {
        voice: None,
        name: "All voices".into(),
        sheet: path("Full score", "pdf"),
        track: path("All voices", "mp3"),
    };
    let digits = score.voices.len().to_string().len();
    let own = |(voice, name): (usize, String)| {
        let stem = format!("{:0digits$} {}", voice + 1, file_stem(&name));
        (is_heard[voice] && !is_alone).then(|| Member {
            voice: Some(voice),
            name,
            sheet: path(&stem, "pdf"),
            track: path(&stem, "mp3"),
        })
    };
    let voices = voice_names(score).into_iter().enumerate().filter_map(own);
    [everyone].into_iter().chain(voices).collect()
}
