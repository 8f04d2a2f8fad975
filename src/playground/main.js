// Joins the parts. One project is open: an example, a link, or a draft. Only a draft is ever changed:
// the first edit of anything else makes a new one, so that nothing overwrites the visitor's text.
"use strict";

const LONGEST_SAFE_LINK = 8000;

const menu = elementOf("menu", HTMLSelectElement);
const optionsLine = elementOf("options", HTMLInputElement);
const chooser = elementOf("chooser", HTMLInputElement);
const drafts = new Drafts();
const runner = new Runner();
const result = new ResultPane(goToPlace);
const editor = new Editor(takeEdit);

/** `key` is that of an example or a draft, or a link's fragment. `file` is in the editor. */
const current = {key: "", project: NEW_PROJECT, file: ""};

function drawMenu() {
  const group = (/** @type {string} */ label, /** @type {string[][]} */ entries) => entries.length === 0 ?
    [] : [make("optgroup", {label}, ...entries.map(([value, text]) => make("option", {value}, text)))];
  const when = new Intl.DateTimeFormat(undefined, {dateStyle: "medium", timeStyle: "short"});
  const isLink = current.key.startsWith(LINK_START);
  menu.replaceChildren(
    ...group("Shared with you", isLink ? [[LINK_START, `${current.project.name}, from a link`]] : []),
    ...group("Your models", [...drafts.all].sort(([, a], [, b]) => b.edited - a.edited).map(
      ([key, {project, edited}]) => [key, `${project.name}, edited ${when.format(edited || 0)}`])),
    ...group("Examples", [...examples].map(([key, {label}]) => [key, label])));
  menu.value = isLink ? LINK_START : current.key;
}

function drawControls() {
  const {name, options} = current.project;
  document.title = `${name} – sol playground`;
  element("prompt").textContent = `solvm ${stemOf(name)}.sqb`;
  if (optionsLine.value !== options)
    optionsLine.value = options;
  setPressed(element("as-text"), formatAskedBy(options) === "text");
  setPressed(element("as-page"), formatAskedBy(options) === "html");
  elementOf("remove", HTMLButtonElement).disabled = current.file === name && !drafts.all.has(current.key);
  drawMenu();
}

function markLines() {
  editor.mark(result.places.filter(place => place.file === current.file));
}

/** @param {string} wanted the model is shown if there is no such file */
function showFile(wanted) {
  const files = filesOf(current.project);
  const hadFocus = element("tabs").contains(document.activeElement);
  current.file = files.has(wanted) ? wanted : current.project.name;
  element("tabs").replaceChildren();
  for (const [name, bytes] of files) {
    const tab = make("button", {title: name, onclick: () => showFile(name)}, name);
    element("tabs").append(tab);
    setPressed(tab, name === current.file);
    if (name === current.file) {
      editor.show(name, bytes);
      if (hadFocus)
        tab.focus();
    }
  }
  markLines();
  drawControls();
}

/** @param {string} key @param {Project} project */
function setCurrent(key, project) {
  Object.assign(current, {key, project});
  keepBookmark({key, options: project.options});
  // A reload would otherwise go back to the link.
  if (location.hash.startsWith(LINK_START) && location.hash !== key)
    history.pushState(null, "", location.href.split("#")[0]);
}

/** @param {string} key @param {Project} project */
function openProject(key, project) {
  runner.stop();
  result.clear();
  setCurrent(key, project);
  showFile(project.name);
}

/**
 * Or the first example, if that is gone.
 * @param {string} key @param {string} [options]
 */
function openKey(key, options) {
  const draft = drafts.all.get(key);
  const example = examples.get(key);
  if (draft)
    openProject(key, draft.project);
  else if (example)
    openProject(key, options === undefined ? example.project : {...example.project, options});
  else
    openKey([...examples.keys()][0]);
}

/** @param {Project} project */
function openAsDraft(project) {
  const key = drafts.newKey();
  drafts.keep(key, project);
  openProject(key, project);
}

async function openAddress() {
  const fragment = location.hash;
  const {key, options} = keptBookmark("bookmark");
  notify("");
  if (!fragment.startsWith(LINK_START)) {
    openKey(key, options);
    return;
  }
  try {
    const project = await fromFragment(fragment);
    if (location.hash !== fragment)
      return;
    const seen = keptBookmark("link");
    openProject(fragment, seen.key === fragment ? {...project, options: seen.options} : project);
    notify("This model came in a link. Press Run to try it." +
      (drafts.all.size > 0 ? " Your own models are still in the menu." : ""));
  } catch (error) {
    history.replaceState(null, "", location.href.split("#")[0]);
    openKey(key, options);
    notify(`The link cannot be opened. ${error instanceof Error ? error.message : error}`, "bad");
  }
}

