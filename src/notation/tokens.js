// What the grammars have in common.

const spaces = ' \\t\\f\\u00a0\\u2000-\\u200b\\u202f\\u3000\\ufeff';

/** One pattern from several, each a regular expression or its source. */
const join = (...parts) => new RegExp(parts.map((part) => part.source ?? part).join(''));

const times = (count, rule) => Array(count).fill(rule);
const upTo = (last) => Array.from({ length: last }, (_, index) => index + 1);

/** How many signs share a node. */
const ROW = 16;

/**
 * A grammar of lines. A `line` may hold `_signs`, a row of one `sign` or more. Whatever `rules` has no token for is
 * a `stray`.
 */
const lines = (name, line, sign, rules) =>
  grammar({
    name,
    extras: () => [join('[', spaces, ']')],
    inline: ($) => [$._line, $._signs],
    rules: {
      source: ($) => seq(optional($._lines), optional($._line)),
      _lines: ($) => seq(optional($._lines), optional($._line), $.newline),
      _line: line,
      // `repeat` would make two hidden nodes for each sign, and nodes are what parsing costs.
      _signs: ($) => seq(optional($._rows), choice(...upTo(ROW).map((count) => seq(...times(count, $._sign))))),
      _rows: ($) => seq(optional($._rows), ...times(ROW, $._sign)),
      _sign: sign,
      newline: () => /\r\n|\r|\n/,
      ...rules,
      stray: () => join('[^\\r\\n', spaces, ']'),
    },
  });

const anyOf = (signs) => ($) => choice(...Object.keys(signs).map((name) => $[name]), $.comment, $.stray);

/** A notation with `Title:` lines and `//` comments, whose music is any row of `signs`. */
const sheet = (name, signs) =>
  lines(name, ($) => choice(seq($.header_name, optional($.header_text), optional(choice($.comment, $.stray))), $._signs), anyOf(signs), {
    header_name: () => /[A-Za-z][A-Za-z][A-Za-z]+[ \t]*[:：]/,
    header_text: () => /([^\/\r\n]|\/[^\/\r\n]|:\/\/)+/,
    comment: () => /\/\/[^\r\n]*/,
    ...signs,
  });

module.exports = { spaces, join, lines, anyOf, sheet };
