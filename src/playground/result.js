// The pane of the result: status, messages, output, page and written files. What it shows of each
// is bounded, so that no run can make the tab slow.
"use strict";

/** Of each end of a long stream. */
const SHOWN_BYTES = 100000;
const SHOWN_LINES = 2000;
const MOST_PAGE_BYTES = 20e6;
const MOST_FILES_LISTED = 12;
const TICK_MILLISECONDS = 200;
const LONG_RUN_SECONDS = 3;
const NEWLINE = 10;

/** @type {StreamName[]} */
const STREAMS = ["messages", "output"];

/** @type {Record<CommandName, Record<number, string>>} */
const FAILURES = {
  solc: {1: "The model has errors", 2: "An option or the model’s file is wrong", 3: "A limit was reached"},
  solvm: {1: "The model failed as it ran", 2: "An option or a file is wrong", 3: "A limit was reached"},
};

/**
 * How many bytes at one end of a stream are shown. They are whole lines unless the first is too long.
 * @param {Uint8Array} bytes @param {"start" | "end"} side
 */
function shownAt(side, bytes) {
  const most = Math.min(bytes.length, SHOWN_BYTES);
  let count = 0;
  let lines = 0;
  for (let seen = 1; seen <= most; seen++) {
    if (bytes[side === "start" ? seen - 1 : bytes.length - seen - 1] === NEWLINE) {
      count = seen;
      if (++lines === SHOWN_LINES)
        return count;
    }
  }
  return count === 0 || most < SHOWN_BYTES ? most : count;
}

/**
 * Where a message points: `FILE:LINE:COLUMN:` in a model, or `FILE, row ROW` in a data file.
 * @param {string} message @param {string[]} following its next lines @param {string[]} files
 * @returns {Place | null}
 */
