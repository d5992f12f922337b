// @ts-check
// The cursor and its animation, with no page and no clock of its own. Playback never waits for the server.

export const SPEEDS = [0.5, 1, 2, 5, 20, 100, 500]; // clients a second
const ARRIVAL_MS = 700;
const DROP_MS = 200; // the arrival of a client that the user has just dropped, and is waiting for
const RUSH_MS = 1200;

export class Playback {
  cursor = 0;
  last = 0;
  phase = 1; // how far the newest arrival's animation has come
  playing = false;
  speed = 1;
  /** @type {{to: number, speed: number} | null} new clients, shown arriving quickly */
  rush = null;
  #chosen = false;
  #owed = 0;
  #arrivalMs = ARRIVAL_MS;
  #moved;
  #still;

  /**
   * @param {() => void} moved called when anything but `tick` has moved the cursor
   * @param {() => boolean} still whether the user wants no animation
   */
  constructor(moved, still) {
    this.#moved = moved;
    this.#still = still;
  }

  /** Where the cursor will rest unless the user steps in. */
  get destination() {
    return this.rush?.to ?? this.cursor;
  }

  /** Whether `tick` has anything to do. */
  get moving() {
    return this.playing || this.rush !== null || this.phase < 1;
  }

  get hurrying() {
    return this.rush !== null || (this.playing && this.speed > 1);
  }

  /** Until the user chooses a speed, it is one that plays all clients within 40 s. @param {number} last */
  setLast(last) {
    this.last = last;
    this.cursor = Math.min(this.cursor, last);
    if (!this.#chosen && !this.playing)
      this.speed = SPEEDS.find((s) => s >= 1 && last / s <= 40) ?? Math.max(...SPEEDS);
  }

  /** @param {number} place in SPEEDS */
  chooseSpeed(place) {
    this.#chosen = true;
    this.speed = SPEEDS[Math.max(0, Math.min(SPEEDS.length - 1, place))];
    this.#moved();
  }

  /** @param {number} cursor */
  jump(cursor, phase = 1) {
    this.#rest(cursor, phase);
    this.#moved();
  }

  step() {
    this.jump(this.cursor + 1, this.cursor < this.last ? 0 : 1);
  }

  /**
   * Shows the clients after `from` arriving quickly, up to `to`.
   * @param {number} from
   * @param {number} to
   */
  rushTo(from, to) {
    if (to - from <= 1 || this.#still()) {
      this.#rest(to, 0.15);
      this.#arrivalMs = DROP_MS;
    } else {
      this.#rest(from, 1);
      this.rush = { to, speed: Math.max(8, ((to - from) * 1000) / RUSH_MS) };
      this.#owed = 1;
    }
    this.#moved();
  }

  /** Also ends an arrival's animation, whose frames would hold up the answer to an edit. */
  pause() {
    if (this.playing) this.jump(this.cursor);
    else if (!this.rush) this.phase = 1;
  }

  toggle() {
    if (this.playing || !this.last) return this.pause();
    if (this.destination >= this.last) this.cursor = 0;
    this.playing = true;
    this.rush = null;
    this.#owed = 1;
    this.#moved();
  }

  /** @param {number} elapsed ms since the last frame; a tab that was hidden does not leap ahead */
  tick(elapsed) {
    const time = Math.max(0, Math.min(250, elapsed));
    const running = this.playing || this.rush;
    const { speed, to: end } = this.rush ?? { speed: this.speed, to: this.last };
    this.phase = Math.min(1, this.phase + time / (running ? Math.min(ARRIVAL_MS, 800 / speed) : this.#arrivalMs));
    if (!running) return;
    this.#owed += (time * speed) / 1000;
    if (this.#owed >= 1) {
      this.cursor = Math.min(end, this.cursor + Math.floor(this.#owed));
      this.phase = speed > 5 || this.#still() ? 1 : 0;
      this.#owed %= 1;
    }
    if (this.cursor >= end) this.#rest(end, this.phase);
  }

  /** @type {(cursor: number, phase: number) => void} */
  #rest(cursor, phase) {
    this.cursor = Math.max(0, Math.min(this.last, cursor));
    this.phase = this.#still() ? 1 : phase;
    this.#arrivalMs = ARRIVAL_MS;
    this.playing = false;
    this.rush = null;
  }
}
