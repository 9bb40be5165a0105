//! The repeat signs and landmarks of a voice: those that it was written with, or else those that say its form.

use crate::score::{Frac, JumpKind, Landmark, Placed, Print, RepeatKind, RepeatSign, Voice};
use std::borrow::Cow;

/// In order.
pub fn repeat_signs(voice: &Voice) -> Cow<'_, [RepeatSign]> {
    if !voice.repeat_signs.is_empty() {
        return Cow::Borrowed(&voice.repeat_signs);
    }
    let mut signs = Vec::new();
    for repeat in &voice.form.repeats {
        let mut add = |at, kind| {
            signs.push(RepeatSign {
                at,
                kind,
                span: repeat.span,
            })
        };
        let passes = if repeat.endings.is_empty() {
            repeat.passes
        } else {
            2
        };
        add(repeat.measures.start, RepeatKind::Open(passes));
        if repeat.endings.is_empty() {
            add(repeat.measures.end, RepeatKind::Close(passes));
        }
        for ending in &repeat.endings {
            add(
                ending.measures.start,
                RepeatKind::Ending(ending.passes.clone()),
            );
            if ending.passes != [repeat.passes] {
                add(ending.measures.end, RepeatKind::Close(passes));
            }
        }
    }
    signs.sort_by_key(|sign| (sign.at, !matches!(sign.kind, RepeatKind::Close(_))));
    Cow::Owned(signs)
}

/// Each with its measure and its words, for a voice that has jumps but no landmarks of its own.
pub fn missing_landmarks(voice: &Voice) -> Vec<(usize, Placed<(Landmark, &'static str)>)> {
    let (jumps, measures) = (&voice.form.jumps, &voice.measures);
    let mut prints = measures.iter().flat_map(|measure| measure.prints());
    if jumps.is_empty() || prints.any(|(_, print)| matches!(print, Print::Landmark(..))) {
        return Vec::new();
    }
    let has = |kind| jumps.iter().any(|jump| jump.kind == kind);
    let exit = if has(JumpKind::Fine) {
        1
    } else {
        2 * usize::from(has(JumpKind::ToCoda))
    };
    let mut landmarks = Vec::new();
    for jump in jumps.iter().filter(|jump| jump.from < measures.len()) {
        let (from, to) = match jump.kind {
            JumpKind::Plain => continue,
            JumpKind::Fine => ((Landmark::Fine, "Fine"), None),
            JumpKind::ToCoda => ((Landmark::ToCoda, "To Coda"), Some(Landmark::Coda)),
            JumpKind::Return if jump.to == 0 => (
                (
                    Landmark::DaCapo,
                    ["D.C.", "D.C. al Fine", "D.C. al Coda"][exit],
                ),
                None,
            ),
            JumpKind::Return => (
                (
                    Landmark::DalSegno,
                    ["D.S.", "D.S. al Fine", "D.S. al Coda"][exit],
                ),
                Some(Landmark::Segno),
            ),
        };
        let placed = |offset, what| Placed {
            offset,
            what,
            span: jump.span,
        };
        landmarks.push((
            jump.from,
            placed(jump.offset.unwrap_or(measures[jump.from].length), from),
        ));
        let to = to.filter(|_| jump.to < measures.len());
        landmarks.extend(to.map(|sign| (jump.to, placed(Frac::ZERO, (sign, "")))));
    }
    landmarks
}
