// Bytes to and from text, base64 and archives.
"use strict";

/** @param {string} text */
function encodeText(text) {
  return new TextEncoder().encode(text);
}

/**
 * In the encodings that the commands read: UTF-16 with its mark, UTF-8, or else Windows-1252.
 * @param {Uint8Array} bytes
 */
function decodeText(bytes) {
  const mark = bytes.subarray(0, 2).join();
  if (mark === "255,254" || mark === "254,255")
    return new TextDecoder(mark === "255,254" ? "utf-16le" : "utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", {fatal: true}).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** @param {Uint8Array} bytes */
function toBase64(bytes) {
  const STEP = 8192; // a call takes only so many arguments
  let characters = "";
  for (let at = 0; at < bytes.length; at += STEP)
    characters += String.fromCharCode(...bytes.subarray(at, at + STEP));
  return btoa(characters);
}

/** @param {string} text */
function fromBase64(text) {
  const characters = atob(text);
  return new Uint8Array(characters.length).map((_, at) => characters.charCodeAt(at));
}

/**
 * Compresses or expands, and gives null as soon as that makes more than `most` bytes.
 * @param {Uint8Array} bytes @param {"CompressionStream" | "DecompressionStream"} way
 * @param {number} most
 */
async function throughZlib(bytes, way, most) {
  /** @type {new (format: string) => TransformStream<Uint8Array, Uint8Array>} */
  const Transform = Reflect.get(window, way); // Debian's TypeScript does not know them yet
  // Small pieces, as each may be expanded at one go.
  const PIECE = 4096;
  const pieces = new ReadableStream({
    start(stream) {
      for (let at = 0; at < bytes.length; at += PIECE)
        stream.enqueue(bytes.subarray(at, at + PIECE));
      stream.close();
    },
  });
  const reader = pieces.pipeThrough(new Transform("deflate")).getReader();
  const blocks = [];
  let length = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    length += next.value.length;
    if (length > most) {
      await reader.cancel();
      return null;
    }
    blocks.push(next.value);
  }
  return new Uint8Array(await new Blob(blocks).arrayBuffer());
}

/** @param {number} bytes */
function describeSize(bytes) {
  if (bytes < 1e3)
    return `${bytes} bytes`;
  return bytes < 1e6 ? `${Math.round(bytes / 1e3)} KB` : `${Number((bytes / 1e6).toFixed(1))} MB`;
}

const CRC_TABLE = new Uint32Array(256).map((_, crc) => {
  for (let bit = 0; bit < 8; bit++)
    crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

/** @param {Uint8Array} bytes */
function crc32(bytes) {
  let crc = ~0;
  for (let at = 0; at < bytes.length; at++)
    crc = (crc >>> 8) ^ CRC_TABLE[(crc ^ bytes[at]) & 0xff];
  return ~crc;
}

/**
 * A ZIP archive without compression, of fewer than 65,536 files.
 * @param {Files} files
 */
function zip(files) {
  const short = (/** @type {number} */ value) => [value & 0xff, (value >>> 8) & 0xff];
  const long = (/** @type {number} */ value) => [...short(value), ...short(value >>> 16)];
  const zeros = (/** @type {number} */ count) => new Uint8Array(count);
  const VERSION = short(20);
  const NAMES_ARE_UTF8 = short(0x800);
  const FIRST_DAY = short(0x21); // 1980-01-01
  const entries = [];
  const directory = [];
  let entriesLength = 0;
  let directoryLength = 0;
  for (const [path, bytes] of files) {
    const name = encodeText(path.replace(/^\//, "").replace(/\\/g, "_"));
    const facts = [...VERSION, ...NAMES_ARE_UTF8, ...zeros(4), ...FIRST_DAY, ...long(crc32(bytes)),
      ...long(bytes.length), ...long(bytes.length), ...short(name.length), ...zeros(2)];
    const header = Uint8Array.of(...long(0x04034b50), ...facts, ...name);
    const listing = Uint8Array.of(...long(0x02014b50), ...VERSION, ...facts, ...zeros(10),
      ...long(entriesLength), ...name);
    entries.push(header, bytes);
    directory.push(listing);
    entriesLength += header.length + bytes.length;
    directoryLength += listing.length;
  }
  const end = Uint8Array.of(...long(0x06054b50), ...zeros(4), ...short(files.size),
    ...short(files.size), ...long(directoryLength), ...long(entriesLength), ...zeros(2));
  return new Blob([...entries, ...directory, end]);
}
