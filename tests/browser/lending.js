// One tab keeps the site's worker, and the pages of another use it in place of their own, one page at a time.

/** Runs in the worker, around worker.js. An answer goes to the page whose message came last. */
function relay() {
  const channel = new BroadcastChannel("lent");
  let borrower;
  let loading;
  let loaded = false;
  self.postMessage = (data) => channel.postMessage({ borrower, data });
  channel.onmessage = async ({ data: { from, script, data } }) => {
    if (script) loading ??= import(script);
    await loading;
    borrower = from;
    if (Array.isArray(data) || !loaded) dispatchEvent(new MessageEvent("message", { data }));
    loaded ||= !Array.isArray(data);
  };
  return channel;
}

window.keepWorker = () =>
  new Promise((ready) => {
    const source = `const tell = postMessage; (${relay})(); tell("ready");`;
    window.kept = new Worker(URL.createObjectURL(new Blob([source], { type: "text/javascript" })), { type: "module" });
    window.kept.onmessage = ready;
  });

window.restWorker = () => new BroadcastChannel("lent").postMessage({ data: ["new", ""] });

window.borrowWorker = () => {
  window.Worker = class {
    constructor(script) {
      const [channel, from] = [new BroadcastChannel("lent"), Math.random()];
      channel.onmessage = ({ data: { borrower, data } }) => borrower === from && this.onmessage?.({ data });
      this.postMessage = (data) => channel.postMessage({ from, script: String(script), data });
      this.terminate = () => channel.close();
    }
  };
};
