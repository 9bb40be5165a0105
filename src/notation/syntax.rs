//! The tree-sitter side of a notation: the same tree gives the colours and the tokens that are compiled.

use crate::source::{Diagnostics, Span, limits, line_start, lines, with_plain_line_ends};
use std::{
    cell::{Cell, RefCell},
    ops::ControlFlow,
    sync::OnceLock,
};
use tree_sitter::{
    Language, Node, ParseOptions, ParseState, Parser, Point, Query, QueryCursor, StreamingIterator,
    Tree,
};

/// The capture names of `highlights.scm`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Highlight {
    Note,
    Rest,
    Bar,
    Chord,
    Lyric,
    Field,
    Value,
    Keyword,
    Decoration,
    Number,
    Comment,
}

impl Highlight {
    fn named(name: &str) -> Option<Self> {
        Some(match name {
            "note" => Self::Note,
            "rest" => Self::Rest,
            "bar" => Self::Bar,
            "chord" => Self::Chord,
            "lyric" => Self::Lyric,
            "field" => Self::Field,
            "value" => Self::Value,
            "keyword" => Self::Keyword,
            "decoration" => Self::Decoration,
            "number" => Self::Number,
            "comment" => Self::Comment,
            _ => return None,
        })
    }
}

/// The [`Grammar`] that `build.rs` made from the `grammar.js` beside the calling file.
macro_rules! grammar {
    ($function:ident) => {{
        unsafe extern "C" {
            safe fn $function() -> *const tree_sitter::ffi::TSLanguage;
        }
        // SAFETY: the generated function returns a pointer to a constant, complete language.
        let language = || unsafe { tree_sitter::Language::from_raw($function()) };
        $crate::notation::syntax::Grammar::new(language, include_str!("highlights.scm"))
    }};
}
pub(super) use grammar;

pub struct Grammar {
    language: fn() -> Language,
    highlights: &'static str,
    query: OnceLock<Query>,
}

/// A leaf of the syntax tree.
#[derive(Clone, Copy, Debug)]
pub struct Token<'a, K> {
    pub kind: K,
    pub text: &'a str,
    pub span: Span,
}

impl<K> Token<'_, K> {
    /// The span of `part`, a slice of this token's text. Text that a macro wrote has only the macro's span.
    pub fn span_of(&self, part: &str) -> Span {
        let start = (part.as_ptr() as usize).wrapping_sub(self.text.as_ptr() as usize);
        if self.text.len() != self.span.range().len() || start > self.text.len() {
            return self.span;
        }
        Span::new(start, start + part.len()).shifted(self.span.start())
    }
}

pub fn span_of<K>(tokens: &[Token<K>]) -> Span {
    tokens
        .first()
        .zip(tokens.last())
        .map_or(Span::default(), |(first, last)| first.span.to(last.span))
}

/// The column that each token of a line starts in. A tab moves on to the next multiple of 4.
pub fn columns<K>(text: &str, line: &[Token<K>]) -> Vec<usize> {
    let first = line.first().map_or(0, |token| token.span.start());
    let (mut at, mut column) = (line_start(text, first), 0);
    let column_of = |token: &Token<K>| {
        column = text[at..token.span.start()]
            .chars()
            .fold(column, |column, c| {
                if c == '\t' {
                    column / 4 * 4 + 4
                } else {
                    column + 1
                }
            });
        at = token.span.start();
        column
    };
    line.iter().map(column_of).collect()
}

thread_local! {
    static PARSER: RefCell<Parser> = RefCell::new(Parser::new());
}

impl Grammar {
    pub const fn new(language: fn() -> Language, highlights: &'static str) -> Self {
        Self {
            language,
            highlights,
            query: OnceLock::new(),
        }
    }