/** @param {Project} project */
function change(project) {
  const key = drafts.all.has(current.key) ? current.key : drafts.newKey();
  drafts.keep(key, project);
  setCurrent(key, project);
  drawControls();
}

/** @param {string} text */
function takeEdit(text) {
  const {project, file} = current;
  const bytes = encodeText(text);
  change(file === project.name ? {...project, source: bytes} :
    {...project, data: new Map(project.data).set(file, bytes)});
}

/**
 * Trying options on an example does not make a draft of it.
 * @param {string} options
 */
function setOptions(options) {
  const project = {...current.project, options};
  if (drafts.all.has(current.key))
    drafts.keep(current.key, project);
  setCurrent(current.key, project);
  drawControls();
}

/** @param {Place} place */
function goToPlace(place) {
  if (!filesOf(current.project).has(place.file))
    return;
  setWidened(false);
  if (place.file !== current.file)
    showFile(place.file);
  editor.goTo(place);
}

/** @param {boolean} isWidened */
function setWidened(isWidened) {
  document.body.classList.toggle("widened", isWidened);
  setPressed(element("widen"), isWidened);
}

function run() {
  const {project} = current;
  const {words, bytecode, page} = planCommands(project.name, project.options);
  const files = new Map(filesOf(project));
  // A file counts as written only if it differs from the one that was given.
  files.delete(bytecode);
  // In plain C, solvm can tell that two paths lead to one file only if the file exists.
  if (page && !files.has(page))
    files.set(page, new Uint8Array(0));
  if (drafts.unstored.size === 0)
    notify("");
  runner.start({files, bytecode, words, liveBytes: SHOWN_BYTES}, news => {
    if ("outcome" in news) {
      result.finish(news.outcome, page);
      markLines();
    } else {
      result.add(news.stream, news.bytes);
    }
  }, why => result.cutShort(`Ended, as ${why}`, "error"));
  result.begin([...files.keys()], words.solvm.some(word => word.startsWith("--until")));
  markLines();
  element("result").scrollIntoView({block: "nearest"});
}

function stopRun() {
  if (!runner.worker)
    return;
  runner.stop();
  result.cutShort("Stopped", "warning");
  markLines();
}

/** @param {"text" | "html"} format */
function runAs(format) {
  setOptions(withFormat(current.project.options, format));
  run();
}

/**
 * A model opens as a new draft, and other files join the open one.
 * @param {File[]} chosen
 */
async function takeFiles(chosen) {
  if (chosen.length === 0)
    return;
  if (chosen.filter(file => isModelName(file.name)).length > 1)
    throw new Error("Open one model at a time.");
  checkDataSize(chosen.map(file => file.size));
  const read = await Promise.all(chosen.map(async file => {
    const contents = await file.arrayBuffer().catch(() => {
      throw new Error(`${file.name} cannot be read. If it is a folder, choose the files in it.`);
    });
    return /** @type {const} */ ([file.name, new Uint8Array(contents)]);
  }));
  const model = read.find(([name]) => isModelName(name));
  const added = read.filter(file => file !== model);
  const name = model ? asModelName(model[0]) : current.project.name;
  // A new version of the open model keeps its options and data.
  const base = name === current.project.name ? current.project : {...NEW_PROJECT, options: ""};
  const project = checked({name, source: model ? model[1] : base.source, options: base.options,
    data: new Map([...base.data, ...added])});
  if (model) {
    notify("");
    openAsDraft(project);
    return;
  }
  const names = added.map(([file]) => file);
  const unused = names.find(file => !project.options.includes(file));
  const word = unused && (/^[\w.-]+$/.test(unused) ? unused : `'${unused.replace(/'/g, "'\\''")}'`);
  notify(`Added ${names.join(", ")}.` + (word ? ` To use it, add --data ${word} to the options for ` +
    `parameters, or --unit 1=${word} for “read 1”.` : ""));
  change(project);
  showFile(current.file);
}

function renameFile() {
  const {project, file} = current;
  const answer = (prompt(`A new name for ${file}:`, file) || file).trim() || file;
  const name = file === project.name ? asModelName(answer) : answer;
  if (name === file)
    return;
  if (filesOf(project).has(name))
    throw new Error(`There is a file named ${name} already.`);
  change(checked(file === project.name ? {...project, name} : {...project, data: new Map(
    [...project.data].map(([each, bytes]) => [each === file ? name : each, bytes]))}));
  showFile(name);
}

function removeFile() {
  const {key, project, file} = current;
  if (!confirm(`Delete ${file} from this browser? That cannot be undone.`))
    return;
  if (file === project.name) {
    drafts.remove(key);
    openKey([...drafts.all.keys()].pop() || "");
  } else {
    change({...project, data: new Map([...project.data].filter(([name]) => name !== file))});
    showFile(project.name);
  }
}

