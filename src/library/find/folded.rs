//! Text without its case, accents and punctuation.

use memchr::memmem::Finder;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Words in the form in which they are compared, with one space before each.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Folded(Box<str>);

impl Folded {
    pub fn of(text: &str) -> Self {
        Self::of_all([text])
    }

    pub fn of_all<'a>(texts: impl IntoIterator<Item = &'a str>) -> Self {
        let mut key = String::new();
        let letters = texts
            .into_iter()
            .flat_map(|text| " ".chars().chain(text.chars()));
        for letter in letters.nfkd().flat_map(char::to_lowercase) {
            match letter {
                '\'' | '’' | '‘' => {}
                // These have no accent that Unicode can take off.
                'ß' => key.push_str("ss"),
                'æ' => key.push_str("ae"),
                'œ' => key.push_str("oe"),
                'þ' => key.push_str("th"),
                'ø' => key.push('o'),
                'ł' => key.push('l'),
                'đ' | 'ð' => key.push('d'),
                'ı' => key.push('i'),
                'ς' => key.push('σ'),
                '♯' => key.push('#'),
                '♭' => key.push('b'),
                _ if is_combining_mark(letter) => {}
                _ if letter.is_alphanumeric() || matches!(letter, '#' | '/') => key.push(letter),
                _ if key.ends_with(' ') => {}
                _ => key.push(' '),
            }
        }
        Self(key.trim_end().into())
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.0.split(' ').skip(1)
    }

    pub fn holds(&self, sought: &Finder) -> bool {
        sought.find(self.0.as_bytes()).is_some()
    }
}
