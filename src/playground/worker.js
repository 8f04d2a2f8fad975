// The worker: runs solc and then solvm for one job, each with a file system of its own in memory.
"use strict";

/**
 * The parts of emscripten's file system that are used here.
 * @typedef {object} FileSystemInMemory
 * @property {(device: number, operations: object) => void} registerDevice
 * @property {FileNode} root
 * @property {(path: string) => {rdev: number}} stat
 * @property {(mode: number) => boolean} isDir
 * @property {(mode: number) => boolean} isFile
 * @property {(path: string) => FileNode} mkdir
 * @property {(path: string) => void} chdir
 * @property {(path: string) => Uint8Array} readFile
 * @property {(path: string, bytes: Uint8Array) => void} writeFile
 * @property {(...details: unknown[]) => unknown} mknod
 * @property {(...details: unknown[]) => number} write
 *
 * @typedef {{mode: number, contents: Record<string, FileNode>}} FileNode
 * @typedef {{FS: FileSystemInMemory, callMain: (words: string[]) => void}} Command
 * @typedef {Record<CommandName, (settings: object) => Promise<Command>>} Loaders
 */

const MOST_BYTES_WRITTEN = 100e6;
const MOST_FILES_WRITTEN = 10000;
const FOLDER = "/work";

class LimitReached extends Error {}

/** Gathers a standard stream, and passes its beginning on to the page at once. */
class Capture {
  /** @param {StreamName} stream @param {number} liveBytes */
  constructor(stream, liveBytes) {
    this.stream = stream;
    this.liveBytes = liveBytes;
    this.bytes = new Uint8Array(0);
    this.length = 0;
  }

  /** @param {Int8Array} block */
  add(block) {
    const start = this.length;
    this.length += block.length;
    if (this.length > this.bytes.length) {
      const larger = new Uint8Array(2 * this.length);
      larger.set(this.bytes);
      this.bytes = larger;
    }
    this.bytes.set(block, start);
    if (start < this.liveBytes)
      tell({stream: this.stream, bytes: this.bytes.slice(start, Math.min(this.length, this.liveBytes))});
  }

  whole() {
    return this.bytes.slice(0, this.length);
  }
}

/** @param {News} news @param {Uint8Array[]} [handedOver] */
function tell(news, handedOver = []) {
  postMessage(news, handedOver.map(bytes => bytes.buffer));
}

/**
 * Emscripten's own terminal takes a byte at a time and gives lines, which would lose bytes.
 * @param {FileSystemInMemory} disk @param {string} path @param {Capture} capture
 */
function replaceTerminal(disk, path, capture) {
  /** @type {(file: unknown, memory: Int8Array, start: number, length: number) => number} */
  const write = (_file, memory, start, length) => {
    capture.add(memory.subarray(start, start + length));
    return length;
  };
  disk.registerDevice(disk.stat(path).rdev, {read: () => 0, write});
}

/**
 * Streams and files are held in memory, so an endless model must not write for ever.
 * @param {FileSystemInMemory} disk
 */
function limitWriting(disk) {
  const {write, mknod} = disk;
  let bytes = 0;
  let files = 0;
  disk.write = (...details) => {
    if (bytes > MOST_BYTES_WRITTEN)
      throw new LimitReached(`it wrote more than ${MOST_BYTES_WRITTEN / 1e6} MB`);
    const count = write(...details);
    bytes += count;
    return count;
  };
  disk.mknod = (...details) => {
    if (++files > MOST_FILES_WRITTEN)
      throw new LimitReached(`it wrote more than ${MOST_FILES_WRITTEN.toLocaleString("en")} files`);
    return mknod(...details);
  };
}

/**
 * @param {FileSystemInMemory} disk @param {string} path @param {FileNode} node
 * @returns {string[]}
 */
function pathsUnder(disk, path, {mode, contents}) {
  if (disk.isDir(mode))
    return Object.entries(contents).flatMap(([name, node]) => pathsUnder(disk, `${path}/${name}`, node));
  return disk.isFile(mode) ? [path] : [];
}

/** @param {FileSystemInMemory} disk @param {Files} given */
function changedFiles(disk, given) {
  /** @type {Map<string, Uint8Array>} */
  const changed = new Map();
  for (const path of pathsUnder(disk, "", disk.root)) {
    const name = path.startsWith(`${FOLDER}/`) ? path.slice(FOLDER.length + 1) : path;
    const bytes = disk.readFile(path);
    const earlier = given.get(name);
    if (!earlier || earlier.length !== bytes.length || earlier.some((byte, at) => byte !== bytes[at]))
      changed.set(name, bytes);
  }
  return changed;
}

/**
 * @param {CommandName} command @param {Job} job @param {Files} files
 * @param {Record<StreamName, Capture>} captures
 */
async function runCommand(command, job, files, captures) {
  /** @type {number | string} */
  let ending = "it gave no exit status";
  /** @type {Map<string, Uint8Array>} */
  let written = new Map();
  // runner.js defines these ahead of this script.
  const {loaders} = /** @type {{loaders: Loaders}} */ (/** @type {unknown} */ (self));
  try {
    const {FS: disk, callMain} = await loaders[command]({
      thisProgram: command,
      /** @type {(imports: WebAssembly.Imports, take: (instance: WebAssembly.Instance) => void) => object} */
      instantiateWasm: (imports, take) => {
        WebAssembly.instantiate(job.modules[command], imports).then(take).catch(reportError);
        return {};
      },
      preRun: (/** @type {Command} */ {FS}) => {
        replaceTerminal(FS, "/dev/tty", captures.output);
        replaceTerminal(FS, "/dev/tty1", captures.messages);
      },
      onExit: (/** @type {number} */ status) => { ending = status; },
    });
    disk.mkdir(FOLDER).contents = Object.create(null); // or a file named __proto__ would be lost
    disk.chdir(FOLDER);
    files.forEach((bytes, name) => disk.writeFile(name, bytes));
    limitWriting(disk);
    callMain(job.words[command]);
    written = changedFiles(disk, files);
  } catch (error) {
    ending = error instanceof LimitReached ? error.message : `the browser could not go on (${error})`;
  }
  return {command, ending: /** @type {number | string} */ (ending), written};
}

onmessage = async (/** @type {MessageEvent<Job>} */ {data: job}) => {
  const captures = {
    output: new Capture("output", job.liveBytes),
    messages: new Capture("messages", job.liveBytes),
  };
  let last = await runCommand("solc", job, job.files, captures);
  const bytecode = last.written.get(job.bytecode);
  if (last.ending === 0 && bytecode)
    last = await runCommand("solvm", job, new Map(job.files).set(job.bytecode, bytecode), captures);
  const streams = {output: captures.output.whole(), messages: captures.messages.whole()};
  tell({outcome: {...last, streams}}, [streams.output, streams.messages, ...last.written.values()]);
};
