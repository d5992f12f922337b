// @ts-check
// Tells Streamlit the one thing that it hears from the board: that what it shows is stale.

const AGAIN_MS = 1000; // Streamlit drops what it is told while its own socket is down

export class Reruns {
  /** The newest run of the page that has reached the browser. */
  run = 0;
  #stale = -1;
  #leaving = false;
  #timer = 0;
  #tell = () => {};

  /**
   * @param {number} run
   * @param {() => void} tell
   * @param {boolean} fresh whether it is a new tab's, whose runs count from the start
   */
  ran(run, tell, fresh) {
    this.#tell = tell;
    if (run === this.run && !fresh) return;
    this.#stop();
    this.run = run;
    this.#leaving = false;
    if (fresh) this.#stale = -1;
    this.#ask();
  }

  /** The server's word on a run, which may come before that run does. @param {number} run @param {boolean} stale */
  judged(run, stale) {
    this.#stale = stale ? run : -1;
    if (this.#stale !== this.run) this.#stop();
    this.#ask();
  }

  /** Another page has been asked for. A rerun would name this one, and so bring it back. */
  leave() {
    this.#leaving = true;
    this.#stop();
  }

  #ask() {
    if (this.#stale !== this.run || this.#leaving || this.#timer) return;
    this.#timer = setInterval(() => this.#tell(), AGAIN_MS);
    this.#tell();
  }

  #stop() {
    clearInterval(this.#timer);
    this.#timer = 0;
  }
}
