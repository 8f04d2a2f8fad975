// Colours for a model's keywords, comments and strings. No keyword is reserved, so this is a guess
// that colours only those in lower case. They are read from the Vim syntax, to have one list.
"use strict";

const MOST_COLOURED_CHARACTERS = 50000;

const KEYWORDS = new Set([...decodeText(embeddedFile("sol.vim"))
  .matchAll(/^syntax keyword sol(?:Structure|Type|Control|Statement|Operator|Constant) (.*)/gm)]
  .flatMap(([, words]) => words.split(" ")));

/**
 * The text in pieces, some of them in spans.
 * @param {string} text
 */
function coloured(text) {
  const token = /(%.*|\bcomment\b[^;]*|^ *COMMENT\b.*|#[^#]*#|"[^"]*"|(?<![\w.])[a-z]+\b)/m;
  return text.split(token).map((piece, at) => {
    const isToken = at % 2 === 1;
    const className = !isToken ? "" : KEYWORDS.has(piece) ? "keyword" : /^[#"]/.test(piece) ? "string" :
      /^(%|comment\b| *COMMENT)/.test(piece) ? "comment" : "";
    return className ? make("span", {className}, piece) : piece;
  });
}
