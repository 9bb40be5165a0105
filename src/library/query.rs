//! Finding tunes in a catalog, best first.

use std::sync::Arc;

use super::catalog::{Catalog, SongFile, Tune};
use super::find::{Likeness, Melody, Phrase, Strictness, Words};

/// With fewer exact matches than this, those with a slip of one letter are added.
const ENOUGH: usize = 10;

#[derive(Clone)]
pub enum Query {
    Words(String),
    /// ABC notes.
    Melody(String),
    /// Other settings of this melody.
    Like(Melody),
}

#[derive(Clone)]
pub struct Hit {
    pub song: Arc<SongFile>,
    /// From 0.
    pub tune: usize,
}

impl Query {
    /// The error says what the query lacks.
    pub fn find(&self, catalog: &Catalog) -> Result<Vec<Hit>, &'static str> {
        match self {
            Self::Words(text) => {
                let words =
                    Words::new(text).ok_or("Type a title, a number, a key or some words")?;
                let with = |strictness| {
                    ranked(catalog, |song, tune| {
                        words.rank(&tune.traits, &song.name, strictness)
                    })
                };
                let exact = with(Strictness::Exact);
                Ok(if exact.len() < ENOUGH {
                    with(Strictness::OneSlip)
                } else {
                    exact
                })
            }
            Self::Melody(notes) => {
                let phrase =
                    Phrase::read(notes).ok_or("Give at least three notes, as in ABC: GAB dBG")?;
                Ok(ranked(catalog, |_, tune| {
                    tune.melodies.iter().filter_map(|it| phrase.rank(it)).min()
                }))
            }
            Self::Like(melody) => {
                let mut likeness =
                    Likeness::to(melody).ok_or("This tune is too short to compare")?;
                Ok(ranked(catalog, |_, tune| {
                    likeness.rank(tune.melodies.first()?)
                }))
            }
        }
    }
}

/// The lowest rank comes first, and equal ones stay in the catalog's order.
fn ranked<Rank: Ord>(
    catalog: &Catalog,
    mut rank: impl FnMut(&SongFile, &Tune) -> Option<Rank>,
) -> Vec<Hit> {
    let mut found = Vec::new();
    for song in catalog.songs() {
        for (index, tune) in song.tunes.iter().enumerate() {
            found.extend(rank(song, tune).map(|rank| (rank, song, index)));
        }
    }
    found.sort_by(|a, b| a.0.cmp(&b.0));
    let hit = |(_, song, tune)| Hit {
        song: Arc::clone(song),
        tune,
    };
    found.into_iter().map(hit).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const BOOK: &str = "\
        X:1814\nT:The Rakes of Fálin\nR:jig\nM:6/8\nK:G\nGAB dBG|ABc edB|gfe dBG|A2F G3|\n\n\
        X:2\nT:O’Hara's Straße\nC:Anon\nR:jig\nM:6/8\nK:A\nAce aec|Bdf bfd|cea ecA|BGE A3|\n\n\
        X:3\nT:A Minor Wonder\nR:reel\nM:4/4\nK:Bb\nB,DFB dBFD|C2EG c4|\nw:a poor old mar-in-er sails on the sea\n\n\
        X:4\nT:Rakish 茉莉花\nR:jig\nM:6/8\nK:Am\nA3 B2c|e2d c2B|A2^G A2B|c3 A3|\n\n\
        X:5\nT:Another Setting\nR:slide\nM:6/8\nK:A\nABc ecA|Bcd fec|agf ecA|BBG A3|\n";

    /// The tunes' places in the book, from 1.
    fn found(query: Query) -> Vec<usize> {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("session.abc"), BOOK).unwrap();
        let hits = query.find(&Catalog::of(folder.path())).unwrap();
        hits.iter().map(|hit| hit.tune + 1).collect()
    }

    #[test]
    fn words_find_what_a_musician_means() {
        for (words, tunes) in [
            ("FALIN rakes", &[1][..]),
            ("oharas strasse", &[2]),
            ("1814", &[1]),
            ("anon", &[2]),
            ("mariner", &[3]),
            ("莉花", &[4]),
            ("jig g major", &[1]),
            ("jig in a", &[2, 4]),
            ("a minor", &[4, 3]),
            ("Am 6/8", &[4]),
            ("B♭", &[3]),
            ("b flat maj session", &[3]),
            ("rakes of fallin", &[1]),
            ("wodner", &[3]),
            ("marriner", &[3]),
            ("rak", &[4, 1]),
            ("reel 6/8", &[]),
        ] {
            assert_eq!(found(Query::Words(words.into())), tunes, "{words}");
        }
    }

    #[test]
    fn a_melody_is_found_in_any_key_and_with_one_slip() {
        for (notes, tunes) in [
            ("CEGc ecGE", &[3][..]),
            ("Ace aec Bdf", &[2]),
            ("G,B,D GDB, A,CE ACA,", &[]),
            ("GBd gdB Ace aec", &[2]),
            ("CBd gdB Ace aec", &[2]),
            ("GBd gdB Ace aeC", &[2]),
            ("GBd gfB Ace aec", &[2]),
            ("GBd gdB Ace bec", &[2]),
            ("GB gdB Ace aec", &[2]),
            ("GBd gdB Ace ac", &[2]),
            ("GBd gdB Acde aec", &[2]),
            ("CDE GEC DEF", &[1, 5]),
        ] {
            assert_eq!(found(Query::Melody(notes.into())), tunes, "{notes}");
        }
    }

    #[test]
    fn another_setting_is_like_the_tune() {
        let song = crate::notation::testing::compile(
            crate::notation::Notation::Abc,
            BOOK.split("\n\n").next().unwrap(),
            &crate::timeline::Performance::FULL,
        );
        assert_eq!(found(Query::Like(Melody::all_of(&song).remove(0))), [1, 5]);
    }
}
