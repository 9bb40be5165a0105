/// The two traditions of numbered notation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Dialect {
    /// Indonesian: beams over the digits, a dot to hold a note, a stroke through a sharp or flat.
    #[default]
    NotAngka,
    /// Chinese: lines under the digits, a dash to hold a note, a sign before a sharp or flat.
    Jianpu,
}

impl Dialect {
    pub const ALL: [Self; 2] = [Self::NotAngka, Self::Jianpu];

    pub fn name(self) -> &'static str {
        ["not angka", "jianpu"][self as usize]
    }

    pub fn named(name: &str) -> Option<Self> {
        let letters: String = name.matches(char::is_alphabetic).collect();
        match letters.to_lowercase().as_str() {
            "notangka" | "angka" => Some(Self::NotAngka),
            "jianpu" | "简谱" | "簡譜" => Some(Self::Jianpu),
            _ => None,
        }
    }
}
