//! What stands between a measure's two bar lines.

use super::{Kind, Token};
use crate::notation::syntax::span_of;
use crate::notation::typography;
use crate::score::{ChordSymbol, Direction, Frac, Measure, Meter, Placed, Sound, Tone, Voicer};
use crate::source::{Diagnostic, Diagnostics, Span, quoted};

pub struct MeasureReader {
    meter: Meter,
    measures: Vec<Measure>,
    voicer: Voicer,
    /// What `%` strikes again: once there has been anything, a chord or silence.
    previous: Option<Option<ChordSymbol>>,
}

/// A chord, silence or hold, with how many subdivisions it lasts.
struct Stroke<'a> {
    token: Token<'a>,
    stretch: Option<Frac>,
}

#[derive(Default)]
struct Contents<'a> {
    subdivision: Option<i64>,
    strokes: Vec<Stroke<'a>>,
    /// Each with the number of strokes before it.
    jumps: Vec<(usize, Token<'a>)>,
}

impl MeasureReader {
    pub fn new(meter: Meter) -> Self {
        Self {
            meter,
            measures: Vec::new(),
            voicer: Voicer::default(),
            previous: None,
        }
    }

    pub fn count(&self) -> usize {
        self.measures.len()
    }

    pub fn finish(self) -> Vec<Measure> {
        self.measures
    }

    /// Adds a measure, and returns the jumps in it with their offsets.
    pub fn read<'a>(
        &mut self,
        tokens: &[Token<'a>],
        diagnostics: &mut Diagnostics,
    ) -> Vec<(Frac, Token<'a>)> {
        let span = span_of(tokens);
        let contents = self.contents(tokens, diagnostics);
        let is_damaged = diagnostics.has_error_in(span);
        let unit = self.unit(&contents, span, diagnostics);
        let mut measure = Measure {
            meter: Some(self.meter),
            span,
            ..Measure::default()
        };
        for Stroke { token, stretch } in &contents.strokes {
            self.strike(
                token,
                unit * stretch.unwrap_or(Frac::ONE),
                &mut measure,
                diagnostics,
            );
        }
        if !measure.shortfall().is_zero() && !is_damaged {
            diagnostics.error("bar-length", span, self.meter.mismatch(measure.length));
        }
        let offset = |strokes: usize| {
            measure
                .events
                .get(strokes)
                .map_or(measure.length, |event| event.offset)
        };
        let jumps = contents
            .jumps
            .iter()
            .map(|&(strokes, token)| (offset(strokes), token))
            .collect();
        self.measures.push(measure);
        jumps
    }

