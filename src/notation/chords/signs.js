// The signs of bar charts, which song sheets have too.

const { join, spaces } = require('../tokens.js');

// Whatever may stand inside a chord symbol; the one chord reader says whether it makes sense.
const part = join('[^\\r\\n|*%_&@;:.<>(){}\\[\\]\\/', spaces, ']');
const slashed = join('(', part, '|\\/', part, ')');
const word = join(/[A-Za-z]/, '(', slashed, '|\\(', slashed, '+\\))*');

// Of two that match the same text, the earlier wins.
module.exports = {
  bar: () => /:?\[?\|+\]?:?/,
  ending: () => /[0-9]+([,-][0-9]+)*\.|\[[0-9]+([,-][0-9]+)*\.?/,
  count: () => /\(?([xX×] ?[1-9][0-9]*|[1-9][0-9]* ?[xX×])\)?/,
  number: () => /[0-9]+/,
  time: () => /<[0-9 :\/]*>/,
  no_chord: () => /[Nn][.\/]?[Cc]\.?|\([Nn][.\/]?[Cc]\.?\)/,
  chord: () => join(word, '|\\(', word, '\\)'),
  bracket: () => /\[[^\[\]|\r\n]*\]/,
  slot: () => /[.\/·]/,
  dash: () => /[-–—]/,
  hold: () => '_',
  again: () => '%',
  stretch: () => /\*[0-9]*(\/[0-9]+)?/,
  label: () => /@[0-9]*;?/,
  jump: () => /&[0-9]*;?/,
  open: () => '(',
  close: () => ')',
};
