//! Matching what is typed in the filter box, whatever its case and accents.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Text reduced to the form in which it is compared.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct SearchKey(String);

impl SearchKey {
    pub fn new(text: &str) -> Self {
        let mut key = String::with_capacity(text.len());
        for letter in text.nfkd().flat_map(char::to_lowercase) {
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
                _ => key.push(letter),
            }
        }
        Self(key)
    }

    pub fn is_blank(&self) -> bool {
        self.0.trim().is_empty()
    }

    /// Whether each word of this query is in one of `keys`.
    pub fn is_found_in(&self, keys: &[&Self]) -> bool {
        self.0
            .split_whitespace()
            .all(|word| keys.iter().any(|key| key.0.contains(word)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn case_accents_apostrophes_and_word_order_do_not_matter() {
        for (query, title, found) in [
            ("SI BHEAG", "Sí Bheag, Sí Mhór", true),
            ("mhór si", "Si Bheag, Si Mhor", true),
            ("oneills", "O’Neill's March", true),
            ("sonderho strasse", "Sønderho Straße", true),
            ("march reel", "O’Neill's March", false),
        ] {
            let matched = SearchKey::new(query).is_found_in(&[&SearchKey::new(title)]);
            assert_eq!(matched, found, "{query} in {title}");
        }
    }
}