function saveShownFile() {
  saveFile(current.file, filesOf(current.project).get(current.file) || "");
}

async function share() {
  const link = elementOf("link", HTMLInputElement);
  link.value = location.href.split("#")[0] + await toFragment(checked(current.project));
  element("link-advice").textContent = [
    location.protocol === "file:" ? "This playground is a file on your computer. Others must put the " +
      "part from # onwards after the address of their own copy." : "",
    link.value.length > LONGEST_SAFE_LINK ? "The link is long, and some mail and chat programs may cut it." : "",
  ].join(" ");
  element("copy").textContent = "Copy";
  elementOf("share-dialog", HTMLDialogElement).showModal();
  link.setSelectionRange(0, link.value.length, "backward");
  link.scrollLeft = 0;
}

function copyLink() {
  elementOf("link", HTMLInputElement).select();
  // Unlike navigator.clipboard, this works on a page that is served without TLS.
  element("copy").textContent = document.execCommand("copy") ? "Copied" : "Press Ctrl+C";
}

/**
 * Does what the visitor asked, and says why if it cannot be done.
 * @param {() => unknown} action
 */
async function attempt(action) {
  try {
    await action();
  } catch (error) {
    notifyOfError(error);
  }
}

/**
 * By the ids of their buttons.
 * @type {Record<string, () => unknown>}
 */
const BUTTONS = {
  "new": () => {
    notify("");
    setWidened(false);
    openAsDraft(NEW_PROJECT);
    editor.area.focus();
  },
  "open": () => chooser.click(),
  "add": () => chooser.click(),
  "save": saveShownFile,
  "rename": renameFile,
  "remove": removeFile,
  "share": share,
  "copy": copyLink,
  "help": () => elementOf("help-dialog", HTMLDialogElement).showModal(),
  "stop": stopRun,
  "as-text": () => runAs("text"),
  "as-page": () => runAs("html"),
  "widen": () => setWidened(!document.body.classList.contains("widened")),
  "dismiss": () => notify(""),
};

/** @type {ReadonlyMap<string, () => unknown>} */
const KEYS = new Map([
  ["ctrl+enter", run],
  ["escape", stopRun],
  ["ctrl+s", saveShownFile],
  ["ctrl+o", () => chooser.click()],
  ["f8", () => result.visitNext(1)],
  ["shift+f8", () => result.visitNext(-1)],
]);

function listenToControls() {
  for (const [id, action] of Object.entries(BUTTONS))
    element(id).onclick = () => attempt(action);
  for (const dialog of document.querySelectorAll("dialog"))
    dialog.querySelectorAll(".close").forEach(button => button.addEventListener("click", () => dialog.close()));
  element("command").onsubmit = event => {
    event.preventDefault();
    attempt(run);
  };
  optionsLine.oninput = () => setOptions(optionsLine.value);
  menu.onchange = () => {
    notify("");
    openKey(menu.value);
  };
  addEventListener("keydown", event => {
    const action = KEYS.get(((event.ctrlKey || event.metaKey ? "ctrl+" : "") + (event.altKey ? "alt+" : "") +
      (event.shiftKey ? "shift+" : "") + event.key).toLowerCase());
    if (action && !document.querySelector("dialog[open]")) {
      event.preventDefault();
      attempt(action);
    }
  });
}

function listenForFiles() {
  chooser.onchange = () => {
    attempt(() => takeFiles([...chooser.files || []]));
    chooser.value = "";
  };
  for (const kind of /** @type {const} */ (["dragenter", "dragover", "dragleave", "drop"])) {
    addEventListener(kind, event => {
      const {dataTransfer} = event;
      if (!dataTransfer || !dataTransfer.types.includes("Files"))
        return;
      event.preventDefault();
      const isOver = kind === "dragleave" ? event.relatedTarget !== null : kind !== "drop";
      element("drop-target").hidden = !isOver;
      // The report's frame would otherwise take the drop.
      element("page").style.pointerEvents = isOver ? "none" : "";
      if (kind === "drop")
        attempt(() => takeFiles([...dataTransfer.files]));
    });
  }
}

listenToControls();
listenForFiles();
listenToDivider();
drafts.watch(key => {
  const draft = drafts.all.get(key);
  if (draft && key === current.key) {
    current.project = draft.project;
    showFile(current.file);
  } else if (key === current.key) {
    openKey("");
  } else {
    drawMenu();
  }
});
addEventListener("beforeunload", event => {
  if (drafts.unstored.size > 0)
    event.preventDefault();
});
addEventListener("hashchange", openAddress);
openAddress();
