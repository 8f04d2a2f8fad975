// A project is a model with its options and data files. This file stores one in JSON and in a link.
// Links that people hold must open in every later release, so the JSON may only gain keys.
"use strict";

/** @typedef {Readonly<{name: string, source: Uint8Array, options: string, data: Files}>} Project */

const MOST_EDITED_BYTES = 1e6;
const MOST_DATA_BYTES = 100e6;
const MOST_DATA_FILES = 200;
const MOST_NAME_BYTES = 200;
const MOST_OPTION_CHARACTERS = 100000;
const MOST_LINKED_BYTES = 10e6;
const MOST_LINK_CHARACTERS = 1e6;
const LINK_START = "#model=";

/** @param {string} name */
function isModelName(name) {
  return /.\.sol$/i.test(name);
}

/** @param {string} name */
function asModelName(name) {
  return `${isModelName(name) ? name.slice(0, -".sol".length) : name}.sol`;
}

/** @param {Project} project @returns {Files} */
function filesOf(project) {
  return new Map([[project.name, project.source], ...project.data]);
}

/**
 * Throws unless the playground can hold it.
 * @param {Project} project
 */
function checked(project) {
  for (const name of [project.name, ...project.data.keys()]) {
    if (encodeText(name).length > MOST_NAME_BYTES)
      throw new Error(`A file’s name may have ${MOST_NAME_BYTES} bytes at most.`);
    if (/^\.{0,2}$|[/\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069]/u.test(name))
      throw new Error(`${JSON.stringify(name)} cannot be the name of a file.`);
  }
  if (!/.\.sol$/.test(project.name) || [...project.data.keys()].some(isModelName))
    throw new Error("One file must be the model, and only its name may end in .sol.");
  if (project.source.length > MOST_EDITED_BYTES)
    throw new Error(`A model may have ${describeSize(MOST_EDITED_BYTES)} at most.`);
  if (project.options.length > MOST_OPTION_CHARACTERS || /[\r\n\0]/.test(project.options))
    throw new Error("The options do not fit on one line.");
  if (project.data.size > MOST_DATA_FILES)
    throw new Error(`A model may have ${MOST_DATA_FILES} data files at most.`);
  checkDataSize([...project.data.values()].map(bytes => bytes.length));
  return project;
}

/** @param {number[]} sizes */
function checkDataSize(sizes) {
  if (sizes.reduce((sum, size) => sum + size, 0) > MOST_DATA_BYTES)
    throw new Error(`Data files may have ${describeSize(MOST_DATA_BYTES)} in all.`);
}

/** @param {Project} project */
function packModel({name, source, options}) {
  return {name, source: toBase64(source), options};
}

/** @param {Files} data */
function packData(data) {
  return [...data].map(([name, bytes]) => [name, toBase64(bytes)]);
}

/**
 * @param {Record<string, unknown>} packed anyone may have written it
 * @returns {Project}
 */
function unpack({name, source, options, data}) {
  const text = (/** @type {unknown} */ value) => {
    if (typeof value !== "string")
      throw new TypeError("a text is missing");
    return value;
  };
  if (!Array.isArray(data))
    throw new TypeError("the data are missing");
  return {
    name: text(name),
    source: fromBase64(text(source)),
    options: text(options),
    data: new Map(data.map(file => [text(file[0]), fromBase64(text(file[1]))])),
  };
}

/** @param {Project} project */
async function toFragment(project) {
  const tooLarge = new Error("This is too much for a link. Remove the larger data files, and send " +
    "them separately.");
  if ([...filesOf(project).values()].some(bytes => bytes.length > MOST_LINKED_BYTES))
    throw tooLarge;
  const json = encodeText(JSON.stringify({...packModel(project), data: packData(project.data)}));
  const packed = json.length <= MOST_LINKED_BYTES &&
    await throughZlib(json, "CompressionStream", MOST_LINK_CHARACTERS * 3 / 4);
  if (!packed)
    throw tooLarge;
  return LINK_START + toBase64(packed).replace(/\+/g, "-").replace(/\//g, "_").replace(/=/g, "");
}

/** @param {string} fragment */
async function fromFragment(fragment) {
  let project = null;
  try {
    const packed = fromBase64(fragment.slice(LINK_START.length).replace(/-/g, "+").replace(/_/g, "/"));
    const json = await throughZlib(packed, "DecompressionStream", MOST_LINKED_BYTES);
    project = json && unpack(JSON.parse(decodeText(json)));
  } catch {
    throw new Error("It is damaged, or was cut short on its way.");
  }
  if (!project)
    throw new Error(`It holds more than ${describeSize(MOST_LINKED_BYTES)}.`);
  return checked(project);
}
