//! Which forms repeat signs, endings and da capo can say.

use crate::score::{Form, Frac, Jump, JumpKind, Repeat, Score, Voice};
use crate::source::Span;

/// The form of all voices, if they agree on one that has signs.
pub fn shared(score: &Score) -> Option<Form> {
    let mut forms = score.voices.iter().map(in_signs);
    let first = forms.next()??;
    let agreed = forms.all(|form| form.as_ref() == Some(&first));
    (agreed && first != Form::default()).then_some(first)
}

/// Whether one set of repeat signs and jumps says the order in which every voice is played.
pub fn has_common_form(score: &Score) -> bool {
    let mut forms = score.voices.iter().map(in_signs);
    (forms.next()).is_none_or(|first| first.is_some() && forms.all(|form| form == first))
}

fn in_signs(voice: &Voice) -> Option<Form> {
    let Form {
        repeats,
        jumps,
        order,
    } = &voice.form;
    let end = voice.measures.len();
    let straight = order
        .iter()
        .try_fold(0, |at, part| (part.start == at).then_some(part.end));
    if !(order.is_empty() || straight == Some(end) && jumps.is_empty()) {
        return None;
    }
    let mut form = Form::default();
    let matters = |repeat: &&Repeat| {
        !repeat.measures.is_empty() && (repeat.passes > 1 || !repeat.endings.is_empty())
    };
    form.repeats.extend(repeats.iter().filter(matters).cloned());
    for jump in jumps {
        match jump.kind {
            _ if jump.offset.is_some() || jump.from >= end => return None,
            JumpKind::Plain => form.repeats.push(as_repeat(jump)?),
            _ => form.jumps.push(Jump {
                span: Span::default(),
                ..*jump
            }),
        }
    }
    form.repeats.sort_by_key(|repeat| repeat.measures.start);
    for repeat in &mut form.repeats {
        repeat.endings.retain(|ending| !ending.measures.is_empty());
        repeat.endings.sort_by_key(|ending| ending.measures.start);
        if repeat.measures.end > end || !has_plain_endings(repeat) || !suits_signs(repeat, voice) {
            return None;
        }
        (repeat.signed, repeat.span) = (true, Span::default());
    }
    let apart = |pair: &[Repeat]| pair[0].measures.end <= pair[1].measures.start;
    (form.repeats.windows(2).all(apart) && has_plain_jumps(&form, end)).then_some(form)
}

/// A jump back that is taken once.
fn as_repeat(jump: &Jump) -> Option<Repeat> {
    (jump.to <= jump.from).then(|| Repeat {
        measures: jump.to..jump.from + 1,
        passes: 2,
        endings: Vec::new(),
        signed: false,
        span: jump.span,
    })
}

/// A counted figure that is not made of whole bars reads better written out.
fn suits_signs(repeat: &Repeat, voice: &Voice) -> bool {
    let measures = &voice.measures[repeat.measures.clone()];
    let length: Frac = measures.iter().map(|measure| measure.length).sum();
    let whole_bars = measures[0]
        .meter
        .is_none_or(|meter| (length / meter.bar_length()).is_whole());
    repeat.signed || whole_bars
}

/// They follow a common start and fill the rest. Each pass takes one; the last has the last to itself, or none.
fn has_plain_endings(repeat: &Repeat) -> bool {
    let [first, ..] = &repeat.endings[..] else {
        return true;
    };
    let end = repeat
        .endings
        .iter()
        .try_fold(first.measures.start, |at, ending| {
            (ending.measures.start == at && !ending.passes.is_empty())
                .then_some(ending.measures.end)
        });
    let mut passes: Vec<_> = repeat
        .endings
        .iter()
        .flat_map(|ending| ending.passes.clone())
        .collect();
    passes.sort_unstable();
    let closes = repeat
        .endings
        .last()
        .is_some_and(|last| last.passes == [repeat.passes]);
    repeat.passes > 1
        && first.measures.start > repeat.measures.start
        && end == Some(repeat.measures.end)
        && passes
            .into_iter()
            .eq(1..=repeat.passes - u32::from(!closes))
}

fn has_plain_jumps(form: &Form, end: usize) -> bool {
    let (returns, exits): (Vec<_>, Vec<_>) = form
        .jumps
        .iter()
        .partition(|jump| jump.kind == JumpKind::Return);
    match (&returns[..], &exits[..]) {
        ([], []) => true,
        ([back], []) => back.to <= back.from,
        ([back], [exit]) => {
            let lands = match exit.kind {
                JumpKind::Fine => exit.to >= end,
                _ => (back.from + 1..end).contains(&exit.to),
            };
            lands && (back.to..back.from).contains(&exit.from)
        }
        _ => false,
    }
}
