// Finding and making the page's elements. Text gets into the page only as text nodes.
"use strict";

/**
 * @template {HTMLElement} T
 * @param {string} id @param {new () => T} kind
 */
function elementOf(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind))
    throw new Error(`index.html lacks the ${kind.name} #${id}`);
  return found;
}

/** @param {string} id */
function element(id) {
  return elementOf(id, HTMLElement);
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 */
function make(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** @param {HTMLElement} button @param {boolean} isPressed */
function setPressed(button, isPressed) {
  button.setAttribute("aria-pressed", String(isPressed));
}

/** @param {string} text is empty to take the notice away @param {"" | "bad"} [kind] */
function notify(text, kind = "") {
  element("notice").hidden = !text;
  element("notice").className = kind;
  element("notice-text").textContent = text;
}

/** @param {unknown} error */
function notifyOfError(error) {
  notify(error instanceof Error ? error.message : String(error), "bad");
}

/** @param {string} path @param {BlobPart} contents */
function saveFile(path, contents) {
  // With this type the browser saves the file and never shows it.
  const href = URL.createObjectURL(new Blob([contents], {type: "application/octet-stream"}));
  make("a", {href, download: path.slice(path.lastIndexOf("/") + 1)}).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/**
 * The files that `assemble` put into the page.
 * @type {Files}
 */
const embeddedFiles = new Map([...document.querySelectorAll("script[data-file]")].map(
  holder => [holder.getAttribute("data-file") || "", fromBase64(holder.textContent || "")]));

/** @param {string} name */
function embeddedFile(name) {
  const bytes = embeddedFiles.get(name);
  if (!bytes)
    throw new Error(`This page lacks ${name}: build it with make playground.`);
  return bytes;
}
