use super::head::{self, find_in_any_octave};
use super::tokens::{FIRST_OCTAVE, GRAMMAR, KINDS, Kind};
use crate::notation::rewrite::{Move, Replacement};
use crate::score::{Key, NoteName, Pitch};
use crate::source::Diagnostics;

pub fn respell(request: &Move) -> Vec<Replacement> {
    let diagnostics = &mut Diagnostics::default();
    let tokens = GRAMMAR.tokens(request.text, &KINDS, Kind::Stray, diagnostics);
    let moved = |pitch| request.moved(pitch, Key::default(), Key::default());
    let (mut octave, mut replacements) = (FIRST_OCTAVE, Vec::new());
    for (index, token) in tokens.iter().enumerate() {
        if token.kind == Kind::Octave {
            octave = token
                .text
                .trim_start_matches(['"', '“', '”', ' ', '\t'])
                .parse()
                .unwrap_or(octave)
                .min(99);
        }
        let Some(root) = head::pitch(token.text, octave).filter(|_| token.kind == Kind::Pitch)
        else {
            continue;
        };
        let after = |skipped: usize, kind| {
            tokens
                .get(index + 1 + skipped)
                .filter(|next| next.kind == kind)
        };
        let shape = after(0, Kind::Shape);
        let pivot = after(shape.iter().len(), Kind::Pivot);
        if !request.covers(token.span.to(pivot.or(shape).unwrap_or(token).span)) {
            continue;
        }
        let implied = Some(octave).filter(|_| !token.text.ends_with(|c: char| c.is_ascii_digit()));
        replacements.push((token.span, text(moved(root), implied)));
        let Some((span, bass)) = pivot.and_then(|pivot| {
            Some((
                pivot.span,
                head::pitch(&pivot.text[1..], root.octave.into())?,
            ))
        }) else {
            continue;
        };
        let inverts = find_in_any_octave(
            &shape.map_or(vec![root], |shape| {
                head::chord(root, shape, octave, diagnostics)
            }),
            bass,
        )
        .is_some();
        // A pivot has no octave of its own, so a bass note that leaves the one below the root becomes a plain pitch.
        let stays = inverts || moved(bass).octave + 1 == moved(root).octave;
        replacements.push((
            span,
            if stays {
                format!("/{}", name(moved(bass).name))
            } else {
                format!(" {}", text(moved(bass), None))
            },
        ));
    }
    replacements
}

fn name(name: NoteName) -> String {
    let signs = if name.alter > 0 { "#" } else { "&" }.repeat(name.alter.unsigned_abs().into());
    format!("{}{signs}", name.letter().to_ascii_lowercase())
}

fn text(pitch: Pitch, implied_octave: Option<i32>) -> String {
    let octave = Some(i32::from(pitch.octave) + 1).filter(|&octave| Some(octave) != implied_octave);
    name(pitch.name) + &octave.map(|octave| octave.to_string()).unwrap_or_default()
}