function placeOf(message, following, files) {
  const subject = message.replace(/^sol(c|vm): (error|warning|note): /, "").replace(/^\.\//, "");
  for (const file of files.filter(name => subject.startsWith(name))) {
    const found = /^(?::(\d+):(\d+): |, row (\d+))/.exec(subject.slice(file.length));
    if (found) {
      const [underline] = /(?<=^ *)\^~*$/.exec(following[1] || "") || [""];
      return {file, line: Number(found[1] || found[3]), column: Number(found[2] || 0),
        span: underline.length, severity: severityOf(message)};
    }
  }
  return null;
}

/** @param {string} line */
function severityOf(line) {
  const [, severity = ""] = /: (error|warning|note): /.exec(line) || [];
  return severity;
}

class ResultPane {
  /** @param {(place: Place) => void} goTo */
  constructor(goTo) {
    this.goTo = goTo;
    /**
     * The model's name, and then those of its data.
     * @type {string[]}
     */
    this.files = [];
    /** @type {Place[]} */
    this.places = [];
    this.visited = -1;
    /**
     * What has come while the run goes on.
     * @type {Record<StreamName, Uint8Array[]>}
     */
    this.live = {output: [], messages: []};
    /** @type {Set<StreamName>} */
    this.undrawn = new Set();
    this.started = 0;
    this.ticker = 0;
  }

  clear() {
    this.setStatus("Result", "");
    this.places = [];
    this.visited = -1;
    this.live = {output: [], messages: []};
    this.undrawn.clear();
    for (const id of [...STREAMS, "page", "written", "elapsed"])
      element(id).replaceChildren();
    element("welcome").hidden = false;
  }

  /** @param {string} text @param {"" | "good" | "warning" | "error" | "running"} kind */
  setStatus(text, kind) {
    clearInterval(this.ticker);
    element("status").textContent = text;
    element("status").className = kind;
    const stop = elementOf("stop", HTMLButtonElement);
    if (document.activeElement === stop)
      element("run").focus();
    stop.disabled = kind !== "running";
    element("elapsed").textContent = kind === "running" ? "" : `${this.seconds().toFixed(2)} s`;
  }

  seconds() {
    return (performance.now() - this.started) / 1000;
  }

  /** @param {string[]} files @param {boolean} hasEnd whether the options say when to end */
  begin(files, hasEnd) {
    this.clear();
    this.files = files;
    this.started = performance.now();
    element("welcome").hidden = true;
    this.setStatus("Running…", "running");
    this.ticker = setInterval(() => {
      const mayBeEndless = !hasEnd && this.seconds() > LONG_RUN_SECONDS;
      element("elapsed").textContent = `${Math.floor(this.seconds())} s` +
        (mayBeEndless ? ". A model that never stops needs --until." : "");
      this.drawLive();
    }, TICK_MILLISECONDS);
  }

  /** @param {StreamName} stream @param {Uint8Array} bytes */
  add(stream, bytes) {
    this.live[stream].push(bytes);
    this.undrawn.add(stream);
  }

  drawLive() {
    for (const stream of this.undrawn) {
      const bytes = Uint8Array.from(this.live[stream].flatMap(block => [...block]));
      const shown = shownAt("start", bytes);
      this.draw(stream, shown === bytes.length && shown < SHOWN_BYTES ? [bytes] :
        [bytes.subarray(0, shown), make("span", {className: "gap"},
          "What follows is shown only when a run comes to its end.")]);
    }
    this.undrawn.clear();
  }

  /** @param {StreamName} stream @param {(Uint8Array | Node)[]} parts */
  draw(stream, parts) {
    if (stream === "messages")
      this.places = [];
    element(stream).replaceChildren(...parts.flatMap(part => {
      if (part instanceof Node)
        return [part];
      const text = new TextDecoder("utf-8", {ignoreBOM: true}).decode(part);
      return text === "" ? [] : stream === "messages" ? this.linkMessages(text) : [text];
    }));
  }

  /** @param {string} text @returns {(Node | string)[]} */
  linkMessages(text) {
    const lines = text.split("\n");
    return lines.flatMap((line, at) => {
      const ending = at + 1 < lines.length ? "\n" : "";
      const place = placeOf(line, lines.slice(at + 1, at + 3), this.files);
      const className = `message ${severityOf(line)}`;
      if (!place)
        return [severityOf(line) ? make("span", {className}, line + ending) : line + ending];
      const index = this.places.push(place) - 1;
      const onclick = (/** @type {Event} */ event) => {
        event.preventDefault();
        this.visit(index);
      };
      const [, lead, rest] = /^(.*?(?::\d+:\d+|, row \d+))(.*)$/s.exec(line) || ["", "", line];
      return [make("a", {className, href: "#", title: "Go to this place", onclick},
        make("u", {}, lead), rest), ending];
    });
  }

  /** @param {number} index */
  visit(index) {
    this.visited = index;
    this.goTo(this.places[index]);
  }

  /** @param {1 | -1} step */
  visitNext(step) {
    const count = this.places.length;
    if (count === 0)
      return;
    const index = (Math.max(this.visited + step, -1) + count) % count;
    element("messages").querySelectorAll("a")[index].scrollIntoView({block: "nearest"});
    this.visit(index);
  }

  /** @param {string} why @param {"warning" | "error"} kind */
  cutShort(why, kind) {
    this.drawLive();
    this.setStatus(why, kind);
  }

  /** @param {Outcome} outcome @param {string} page the name of its file, if one was asked for */
  finish({command, ending, streams, written}, page) {
    if (typeof ending === "string")
      this.setStatus(`Ended, as ${ending}`, "error");
    else if (ending === 0)
      this.setStatus("Done", "good");
    else
      this.setStatus(FAILURES[command][ending] || `Failed with status ${ending}`, "error");

    for (const stream of STREAMS) {
      const bytes = streams[stream];
      const [head, tail] = [shownAt("start", bytes), bytes.length - shownAt("end", bytes)];
      this.draw(stream, head >= tail ? [bytes] : [bytes.subarray(0, head), make("span", {className: "gap"},
        `${describeSize(tail - head)} left out here. Save the ${stream} to see it all.`), bytes.subarray(tail)]);
    }
    this.showPage(written.get(page));
    this.offer(written, streams);
  }

  /** @param {Uint8Array | undefined} bytes */
  showPage(bytes) {
    if (!bytes)
      return;
    if (bytes.length > MOST_PAGE_BYTES) {
      notify("The page is too large to show here. Save it, and open the file.");
      return;
    }
    // Its script runs with no origin: it cannot reach this page or the storage, open a window, or
    // save a file. The policy in index.html keeps it from loading or going to any address.
    const frame = make("iframe", {title: "The report"});
    frame.setAttribute("sandbox", "allow-scripts");
    frame.srcdoc = decodeText(bytes);
    element("page").replaceChildren(frame);
  }

  /** @param {Files} written @param {Record<StreamName, Uint8Array>} streams */
  offer(written, streams) {
    const stem = stemOf(this.files[0]);
    /** @type {(label: string, name: string, contents: () => BlobPart) => HTMLElement} */
    const button = (label, name, contents) =>
      make("button", {title: `Save ${name}`, onclick: () => saveFile(name, contents())}, label);
    const buttons = [
      ...STREAMS.filter(stream => streams[stream].length > 0)
        .map(stream => button(stream, `${stem}-${stream}.txt`, () => streams[stream])),
      ...(written.size > 1 ? [button(`all ${written.size} files`, `${stem}.zip`, () => zip(written))] : []),
      ...[...written].slice(0, MOST_FILES_LISTED).map(([name, bytes]) => button(name, name, () => bytes)),
    ];
    if (buttons.length > 0)
      element("written").replaceChildren("Save:", ...buttons, written.size > MOST_FILES_LISTED ? "…" : "");
  }
}
