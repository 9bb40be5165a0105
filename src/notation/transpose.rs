//! Transposing the text of a tune in any notation, and checking the result.

use super::reading::Preamble;
use super::rewrite::{Move, Replacement, apply, tones};
use super::table::Notation;
use crate::score::{Direction, Key, Score, Tone};
use crate::source::{Arrival, Diagnostics, Span};

pub(super) fn roots(score: &Score) -> impl Iterator<Item = i32> {
    let measures = score.voices.iter().flat_map(|voice| &voice.measures);
    measures
        .flat_map(|measure| &measure.directions)
        .filter_map(|placed| match &placed.what {
            Direction::Chord(Some(chord)) => Some(chord.root.pitch_class().into()),
            _ => None,
        })
}

impl Notation {
    fn score_of(self, preamble: &Preamble, text: &str) -> Score {
        self.read(preamble, text, &mut Diagnostics::default()).score
    }

    /// Transposes the notes, keys and chord symbols in `range` of one tune's text. Everything outside it sounds as
    /// before, which may take an accidental there. The replacements are in the order of the text.
    ///
    /// The result is read back, and refused with a message for the user unless it has the right pitches.
    pub fn transpose(
        self,
        preamble: &Preamble,
        text: &str,
        range: Span,
        semitones: i32,
    ) -> Result<Vec<Replacement>, &'static str> {
        let (Some(notation), _) = self.read_as_meant(preamble, text, &mut Diagnostics::default())
        else {
            return Ok(Vec::new());
        };
        let text = &*Arrival::of(text).mended();
        let (request, rules) = (
            Move {
                reader: &|text| notation.score_of(preamble, text),
                preamble,
                text,
                range,
                semitones,
            },
            &notation.definition().rewrite,
        );
        let mut replacements = (rules.respell)(&request);
        replacements.retain(|(span, replacement)| text[span.range()] != *replacement);
        replacements.sort_by_key(|(span, _)| *span);
        if let Some(realign) = rules.realign {
            replacements = realign(text, replacements);
        }
        let (old, new) = (
            request.read(text),
            request.read(&apply(text, &replacements)),
        );
        let is_right = |((old, _), (new, _)): ((Tone, Key), (Tone, Key))| {
            let shift = new.pitch.midi() - old.pitch.midi();
            // A tie carries the move, or the lack of one, across the edge of the range.
            let is_right = shift == semitones
                || (shift == 0 && (!request.covers(old.span) || range.start() > 0));
            is_right
                && (new.length, new.tied) == (old.length, old.tied)
                && (shift == 0 || (0..=127).contains(&new.pitch.midi()))
        };
        let is_right_root =
            |(old, new): (i32, i32)| new == old || (new - old - semitones) % 12 == 0;
        // Chords are voiced anew, so only their roots can be compared.
        let is_sound = if old.voices.iter().any(|voice| voice.spells_chords) {
            roots(&old).count() == roots(&new).count()
                && roots(&old).zip(roots(&new)).all(is_right_root)
        } else {
            tones(&old).count() == tones(&new).count() && tones(&old).zip(tones(&new)).all(is_right)
        };
        if is_sound {
            Ok(replacements)
        } else {
            Err(
                "This cannot be transposed that far, or not without rewriting more than its notes, so the text is unchanged",
            )
        }
    }

    /// What to type at `offset` of one tune's text to get a MIDI note, spelled for the key in force there.
    /// `None` where no note can stand.
    pub fn note_text(
        self,
        preamble: &Preamble,
        text: &str,
        offset: usize,
        midi: u8,
    ) -> Option<String> {
        let rules = &self.definition().rewrite;
        let text = apply(text, &[(Span::at(offset), rules.some_note.into())]);
        let text = &*Arrival::of(&text).mended();
        let range = Span::new(offset, offset + rules.some_note.len());
        let mut request = Move {
            reader: &|text| self.score_of(preamble, text),
            preamble,
            text,
            range,
            semitones: 0,
        };
        let (tone, _) = tones(&request.read(text)).find(|(tone, _)| request.covers(tone.span))?;
        request.semitones = i32::from(midi) - tone.pitch.midi();
        let own = (rules.respell)(&request)
            .into_iter()
            .filter(|(span, _)| range.to(*span) == range);
        let own: Vec<_> = own
            .map(|(span, note)| (Span::new(span.start() - offset, span.end() - offset), note))
            .collect();
        Some(apply(rules.some_note, &own))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Notation::{Abc, Chords, Numbered, Pitchscript, Rethen};

    /// Moves what stands between « and », or else everything.
    fn transposed(notation: Notation, marked: &str, semitones: i32) -> String {
        let text = marked.replace(['«', '»'], "");
        let range = marked
            .find('«')
            .zip(marked.find('»'))
            .map_or(Span::new(0, text.len()), |(start, end)| {
                Span::new(start, end - 2)
            });
        notation
            .transpose(&Preamble::default(), &text, range, semitones)
            .map_or_else(String::from, |found| apply(&text, &found))
    }

    #[test]
    fn keys_spelling_and_chord_symbols_follow() {
        assert_eq!(
            transposed(Abc, "K:G % x\n\"D7/F#\"{g}F2 =f ^c-|c B,", 3),
            "K:Bb % x\n\"F7/A\"{b}A2 _a =e-|e D"
        );
        assert_eq!(transposed(Abc, "K:Dphr ^f\nF", 2), "K:Ephr ^g\nG");
        assert_eq!(transposed(Chords, "|2 C  G7/B| %", -2), "|2 Bb  F7/A| %");
        assert_eq!(
            transposed(Pitchscript, "b.1 c3'm/a#.1", 2),
            "c#5.1 d3'm c3.1"
        );
        assert_eq!(
            transposed(Numbered, "Key: Do=C\nTime: 1/4\n| /4 |", 2),
            "Key: Do=D\nTime: 1/4\n| /4 |"
        );
        let bar = |key, sounds| {
            format!(
                "create piece:\n key({key})\n create group:\n  create staff:\n   create bar:\n    [{sounds}]"
            )
        };
        assert_eq!(
            transposed(Rethen, &bar("e", "{E4},{B}"), 2),
            bar("f-sharp", "{F#4},{C#5}")
        );
        assert_eq!(
            transposed(Rethen, &bar("C", "{a},{H}"), 2),
            bar("D", "{h},{c#}")
        );
    }

    #[test]
    fn what_is_not_selected_sounds_as_before() {
        assert_eq!(transposed(Abc, "K:C\n«F» F | F", 1), "K:C\n^F =F | F");
        assert_eq!(transposed(Abc, "K:C\n«F»- | F F", 2), "K:C\nG- | G F");
    }

    #[test]
    fn beams_bar_lines_and_attributes_stay_lined_up() {
        let song = |block| format!("Key: Do=C\nTime: 1/4\n\n{block}\n");
        let moved = transposed(
            Numbered,
            &song("      X   to%X\n| -== | - |\n| «1»23 | 4 |\n| 5   | 6 |"),
            -4,
        );
        assert_eq!(
            moved,
            song("        X   to%X\n|  --== | - |\n| /5,23 | 4 |\n| 5     | 6 |")
        );
    }

    #[test]
    fn a_move_past_the_range_of_pitches_is_refused() {
        assert!(transposed(Abc, "K:C\nc''''", 12).contains("unchanged"));
    }

    #[test]
    fn a_played_key_is_spelled_for_its_place() {
        let typed = |notation: Notation, before: &str, midi| {
            notation.note_text(&Preamble::default(), before, before.len(), midi)
        };
        assert_eq!(typed(Abc, "K:F\nA", 70).unwrap(), "B");
        assert_eq!(typed(Abc, "K:D\n=f", 78).unwrap(), "^f");
        assert_eq!(typed(Numbered, "Key: Do=G\n| ", 69).unwrap(), "2' ");
        assert_eq!(typed(Pitchscript, "\"5 ", 63).unwrap(), "e&.1 ");
        assert_eq!(typed(Chords, "| ", 67).unwrap(), "G ");
        assert_eq!(typed(Abc, "T:Title", 60), None);
    }
}
