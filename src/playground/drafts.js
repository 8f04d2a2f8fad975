// The visitor's own models, kept in the browser's storage. Each has entries of its own, so that tabs
// with different models cannot overwrite one another. Its data files have a separate entry, so that
// they are not written again at each keystroke and the text is kept even if they do not fit.
"use strict";

/** @typedef {{project: Project, edited: number}} Draft */
/** @typedef {{key: string, options: string}} Bookmark what is open, and the options typed for it */
/** @typedef {"localStorage" | "sessionStorage"} StorageName */

const STORAGE_PREFIX = "sol playground ";
const DRAFT_START = "draft ";

/** @param {StorageName} storage @param {string} key @returns {unknown} null if it cannot be read */
function readStored(storage, key) {
  try {
    return JSON.parse(window[storage].getItem(STORAGE_PREFIX + key) || "null");
  } catch {
    return null;
  }
}

/**
 * @param {StorageName} storage @param {string} key @param {unknown} value is null to remove the entry
 * @returns {boolean} false if the storage is full or forbidden
 */
function writeStored(storage, key, value) {
  try {
    if (value === null)
      window[storage].removeItem(STORAGE_PREFIX + key);
    else
      window[storage].setItem(STORAGE_PREFIX + key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

function storedKeys() {
  try {
    return Object.keys(localStorage).filter(key => key.startsWith(STORAGE_PREFIX))
      .map(key => key.slice(STORAGE_PREFIX.length));
  } catch {
    return [];
  }
}

class Drafts {
  constructor() {
    /** @type {Map<string, Draft>} */
    this.all = new Map();
    /**
     * The keys of those whose text the storage did not take.
     * @type {Set<string>}
     */
    this.unstored = new Set();
    storedKeys().filter(key => key.startsWith(DRAFT_START)).forEach(key => this.load(key));
  }

  /** @param {string} key */
  load(key) {
    try {
      const model = Object(readStored("localStorage", key));
      const data = readStored("localStorage", `data ${key}`) || [];
      this.all.set(key, {project: unpack({...model, data}), edited: Number(model.edited)});
    } catch {
      this.all.delete(key);
    }
  }

  newKey() {
    return DRAFT_START + crypto.getRandomValues(new Uint32Array(2)).join("-");
  }

  /**
   * Warns of what will not survive a reload.
   * @param {string} key @param {Project} project
   */
  keep(key, project) {
    const earlier = this.all.get(key);
    const edited = Date.now();
    this.all.set(key, {project, edited});
    if (writeStored("localStorage", key, {...packModel(project), edited})) {
      this.unstored.delete(key);
    } else {
      this.unstored.add(key);
      notify("This browser has no room to keep your edits, or does not allow it. Save them before " +
        "you leave.", "bad");
    }
    if (earlier ? earlier.project.data === project.data : project.data.size === 0)
      return;
    if (!writeStored("localStorage", `data ${key}`, packData(project.data))) {
      writeStored("localStorage", `data ${key}`, null);
      if (!this.unstored.has(key))
        notify("The data files are too large for this browser to keep. You can use them, but after " +
          "a reload you must add them again.", "bad");
    }
  }

  /** @param {string} key */
  remove(key) {
    this.all.delete(key);
    this.unstored.delete(key);
    writeStored("localStorage", key, null);
    writeStored("localStorage", `data ${key}`, null);
  }

  /** @param {(key: string) => void} listener is told of each draft that another tab changes */
  watch(listener) {
    addEventListener("storage", ({key}) => {
      const [, draft] = new RegExp(`^${STORAGE_PREFIX}(?:data )?(${DRAFT_START}.*)`).exec(key || "") || [];
      if (draft && !this.unstored.has(draft)) {
        this.load(draft);
        listener(draft);
      }
    });
  }
}

/**
 * A tab reloads what it had open. A new one opens what was used last, but not a link.
 * @param {Bookmark} bookmark
 */
function keepBookmark(bookmark) {
  if (bookmark.key.startsWith(LINK_START)) {
    writeStored("sessionStorage", "link", bookmark);
  } else {
    writeStored("sessionStorage", "bookmark", bookmark);
    writeStored("localStorage", "bookmark", bookmark);
  }
}

/** @param {"bookmark" | "link"} entry @returns {Bookmark} */
function keptBookmark(entry) {
  const {key = "", options = ""} =
    Object(readStored("sessionStorage", entry) || readStored("localStorage", entry));
  return {key: String(key), options: String(options)};
}
