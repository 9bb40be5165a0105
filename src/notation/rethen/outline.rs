//! The nesting of a piece, from its `create` lines and its indentation.

use super::attribute::Attributes;
use super::cursor::{Cursor, Mistake};
use super::list::{List, ListReader};
use super::tokens::{Kind, Token};
use crate::notation::syntax::{columns, span_of};
use crate::source::{Diagnostics, Span};

const LEVEL_NAMES: [&str; 4] = ["piece", "group", "staff", "bar"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Level(usize);

impl Level {
    const BAR: Self = Self(3);

    pub fn named(word: &str) -> Option<Self> {
        let word = if word.eq_ignore_ascii_case("line") {
            "staff"
        } else {
            word
        };
        LEVEL_NAMES
            .iter()
            .position(|name| name.eq_ignore_ascii_case(word))
            .map(Self)
    }
}

/// A piece, group, staff or bar.
#[derive(Default)]
pub struct Block {
    pub attributes: Attributes,
    /// How often it is played in all, if it says.
    pub repeat: Option<u32>,
    pub children: Vec<Block>,
    /// Only a bar has any.
    pub lists: Vec<List>,
    /// Of its `create` line.
    pub span: Span,
    indent: usize,
}

/// The blocks that are still open, from the piece inwards.
struct Open(Vec<Block>);

pub fn read(text: &str, statements: &[Vec<Token>], diagnostics: &mut Diagnostics) -> Block {
    let (mut open, mut signs) = (Open(Vec::new()), 0);
    for statement in statements {
        let (mut cursor, span) = (Cursor::new(text, statement), span_of(statement));
        let indent = columns(text, &statement[..1])[0];
        let outcome = if cursor.eat("create") {
            open.create(
                &mut cursor,
                Block {
                    span,
                    indent,
                    ..Block::default()
                },
            )
        } else if cursor.eat("[") {
            let placed = open.reach(Level::BAR.0 + 1, span, indent);
            open.0[Level::BAR.0].lists.push(
                ListReader {
                    cursor,
                    signs: &mut signs,
                    diagnostics,
                }
                .read(),
            );
            placed
        } else {
            open.attribute(&mut cursor, span, indent)
        };
        if let Err((span, message)) = outcome {
            diagnostics.error("statement", span, message);
        }
    }
    open.close_to(1);
    open.0.pop().unwrap_or_default()
}

impl Open {
    fn close_to(&mut self, depth: usize) {
        while self.0.len() > depth.max(1) {
            let closed = self.0.pop();
            let parent = self.0.len() - 1;
            self.0[parent].children.extend(closed);
        }
    }

    /// Makes `depth` blocks open, for a line that belongs in the innermost. Those that are missing are made up.
    fn reach(&mut self, depth: usize, span: Span, indent: usize) -> Result<(), Mistake> {
        self.close_to(depth);
        if let Some(missing) = LEVEL_NAMES[..depth].get(self.0.len()) {
            self.0.resize_with(depth, || Block {
                span,
                indent: indent.saturating_sub(1),
                ..Block::default()
            });
            return Err((
                span,
                format!("A line with create {missing}: is missing before this"),
            ));
        }
        match self.0[..depth].last() {
            Some(parent) if indent <= parent.indent && parent.span != span => Err((
                span,
                format!(
                    "This belongs to the {} above, so it must be indented further than that",
                    LEVEL_NAMES[depth - 1]
                ),
            )),
            _ => Ok(()),
        }
    }

    fn create(&mut self, cursor: &mut Cursor, mut block: Block) -> Result<(), Mistake> {
        let level = cursor
            .take(Kind::Word)
            .and_then(|word| Level::named(word.text));
        // Of an unknown word, the indentation tells what was meant.
        let depth = level.map_or(
            self.0
                .iter()
                .filter(|open| open.indent < block.indent)
                .count()
                .min(Level::BAR.0),
            |level| level.0,
        );
        let depth = depth.max(usize::from(!self.0.is_empty()));
        let placed = self.reach(depth, block.span, block.indent);
        let mut heading = || {
            level.ok_or((
                cursor.last,
                "After create comes piece, group, staff or bar".to_owned(),
            ))?;
            if cursor.eat("repeat") {
                block.repeat = Some(cursor.repeat_count()?);
            }
            cursor.expect(":")?;
            end(cursor)
        };
        let outcome = heading().and(placed);
        self.0.push(block);
        outcome
    }

    fn attribute(&mut self, cursor: &mut Cursor, span: Span, indent: usize) -> Result<(), Mistake> {
        let owner = self.0.iter().rposition(|open| open.indent < indent);
        let placed = if owner.is_none() && self.0.len() <= 1 {
            self.reach(1, span, indent)
        } else {
            Ok(())
        };
        self.0[owner.unwrap_or(0)]
            .attributes
            .read(cursor)
            .and_then(|()| end(cursor))
            .and(placed)
    }
}

fn end(cursor: &mut Cursor) -> Result<(), Mistake> {
    cursor.take_until(&[]).map_or(Ok(()), |span| {
        Err((span, "Nothing more belongs on this line".into()))
    })
}
