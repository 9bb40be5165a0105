const { join, lines, anyOf } = require('../tokens.js');

/** Both cases of each letter. */
const anyCase = (name) => name.replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`);

const HEADERS = 'title|composer|arr|arranger|tempo|time|key|instrument|style|dialect|judul|nada dasar|birama|cipt|ciptaan|标题|调号|拍号|速度|作曲';

const foreign = '\\u00c0-\\u02ff\\u0370-\\u1fff\\u3040-\\ud7ff\\uf900-\\ufaff';
// Alone, i is a tone and b a flat.
const word = join(`[ib]*[A-Zac-hj-z${foreign}][A-Za-z0-9_'’\\-\\u0300-\\u036f${foreign}]*`);
const colon = /[ \t]*[:：]/;
const equals = /[ \t\u00a0]*[=＝][ \t\u00a0]*/;
const mark = /[,'’‘′_\u0307\u0308\u0323\u0324\u0332\u0333]/;
const upToMusic = /([^|\/\r\n]|\/[^|\/\r\n])*/;

const signs = {
  bar: () => /:?[|｜‖]+(\]|:)?|::/,
  ending: () => /\[[1-9](,[1-9])*\.?/,
  beams: () => /[\-=#\u2010-\u2015\u2212\uff0d]+/,
  tone: () => join(/[\/\\#♯b♭♮]?[1-9i]/, mark, '*'),
  rest: () => join('0', mark, '*'),
  hold: () => join('\\*', mark, '*'),
  dot: () => /[.·•]/,
  suffix: () => join(/[\/\\]/, mark, '*|', mark, '+'),
  slur_open: () => /[(（]/,
  slur_close: () => /[)）]/,
  settings: () => join('((', anyCase('1|6|do|la'), ')', equals, '[#♯♭升降]?[A-Ga-g]|([♩♪]\\.?|MM|M\\.M\\.)', equals, '[0-9])', upToMusic),
  key: () => /[Kk]ey%?[A-G][#b♯♭]?/,
  jump: () => /[Tt]o%[A-Za-z0-9_]+/,
  target: () => /%[A-Za-z0-9_]+/,
  // Fine and Coda alone are words, since they may be sung.
  landmark: () => /D\.[CS]\.?( al ([Ff]ine|[Cc]oda))?|[Tt]o Coda|𝄋|𝄌/,
  word: () => word,
};

const line = ($) =>
  choice(
    seq($.header_name, optional($.header_text), optional(choice($.comment, $.stray))),
    seq($.label, optional($._signs)),
    $._signs,
  );

module.exports = lines('numbered', line, anyOf(signs), {
  header_name: () => join('(', anyCase(HEADERS), ')', colon),
  header_text: () => /([^\/\r\n]|\/[^\/\r\n]|:\/\/)+/,
  label: () => join(word, /\.?( ([0-9]|I+))?/, colon),
  comment: () => /\/\/[^\r\n]*/,
  ...signs,
});
