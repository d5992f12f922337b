// @ts-check
// Streamlit calls this on every run of a page. It fetches the board's modules once, and tells them of the run.

/** @typedef {{token: string, run: number, version: string, page: string}} Data */
/** @type {Promise<typeof import("../../board/web/tab.js")> | undefined} */
let loading;

/** @param {Data} data */
function load({ version, page }) {
  const from = (/** @type {URL} */ base) => import(new URL(`mfl/web/${version}/tab.js`, base).href);
  const folder = new URL(".", location.href);
  if (page || location.pathname.endsWith("/")) return from(folder);
  // The first page's path is either a prefix without its slash, or the name of a page that does not exist.
  return from(new URL(`${location.pathname}/`, location.href)).catch(() => from(folder));
}

/** @param {{data: Data, setTriggerValue: (name: string, value: number) => void}} component */
export default function ({ data, setTriggerValue }) {
  loading ??= load(data);
  const rerun = (/** @type {boolean} */ gone) =>
    gone ? dispatchEvent(new Event("mfl-gone")) : setTriggerValue("news", data.run);
  loading.then(({ pageRan }) => pageRan(data.token, data.run, rerun));
}
