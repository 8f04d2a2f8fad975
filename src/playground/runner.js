// Gives each run a new worker, as ending the worker is the only way to stop a model from outside.
"use strict";

class Runner {
  constructor() {
    /** @type {Worker | null} */
    this.worker = null;
    const compile = (/** @type {string} */ name) => WebAssembly.compile(embeddedFile(name));
    // Compiled once, so that later runs gain from what the browser has optimised.
    this.modules = Promise.all([compile("solc.wasm"), compile("solvm.wasm")]);
    const loader = (/** @type {CommandName} */ name) =>
      [`${name}: (() => {\n`, embeddedFile(`${name}.js`), "\nreturn loadCommand; })(),\n"];
    this.script = URL.createObjectURL(new Blob(
      ["self.loaders = {", ...loader("solc"), ...loader("solvm"), "};\n", embeddedFile("worker.js")],
      {type: "text/javascript"}));
  }

  /**
   * Nothing is told after an outcome, a failure or a call of stop.
   * @param {Omit<Job, "modules">} job
   * @param {(news: News) => void} onNews @param {(why: string) => void} onFailure
   */
  start(job, onNews, onFailure) {
    this.stop();
    const worker = this.worker = new Worker(this.script);
    const fail = (/** @type {unknown} */ why) => {
      if (this.worker === worker) {
        this.stop();
        onFailure(`the browser could not go on (${why})`);
      }
    };
    worker.onerror = event => fail(event.message || "the worker did not start");
    worker.onmessage = (/** @type {MessageEvent<News>} */ {data: news}) => {
      if (this.worker !== worker)
        return;
      if ("outcome" in news)
        this.stop();
      onNews(news);
    };
    this.modules.then(([solc, solvm]) => worker.postMessage({...job, modules: {solc, solvm}})).catch(fail);
  }

  stop() {
    if (this.worker)
      this.worker.terminate();
    this.worker = null;
  }
}
