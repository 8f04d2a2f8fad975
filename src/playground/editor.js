// A text area with line numbers, colours, indentation, and marks on the lines that have messages.
"use strict";

/** @typedef {{file: string, line: number, column: number, span: number, severity: string}} Place */

const INDENT = "  ";
/** A text area takes seconds to lay out many more. */
const MOST_EDITED_LINES = 20000;

/** @param {string} text */
function countLines(text) {
  let count = 1;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1))
    count++;
  return count;
}

class Editor {
  /** @param {(text: string) => void} onEdit */
  constructor(onEdit) {
    this.area = elementOf("text", HTMLTextAreaElement);
    this.lineHeight = parseFloat(getComputedStyle(this.area).lineHeight);
    this.lineCount = 1;
    /**
     * The severity on each marked line.
     * @type {Map<number, string>}
     */
    this.marks = new Map();
    this.letsTabLeave = false;
    this.holdsModel = true;

    this.area.addEventListener("input", () => {
      // Marks would point at the wrong lines once those have moved.
      if (countLines(this.area.value) !== this.lineCount)
        this.marks.clear();
      this.noteText();
      onEdit(this.area.value);
    });
    this.area.addEventListener("keydown", event => this.takeKey(event));
    this.area.addEventListener("scroll", () => this.followScroll());
    // Whoever arrives by Tab can go on by Tab.
    this.area.addEventListener("focus", () => { this.letsTabLeave = true; });
    this.area.addEventListener("click", () => { this.letsTabLeave = false; });
    document.addEventListener("selectionchange", () => this.showPosition());
    new ResizeObserver(() => this.drawNumbers()).observe(this.area);
  }

  /** @param {string} name @param {Uint8Array} bytes */
  show(name, bytes) {
    this.holdsModel = isModelName(name);
    const text = bytes.length > MOST_EDITED_BYTES ? "" : decodeText(bytes).replace(/\r\n?/g, "\n");
    const isLong = bytes.length > MOST_EDITED_BYTES || countLines(text) > MOST_EDITED_LINES;
    this.area.readOnly = isLong || text.includes("\0");
    this.area.value = this.area.readOnly ? "" : text;
    this.area.placeholder = this.area.readOnly ?
      `This file of ${describeSize(bytes.length)} is ${isLong ? "too long to show" : "not text"}.` : "";
    this.area.setAttribute("aria-label", name);
    this.area.setSelectionRange(0, 0);
    this.area.scrollTo(0, 0);
    this.noteText();
  }

  /** @param {Place[]} places */
  mark(places) {
    this.marks.clear();
    for (const {line, severity} of places) {
      if (severity !== "note" && this.marks.get(line) !== "error")
        this.marks.set(line, severity);
    }
    this.drawNumbers();
  }

  /**
   * Selects the place, or its whole line if it has no column.
   * @param {Place} place
   */
  goTo({line, column, span}) {
    const lines = this.area.value.split("\n", Math.max(line, 1));
    // Columns count characters, and a selection counts UTF-16 units.
    const characters = [...(lines.pop() || "")];
    const lineStart = lines.reduce((sum, earlier) => sum + earlier.length + 1, 0);
    const offset = (/** @type {number} */ count) => lineStart + characters.slice(0, count).join("").length;
    const first = Math.max(column - 1, 0);
    this.area.focus();
    this.area.setSelectionRange(offset(first), offset(column > 0 ? first + span : characters.length));
    const characterWidth = element("gutter").offsetWidth / this.gutterCharacters();
    const left = (first + span) * characterWidth;
    this.area.scrollTo(left < this.area.clientWidth * 0.9 ? 0 : left - this.area.clientWidth / 2,
      lines.length * this.lineHeight - this.area.clientHeight / 2);
    this.area.scrollIntoView({block: "nearest"});
    this.showPosition();
  }

  gutterCharacters() {
    return Math.max(String(this.lineCount).length, 2) + 2;
  }

  noteText() {
    const text = this.area.value;
    this.lineCount = countLines(text);
    element("gutter").style.width = `${this.gutterCharacters()}ch`;
    element("colours").replaceChildren(
      ...this.holdsModel && text.length <= MOST_COLOURED_CHARACTERS ? coloured(text) : []);
    this.followScroll();
    this.showPosition();
  }

  followScroll() {
    element("colours").style.translate = `${-this.area.scrollLeft}px ${-this.area.scrollTop}px`;
    this.drawNumbers();
  }

  /** Only those in sight, so that a long file costs no more than a short one. */
  drawNumbers() {
    const above = Math.max(0, Math.floor(this.area.scrollTop / this.lineHeight) - 1);
    const last = Math.min(this.lineCount, above + Math.ceil(this.area.clientHeight / this.lineHeight) + 2);
    const numbers = [];
    for (let line = above + 1; line <= last; line++)
      numbers.push(make("div", {className: this.marks.get(line) || ""}, String(line)));
    element("numbers").replaceChildren(...numbers);
    element("numbers").style.translate = `0 ${above * this.lineHeight - this.area.scrollTop}px`;
  }

  showPosition() {
    const before = this.area.value.slice(0, this.area.selectionStart);
    const column = [...before.slice(before.lastIndexOf("\n") + 1)].length + 1;
    element("position").textContent = `Line ${countLines(before)}, column ${column}`;
  }

  /** @param {KeyboardEvent} event */
  takeKey(event) {
    if (event.key === "Shift" || event.isComposing)
      return;
    const isPlain = !event.ctrlKey && !event.metaKey && !event.altKey && !this.area.readOnly;
    const {value, selectionStart: start, selectionEnd: end} = this.area;
    const lineStart = value.slice(0, start).lastIndexOf("\n") + 1;
    if (isPlain && event.key === "Enter") {
      event.preventDefault();
      this.insert("\n" + value.slice(lineStart, start).replace(/\S.*/, ""));
    } else if (isPlain && event.key === "Tab" && !this.letsTabLeave) {
      event.preventDefault();
      if (start === end && !event.shiftKey)
        this.insert(INDENT);
      else
        this.shiftLines(lineStart, end, event.shiftKey);
      return;
    }
    if (event.key !== "Tab")
      this.letsTabLeave = event.key === "Escape";
  }

  /** @param {number} start of a line @param {number} end @param {boolean} outdents */
  shiftLines(start, end, outdents) {
    const lineEnd = `${this.area.value}\n`.indexOf("\n", Math.max(start, end - 1));
    const lines = this.area.value.slice(start, lineEnd);
    const shifted = outdents ? lines.replace(/^( {1,2}|\t)/gm, "") : lines.replace(/^(?=.)/gm, INDENT);
    if (shifted === lines)
      return;
    this.area.setSelectionRange(start, lineEnd);
    this.insert(shifted);
    this.area.setSelectionRange(start, start + shifted.length);
  }

  /**
   * This old call is the only one whose edits the browser can undo.
   * @param {string} text
   */
  insert(text) {
    document.execCommand("insertText", false, text);
  }
}
