//! Telling a text's notation from its content, and noticing when it is read as the wrong one.

use super::reading::{Preamble, Reading};
use super::songsheet;
use super::table::Notation;
use crate::source::{self, Arrival, Diagnostic, Diagnostics, Severity, Span};

/// Enough of a text to tell what it is.
const SAMPLE_BYTES: usize = 16 << 10;
/// One sign of music may be chance among more lines of prose than this.
const PROSE_FOR_EACH_SIGN: usize = 6;

struct Verdict {
    notation: Option<Notation>,
    /// Nothing but its words makes it a song sheet rather than a chart.
    is_by_words: bool,
    is_prose: bool,
}

fn judge(text: &str) -> Verdict {
    let long_sample = &*Arrival::of(&text[..text.floor_char_boundary(4 * SAMPLE_BYTES)]).mended();
    let tally = |skipped: &[usize]| {
        let lines = source::lines(long_sample).filter(|(at, _)| skipped.binary_search(at).is_err());
        let lines: Vec<_> = lines.map(|(_, line)| line.trim()).collect();
        Notation::ALL.map(|it| {
            (
                it,
                lines
                    .iter()
                    .map(|line| (it.definition().evidence)(line))
                    .sum::<usize>(),
            )
        })
    };
    let survey = songsheet::survey(&long_sample[..long_sample.floor_char_boundary(SAMPLE_BYTES)]);
    let others = tally(&survey.own_lines);
    let is_sheet =
        |it: Notation, chart: usize| it == Notation::Songsheet && (survey.has_text || chart == 0);
    let chart = others
        .iter()
        .find(|(it, _)| *it == Notation::Chords)
        .map_or(0, |it| it.1);
    // A sheet may have all that a chart has, so one line that a chart may not have decides between them.
    let weigh = |(it, own)| {
        if is_sheet(it, chart) {
            (it, chart + survey.evidence, true)
        } else {
            (it, own, false)
        }
    };
    let best = others
        .into_iter()
        .rev()
        .map(weigh)
        .max_by_key(|&(_, evidence, is_sheet)| (evidence, is_sheet && chart > 0));
    let lines = || source::lines(long_sample).filter(|(_, line)| !line.trim().is_empty());
    let prose = lines().filter(|(_, line)| is_prose(line)).count();
    let is_enough = |evidence: usize| {
        evidence > usize::from(prose > 1) && evidence * PROSE_FOR_EACH_SIGN >= prose.min(60)
    };
    let notation = best
        .filter(|&(_, evidence, _)| is_enough(evidence))
        .map(|(it, ..)| it);
    Verdict {
        notation,
        is_by_words: notation == Some(Notation::Songsheet) && survey.evidence == 0,
        is_prose: notation.is_none() && prose > 0 && 2 * prose >= lines().count(),
    }
}

/// Most of its words have letters that no note has.
fn is_prose(line: &str) -> bool {
    let is_word = |word: &&str| {
        let letters = word.trim_matches(|c: char| !c.is_alphanumeric());
        letters
            .chars()
            .all(|c| c.is_alphabetic() || !c.is_ascii() || matches!(c, '\'' | '-'))
            && letters.contains(|c: char| c.is_alphabetic() && !"abcdefgzABCDEFG".contains(c))
    };
    let words = line.split_whitespace().filter(is_word).count();
    let is_comment = ["//", "%", "#"]
        .iter()
        .any(|it| line.trim_start().starts_with(it));
    !is_comment && 2 * words >= line.split_whitespace().count() && (words >= 2 || !line.is_ascii())
}

fn has_music(reading: &Reading) -> bool {
    reading
        .score
        .voices
        .iter()
        .any(|it| !it.measures.is_empty())
}

fn faults(diagnostics: &Diagnostics) -> usize {
    let all = diagnostics.clone().finish();
    all.iter().filter(|it| it.tells_of_omission()).count()
}

impl Notation {
    /// `None` if the text looks like no song at all.
    pub fn of_content(text: &str) -> Option<Self> {
        judge(text).notation
    }

    /// Like [`Self::read`], but prose gets one message, and so does a tune in another notation, which is read as that.
    /// Also returns the notation that it was read as, if any.
    pub fn read_as_meant(
        self,
        preamble: &Preamble,
        text: &str,
        diagnostics: &mut Diagnostics,
    ) -> (Option<Self>, Reading) {
        // So few faults are a writer's slips.
        const SLIPS: usize = 2;
        const SLIPS_IN_WORDS: usize = 11;
        let reading = self.read(preamble, text, diagnostics);
        let own_faults = faults(diagnostics);
        // A sheet finds no fault with anything.
        let is_in_doubt = own_faults > SLIPS || !has_music(&reading) || self == Self::Songsheet;
        if !is_in_doubt || diagnostics.has("limit") || diagnostics.has("not-text") {
            return (Some(self), reading);
        }
        let verdict = judge(text);
        let rest = text.trim_start();
        let first_line = rest.find(source::is_line_end).unwrap_or(rest.len());
        let span = Span::new(0, first_line).shifted(text.len() - rest.len());
        if verdict.is_prose && self != Self::Songsheet {
            *diagnostics = Diagnostics::default();
            diagnostics.error(
                "not-music",
                span,
                "This looks like ordinary text: it has no notes or chords to play",
            );
            return (
                None,
                Reading {
                    prose: vec![Span::new(0, text.len())],
                    ..Reading::default()
                },
            );
        }
        let slips = if verdict.is_by_words {
            SLIPS_IN_WORDS
        } else {
            SLIPS
        };
        let is_lost = own_faults > slips || !has_music(&reading);
        let is_unlike = |other: &Self| match self {
            Self::Songsheet => {
                ![self, Self::Chords].contains(other)
                    && (is_lost
                        || *other == Self::Abc
                            && text.contains("K:")
                            && !text.contains("{start_of"))
            }
            _ => *other != self && is_lost,
        };
        let Some(other) = verdict.notation.filter(is_unlike) else {
            return (Some(self), reading);
        };
        let mut found = Diagnostics::default();
        let first_tune = other.sections(text).tunes[0];
        let meant = other.read(&Preamble::default(), &text[..first_tune.end()], &mut found);
        if !has_music(&meant) || (has_music(&reading) && 4 * faults(&found) > own_faults) {
            return (Some(self), reading);
        }
        let is_whole = faults(&found) == 0 && first_tune.end() == text.len();
        let message = format!(
            "This is written as “{}”, not “{}”. To switch, choose {0} at the bottom of the window, or end the file's name in .{}",
            other.label(),
            self.label(),
            other.extension()
        );
        *diagnostics = Diagnostics::default();
        diagnostics.push(Diagnostic::new(
            if is_whole {
                Severity::Warning
            } else {
                Severity::Error
            },
            "other-notation",
            span,
            message,
        ));
        (Some(other), meant)
    }
}
