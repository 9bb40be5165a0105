const { sheet } = require('../tokens.js');

module.exports = sheet('pitchscript', {
  pitch: () => /[a-g][#&]*[0-9]*/,
  shape: () => /['’‘][A-Za-z0-9#+]*/,
  pivot: () => /\/[a-g][#&]*/,
  octave: () => /["“”]([ \t]*[0-9]+)?/,
  play: () => /[.,\/]([ \t]*[0-9]+)?/,
  rest: () => /_([ \t]*[0-9]+)?/,
  bar: () => '|',
});
