use std::borrow::Cow;

/// Besides LF and CR: what word processors and web pages put for a line break within a paragraph, or for its end.
const SOFT_ENDS: [char; 3] = ['\u{b}', '\u{2028}', '\u{2029}'];

pub fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r') || SOFT_ENDS.contains(&c)
}

/// Each line with the offset it starts at, without its end. CRLF is one end.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let (mut next, mut soft_ends) = (0, soft_ends(text).peekable());
    std::iter::from_fn(move || {
        let start = next;
        let rest = text.get(start..).filter(|rest| !rest.is_empty())?;
        soft_ends.next_if(|&at| at < start);
        let longest = soft_ends.peek().map_or(rest.len(), |at| at - start);
        let length = memchr::memchr2(b'\n', b'\r', &rest.as_bytes()[..longest]).unwrap_or(longest);
        next += if rest[length..].starts_with("\r\n") {
            length + 2
        } else {
            rest.ceil_char_boundary(length + 1)
        };
        Some((start, &rest[..length]))
    })
}

fn soft_ends(text: &str) -> impl Iterator<Item = usize> {
    // The bytes that they begin with.
    memchr::memchr2_iter(0x0b, 0xe2, text.as_bytes())
        .filter(|&at| text[at..].starts_with(SOFT_ENDS))
}

/// The text for a parser that knows only LF and CR. Each other end is an LF, padded with spaces so that nothing moves.
pub fn with_plain_line_ends(text: &str) -> Cow<'_, [u8]> {
    let mut bytes = Cow::from(text.as_bytes());
    for at in soft_ends(text) {
        let end = &mut bytes.to_mut()[at..text.ceil_char_boundary(at + 1)];
        end.fill(b' ');
        end[0] = b'\n';
    }
    bytes
}

pub fn line_start(text: &str, offset: usize) -> usize {
    text[..offset].trim_end_matches(|c| !is_line_end(c)).len()
}

/// How the text's first line ends, for lines added to it.
pub fn line_end(text: &str) -> &'static str {
    match text.find(['\r', '\n']).map(|at| &text[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) if rest.starts_with('\r') => "\r",
        _ => "\n",
    }
}

/// Turns byte offsets into lines and columns.
pub struct LineIndex<'a> {
    text: &'a str,
    starts: Vec<u32>,
}

impl<'a> LineIndex<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            starts: lines(text).map(|(start, _)| start as u32).collect(),
        }
    }

    /// The line around `offset`: its number from 1, where it starts, and its text.
    pub fn line_at(&self, offset: usize) -> (usize, usize, &'a str) {
        let number = self
            .starts
            .partition_point(|&start| start as usize <= offset)
            .max(1);
        let start = self
            .starts
            .get(number - 1)
            .map_or(0, |&start| start as usize);
        let end = self
            .starts
            .get(number)
            .map_or(self.text.len(), |&end| end as usize);
        (
            number,
            start,
            self.text[start..end].trim_end_matches(is_line_end),
        )
    }

    /// Line and column, both from 1; columns count characters.
    pub fn place(&self, offset: usize) -> (usize, usize) {
        let (number, start, line) = self.line_at(offset);
        (
            number,
            line[..line.floor_char_boundary(offset - start)]
                .chars()
                .count()
                + 1,
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_end_counts_once() {
        let found: Vec<_> = lines("a\r\nb\rc\n\né").collect();
        assert_eq!(found, [(0, "a"), (3, "b"), (5, "c"), (7, ""), (8, "é")]);
        let found: Vec<_> = lines("a\u{2028}’\u{b}\u{2029}b\nc\u{2028}").collect();
        assert_eq!(found, [(0, "a"), (4, "’"), (8, ""), (11, "b"), (13, "c")]);
    }

    #[test]
    fn columns_count_characters() {
        assert_eq!(LineIndex::new("a\r\néx").place(5), (2, 2));
        assert_eq!(LineIndex::new("").place(0), (1, 1));
    }
}
