//! Da capo, dal segno, coda and fine.

use crate::score::{Jump, JumpKind, Landmark};
use crate::source::Span;
use std::ops::Range;

pub fn named(words: &str) -> Option<Landmark> {
    let letters: String = words
        .chars()
        .take(40)
        .filter(|c| c.is_alphanumeric())
        .collect::<String>()
        .to_lowercase();
    // Without its dots, DC could be two chords.
    let dotted = words.contains('.') || letters.len() > 2 || matches!(words, "DC" | "DS");
    Some(
        match letters
            .trim_end_matches("alfine")
            .trim_end_matches("alcoda")
        {
            "segno" => Landmark::Segno,
            "coda" => Landmark::Coda,
            "tocoda" | "dacoda" => Landmark::ToCoda,
            "" if letters == "alcoda" => Landmark::ToCoda,
            "fine" | "end" => Landmark::Fine,
            "dc" | "dacapo" if dotted && !words.contains('/') => Landmark::DaCapo,
            "dcalsegno" | "dacapoalsegno" | "dsalsegno" | "alsegno" | "dalseg" | "alseg" => {
                Landmark::DalSegno
            }
            "ds" | "dalsegno" if dotted => Landmark::DalSegno,
            _ => return None,
        },
    )
}

/// Each landmark comes with the bar at whose start or end it acts. One with nowhere to go makes no jump.
pub fn jumps(landmarks: &[(Landmark, Range<usize>, Span)], end: usize) -> Vec<Jump> {
    let all = |wanted| {
        landmarks
            .iter()
            .filter(move |(landmark, ..)| *landmark == wanted)
    };
    let coda = all(Landmark::Coda).next_back();
    let has_to_coda = all(Landmark::ToCoda).next().is_some();
    let mut segno = None;
    let mut jumps = Vec::new();
    for mark @ (landmark, bar, span) in landmarks {
        let coda = coda
            .filter(|coda| *coda != mark)
            .map(|(_, bar, _)| bar.start)
            .filter(|&start| start >= bar.end);
        let (to, kind) = match landmark {
            Landmark::Segno => {
                // A second sign is how old books say "back to the first".
                segno = segno
                    .filter(|_| bar.end >= end || bar.is_empty())
                    .or(Some(bar.start));
                continue;
            }
            Landmark::Coda if has_to_coda => continue,
            Landmark::Coda | Landmark::ToCoda => (coda, JumpKind::ToCoda),
            Landmark::Fine => (Some(end), JumpKind::Fine),
            Landmark::DaCapo => (Some(0), JumpKind::Return),
            Landmark::DalSegno => (
                all(Landmark::Segno).next().map(|first| {
                    segno
                        .filter(|&latest| latest + 1 < bar.end)
                        .unwrap_or(first.1.start)
                }),
                JumpKind::Return,
            ),
        };
        let to = to.filter(|&to| kind != JumpKind::Return || to < bar.end);
        if let Some((to, from)) = to.zip(bar.end.checked_sub(1))
            && jumps
                .last()
                .is_none_or(|last: &Jump| (last.from, last.kind) != (from, kind))
        {
            jumps.push(Jump {
                from,
                offset: None,
                to,
                kind,
                span: *span,
            });
        }
    }
    if jumps.iter().all(|jump| jump.kind != JumpKind::Return) {
        jumps.clear();
    }
    jumps
}
