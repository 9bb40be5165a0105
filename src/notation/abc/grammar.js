// ABC, line by line. Every character is part of some token, so no input is a syntax error; the lowering
// says what is wrong. Tokens are coarse because the number of nodes is what parsing costs.

const { join, lines } = require('../tokens.js');

const length = /[0-9]*(\/+[0-9]*)?/;
const note = join(/(\^\^?|__?|=|[\^_][0-9]*\/[0-9]*)?[A-Ga-g][,'’‘]*/, length);
// Between two notes, none of these can be the start of a longer sign. `tokens.rs` parts a run at them.
const joint = /[ \t()\-]*([|<>][ \t()\-]*)?/;
const quote = /["“”„]/;
const quoted = /([^"“”„\\\r\n]|\\[^\r\n])*/;

const content = ($) =>
  choice(
    seq($.field_name, optional($.field_text), optional($.comment)),
    seq($.lyric_name, optional(alias($.field_text, $.lyric_text)), optional($.comment)),
    seq($.note_and_bar, optional($._signs)),
    $._signs,
    $.directive,
  );

const sign = ($) =>
  choice(
    $.notes, $.rest, $.bar, $.ending, $.chord_symbol, $.annotation, $.decoration, $.shorthand,
    $.tie, $.broken, $.tuplet, $.slur_open, $.slur_close, $.chord_open, $.chord_close, $.plus_chord,
    $.grace_open, $.grace_close, $.overlay, $.inline_field, $.layout, $.open_quote, $.length,
    $.comment, $.stray,
  );

module.exports = lines('abc', ($) => choice(seq($.mail_quote, optional(content($))), content($)), sign, {
  mail_quote: () => token(prec(1, />[> ]*/)),
  comment: () => /%[^\r\n]*/,
  directive: () => token(prec(1, /%%[^\r\n]*/)),
  field_name: () => /[A-VX-Za-vx-z+][:：]/,
  field_text: () => /([^%\\\r\n]|\\[^\r\n]?)+/,
  lyric_name: () => /[wW][:：]/,
  // A line that starts G:| is music, although it looks like a field.
  note_and_bar: () => /[A-Ga-gz]:(:|\|)[|:]*\]?/,

  notes: () => join(note, '(', joint, note, ')*'),
  rest: () => join(/[zxZX]/, length),
  length: () => /[0-9]+(\/+[0-9]*)?|\/+[0-9]*|[,'’]+[0-9]*(\/+[0-9]*)?/,
  bar: () => /(\.?:*\[?\|[|:]*\]?[|:]*|::+|:+\]|\[\])([0-9]+([,\-][0-9]+)*)?/,
  ending: () => /\[[0-9]+([,\-][0-9]+)*/,
  chord_symbol: () => join(quote, '([^"“”„^_<>@\\\\\\r\\n]', quoted, ')?', quote),
  annotation: () => join(quote, /[\^_<>@\\]/, quoted, quote),
  open_quote: () => quote,
  decoration: () => /![^!\s|\[\]:]+!|\+[^+\s|\[\]:]+\+|!D\.[CS]\.[ a-zA-Z]*!/,
  plus_chord: () => token(prec(1, join(/\+/, note, '( *', note, ')+', /\+/))),
  shorthand: () => /[.~H-Wh-w]/,
  tie: () => /\.?[\-\u2010-\u2015\u2212]/,
  broken: () => />+|<+/,
  tuplet: () => /\([0-9]+(:[0-9]*(:[0-9]*)?)?/,
  slur_open: () => /\.?\([,']?/,
  slur_close: () => ')',
  chord_open: () => '[',
  chord_close: () => join(/\]/, length),
  grace_open: () => /\{\/?/,
  grace_close: () => '}',
  overlay: () => '&',
  inline_field: () => /\[[A-Za-z]:([^\]|\r\n][^\]\r\n]*)?\]/,
  layout: () => /[\\`$!*#;?@]|y[0-9]*(\/[0-9]*)?/,
});
