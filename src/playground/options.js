// The line of options: its words, and the commands that they make.
"use strict";

/** @typedef {{text: string, start: number, end: number}} Word where start and end index the line */

const COMPILER_OPTION = /^(--strict|--check|--listing|-S|-Werror(=all)?|--dialect(=.*)?)$/;

/**
 * Splits as a POSIX shell does. What a shell would expand or redirect is refused, not passed on.
 * @param {string} line
 */
function splitWords(line) {
  /** @type {Word[]} */
  const words = [];
  /** @type {Word | null} */
  let word = null;
  let quote = "";
  for (let at = 0; at < line.length; at++) {
    const character = line[at];
    if (!quote && /[ \t]/.test(character)) {
      word = null;
      continue;
    }
    if (!word && character === "#")
      break;
    if (!word)
      words.push(word = {text: "", start: at, end: at});
    if (quote ? character === quote : /['"]/.test(character)) {
      quote = quote ? "" : character;
    } else if (quote === "'") {
      word.text += character;
    } else if (character === "\\" && (quote ? /[$`"\\]/ : /[^]/).test(line.charAt(at + 1))) {
      word.text += line[++at];
    } else if ((quote ? /[$`]/ : /[$`|&;<>()]/).test(character)) {
      throw new Error(`A shell would act on the ${character} in the options, and there is no shell ` +
        "here. Put that word in 'single quotes'; to write a file, use --report FILE.");
    } else {
      word.text += character;
    }
    word.end = at + 1;
  }
  if (quote)
    throw new Error(`The options open a quote (${quote}) that is never closed.`);
  return words;
}

/**
 * Each use of an option that takes a value, as `--name value` or `--name=value`.
 * @param {Word[]} words @param {string} name
 * @returns {Word[]} the values, each with the extent of the whole use
 */
function usesOf(words, name) {
  return words.flatMap((word, at) => {
    if (word.text.startsWith(`${name}=`))
      return [{...word, text: word.text.slice(name.length + 1)}];
    return word.text === name && at + 1 < words.length ? [{...words[at + 1], start: word.start}] : [];
  });
}

/** @param {Word[]} words @param {string} name */
function lastValueOf(words, name) {
  const last = usesOf(words, name).pop();
  return last ? last.text : "";
}

/** @param {string} line @returns {string} empty if the line cannot be split */
function formatAskedBy(line) {
  try {
    return lastValueOf(splitWords(line), "--format") || "text";
  } catch {
    return "";
  }
}

/** @param {string} line @param {"text" | "html"} format */
function withFormat(line, format) {
  const words = splitWords(line);
  const end = words.length > 0 ? words[words.length - 1].end : 0;
  const unwanted = usesOf(words, "--format");
  if (format === "text") // these are for a page alone
    unwanted.push(...usesOf(words, "--animate"),
      ...usesOf(words, "--report").filter(use => /\.html?$/i.test(use.text)));
  let kept = line.slice(0, end);
  for (const use of unwanted.sort((a, b) => b.start - a.start))
    kept = kept.slice(0, use.start).trimEnd() + kept.slice(use.end);
  return `${kept}${format === "html" ? " --format html" : ""}${line.slice(end)}`.trimStart();
}

/** @param {string} model */
function stemOf(model) {
  return model.replace(/\.sol$/, "");
}

/**
 * The arguments of both commands, and the file that will hold the page if one is asked for.
 * @param {string} model @param {string} line
 */
function planCommands(model, line) {
  const asOperand = (/** @type {string} */ name) => name.startsWith("-") ? `./${name}` : name;
  const bytecode = `${stemOf(model)}.sqb`;
  const words = splitWords(line);
  // A whole command may be pasted from the manual.
  if (words.length > 0 && /(^|\/)solvm$/.test(words[0].text))
    words.splice(0, words.length > 1 && words[1].text.endsWith(".sqb") ? 2 : 1);

  // Only what solvm makes may be shown as a page, never what a model prints. So the page gets a
  // file, and these two options go first, where no other option can take them for its value.
  const report = lastValueOf(words, "--report") || `${stemOf(model)}.html`;
  const wantsPage = lastValueOf(words, "--format") === "html" && !/^(-|\.\.?)$|\//.test(report) &&
    !words.some(word => word.text === "--no-report");
  const moved = wantsPage ? [...usesOf(words, "--format"), ...usesOf(words, "--report")] : [];
  const texts = words.filter(word => !moved.some(use => use.start <= word.start && word.end <= use.end))
    .map(word => word.text);

  const isForCompiler = (/** @type {string} */ text, /** @type {number} */ at) =>
    COMPILER_OPTION.test(text) || texts[at - 1] === "--dialect";
  const solc = [asOperand(model), ...texts.filter(isForCompiler)];
  const solvm = [
    ...texts.includes("--merge") ? [] : [asOperand(bytecode)],
    ...wantsPage ? ["--format", "html", "--report", asOperand(report)] : [],
    ...texts.filter((text, at) => !isForCompiler(text, at)),
  ];
  return {words: {solc, solvm}, bytecode, page: wantsPage ? report : ""};
}
