//! Styles of accompaniment.

/// A way for a band to play chord symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Style {
    Ballad,
    Pop,
    Swing,
    Bossa,
    Waltz,
}

impl Style {
    pub const ALL: [Self; 5] = [
        Self::Ballad,
        Self::Pop,
        Self::Swing,
        Self::Bossa,
        Self::Waltz,
    ];

    pub fn name(self) -> &'static str {
        ["ballad", "pop", "swing", "bossa", "waltz"][self as usize]
    }

    /// By its first word, so that "Bossa nova" is found too.
    pub fn named(name: &str) -> Option<Self> {
        let word = name.split_whitespace().next()?;
        Self::ALL
            .into_iter()
            .find(|style| style.name().eq_ignore_ascii_case(word))
    }
}
