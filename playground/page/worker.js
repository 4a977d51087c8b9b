// Loads Pyodide and lps, and runs each script that the page sends.
import contents from "./contents.js";
import { loadPyodide } from "./runtime/pyodide.mjs";

const send = (kind, text) => postMessage(JSON.stringify({ kind, text }));
const address = (name) => new URL(`runtime/${name}`, import.meta.url).href;

async function download(name) {
  const response = await fetch(address(name));
  if (!response.ok) throw new Error(`${name}: ${response.status} ${response.statusText}`);
  return response.arrayBuffer();
}

// Python's `import` cannot wait for a promise.
function downloadAtOnce(name) {
  const request = Object.assign(new XMLHttpRequest(), { responseType: "arraybuffer" });
  request.open("GET", address(name), false);
  request.send();
  return request.response;
}

async function start() {
  const [pyodide, sources] = await Promise.all([
    loadPyodide({ env: { LPS_KERNEL: "python" }, packages: contents.wheels.map(address) }),
    download("lps.zip"),
  ]);
  const unpack = (archive) => pyodide.unpackArchive(archive, "zip", { extractDir: "/home/pyodide" });
  unpack(sources);
  const runner = pyodide.pyimport("lps_playground.runner");
  pyodide.globals.set("fetch_sympy", () => contents.lateWheels.map(downloadAtOnce).forEach(unpack));
  pyodide.runPython("from lps_playground.start import prepare; prepare(fetch_sympy)");
  send("ready");
  return runner;
}

const started = start();
started.catch((error) => send("died", String(error)));

onmessage = async (event) => {
  try {
    (await started).run(event.data, (message) => postMessage(message));
    send("done");
  } catch (error) {
    send("died", String(error));
  }
};
