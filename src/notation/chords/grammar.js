const { join, sheet, spaces } = require('../tokens.js');

// Whatever may stand inside a chord symbol; the one chord reader says whether it makes sense.
const part = join('[^\\r\\n|*%_&@;<>()\\/', spaces, ']');

module.exports = sheet('chords', {
  bar: () => '|',
  number: () => /[0-9]+/,
  time: () => /<[0-9 :\/]*>/,
  no_chord: () => /N\.?C\.?/,
  chord: () => join(/[A-Za-z]/, '(', part, '|\\/', part, '|\\((', part, ')+\\))*'),
  hold: () => '_',
  again: () => '%',
  stretch: () => /\*[0-9]*(\/[0-9]+)?/,
  label: () => /@[0-9]*;?/,
  jump: () => /&[0-9]*;?/,
  open: () => '(',
  close: () => ')',
});