    fn contents<'a>(
        &mut self,
        tokens: &[Token<'a>],
        diagnostics: &mut Diagnostics,
    ) -> Contents<'a> {
        let mut contents = Contents::default();
        for &token in tokens {
            let Token { text, span, .. } = token;
            match (token.kind, contents.strokes.last_mut()) {
                (Kind::Chord | Kind::NoChord | Kind::Hold | Kind::Again, _) => {
                    contents.strokes.push(Stroke {
                        token,
                        stretch: None,
                    })
                }
                (Kind::Jump, _) => contents.jumps.push((contents.strokes.len(), token)),
                (Kind::Number, None) if contents.subdivision.is_none() => {
                    let number = text.parse::<u16>().ok().filter(|&number| number > 0);
                    if !number.is_some_and(|number| number.is_power_of_two() && number <= 256) {
                        diagnostics.error(
                            "subdivision",
                            span,
                            "The subdivision is 1, 2, 4, 8 and so on, up to 256",
                        );
                    }
                    contents.subdivision = number.map(i64::from);
                }
                (Kind::Number, Some(last)) if last.token.kind == Kind::Again => {
                    diagnostics.error("repeat-in-measure", span, "Inside a measure, write % once for each strike; a count goes only after a measure");
                }
                (Kind::Time, None) => match Meter::read(&text[1..text.len() - 1].replace(':', "/"))
                    .filter(|meter| meter.unit.is_power_of_two())
                {
                    Some(meter) => self.meter = meter,
                    None => drop(diagnostics.error(
                        "unknown-meter",
                        span,
                        "A time signature is written like <3:4> or <6:8>",
                    )),
                },
                (Kind::Stretch, Some(last)) if last.stretch.is_none() => {
                    last.stretch = stretch(&text[1..]);
                    if last.stretch.is_none() {
                        diagnostics.error(
                            "note-length",
                            span,
                            "After * comes how many subdivisions the chord lasts, like *2 or *2/3",
                        );
                    }
                }
                _ => stray(&token, diagnostics),
            }
        }
        contents
    }

    /// The length of one subdivision.
    fn unit(&self, contents: &Contents, span: Span, diagnostics: &mut Diagnostics) -> Frac {
        let count = contents.strokes.len() as i64;
        let is_plain = contents.subdivision.is_none()
            && contents
                .strokes
                .iter()
                .all(|stroke| stroke.stretch.is_none());
        if !is_plain
            || self.meter.bar_length() == count.into()
            || count == 0
            || i64::from(self.meter.count) % count != 0
        {
            return Frac::new(4, contents.subdivision.unwrap_or(4));
        }
        if !(diagnostics.has("shared-measure") || diagnostics.has_error_in(span)) {
            diagnostics.hint("shared-measure", span, "With no subdivision written, chords that do not fill their measure share it equally");
        }
        self.meter.bar_length() / count
    }

    fn strike(
        &mut self,
        token: &Token,
        length: Frac,
        measure: &mut Measure,
        diagnostics: &mut Diagnostics,
    ) {
        let chord = match token.kind {
            Kind::Hold => {
                measure.append(length, Sound::Hold, token.span);
                return;
            }
            Kind::Chord => symbol(token, diagnostics),
            Kind::Again => self.previous.clone().unwrap_or_else(|| {
                diagnostics.error(
                    "nothing-to-repeat",
                    token.span,
                    "There is no chord before this % to strike again",
                );
                None
            }),
            _ => None,
        };
        let tones = |chord| {
            self.voicer
                .voice(chord)
                .into_iter()
                .map(|pitch| Tone::new(pitch, length, token.span))
                .collect()
        };
        let sound = chord.as_ref().map(tones).map_or(Sound::Rest, Sound::Tones);
        if token.kind != Kind::Again || measure.events.is_empty() {
            measure.directions.push(Placed {
                offset: measure.length,
                what: Direction::Chord(chord.clone()),
                span: token.span,
            });
        }
        measure.append(length, sound, token.span);
        self.previous = Some(chord);
    }
}

fn symbol(token: &Token, diagnostics: &mut Diagnostics) -> Option<ChordSymbol> {
    let Some((symbol, remark)) = ChordSymbol::read(&typography::plain_text(token.text)) else {
        let error = diagnostics.error(
            "chord-symbol",
            token.span,
            format!(
                "{} is not a chord; one starts with a capital from A to G",
                quoted(token.text)
            ),
        );
        if token.text.starts_with(|c| matches!(c, 'a'..='g')) {
            let capital = token.text[..1].to_uppercase() + &token.text[1..];
            if ChordSymbol::read_sound(&capital).is_some() {
                error.fix(format!("Write {capital}"), token.span, capital);
            }
        }
        return None;
    };
    if let Some((severity, message)) = remark {
        diagnostics.push(Diagnostic::new(
            severity,
            "chord-symbol",
            token.span,
            message,
        ));
    }
    Some(symbol)
}

fn stretch(text: &str) -> Option<Frac> {
    let (num, den) = text.split_once('/').unwrap_or((text, "1"));
    let number = |digits: &str| {
        digits
            .parse()
            .ok()
            .or((!digits.is_empty()).then_some(i64::MAX))
    };
    Some(Frac::new(number(num)?, number(den)?)).filter(|stretch| !stretch.is_zero())
}

pub fn stray(token: &Token, diagnostics: &mut Diagnostics) {
    let message = format!("{} means nothing here, and is skipped", quoted(token.text));
    diagnostics.error("stray", token.span, message).fix(
        format!("Remove {}", quoted(token.text)),
        token.span,
        "",
    );
}
