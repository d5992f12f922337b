// @ts-check
// Keeps the address bar equal to the board, in place, so that the Back button gets no entry for a click.

// Safari throws after 100 changes of the address in 10 s, and Streamlit needs a few of those to change the page.
const BURST = 30;
const EVERY_MS = 200;
const AFTER_REFUSAL_MS = 1000;

export class AddressBar {
  /** @type {string | null} the newest query */
  wanted = null;
  #left = BURST;
  #counted = Date.now();
  #timer = 0;
  #written;
  #browser;

  /**
   * @param {() => void} written called after a write that had to wait
   * @param {{location: {search: string}, history: Pick<History, "replaceState" | "state">}} browser
   */
  constructor(written, browser = globalThis) {
    this.#written = written;
    this.#browser = browser;
  }

  get current() {
    return this.wanted === null || this.#browser.location.search === `?${this.wanted}`;
  }

  /** Brings the address bar up to `wanted`, now or as soon as the browser allows. */
  write() {
    if (this.current || this.#timer) return;
    const now = Date.now();
    this.#left = Math.min(BURST, this.#left + Math.max(0, now - this.#counted) / EVERY_MS);
    this.#counted = now;
    if (this.#left < 1) return this.#later(EVERY_MS);
    this.#left -= 1;
    try {
      this.#browser.history.replaceState(this.#browser.history.state, "", `?${this.wanted}`);
    } catch {
      // The browser has its own count, which other scripts add to. Some refuse in silence.
    }
    if (!this.current) this.#later(AFTER_REFUSAL_MS);
  }

  /** @param {number} delay */
  #later(delay) {
    this.#timer = setTimeout(() => {
      this.#timer = 0;
      this.write();
      this.#written();
    }, delay);
  }
}
