//! Bar lines, repeat signs, endings and jumps.

use super::direction::above;
use super::xml::Xml;
use crate::score::{BarLine, Ending, Form, JumpKind, Repeat, Voice};

/// The repeat and the ending that a measure lies in.
fn around(form: &Form, at: usize) -> (Option<&Repeat>, Option<&Ending>) {
    let later = &form.repeats[form
        .repeats
        .partition_point(|repeat| repeat.measures.end <= at)..];
    let repeat = later.first().filter(|repeat| repeat.measures.contains(&at));
    let mut endings = repeat.into_iter().flat_map(|repeat| &repeat.endings);
    (repeat, endings.find(|ending| ending.measures.contains(&at)))
}

fn passes(ending: &Ending) -> String {
    ending
        .passes
        .iter()
        .map(u32::to_string)
        .collect::<Vec<_>>()
        .join(", ")
}

pub fn left_bar_line(xml: &mut Xml, voice: &Voice, at: usize) {
    let (repeat, ending) = around(&voice.form, at);
    if let Some(ending) = ending.filter(|ending| ending.measures.start == at) {
        let passes = passes(ending);
        xml.nest("barline", &[("location", "left")], |xml| {
            xml.text_with(
                "ending",
                &[("number", &passes), ("type", "start")],
                format!("{passes}."),
            );
        });
    } else if at > 0 && repeat.is_some_and(|repeat| repeat.measures.start == at) {
        xml.nest("barline", &[("location", "left")], |xml| {
            xml.text("bar-style", "heavy-light");
            xml.empty("repeat", &[("direction", "forward")]);
        });
    }
}

pub fn right_bar_line(xml: &mut Xml, voice: &Voice, at: usize) {
    let (repeat, ending) = around(&voice.form, at);
    let ending = ending.filter(|ending| ending.measures.end == at + 1);
    let times = repeat.and_then(|repeat| match ending {
        Some(ending) => {
            (ending.passes != [repeat.passes]).then_some(ending.passes.len() as u32 + 1)
        }
        None => (repeat.measures.end == at + 1).then_some(repeat.passes),
    });
    let is_left = voice
        .form
        .jumps
        .iter()
        .any(|jump| jump.from == at && jump.kind != JumpKind::ToCoda);
    let style = match voice.measures[at].bar_line {
        _ if times.is_some() => "light-heavy",
        BarLine::Final => "light-heavy",
        _ if is_left => "light-light",
        _ if at + 1 == voice.measures.len() => "light-heavy",
        BarLine::Double => "light-light",
        _ if ending.is_some() => "regular",
        _ => return,
    };
    xml.nest("barline", &[("location", "right")], |xml| {
        xml.text("bar-style", style);
        if let Some(ending) = ending {
            let hook = if times.is_some() {
                "stop"
            } else {
                "discontinue"
            };
            xml.empty("ending", &[("number", &passes(ending)), ("type", hook)]);
        }
        if let Some(times) = times {
            let attributes = [("direction", "backward"), ("times", &times.to_string())];
            xml.empty("repeat", &attributes[..=usize::from(times > 2)]);
        }
    });
}

pub fn landing_signs(xml: &mut Xml, form: &Form, at: usize) {
    for jump in form.jumps.iter().filter(|jump| jump.to == at && at > 0) {
        let sign = if jump.kind == JumpKind::Return {
            "segno"
        } else {
            "coda"
        };
        above(xml, 0, &[(sign, sign)], |xml| xml.empty(sign, &[]));
    }
}

pub fn jump_words(xml: &mut Xml, form: &Form, at: usize) {
    let until = form.jumps.iter().find_map(|jump| match jump.kind {
        JumpKind::Fine => Some(" al Fine"),
        JumpKind::ToCoda => Some(" al Coda"),
        _ => None,
    });
    let until = until.unwrap_or_default();
    for jump in form.jumps.iter().filter(|jump| jump.from == at) {
        let (words, sound) = match jump.kind {
            JumpKind::Fine => ("Fine".into(), ("fine", "yes")),
            JumpKind::ToCoda => ("To Coda".into(), ("tocoda", "coda")),
            _ if jump.to == 0 => (format!("D.C.{until}"), ("dacapo", "yes")),
            _ => (format!("D.S.{until}"), ("dalsegno", "segno")),
        };
        above(xml, 0, &[sound], |xml| {
            xml.text_with("words", &[("justify", "right")], words)
        });
    }
}
