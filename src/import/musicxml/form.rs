//! Bar lines, repeats, endings and jumps.

use super::notations::decoration;
use super::part::{Common, Part, Signs};
use super::xml::Element;
use crate::import::losses::Losses;
use crate::score::{BarLine, Direction, Ending, Form, Jump, JumpKind, Landmark, Print, Repeat};
use crate::source::Span;

const MOST_PASSES: u32 = 99;

impl Part {
    pub fn bar_line(&mut self, line: &Element, common: &mut Common) {
        let (bar, is_left) = (self.bar(), line.is("location", "left"));
        let repeat = line.child("repeat");
        if line.is("location", "middle") && repeat.is_none() {
            return common.losses.left_out("Bar lines inside a bar");
        }
        let signs = &mut common.signs;
        let (before, after) = if is_left {
            (bar.checked_sub(1), bar)
        } else {
            (Some(bar), bar + 1)
        };
        match repeat {
            Some(repeat) if repeat.is("direction", "forward") => {
                // One that names no side may stand before the notes.
                let at = if self.now.is_zero() { bar } else { after };
                signs.resize_with(signs.len().max(at + 1), Signs::default);
                signs[at].opens = true;
            }
            Some(repeat) => {
                let times = repeat.number("times").unwrap_or(2).clamp(2, MOST_PASSES);
                before
                    .into_iter()
                    .for_each(|at| signs[at].closes = Some(times));
            }
            None => {
                if let Some((at, style)) = before.zip(style(line.text_of("bar-style"))) {
                    signs[at].bar_line = style;
                }
            }
        }
        match line.child("ending") {
            Some(ending) if ending.is("type", "start") => signs[bar].ending = Some(passes(ending)),
            Some(_) => signs[before.unwrap_or(bar)].ends_ending = true,
            None => {}
        }
        let signs = [("segno", Landmark::Segno), ("coda", Landmark::Coda)];
        let drawn = signs.into_iter().filter(|it| line.child(it.0).is_some());
        self.landmarks(
            &mut String::new(),
            drawn.map(|it| it.1).collect(),
            None,
            common,
        );
        if let Some(fermata) = line.child("fermata").and_then(decoration) {
            self.direct(self.now, 0, Direction::Print(Print::OnBarLine(fermata)));
        }
    }

    /// What is to be played counts first, then what the words say, then the signs. Words so used are taken.
    pub fn landmarks(
        &self,
        words: &mut String,
        drawn: Vec<Landmark>,
        sound: Option<&Element>,
        common: &mut Common,
    ) {
        const PLAYED: [(&str, Landmark); 6] = [
            ("segno", Landmark::Segno),
            ("coda", Landmark::Coda),
            ("tocoda", Landmark::ToCoda),
            ("fine", Landmark::Fine),
            ("dacapo", Landmark::DaCapo),
            ("dalsegno", Landmark::DalSegno),
        ];
        let says = |name| {
            sound
                .and_then(|it| it.attribute(name))
                .is_some_and(|it| it != "no")
        };
        let played = PLAYED.into_iter().filter(|it| says(it.0));
        let mut landmarks: Vec<_> = played.map(|it| it.1).collect();
        if landmarks.is_empty() {
            landmarks.extend(meant_by(words));
        }
        let mut words = if landmarks.is_empty() {
            landmarks = drawn;
            String::new()
        } else {
            std::mem::take(words)
        };
        for landmark in landmarks {
            let is_landing = matches!(landmark, Landmark::Segno | Landmark::Coda);
            // One that follows the last note of a bar belongs to the next.
            let is_late =
                is_landing && sound.is_none() && self.full_bar.is_some_and(|it| self.now >= it);
            let at = self.bar() + usize::from(is_late);
            common
                .signs
                .resize_with(common.signs.len().max(at + 1), Signs::default);
            if !common.signs[at].has(landmark) {
                common.signs[at]
                    .landmarks
                    .push((landmark, std::mem::take(&mut words)));
            }
        }
    }
}

fn style(name: &str) -> Option<BarLine> {
    Some(match name {
        "light-light" | "heavy-heavy" => BarLine::Double,
        "light-heavy" | "heavy" => BarLine::Final,
        "heavy-light" => BarLine::Opening,
        "dotted" | "dashed" => BarLine::Dotted,
        "none" => BarLine::Invisible,
        _ => return None,
    })
}

fn passes(ending: &Element) -> Vec<u32> {
    let numbers = ending.attribute("number").unwrap_or_default();
    let numbers = numbers.split(|c: char| !c.is_ascii_digit()).take(200);
    let mut passes: Vec<_> = numbers.filter_map(|it| it.parse().ok()).collect();
    passes.retain(|pass| (1..=MOST_PASSES).contains(pass));
    passes.sort_unstable();
    passes.dedup();
    passes
}

fn meant_by(words: &str) -> Option<Landmark> {
    let letters = words
        .to_lowercase()
        .replace(|c: char| !c.is_alphabetic(), "");
    Some(
        match letters
            .trim_end_matches("alfine")
            .trim_end_matches("alcoda")
        {
            "fine" => Landmark::Fine,
            "tocoda" | "dacoda" => Landmark::ToCoda,
            "" if letters == "alcoda" => Landmark::ToCoda,
            "coda" => Landmark::Coda,
            "ds" | "dalsegno" | "dcalsegno" | "dacapoalsegno" => Landmark::DalSegno,
            "dc" | "dacapo" => Landmark::DaCapo,
            _ => return None,
        },
    )
}

