use crate::score::{ChordSymbol, NoteName};

/// What could be typed at the cursor.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Completions {
    /// How many bytes before the cursor a chosen item replaces.
    pub replaces: usize,
    pub items: Vec<Completion>,
    /// Nothing typed leads to these, so showing them would be in the way.
    pub only_if_asked: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    pub text: String,
    pub detail: String,
}

impl Completions {
    /// Those of `candidates`, each a text and what it means, that go on from `typed`.
    pub(super) fn of<T: Into<String>, D: Into<String>>(
        typed: &str,
        candidates: impl IntoIterator<Item = (T, D)>,
    ) -> Self {
        let items = candidates.into_iter().map(|(text, detail)| Completion {
            text: text.into(),
            detail: detail.into(),
        });
        let goes_on = |item: &Completion| {
            item.text != typed && item.text.to_lowercase().starts_with(&typed.to_lowercase())
        };
        Self {
            replaces: typed.len(),
            items: items.filter(goes_on).collect(),
            only_if_asked: false,
        }
    }
}

/// The usual chords on the root that `typed` starts with, each with its tones.
pub(super) fn chord_completions(typed: &str) -> Completions {
    const QUALITIES: [&str; 14] = [
        "", "m", "7", "m7", "maj7", "6", "m6", "9", "dim", "dim7", "aug", "sus2", "sus4", "m7b5",
    ];
    let roots = NoteName::read(typed).map(|(root, _)| root).into_iter();
    let chords = roots
        .flat_map(|root| QUALITIES.map(|quality| format!("{root}{quality}")))
        .filter_map(|text| {
            let tones: Vec<_> = ChordSymbol::read(&text)?
                .0
                .tones()
                .iter()
                .map(NoteName::to_string)
                .collect();
            Some((text, tones.join(" ")))
        });
    Completions::of(typed, chords)
}
