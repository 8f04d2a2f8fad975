// The menu's examples, read from the comment at the head of each file in examples/.
"use strict";

/** @typedef {{label: string, project: Project}} Example */

const EXAMPLES_FOLDER = "examples/";
const LONGEST_TITLE = 80;

/**
 * The first sentence of a comment, or its first clause if that is long.
 * @param {string[]} lines
 */
function titleOf(lines) {
  const prose = lines.map(line => line.replace(/^\s*(%|comment\b)/i, "").trim()).join(" ");
  const [sentence] = prose.split(/(?<!\b[A-Z])[.;](?:\s|$)|(?<=[?!])\s/);
  return sentence.length > LONGEST_TITLE ? sentence.split(", ")[0] : sentence;
}

/**
 * An example for each solvm command in the head, titled by the prose before it. A model that has
 * no such command is run without options.
 * @param {string} path @param {Uint8Array} source
 * @returns {Example[]}
 */
function examplesIn(path, source) {
  const name = path.slice(EXAMPLES_FOLDER.length);
  const lines = decodeText(source).split("\n");
  const head = lines.slice(0, Math.max(1, lines.findIndex(line => !/^(%|comment\b)/i.test(line))));
  /** @type {{title: string, options: string}[]} */
  const commands = [];
  let compilerOptions = "";
  /** @type {string[]} */
  let prose = [];
  for (const line of head) {
    const [, command, options] = /^% {3}(solc|solvm) \S+(.*)/.exec(line) || [];
    if (command === "solc") {
      compilerOptions = options.replace(/ -o \S+/, "");
    } else if (command === "solvm") {
      commands.push({title: titleOf(prose) || options.trim(), options: compilerOptions + options});
      prose = [];
    } else {
      prose.push(line);
    }
  }
  if (commands.length === 0)
    commands.push({title: titleOf(prose), options: ""});

  const data = new Map([...embeddedFiles]
    .filter(([file]) => file.startsWith(EXAMPLES_FOLDER) && !isModelName(file))
    .filter(([file]) => commands.some(({options}) => options.includes(file)))
    .map(([file, bytes]) => [file.slice(EXAMPLES_FOLDER.length), bytes]));
  return commands.map(({title, options}) => ({
    label: `${stemOf(name)}: ${title}`,
    project: {name, source, data, options: options.replaceAll(EXAMPLES_FOLDER, "").trim()},
  }));
}

/**
 * By keys such as "example bank.sol 1".
 * @type {ReadonlyMap<string, Example>}
 */
const examples = new Map([...embeddedFiles]
  .filter(([path]) => path.startsWith(EXAMPLES_FOLDER) && isModelName(path))
  .sort(([a], [b]) => stemOf(a) < stemOf(b) ? -1 : 1)
  .flatMap(([path, source]) => examplesIn(path, source).map(
    (example, at) => /** @type {const} */ ([`example ${example.project.name} ${at + 1}`, example]))));

/**
 * What the button New gives.
 * @type {Project}
 */
const NEW_PROJECT = {
  name: "model.sol",
  options: "--until 8h --replications 100",
  data: new Map(),
  source: encodeText(`% Customers arrive at random, and queue for a desk.
begin
  time in minutes;
  parameter CLERKS := 2, MEAN GAP := 3.0, MEAN SERVICE := 4.0;
  store CLERKS DESK;
  figure MEAN WAIT := DESK.mean_wait, CLERKS BUSY := DESK.utilization;

  process CUSTOMER;
  begin
    while true do begin wait exponential(MEAN GAP); new transaction to VISIT end;
  VISIT:
    enter DESK;
    wait exponential(MEAN SERVICE);
    leave DESK
  end
end.
`),
};
