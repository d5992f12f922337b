// @ts-check
// What a tab remembers across a reload: its token, which leads to the undo history, and its newest address.

/** @typedef {{token: string, address: string | null, shown: string}} Memory */

const KEY = "mfl-tab";

/** @param {Memory} memory `shown` is what the address bar holds, which may lag behind `address` */
export function remember(memory) {
  try {
    sessionStorage.setItem(KEY, JSON.stringify(memory));
  } catch {
    // Where storage is forbidden, a reload still has the address bar.
  }
}

/** The memory, unless the visitor has gone to an address other than the board's own. @returns {Memory | null} */
export function recall() {
  try {
    const memory = /** @type {Memory | null} */ (JSON.parse(sessionStorage.getItem(KEY) ?? "null"));
    const [load] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
    return load?.type === "reload" || (location.search && memory?.shown === location.search) ? memory : null;
  } catch {
    return null;
  }
}
