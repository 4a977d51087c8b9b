// The worker that runs lps. Nothing can interrupt it, so to stop a script is to replace the worker.

export class Runtime {
  #worker = null;
  #listener;
  isReady = false;
  isBusy = false;

  // The listener gets the messages of runner.py, and "ready", "done", "died" and "failed".
  constructor(listener) {
    this.#listener = listener;
    this.restart();
  }

  run(text) {
    if (this.isBusy || !this.#worker) this.restart();
    this.isBusy = true;
    this.#worker.postMessage(text);
  }

  restart() {
    this.#end();
    const worker = (this.#worker = new Worker("worker.js", { type: "module" }));
    worker.onmessage = (event) => worker === this.#worker && this.#hear(JSON.parse(event.data));
    worker.onerror = (event) => worker === this.#worker && this.#hear({ kind: "died", text: event.message ?? "" });
  }

  #end() {
    this.#worker?.terminate();
    this.#worker = null;
    this.isReady = this.isBusy = false;
  }

  #hear(message) {
    if (message.kind === "ready") this.isReady = true;
    if (message.kind === "done") this.isBusy = false;
    if (message.kind === "died" && this.isReady) {
      this.restart();
    } else if (message.kind === "died") {
      this.#end(); // it would fail again, so only Run makes another try
      message.kind = "failed";
    }
    this.#listener(message);
  }
}