    /// The leaves of the tree in order, each with the kind that `kinds` gives its name, or else `other`.
    pub fn tokens<'a, K: Copy>(
        &self,
        text: &'a str,
        kinds: &[(&str, K)],
        other: K,
        diagnostics: &mut Diagnostics,
    ) -> Vec<Token<'a, K>> {
        let Some(tree) = self.parse(text, diagnostics) else {
            return Vec::new();
        };
        let (language, ranges) = (tree.language(), tree.included_ranges());
        for (name, _) in kinds {
            debug_assert_ne!(language.id_for_node_kind(name, true), 0, "no node {name}");
        }
        let mut known = vec![None; language.node_kind_count()];
        let mut kind_of = |node: Node| {
            let named = || {
                let wanted = node.kind();
                let found = kinds.iter().find(|(name, _)| *name == wanted);
                found.map_or(other, |&(_, kind)| kind)
            };
            (known.get_mut(usize::from(node.kind_id())))
                .map_or(other, |kind| *kind.get_or_insert_with(named))
        };
        let mut tokens = Vec::with_capacity(tree.root_node().child_count() as usize);
        let mut cursor = tree.walk();
        if !cursor.goto_first_child() {
            return tokens;
        }
        loop {
            let node = cursor.node();
            if node.child_count() > 0 && cursor.goto_first_child() {
                continue;
            }
            // A token that a line was cut in would reach across the gap.
            let start = node.start_byte();
            let readable = ranges.get(ranges.partition_point(|range| range.end_byte <= start));
            // The parser sees only the first byte of a line end that is neither LF nor CR.
            let range = start
                ..text
                    .ceil_char_boundary(node.end_byte())
                    .min(readable.map_or(start, |range| range.end_byte));
            if let Some(text) = text.get(range.clone()).filter(|text| !text.is_empty()) {
                tokens.push(Token {
                    kind: kind_of(node),
                    text,
                    span: range.into(),
                });
            }
            while !cursor.goto_next_sibling() {
                if !cursor.goto_parent() {
                    return tokens;
                }
            }
        }
    }

    pub fn highlight(&self, text: &str) -> Vec<(Span, Highlight)> {
        let Some(tree) = self.parse(text, &mut Diagnostics::default()) else {
            return Vec::new();
        };
        let query = self.query.get_or_init(|| {
            Query::new(&(self.language)(), self.highlights)
                .expect("highlights.scm fits its grammar")
        });
        let mut cursor = QueryCursor::new();
        let mut captures = cursor.captures(query, tree.root_node(), text.as_bytes());
        let mut coloured: Vec<(Span, Highlight)> = Vec::new();
        while let Some((found, index)) = captures.next() {
            let capture = found.captures()[*index];
            let span = Span::from(capture.node.byte_range());
            // The first pattern to match a token decides.
            if coloured
                .last()
                .is_none_or(|(last, _)| last.end() <= span.start())
            {
                coloured.extend(
                    Highlight::named(query.capture_names()[capture.index as usize])
                        .map(|colour| (span, colour)),
                );
            }
        }
        coloured
    }

    /// `None` if the tree would take more time and memory than any real tune's.
    fn parse(&self, text: &str, diagnostics: &mut Diagnostics) -> Option<Tree> {
        const CHUNK: usize = 1024;
        // The parser reports once in a hundred steps, and takes one or two for a token.
        let mut reports_left = limits::WRITTEN_SIGNS / 50;
        // A sign that is never closed is read to the end of its line, and a line can hold very many.
        let reads_left = Cell::new(16 * (text.len() / CHUNK + 64));
        let mut progress = |_: &ParseState| {
            reports_left = reports_left.saturating_sub(1);
            if reports_left == 0 {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        let bytes = with_plain_line_ends(text);
        let mut read = |offset: usize, _| {
            reads_left.set(reads_left.get().saturating_sub(1));
            let rest = bytes
                .get(offset..)
                .filter(|_| reads_left.get() > 0)
                .unwrap_or_default();
            &rest[..rest.len().min(CHUNK)]
        };
        let tree = PARSER.with_borrow_mut(|parser| {
            parser.set_language(&(self.language)()).ok()?;
            parser
                .set_included_ranges(&readable_ranges(text, diagnostics)?)
                .ok()?;
            parser.parse_with_options(
                &mut read,
                None,
                Some(ParseOptions::new().progress_callback(&mut progress)),
            )
        });
        let tree = tree.filter(|_| reads_left.get() > 0);
        if tree.is_none() {
            diagnostics.too_long(Span::at(0));
        }
        tree
    }
}

/// All of the text but the tails of overlong lines; `None` if there are too many lines.
fn readable_ranges(text: &str, diagnostics: &mut Diagnostics) -> Option<Vec<tree_sitter::Range>> {
    const KEPT_BYTES: usize = 1000;
    let range = |start_byte, end_byte| tree_sitter::Range {
        start_byte,
        end_byte,
        start_point: Point::default(),
        end_point: Point::default(),
    };
    let (mut ranges, mut from) = (Vec::new(), 0);
    for (index, (start, line)) in lines(text)
        .enumerate()
        .take_while(|_| text.len() > limits::WRITTEN_SIGNS)
    {
        if index > limits::WRITTEN_SIGNS {
            return None;
        } else if line.len() > limits::LINE_BYTES {
            let cut = text.floor_char_boundary(start + KEPT_BYTES);
            let message = format!(
                "This line is longer than the limit of {} MB; only its beginning is read",
                limits::LINE_BYTES >> 20
            );
            diagnostics.limit(Span::new(start, cut), message);
            ranges.push(range(std::mem::replace(&mut from, start + line.len()), cut));
        }
    }
    if !ranges.is_empty() {
        ranges.push(range(from, text.len()));
    }
    Some(ranges)
}
