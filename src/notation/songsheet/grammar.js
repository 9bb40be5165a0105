const { lines } = require('../tokens.js');
const chart = require('../chords/signs.js');

// Whether a word is a chord or is sung depends on the rest of its line, so the reader decides.
const signs = {
  tag: () => /\[\/?(ch|tab)\]|<\/?(b|i|u|em|strong|pre|big|small|sub|sup|span)( [^<>\r\n]*)?>/,
  directive: () => /\{[^{}\r\n]*\}/,
  ...chart,
  letters: () => /[\u00c0-\u00d6\u00d8-\u1fff\u3040-\ud7ff][A-Za-z\u00c0-\u00d6\u00d8-\u1fff\u3040-\ud7ff]*/,
};

module.exports = lines(
  'songsheet',
  ($) => choice($.comment, $._signs),
  ($) => choice(...Object.keys(signs).map((name) => $[name]), $.stray),
  { comment: () => /#[^\r\n]*/, ...signs },
);
