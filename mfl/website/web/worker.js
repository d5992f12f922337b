// @ts-check
// Loads Python, HiGHS and our code, and then gives the engine its steps. Between two steps, messages come in.

/** @typedef {{libraries: string, late: Record<string, string>}} Setup */
/** @typedef {{hear: (channel: string, text: string) => void, step: () => boolean}} Engine */

/** @type {Engine | undefined} */
let engine;
/** @type {(() => Engine) | undefined} */
let makeEngine;
/** @type {[channel: string, text: string][]} */
const inbox = [];
const clock = new MessageChannel(); // a timer would rest for 4 ms after each step
let due = false;

/** @param {string} channel @param {string} text */
const send = (channel, text) => postMessage([channel, text]);

/** @param {unknown} error */
function fail(error) {
  engine = makeEngine = undefined;
  send("failed", String(error));
}

function wake() {
  if (!due) clock.port2.postMessage(null);
  due = true;
}

clock.port1.onmessage = () => {
  due = false;
  if (!makeEngine) return;
  try {
    for (const [channel, text] of inbox.splice(0)) {
      if (channel === "new") engine = makeEngine();
      else engine?.hear(channel, text);
    }
    if (engine?.step()) wake();
  } catch (error) {
    fail(error);
  }
};

/** @param {string | URL} address */
async function fetched(address) {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`${address}: ${response.status}`);
  return response;
}

/** An import cannot wait for a promise. @param {string} address @returns {ArrayBuffer} */
function fetchedNow(address) {
  const request = new XMLHttpRequest();
  request.open("GET", address, false);
  request.responseType = "arraybuffer";
  request.send();
  if (request.status !== 200) throw new Error(`${address}: ${request.status}`);
  return request.response;
}

// Not every host knows WebAssembly's media type. And if this fails, Pyodide only logs it, and waits for ever.
const { instantiateStreaming } = WebAssembly;
WebAssembly.instantiateStreaming = async (source, imports) => {
  try {
    const { body } = await source;
    return await instantiateStreaming(new Response(body, { headers: { "Content-Type": "application/wasm" } }), imports);
  } catch (error) {
    fail(error);
    throw error;
  }
};

/** @param {Setup} setup */
async function load({ libraries, late }) {
  const ours = new URL("../../", import.meta.url);
  const loadPython = async () => {
    const [loader, runtime] = await Promise.all(
      ["pyodide.js", "pyodide.asm.js"].map((name) => import(libraries + name)),
    );
    const stdLibURL = `${libraries}library.bin`;
    return loader.loadPyodide({ indexURL: libraries, createPyodideModule: runtime.default, stdLibURL });
  };
  const [python, highs, course, ...archives] = await Promise.all([
    loadPython(),
    import(`${libraries}highs.js`).then((module) => module.default()),
    fetched(`${ours}course.json`).then((response) => response.text()),
    ...[`${libraries}packages.bin`, `${ours}mfl.bin`].map(async (address) => (await fetched(address)).arrayBuffer()),
  ]);
  const extractDir = python.runPython("import site; site.getsitepackages()[0]");
  const extract = (/** @type {ArrayBuffer} */ archive) => python.unpackArchive(archive, "xztar", { extractDir });
  for (const archive of archives) extract(archive);
  const unpack = (/** @type {string} */ name) => extract(fetchedNow(`${libraries}${name}.bin`));
  python.registerJsModule("browser", { highs, send, unpack });
  makeEngine = python.pyimport("mfl.website.engine.boot").boot(course, JSON.stringify(late));
  wake();
}

addEventListener("message", ({ data }) => {
  if (!Array.isArray(data)) return void load(data).catch(fail);
  inbox.push([data[0], data[1]]);
  wake();
});

export {};
