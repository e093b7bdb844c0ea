// Runs permgf on Pyodide. Each request gets the replies of permgf.browser.requests, then "done".

// A download that brings nothing for this long has been cut off.
const STALLED_MS = 20_000;

const plainFetch = self.fetch.bind(self);
let bytesLoaded = 0;
/** @type {(cause: Error) => void} */
let giveUp = () => {};
/** @type {Promise<never>} */
const cutOff = new Promise((_, reject) => {
  giveUp = reject;
});

/** @param {RequestInfo | URL} address */
async function loadWhole(address) {
  const stall = new AbortController();
  let timer = setTimeout(() => stall.abort(), STALLED_MS);
  const counting = new TransformStream({
    transform(/** @type {Uint8Array} */ chunk, output) {
      clearTimeout(timer);
      timer = setTimeout(() => stall.abort(), STALLED_MS);
      bytesLoaded += chunk.length;
      postMessage({ kind: "loading", bytes: bytesLoaded });
      output.enqueue(chunk);
    },
  });
  try {
    const response = await plainFetch(address, { cache: "no-cache", signal: stall.signal });
    if (!response.ok || !response.body) throw new Error(response.statusText);
    const bytes = await new Response(response.body.pipeThrough(counting)).arrayBuffer();
    return new Response(bytes, { headers: response.headers });
  } finally {
    clearTimeout(timer);
  }
}

// Pyodide waits for ever if one of its own downloads fails, so all of them are watched here.
self.fetch = (address) =>
  loadWhole(address).catch((cause) => {
    giveUp(cause);
    throw cause;
  });

async function start() {
  const bytesOf = async (/** @type {string} */ name) => (await fetch(name)).arrayBuffer();
  const runtime = async () =>
    (await import(new URL("pyodide/pyodide.mjs", import.meta.url).href)).loadPyodide();
  const loading = Promise.all([runtime(), bytesOf("flint.zip"), bytesOf("permgf.zip")]);
  const [pyodide, ...archives] = await Promise.race([loading, cutOff]);
  for (const archive of archives) pyodide.unpackArchive(archive, "zip");
  return pyodide.pyimport("permgf.browser.requests").serve;
}

const serving = start();
serving.then(
  () => postMessage({ kind: "loaded" }),
  () => postMessage({ kind: "unloaded" }),
);

self.onmessage = async (/** @type {MessageEvent<string>} */ event) => {
  const serve = await serving.catch(() => null);
  try {
    if (serve === null) return;
    serve(event.data, (/** @type {string} */ reply) => postMessage(JSON.parse(reply)));
    postMessage({ kind: "done" });
  } catch (error) {
    const message = /** @type {{message?: string} | null} */ (error)?.message ?? "an unknown fault";
    postMessage({
      kind: "failed",
      text: `permgf could not run: ${message.trim().split("\n").at(-1)}`,
    });
  }
};