pub fn of(signs: &[Signs], losses: &mut Losses) -> Form {
    Form {
        repeats: repeats(signs, losses),
        jumps: jumps(signs),
        order: Vec::new(),
    }
}

/// A repeat that nothing opens goes back to the end of the one before, or to the start.
fn repeats(signs: &[Signs], losses: &mut Losses) -> Vec<Repeat> {
    let mut repeats = Vec::new();
    let (mut open, mut floor, mut at) = (Vec::new(), 0, 0);
    while let Some(here) = signs.get(at) {
        open.extend(here.opens.then_some(at));
        let endings = endings(signs, at);
        let end = endings.last().map_or(at + 1, |last| last.measures.end);
        let times = signs[at..end].iter().filter_map(|it| it.closes).max();
        if let Some(times) = times {
            let last_pass = endings.iter().flat_map(|it| &it.passes).max();
            let goes_back = u32::from(signs[end - 1].closes.is_some() && endings.len() == 1);
            let start = open.pop().unwrap_or(floor);
            // Only a sign that will be closed later holds this repeat inside its own.
            if signs[end..]
                .iter()
                .take(1000)
                .find(|it| it.opens || it.closes.is_some())
                .is_none_or(|it| it.opens)
            {
                open.clear();
            }
            repeats.push(Repeat {
                measures: start..end,
                passes: last_pass.map_or(times, |last| (last + goes_back).max(2)),
                endings,
                signed: true,
                span: Span::default(),
            });
            floor = end;
        } else {
            (endings.iter()).for_each(|_| losses.left_out("Endings that no repeat leads to"));
        }
        at = end;
    }
    repeats
}

/// The endings that follow one another from this bar on. A bracket may stop short of its repeat sign.
fn endings(signs: &[Signs], mut at: usize) -> Vec<Ending> {
    let mut endings: Vec<Ending> = Vec::new();
    while let Some(stated) = signs.get(at).and_then(|it| it.ending.as_ref()) {
        let done = endings
            .last()
            .and_then(|it| it.passes.last().copied())
            .unwrap_or(0);
        let starts_anew = stated.first() == Some(&1) || signs[at].opens;
        if !endings.is_empty() && starts_anew {
            break;
        }
        let own = signs[at + 1..]
            .iter()
            .take_while(|it| it.ending.is_none() && !it.opens);
        let own = &signs[at..=at + own.count()];
        let (closing, stop) = (
            own.iter().position(|it| it.closes.is_some()),
            own.iter().position(|it| it.ends_ending),
        );
        let is_followed = signs
            .get(at + own.len())
            .is_some_and(|it| it.ending.is_some());
        let leads_back = endings.is_empty() || (is_followed && closing == Some(own.len() - 1));
        let last = if leads_back { closing.or(stop) } else { stop };
        let end = at + 1 + last.unwrap_or(0);
        endings.push(Ending {
            measures: at..end,
            passes: if stated.is_empty() {
                vec![done + 1]
            } else {
                stated.clone()
            },
        });
        at = end;
    }
    endings
}

fn jumps(signs: &[Signs]) -> Vec<Jump> {
    let places = |landmark| -> Vec<_> {
        (0..signs.len())
            .filter(|&at| signs[at].has(landmark))
            .collect()
    };
    let (segnos, codas) = (places(Landmark::Segno), places(Landmark::Coda));
    let returns = [Landmark::DaCapo, Landmark::DalSegno];
    let Some(first_return) = signs
        .iter()
        .position(|it| returns.iter().any(|&kind| it.has(kind)))
    else {
        return Vec::new();
    };
    let coda_after = |from: usize| {
        codas
            .get(codas.partition_point(|&at| at <= from.max(first_return)))
            .copied()
    };
    let has_exit = signs.iter().any(|it| it.has(Landmark::ToCoda));
    let mut jumps = Vec::new();
    for (at, here) in signs.iter().enumerate() {
        for &(landmark, _) in &here.landmarks {
            let (from, to, kind) = match landmark {
                Landmark::DaCapo => (at, Some(0), JumpKind::Return),
                Landmark::DalSegno => (
                    at,
                    segnos[..segnos.partition_point(|&it| it <= at)]
                        .last()
                        .copied(),
                    JumpKind::Return,
                ),
                Landmark::Fine => (at, Some(signs.len()), JumpKind::Fine),
                Landmark::ToCoda => (at, coda_after(at), JumpKind::ToCoda),
                // Of two coda signs, the first is where to leave.
                Landmark::Coda if !has_exit && (1..=first_return).contains(&at) => {
                    (at - 1, coda_after(at), JumpKind::ToCoda)
                }
                Landmark::Coda | Landmark::Segno => continue,
            };
            let span = Span::default();
            jumps.extend(to.map(|to| Jump {
                from,
                offset: None,
                to,
                kind,
                span,
            }));
        }
    }
    jumps
}
