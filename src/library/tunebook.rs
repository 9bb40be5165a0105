//! Taking tunes out of a book and adding them to another. Books are made in ABC.

use crate::export::Format;
use crate::notation::Notation;
use crate::song::Book;
use crate::source;
use crate::timeline::Performance;

/// A tune with nothing in it yet, less its number.
pub const BLANK_TUNE: &str = "T:New tune\nM:4/4\nL:1/8\nK:G\n";

/// What an ABC tune's `X:` line says.
pub fn number(tune: &str) -> Option<u32> {
    let digits = tune.strip_prefix("X:")?.trim_start_matches([' ', '\t']);
    digits
        .split(|c: char| !c.is_ascii_digit())
        .next()?
        .parse()
        .ok()
}

/// One tune as ABC that needs nothing else of its file, less its `X:` line, and what converting it lost.
pub fn lifted(book: &Book, index: usize) -> (String, Vec<String>) {
    let converted = (book.notation != Notation::Abc)
        .then(|| Format::Abc.text(&book.compile(index, &Performance::AS_WRITTEN).score));
    let (text, shared, losses) = match converted.flatten() {
        Some((text, losses)) => (text, "", losses),
        None => (
            book.tune_text(index).to_owned(),
            book.preamble().text(),
            Vec::new(),
        ),
    };
    let lines = |text| source::lines(text).map(|(_, line)| line);
    let mut own: Vec<_> = lines(text.trim_end()).collect();
    let numbered = own.iter().position(|line| line.starts_with("X:"));
    own.drain(..numbered.map_or(0, |line| line + 1));
    // The file's header holds for each tune, until the tune's own lines say otherwise.
    let titles = own.iter().take_while(|line| line.starts_with("T:")).count();
    own.splice(
        titles..titles,
        lines(shared).filter(|line| !line.trim().is_empty()),
    );
    (own.join("\n") + "\n", losses)
}

/// What to write at the end of `book` for it to hold `tunes` too, numbered on from its highest.
pub fn appendix(book: &str, tunes: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let highest = source::lines(book)
        .filter_map(|(_, line)| number(line))
        .max();
    let line_ends = book[book.trim_end().len()..]
        .replace("\r\n", "\n")
        .matches(['\r', '\n'])
        .count();
    let gap = if book.is_empty() {
        0
    } else {
        2usize.saturating_sub(line_ends)
    };
    let numbers = u64::from(highest.unwrap_or(0)) + 1..;
    let tunes = numbers
        .zip(tunes)
        .map(|(number, tune)| format!("X:{number}\n{}", tune.as_ref()));
    "\n".repeat(gap) + &Vec::from_iter(tunes).join("\n")
}

/// The tune as a file of its own, in its own notation and with its own number.
pub fn alone(book: &Book, index: usize) -> String {
    let text = book.tune_text(index);
    match book.notation {
        Notation::Abc => format!("X:{}\n{}", number(text).unwrap_or(1), lifted(book, index).0),
        _ => text.to_owned(),
    }
}
