//! The fields before a tune's music, and the words after it.

use super::spelling::{self, escaped};
use crate::notation::abc::{FIELDS, USUAL_SCALE};
use crate::score::{Frac, Group, GroupKind, Paragraph, ParagraphKind, Score, Setting, TempoMark};

/// All but the `K:` line.
pub fn fields(score: &Score, unit: Frac, opening: Setting) -> String {
    let paper = &score.paper;
    let title = Some(score.title.as_str()).filter(|it| !it.is_empty());
    let mut fields = vec![("T:".to_owned(), title.unwrap_or("Untitled"))];
    fields.extend(paper.subtitles.iter().map(|it| ("T:".into(), &it.text[..])));
    fields.extend(score.composer.split("; ").map(|name| ("C:".into(), name)));
    let credits = [("C:Arr. ", &score.arranger), ("R:", &score.rhythm)];
    fields.extend(credits.map(|(name, words)| (name.into(), &words[..])));
    for (field, words) in &paper.fields {
        let names = FIELDS.iter().filter(|(_, known)| known == field);
        let name = |name: &str| {
            if name.len() == 1 {
                format!("{name}:")
            } else {
                format!("%%{name} ")
            }
        };
        fields.extend(names.map(|(known, _)| (name(known), &words.text[..])));
    }
    fields.extend(
        paper
            .part_order
            .iter()
            .map(|it| ("P:".into(), &it.text[..])),
    );
    let mut lines = vec!["X:1".to_owned()];
    let stated = fields.into_iter().filter(|(_, words)| !words.is_empty());
    lines.extend(stated.map(|(name, words)| name + &escaped(words, "")));
    lines.push(format!("M:{}", spelling::meter(opening)));
    lines.push(format!("L:{}", spelling::fraction(unit)));
    lines.extend(tempo(score, opening).map(|mark| format!("Q:{}", spelling::tempo(&mark))));
    lines.extend(
        paper
            .scale
            .map(|scale| format!("%%scale {}", f64::from(scale) * USUAL_SCALE / 100.0)),
    );
    lines.extend(
        paper
            .bar_numbers
            .map(|every| format!("%%barnumbers {every}")),
    );
    lines.extend(has_unequal_chords(score).then(|| "%%chord-length first".into()));
    lines.extend(staff_plan(score));
    if matches!(&score.voices[..], [voice] if !(voice.name.is_empty() && voice.short_name.is_empty()))
    {
        lines.push(voice_field(score, 0));
    }
    let mut text = lines.join("\n") + "\n";
    // There a title would be read as one of the tune's own.
    text.extend(paper.before.iter().map(|it| paragraph(it, false)));
    text
}

fn tempo(score: &Score, opening: Setting) -> Option<TempoMark> {
    let plain = spelling::counted(score.tempo, opening.meter);
    let is_usual = score.verbatim && score.tempo == Score::default().tempo;
    match &score.paper.tempo {
        Some(mark) if mark.qpm() == score.tempo || (is_usual && mark.qpm().is_zero()) => {
            Some(mark.clone())
        }
        Some(mark) => Some(TempoMark {
            words: mark.words.clone(),
            ..plain
        }),
        None => (!is_usual).then_some(plain),
    }
}

fn has_unequal_chords(score: &Score) -> bool {
    let measures = score.voices.iter().flat_map(|voice| &voice.measures);
    let mut events = measures.flat_map(|measure| &measure.events);
    events.any(|event| event.tones().iter().any(|tone| tone.length != event.length))
}

pub fn voice_id(score: &Score, index: usize) -> String {
    let voice = &score.voices[index];
    let is_word = voice.name.starts_with(char::is_alphabetic)
        && voice
            .name
            .chars()
            .all(|c| c.is_alphanumeric() || "_-".contains(c));
    if voice.hides_name && is_word {
        voice.name.clone()
    } else {
        (index + 1).to_string()
    }
}

pub fn voice_field(score: &Score, index: usize) -> String {
    let voice = &score.voices[index];
    let mut field = format!("V:{}", voice_id(score, index));
    for (setting, words, is_shown) in [
        ("name", &voice.name, !voice.hides_name),
        ("subname", &voice.short_name, true),
    ] {
        if is_shown && !words.is_empty() {
            field += &format!(" {setting}={}", spelling::quoted("", words));
        }
    }
    field
}

fn staff_plan(score: &Score) -> Option<String> {
    let (staves, groups) = (&score.paper.staves, &score.paper.groups);
    let signs = |group: &Group| match group.kind {
        GroupKind::Brace => Some(['{', '}']),
        GroupKind::Bracket => Some(['[', ']']),
        GroupKind::BarLines => None,
    };
    let mut plan = String::from("%%score");
    for (at, voices) in staves.iter().enumerate() {
        let known = voices.iter().filter(|&&voice| voice < score.voices.len());
        let ids = known
            .map(|&voice| voice_id(score, voice))
            .collect::<Vec<_>>()
            .join(" ");
        plan.push(' ');
        plan.extend(
            groups
                .iter()
                .filter(|it| it.staves.start == at)
                .filter_map(signs)
                .map(|[open, _]| open),
        );
        plan += &if voices.len() > 1 {
            format!("({ids})")
        } else {
            ids
        };
        plan.extend(
            groups
                .iter()
                .rev()
                .filter(|it| it.staves.end == at + 1)
                .filter_map(signs)
                .map(|[_, close]| close),
        );
        let joins = |it: &Group| {
            it.kind == GroupKind::BarLines && it.staves.start <= at && at + 1 < it.staves.end
        };
        plan.extend(groups.iter().any(joins).then_some(" |"));
    }
    (score.voices.len() > 1 && !staves.is_empty()).then_some(plan)
}

pub fn paragraph(paragraph: &Paragraph, in_music: bool) -> String {
    let name = match paragraph.kind {
        ParagraphKind::Left => "%%text ",
        ParagraphKind::Subtitle if in_music => "T:",
        ParagraphKind::Centred | ParagraphKind::Subtitle => "%%center ",
    };
    format!("{name}{}", escaped(&paragraph.text, ""))
        .trim_end()
        .to_owned()
        + "\n"
}

pub fn closing(score: &Score) -> String {
    let verses = score
        .paper
        .words
        .iter()
        .map(|line| format!("W:{}\n", escaped(&line.text, "")));
    verses
        .chain(score.paper.after.iter().map(|it| paragraph(it, true)))
        .collect()
}
