//! MusicXML 4, from the score.
