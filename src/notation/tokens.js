// What the grammars have in common.

const spaces = ' \\t\\f\\u00a0\\u2000-\\u200b\\u202f\\u3000\\ufeff';

/** One pattern from several, each a regular expression or its source. */
const join = (...parts) => new RegExp(parts.map((part) => part.source ?? part).join(''));

/** A grammar of lines, in which whatever `rules` has no token for is a `stray`. */
const lines = (name, line, rules) =>
  grammar({
    name,
    extras: () => [join('[', spaces, ']')],
    inline: ($) => [$._line],
    rules: {
      source: ($) => seq(optional($._line), repeat(seq($.newline, optional($._line)))),
      _line: line,
      newline: () => /\r\n|\r|\n/,
      ...rules,
      stray: () => join('[^\\r\\n', spaces, ']'),
    },
  });

const anyOf = ($, signs) => choice(...Object.keys(signs).map((name) => $[name]), $.comment, $.stray);

/** A notation with `Title:` lines and `//` comments, whose music is any row of `signs`. */
const sheet = (name, signs) =>
  lines(name, ($) => choice(seq($.header_name, optional($.header_text), optional(choice($.comment, $.stray))), repeat1(anyOf($, signs))), {
    header_name: () => /[A-Za-z][A-Za-z][A-Za-z]+[ \t]*:/,
    header_text: () => /([^\/\r\n]|\/[^\/\r\n])+/,
    comment: () => /\/\/[^\r\n]*/,
    ...signs,
  });

module.exports = { spaces, join, lines, anyOf, sheet };
