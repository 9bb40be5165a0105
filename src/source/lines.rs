/// Each line with the offset it starts at, without its LF, CRLF or CR.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut next = 0;
    std::iter::from_fn(move || {
        let start = next;
        let rest = text.get(start..).filter(|rest| !rest.is_empty())?;
        let length = memchr::memchr2(b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len());
        next += length
            + if rest[length..].starts_with("\r\n") {
                2
            } else {
                1
            };
        Some((start, &rest[..length]))
    })
}

pub fn line_start(text: &str, offset: usize) -> usize {
    text[..offset].rfind(['\n', '\r']).map_or(0, |end| end + 1)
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
            self.text[start..end].trim_end_matches(['\r', '\n']),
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
    }

    #[test]
    fn columns_count_characters() {
        assert_eq!(LineIndex::new("a\r\néx").place(5), (2, 2));
        assert_eq!(LineIndex::new("").place(0), (1, 1));
    }
}
