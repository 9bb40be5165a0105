// ABC, line by line. Every character is part of some token, so no input is a syntax error; the lowering
// says what is wrong. Tokens are coarse because the number of nodes is what parsing costs.

const any = (...parts) => new RegExp(parts.map((part) => part.source ?? part).join(''));
const length = /[0-9]*(\/+[0-9]*)?/;
const note = any(/(\^\^?|__?|=)?[A-Ga-g][,'’‘]*/, length);
const quote = /["“”„]/;
const quoted = /([^"“”„\\\r\n]|\\[^\r\n])*/;

module.exports = grammar({
  name: 'abc',
  extras: () => [/[ \t\f\u00a0\u2000-\u200b\u202f\u3000\ufeff]/],
  inline: ($) => [$._line, $._sign],
  rules: {
    source: ($) => seq(optional($.mail_quote), optional($._line), repeat(seq($.newline, optional($.mail_quote), optional($._line)))),
    _line: ($) =>
      choice(
        seq($.field_name, optional($.field_text), optional($.comment)),
        seq($.lyric_name, optional($.lyric_text), optional($.comment)),
        seq(choice($.note_and_bar, $._sign), repeat($._sign)),
        $.directive,
      ),
    _sign: ($) =>
      choice(
        $.notes, $.rest, $.bar, $.ending, $.chord_symbol, $.annotation, $.decoration, $.shorthand,
        $.tie, $.broken, $.tuplet, $.slur_open, $.slur_close, $.chord_open, $.chord_close, $.plus_chord,
        $.grace_open, $.grace_close, $.overlay, $.inline_field, $.layout, $.open_quote, $.length,
        $.comment, $.stray,
      ),

    newline: () => /\r\n|\r|\n/,
    mail_quote: () => token(prec(1, />[> ]*/)),
    comment: () => /%[^\r\n]*/,
    directive: () => token(prec(1, /%%[^\r\n]*/)),
    field_name: () => /[A-VX-Za-vx-z+]:/,
    field_text: () => /([^%\\\r\n]|\\[^\r\n]?)+/,
    lyric_name: () => /[wW]:/,
    lyric_text: () => /([^%\\\r\n]|\\[^\r\n]?)+/,
    // A line that starts G:| is music, although it looks like a field.
    note_and_bar: () => /[A-Ga-gz]:(:|\|)[|:]*\]?/,

    notes: () => any(note, '([ \\t]*', note, ')*'),
    rest: () => any(/[zxZX]/, length),
    length: () => /[0-9]+(\/+[0-9]*)?|\/+[0-9]*|[,'’]+[0-9]*(\/+[0-9]*)?/,
    bar: () => /(\.?:*\[?\|[|:]*\]?[|:]*|::+|:+\]|\[\])([0-9]+([,\-][0-9]+)*)?/,
    ending: () => /\[[0-9]+([,\-][0-9]+)*/,
    chord_symbol: () => any(quote, '([^"“”„^_<>@\\\\\\r\\n]', quoted, ')?', quote),
    annotation: () => any(quote, /[\^_<>@\\]/, quoted, quote),
    open_quote: () => quote,
    decoration: () => /![^!\s|\[\]:]+!|\+[^+\s|\[\]:]+\+|!D\.[CS]\.[ a-zA-Z]*!/,
    plus_chord: () => token(prec(1, any(/\+/, note, '( *', note, ')+', /\+/))),
    shorthand: () => /[.~H-Wh-w]/,
    tie: () => /\.?[\-\u2010-\u2015\u2212]/,
    broken: () => />+|<+/,
    tuplet: () => /\([0-9]+(:[0-9]*(:[0-9]*)?)?/,
    slur_open: () => /\.?\([,']?/,
    slur_close: () => ')',
    chord_open: () => '[',
    chord_close: () => any(/\]/, length),
    grace_open: () => /\{\/?/,
    grace_close: () => '}',
    overlay: () => '&',
    inline_field: () => /\[[A-Za-z]:([^\]|\r\n][^\]\r\n]*)?\]/,
    layout: () => /[\\`$!*#;?@]|y[0-9]*(\/[0-9]*)?/,
    stray: () => /[^\r\n \t\f\u00a0\u2000-\u200b\u202f\u3000\ufeff]/,
  },
});
