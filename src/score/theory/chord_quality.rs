use smallvec::SmallVec;

use super::pitch::Interval;
use crate::source::{Severity, quoted};

/// Reads what follows the root into degrees of the major scale, each with its alteration.
pub struct Quality<'a> {
    rest: &'a str,
    degrees: SmallVec<[(u8, i32); 8]>,
    suspended: bool,
    /// It is a thirteenth, whose eleventh nobody has asked for by name.
    stacks_eleventh: bool,
    pub is_strict: bool,
    pub remark: Remark,
}

impl<'a> Quality<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            rest: text,
            degrees: [(1, 0), (3, 0), (5, 0)].into_iter().collect(),
            suspended: false,
            stacks_eleventh: false,
            is_strict: true,
            remark: None,
        }
    }

    pub fn read(&mut self) {
        let bare_fifth = self.rest == "5";
        let seventh = self.mode();
        self.size(seventh);
        if bare_fifth {
            self.remove(3);
        }
        while !self.rest.is_empty() {
            if self.modifier().is_none() {
                return self.remark(
                    Severity::Error,
                    format!("{} is not part of a chord symbol", quoted(self.rest)),
                );
            }
        }
    }

    /// It would clash with a major third.
    pub fn omit_stacked_eleventh(&mut self) {
        if self.stacks_eleventh && self.degrees.contains(&(3, 0)) {
            self.degrees.retain(|degree| *degree != (11, 0));
        }
    }

    pub fn intervals(&self) -> SmallVec<[Interval; 4]> {
        let interval = |&(degree, alter)| Interval::major_degree(degree).altered(alter);
        let mut intervals: SmallVec<[Interval; 4]> = self.degrees.iter().map(interval).collect();
        intervals.sort_by_key(|interval| interval.semitones);
        intervals.dedup_by_key(|interval| interval.semitones);
        intervals
    }

    /// Returns how the seventh is altered, should there be one.
    fn mode(&mut self) -> i32 {
        let mut seventh = -1;
        let says_major = ["maj", "ma7", "ma9"]
            .iter()
            .any(|major| self.rest.starts_with(major));
        if self.word("dim", &["°", "º", "˚"]) || self.everyday(&["o", "Dim", "DIM"]) {
            self.set(3, -1);
            self.set(5, -1);
            seventh = -2;
        } else if self.word("aug", &["+"]) || self.everyday(&["Aug", "AUG"]) {
            self.set(5, 1);
        } else if self.loose("m7b5", &["ø", "Ø"])
            || (self.rest.starts_with("h7") && self.everyday(&["h"]))
        {
            [3, 5, 7]
                .into_iter()
                .for_each(|degree| self.set(degree, -1));
        } else if !says_major
            && (self.loose("m", &["min", "mi", "Min"]) || self.everyday(&["-"]) || self.eat("m"))
        {
            self.set(3, -1);
        }
        if ["(maj", "(Maj", "(M"]
            .iter()
            .any(|major| self.rest.starts_with(major))
        {
            self.everyday(&["("]);
        }
        if self.loose("maj7", &["Δ", "∆", "△"]) || self.everyday(&["^"]) {
            self.set(7, 0);
            return 0;
        }
        if self.word("maj", &["Maj", "MAJ", "ma", "M"]) {
            0
        } else {
            seventh
        }
    }

    fn size(&mut self, seventh: i32) {
        if self.loose("6add9", &["6/9"]) || self.everyday(&["69"]) {
            self.set(6, 0);
            return self.set(9, 0);
        }
        if self.everyday(&["67", "6/7"]) {
            self.set(6, 0);
            return self.set(7, seventh.max(-1));
        }
        if self.everyday(&["#7", "7M", "7maj", "j7"]) {
            return self.set(7, 0);
        }
        if self.everyday(&["47", "4/7", "74", "7/4", "sus7"]) {
            self.suspend(4);
            return self.set(7, seventh);
        }
        if self.everyday(&["sus9"]) {
            self.suspend(4);
            self.set(7, seventh);
            return self.set(9, 0);
        }
        if self.everyday(&["2sus"]) {
            return self.suspend(2);
        }
        if self.everyday(&["4"]) {
            return self.suspend(4);
        }
        if let Some(size) = [("7", 7), ("9", 9), ("11", 11), ("13", 13)]
            .into_iter()
            .find(|(digits, _)| self.eat(digits))
        {
            self.set(7, seventh);
            self.stacks_eleventh = size.1 == 13;
            (9..=size.1)
                .step_by(2)
                .for_each(|degree| self.set(degree, 0));
        }
    }

    fn modifier(&mut self) -> Option<()> {
        let goes_on =
            |rest: &str| rest.starts_with(|c: char| c.is_ascii_digit() || "b#+-".contains(c));
        let has_slash = self.rest.strip_prefix('/').is_some_and(goes_on);
        if self.everyday(&["(", ")", ","]) || (has_slash && self.everyday(&["/"])) {
        } else if self.everyday(&["maj7", "Maj7", "M7"]) {
            self.set(7, 0);
        } else if self.eat("add") || self.everyday(&["Add", "ADD"]) {
            self.everyday(&["("]);
            let (alter, degree) = (self.sign(), self.number());
            self.stacks_eleventh &= degree != Some(11);
            if self.allowed(
                degree,
                &[2, 4, 5, 6, 8, 9, 10, 11, 12, 13, 14],
                "add takes 2, 4, 5, 6 or 8 to 14",
            ) {
                self.degrees.push((degree?, alter));
            }
        } else if self.eat("sus") || self.everyday(&["Sus", "SUS"]) {
            if self.rest.starts_with("(2") || self.rest.starts_with("(4") {
                self.everyday(&["("]);
            }
            let degree = self.number().or(Some(4));
            if self.allowed(degree, &[2, 4], "sus takes 2 or 4") {
                self.suspended = true;
                self.suspend(degree?);
            }
        } else if self.word("no", &["omit"]) {
            let degree = self.number();
            self.everyday(&["rd", "th"]);
            if self.suspended {
                self.remark(
                    Severity::Error,
                    "A chord cannot have both sus and no".into(),
                );
            }
            if self.allowed(degree, &[3, 5], "no takes 3 or 5") {
                self.remove(degree?);
            }
        } else if self.loose("7#5b9", &["alt"]) {
            [(7, -1), (5, 1), (9, -1)]
                .into_iter()
                .for_each(|(degree, alter)| self.set(degree, alter));
        } else if self.loose("#5", &["+5", "aug"]) || (self.rest == "+" && self.loose("#5", &["+"]))
        {
            self.set(5, 1);
        } else {
            self.component()?;
        }
        Some(())
    }

    fn component(&mut self) -> Option<()> {
        let before = self.rest;
        let sign = self.sign();
        let Some(degree) = self.number() else {
            self.rest = before;
            return None;
        };
        let alter = if sign == 0 { self.sign_after() } else { sign };
        self.stacks_eleventh &= degree != 11 || alter != 0;
        if matches!(degree, 2 | 4) {
            self.is_strict = false;
            // Beside a third, a second is voiced as a ninth.
            let is_ninth = degree == 2 && !self.suspended;
            self.degrees
                .push((if is_ninth { 9 } else { degree }, alter));
        } else if self.allowed(
            Some(degree),
            &[5, 6, 7, 9, 11, 13],
            "A chord can have 2, 4, 5, 6, 7, 9, 11 or 13 here",
        ) {
            // A degree already altered stays, so that b9#9 has both.
            self.degrees.retain(|&mut (known, altered)| {
                known != degree || (altered != 0 && degree != 7 && alter != 0)
            });
            self.degrees.push((degree, alter));
        }
        Some(())
    }

    fn sign(&mut self) -> i32 {
        if self.word("b", &["♭", "-"]) {
            -1
        } else {
            self.word("#", &["♯", "+"]).into()
        }
    }

    /// As in `7(9-)`. A `+` that ends the symbol is a raised fifth instead.
    fn sign_after(&mut self) -> i32 {
        if (self.rest == "-" && self.everyday(&["-"])) || self.everyday(&["-)", "-/", "-,"]) {
            -1
        } else {
            self.everyday(&["+)", "+/", "+,"]).into()
        }
    }

    fn suspend(&mut self, degree: u8) {
        self.remove(3);
        self.set(degree, 0);
    }

    fn number(&mut self) -> Option<u8> {
        // Numbers may follow one another without a break, as in 76; only those from 10 have two digits.
        let digits = self.rest.bytes().take_while(u8::is_ascii_digit).count();
        let length = digits.min(if self.rest.starts_with('1') { 2 } else { 1 });
        let number = self.rest[..length].parse().ok()?;
        self.rest = &self.rest[length..];
        Some(number)
    }

    fn allowed(&mut self, number: Option<u8>, choices: &[u8], rule: &str) -> bool {
        let allowed = number.is_some_and(|number| choices.contains(&number));
        if !allowed {
            self.remark(Severity::Error, rule.into());
        }
        allowed
    }

    fn eat(&mut self, word: &str) -> bool {
        self.rest
            .strip_prefix(word)
            .map(|rest| self.rest = rest)
            .is_some()
    }

    fn word(&mut self, proper: &str, others: &[&str]) -> bool {
        self.eat(proper) || self.loose(proper, others)
    }

    /// Spellings so common that they need no remark.
    fn everyday(&mut self, words: &[&str]) -> bool {
        let found = words.iter().any(|word| self.eat(word));
        self.is_strict &= !found;
        found
    }

    fn loose(&mut self, proper: &str, others: &[&str]) -> bool {
        let found = others.iter().any(|other| self.eat(other));
        if found {
            self.liberty(proper);
        }
        found
    }

    pub fn liberty(&mut self, proper: &str) {
        self.remark(
            Severity::Hint,
            format!("Understood; the strict spelling uses {proper}"),
        );
    }

    pub fn remark(&mut self, severity: Severity, message: String) {
        if self
            .remark
            .as_ref()
            .is_none_or(|(known, _)| severity < *known)
        {
            self.remark = Some((severity, message));
        }
    }

    fn remove(&mut self, degree: u8) {
        self.degrees.retain(|(known, _)| *known != degree);
    }

    fn set(&mut self, degree: u8, alter: i32) {
        self.remove(degree);
        self.degrees.push((degree, alter));
    }
}

/// The gravest thing there is to say about a symbol.
pub type Remark = Option<(Severity, String)>;
