// @ts-check
// The buttons, slider and keys that move the cursor, and the clock that drives its playback.
import { icon, iconButton, make, stillness, write } from "../dom.js";
import { Playback, SPEEDS } from "./playback.js";

export class Player {
  #frame = 0;
  #moved;

  /** @param {(inFrame: boolean) => void} moved called whenever the cursor or the phase has changed */
  constructor(moved) {
    this.#moved = moved;
    const playback = new Playback(
      () => {
        this.#wind(performance.now());
        moved(false);
      },
      () => stillness.matches,
    );
    this.playback = playback;
    const [back, next] = [() => playback.jump(playback.cursor - 1), () => playback.step()];
    const faster = (/** @type {number} */ by) => () => playback.chooseSpeed(SPEEDS.indexOf(playback.speed) + by);
    const keys = {
      " ": () => playback.toggle(),
      ArrowLeft: back,
      PageUp: back,
      ArrowRight: next,
      PageDown: next,
      Home: () => playback.jump(0),
      End: () => playback.jump(playback.last),
      "[": faster(-1),
      "]": faster(1),
    };
    this.keys = keys;
    this.toggleButton = iconButton("play", "Play", "Space", keys[" "]);
    this.toggleButton.classList.add("mfl-primary");
    const oninput = () => playback.jump(Number(this.slider.value));
    /** @type {HTMLInputElement} */
    this.slider = make("input", { type: "range", min: 0, "aria-label": "Clients so far", oninput });
    this.counter = make("span", { class: "mfl-counter" });
    const options = SPEEDS.map((speed) => make("option", { value: speed }, `${speed} a second`));
    const onchange = () => playback.chooseSpeed(this.speed.selectedIndex);
    /** @type {HTMLSelectElement} */
    this.speed = make("select", { "aria-label": "Speed", title: "Speed ([ and ])", onchange }, ...options);
    this.element = make(
      "fieldset",
      { class: "mfl-row mfl-player", "aria-label": "Player" },
      iconButton("first", "Before the first client", "Home", keys.Home),
      iconButton("back", "Previous client", "←", back),
      this.toggleButton,
      iconButton("next", "Next client", "→", next),
      iconButton("last", "Last client", "End", keys.End),
      this.slider,
      this.counter,
      this.speed,
    );
  }

  /** @param {number} since */
  #wind(since) {
    if (this.#frame || !this.playback.moving) return;
    this.#frame = requestAnimationFrame((now) => {
      this.#frame = 0;
      this.playback.tick(now - since);
      this.#wind(now);
      this.#moved(true);
    });
  }

  paint() {
    const { cursor, last, playing, speed } = this.playback;
    if (this.slider.max !== String(last)) this.slider.max = String(last);
    this.slider.value = String(cursor);
    if (this.speed.value !== String(speed)) this.speed.value = String(speed);
    write(this.counter, `${cursor.toLocaleString("en-US")} / ${last.toLocaleString("en-US")}`);
    const label = playing ? "Pause" : "Play";
    if (this.toggleButton.ariaLabel === label) return;
    Object.assign(this.toggleButton, { ariaLabel: label, title: `${label} (Space)` });
    this.toggleButton.replaceChildren(icon(label.toLowerCase()));
  }

  close() {
    cancelAnimationFrame(this.#frame);
  }
}
