// What the page and its worker say to each other.

type Files = ReadonlyMap<string, Uint8Array>;
type CommandName = "solc" | "solvm";
type StreamName = "output" | "messages";

interface Job {
  modules: Record<CommandName, WebAssembly.Module>;
  /** The model and its data. */
  files: Files;
  /** What solc is expected to write. If it does not, solvm is not run. */
  bytecode: string;
  words: Record<CommandName, string[]>;
  /** How much of each stream to send while the job runs. */
  liveBytes: number;
}

interface Outcome {
  /** The last command that was started. */
  command: CommandName;
  /** Its exit status, or why it had to be ended. */
  ending: number | string;
  streams: Record<StreamName, Uint8Array>;
  written: Files;
}

type News = {stream: StreamName, bytes: Uint8Array} | {outcome: Outcome};
