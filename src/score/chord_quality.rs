use super::chord::Remark;
use crate::source::{Severity, quoted};
use smallvec::SmallVec;

/// Reads what follows the root into degrees of the major scale, each with its alteration.
pub struct Quality<'a> {
    rest: &'a str,
    pub degrees: SmallVec<[(u8, i32); 8]>,
    suspended: bool,
    pub remark: Remark,
}

impl<'a> Quality<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            rest: text,
            degrees: [(1, 0), (3, 0), (5, 0)].into_iter().collect(),
            suspended: false,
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

    /// Returns how the seventh is altered, should there be one.
    fn mode(&mut self) -> i32 {
        let mut seventh = -1;
        let says_major = ["maj", "ma7", "ma9"]
            .iter()
            .any(|major| self.rest.starts_with(major));
        if self.word("dim", &["°", "º", "o"]) {
            self.set(3, -1);
            self.set(5, -1);
            seventh = -2;
        } else if self.word("aug", &["+"]) {
            self.set(5, 1);
        } else if self.loose("m7b5", &["ø", "Ø"]) {
            [3, 5, 7]
                .into_iter()
                .for_each(|degree| self.set(degree, -1));
        } else if !says_major && (self.loose("m", &["min", "mi", "-"]) || self.eat("m")) {
            self.set(3, -1);
        }
        if ["(maj", "(Maj", "(M"]
            .iter()
            .any(|major| self.rest.starts_with(major))
        {
            self.loose("no brackets", &["("]);
        }
        if self.loose("maj7", &["Δ", "∆", "△", "^"]) {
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
        if self.loose("6add9", &["6/9", "69"]) {
            self.set(6, 0);
            return self.set(9, 0);
        }
        if let Some(size) = [("7", 7), ("9", 9), ("11", 11), ("13", 13)]
            .into_iter()
            .find(|(digits, _)| self.eat(digits))
        {
            self.set(7, seventh);
            (9..=size.1)
                .step_by(2)
                .for_each(|degree| self.set(degree, 0));
        }
    }

    fn modifier(&mut self) -> Option<()> {
        if self.loose("no brackets", &["(", ")", ","]) {
        } else if self.eat("add") {
            let (alter, degree) = (self.sign(), self.number());
            if self.allowed(
                degree,
                &[2, 4, 5, 6, 8, 9, 10, 11, 12, 13, 14],
                "add takes 2, 4, 5, 6 or 8 to 14",
            ) {
                self.degrees.push((degree?, alter));
            }
        } else if self.eat("sus") {
            let degree = self.number().or(Some(4));
            if self.allowed(degree, &[2, 4], "sus takes 2 or 4") {
                self.suspended = true;
                self.remove(3);
                self.set(degree?, 0);
            }
        } else if self.word("no", &["omit"]) {
            let degree = self.number();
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
        let alter = self.sign();
        let Some(degree) = self.number() else {
            self.rest = before;
            return None;
        };
        if self.allowed(
            Some(degree),
            &[5, 6, 7, 9, 11, 13],
            "A chord can have 5, 6, 7, 9, 11 or 13 here",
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
