//! Taking tunes out of a book and adding them to another. Books are made in ABC.

use super::find::Folded;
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
    let numbers = u64::from(highest.unwrap_or(0)) + 1..;
    let tunes = numbers
        .zip(tunes)
        .map(|(number, tune)| format!("X:{number}\n{}", tune.as_ref()));
    gap_after(book).to_owned() + &Vec::from_iter(tunes).join("\n")
}

/// The tune as a file of its own, in its own notation and with its own number.
pub fn alone(book: &Book, index: usize) -> String {
    let text = book.tune_text(index);
    match book.notation {
        Notation::Abc => format!("X:{}\n{}", number(text).unwrap_or(1), lifted(book, index).0),
        _ => text.to_owned(),
    }
}

/// The ABC book with its tunes numbered from 1, and first put in the order of their titles if `sorted`.
pub fn renumbered(book: &Book, sorted: bool) -> String {
    let mut tunes: Vec<_> = (0..book.tunes.len())
        .map(|index| book.tune_text(index))
        .collect();
    if sorted {
        tunes.sort_by_cached_key(|tune| {
            let title = source::lines(tune).find_map(|(_, line)| line.strip_prefix("T:"));
            let title = Folded::of(title.unwrap_or_default());
            title
                .as_str()
                .strip_prefix(" the ")
                .unwrap_or(title.as_str().trim_start())
                .to_owned()
        });
    }
    let mut text = book.text[..book.tunes[0].start()].to_owned();
    for (tune, number) in tunes.into_iter().zip(1..) {
        if number > 1 {
            text += gap_after(&text);
        }
        match tune.strip_prefix("X:") {
            Some(rest) => {
                let rest = rest
                    .trim_start_matches([' ', '\t'])
                    .trim_start_matches(|c: char| c.is_ascii_digit());
                text += &format!("X:{number}{rest}");
            }
            None => text += tune,
        }
    }
    text
}

/// What a text lacks of ending in a blank line.
fn gap_after(text: &str) -> &'static str {
    let ending = text[text.trim_end().len()..].replace("\r\n", "\n");
    match ending.matches(['\r', '\n']).count() {
        0 if !text.is_empty() => "\n\n",
        1 => "\n",
        _ => "",
    }
}
