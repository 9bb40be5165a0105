const { lines } = require('../tokens.js');
const signs = require('./signs.js');

// Whether `//` starts a comment, and `Name:` a header, depends on the rest of the line, so the reader decides.
module.exports = lines(
  'chords',
  ($) => $._signs,
  ($) => choice(...Object.keys(signs).map((name) => $[name]), $.stray),
  signs,
);
