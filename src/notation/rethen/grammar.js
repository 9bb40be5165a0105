const { anyOf, lines } = require('../tokens.js');

const signs = {
  word: () => /[A-Za-z_][A-Za-z0-9_#\\\-\u2010-\u2015♯♭]*/,
  string: () => /["“”„]([^"“”\\\r\n]|\\[^\r\n])*["“”]|"([^"\\\r\n]|\\[^\r\n])*"/,
  fraction: () => /[0-9]+([\/\\][0-9]+)?\.*|['‘’][^'‘’,{}\r\n]*['‘’]/,
  comparison: () => /[<>]=?/,
  bracket: () => /[\[\]{}]/,
  punctuation: () => /[(),:=&]/,
};

module.exports = lines('rethen', ($) => $._signs, anyOf(signs), { comment: () => /#[^\r\n]*/, ...signs });
