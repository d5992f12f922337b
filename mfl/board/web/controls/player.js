// The cursor, its animation, and the controls that move it. Playback never waits for the server.
import { icon, iconButton, make, stillness, write } from "../dom.js";

const SPEEDS = [0.5, 1, 2, 5, 20, 100, 500]; // clients a second
const ARRIVAL_MS = 700;
const RUSH_MS = 1200;

export class Player {
  cursor = 0;
  last = 0;
  phase = 1; // how far the newest arrival's animation has come
  playing = false;

  /** `moved(resting)` is called whenever the cursor or the phase has changed. */
  constructor(moved) {
    this.moved = moved;
    this.toggleButton = iconButton("play", "Play", "Space", () => this.toggle());
    this.toggleButton.classList.add("mfl-primary");
    const oninput = () => this.jump(Number(this.slider.value));
    this.slider = make("input", { type: "range", min: 0, "aria-label": "Clients so far", oninput });
    this.counter = make("span", { class: "mfl-counter" });
    const options = SPEEDS.map((speed) => make("option", { value: speed }, `${speed} a second`));
    const onchange = () => (this.chosen = true);
    this.speed = make("select", { "aria-label": "Speed", title: "Speed ([ and ])", onchange }, ...options);
    this.element = make(
      "div",
      { class: "mfl-row mfl-player" },
      iconButton("first", "Before the first client", "Home", () => this.jump(0)),
      iconButton("back", "Previous client", "←", () => this.jump(this.cursor - 1)),
      this.toggleButton,
      iconButton("next", "Next client", "→", () => this.step()),
      iconButton("last", "Last client", "End", () => this.jump(this.last)),
      this.slider,
      this.counter,
      this.speed,
    );
  }

  get keys() {
    const [back, next] = [() => this.jump(this.cursor - 1), () => this.step()];
    return {
      " ": () => this.toggle(),
      ArrowLeft: back,
      PageUp: back,
      ArrowRight: next,
      PageDown: next,
      Home: () => this.jump(0),
      End: () => this.jump(this.last),
      "[": () => this.shiftSpeed(-1),
      "]": () => this.shiftSpeed(1),
    };
  }

  shiftSpeed(by) {
    this.chosen = true;
    this.speed.selectedIndex = Math.max(0, Math.min(SPEEDS.length - 1, this.speed.selectedIndex + by));
  }

  setLast(last) {
    Object.assign(this, { last, cursor: Math.min(this.cursor, last) });
    if (!this.chosen && !this.playing) this.speed.value = SPEEDS.find((s) => s >= 1 && last / s <= 40) ?? SPEEDS.at(-1);
  }

  /** Where the cursor will rest unless the user steps in. */
  get destination() {
    return this.rush?.to ?? this.cursor;
  }

  jump(cursor, phase = 1) {
    Object.assign(this, { cursor: Math.max(0, Math.min(this.last, cursor)), playing: false, rush: null });
    this.phase = stillness.matches ? 1 : phase;
    this.wind();
    this.moved(true);
  }

  step() {
    this.jump(this.cursor + 1, this.cursor < this.last ? 0 : 1);
  }

  /** Shows the clients after `from` arriving quickly, up to `to`. */
  rushTo(from, to) {
    if (to - from <= 1 || stillness.matches) return this.jump(to, 0.15);
    this.jump(from);
    Object.assign(this, { rush: { to, speed: Math.max(8, ((to - from) * 1000) / RUSH_MS) }, owed: 1 });
    this.wind();
  }

  /** Also ends an arrival's animation, whose frames would hold up the answer to an edit. */
  pause() {
    if (this.playing) this.jump(this.cursor);
    else if (!this.rush) this.phase = 1;
  }

  toggle() {
    if (this.playing || !this.last) return this.pause();
    if (this.destination >= this.last) this.cursor = 0;
    Object.assign(this, { playing: true, rush: null, owed: 1 });
    this.wind();
    this.moved(false);
  }

  wind() {
    if (this.frame || !(this.playing || this.rush || this.phase < 1)) return;
    this.ticked = performance.now();
    this.frame = requestAnimationFrame((now) => this.tick(now));
  }

  tick(now) {
    const elapsed = Math.max(0, Math.min(250, now - this.ticked));
    const running = this.playing || this.rush;
    const speed = this.rush?.speed ?? Number(this.speed.value);
    const end = this.rush?.to ?? this.last;
    this.phase = Math.min(1, this.phase + elapsed / Math.min(ARRIVAL_MS, running ? 800 / speed : Infinity));
    if (running) {
      this.owed += (elapsed * speed) / 1000;
      if (this.owed >= 1) {
        this.cursor = Math.min(end, this.cursor + Math.floor(this.owed));
        this.phase = speed > 5 || stillness.matches ? 1 : 0;
        this.owed %= 1;
      }
      if (this.cursor >= end) Object.assign(this, { playing: false, rush: null });
    }
    this.ticked = now;
    const goesOn = this.playing || this.rush || this.phase < 1;
    this.frame = goesOn ? requestAnimationFrame((next) => this.tick(next)) : null;
    this.moved(!this.playing, true);
  }

  paint() {
    if (Number(this.slider.max) !== this.last || !this.slider.max) this.slider.max = this.last;
    this.slider.value = this.cursor;
    write(this.counter, `${this.cursor.toLocaleString("en-US")} / ${this.last.toLocaleString("en-US")}`);
    const label = this.playing ? "Pause" : "Play";
    if (this.toggleButton.ariaLabel === label) return;
    Object.assign(this.toggleButton, { ariaLabel: label, title: `${label} (Space)` });
    this.toggleButton.replaceChildren(icon(label.toLowerCase()));
  }

  close() {
    cancelAnimationFrame(this.frame);
  }
}
