const { sheet } = require('../tokens.js');

module.exports = sheet('numbered', {
  bar: () => '|',
  beams: () => /[\-=#\u2010-\u2015\u2212]+/,
  tone: () => /[\/\\]?[1-9][,'’‘]*/,
  rest: () => /0[,'’‘]*/,
  hold: () => /\*[,'’‘]*/,
  key: () => /[Kk]ey%?[A-G][#b♯♭]?/,
  jump: () => /[Tt]o%[A-Za-z0-9_]+/,
  target: () => /%[A-Za-z0-9_]+|[A-Za-z][A-Za-z0-9_]*/,
});
