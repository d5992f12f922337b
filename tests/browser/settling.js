// Runs in each tab under test. `settled()` says whether every action so far has had its whole answer.
// The board says so itself. Streamlit does not, so its socket is overheard: each rerun that is asked for must end.
{
  const RERUN = 11; // the numbers of fields in Streamlit's BackMsg, ClientState and ForwardMsg
  const AUTOMATIC = 6;
  const [BEGUN, FINISHED, FINISHED_EARLY] = [4, 6, 2];
  let state = "idle";
  let run = 0;

  /** The fields of a protobuf message, by number. */
  const fields = (bytes) => {
    const found = {};
    let at = 0;
    const varint = () => {
      let value = 0;
      for (let scale = 1, more = true; more; scale *= 128) {
        value += (bytes[at] & 127) * scale;
        more = bytes[at++] > 127;
      }
      return value;
    };
    while (at < bytes.length) {
      const [tag, value] = [varint(), varint()];
      const length = tag % 8 === 2 ? value : 0;
      found[tag >> 3] = tag % 8 === 2 ? bytes.subarray(at, at + length) : value;
      at += length;
    }
    return found;
  };

  const heard = ({ data }) => {
    const bytes = new Uint8Array(data);
    const message = fields(bytes);
    if (BEGUN in message) state = "running";
    else if (FINISHED in message && message[FINISHED] !== FINISHED_EARLY && state === "running") state = "idle";
    else if (bytes.length < 4000) run = new TextDecoder().decode(bytes).match(/"run": ?(\d+)/)?.[1] ?? run;
  };

  const { send } = WebSocket.prototype;
  WebSocket.prototype.send = function (data) {
    if (this.url.includes("/_stcore/")) {
      const rerun = fields(data)[RERUN];
      if (rerun && !fields(rerun)[AUTOMATIC]) state = "asked";
      this.addEventListener("message", heard);
    } else window.boardSocket = this;
    send.call(this, data);
  };

  /** What is still under way, or nothing. */
  window.unsettled = () => {
    const has = (selector) => document.querySelector(selector);
    if (location.protocol === "file:") return has('.mfl:not([data-settled="true"])') ? "a saved board" : "";
    const { pageRun, pageSettled } = document.documentElement.dataset;
    if (has("#settings")) {
      if (has("#status.error")) throw new Error(has("#status").textContent);
      const busy = has('.mfl:not([data-settled="true"]), [aria-busy=true], [data-formula]');
      return pageSettled !== "true" || busy ? "the site" : "";
    }
    if (state !== "idle" || !has('.stApp[data-test-script-state="notRunning"]')) return `Streamlit: ${state}`;
    if (pageRun !== String(run) || pageSettled !== "true") return `run ${pageRun} of ${run}: ${pageSettled}`;
    if (has("[data-testid*=Skeleton]")) return "an element's code is loading";
    if (has(".stSidebar")?.getAnimations().length) return "the sidebar is moving";
    return has("[class*=st-key-board]") && !has('.mfl[data-settled="true"]') ? "the board" : "";
  };

  window.settled = async (patience) => {
    const until = performance.now() + patience;
    await new Promise(setTimeout); // Streamlit sends a widget's change from a timer of no length
    while (window.unsettled() && performance.now() < until) await new Promise((go) => setTimeout(go, 8));
    return window.unsettled() || document.querySelector("[data-testid=stException]")?.textContent || "";
  };
}

// Streamlit's fades would each cost many frames.
{
  const still = new CSSStyleSheet();
  still.replaceSync("* { transition: none !important; animation-duration: 0s !important; caret-color: transparent }");
  document.adoptedStyleSheets = [still];
}
