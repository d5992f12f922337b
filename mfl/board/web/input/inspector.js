// @ts-check
// A small form on the board, for one facility's or client's name and numbers.
import { button, make } from "../dom.js";
import { Gesture } from "./gesture.js";

/** @import { Edit, Target } from "../protocol.js" */
/** @import { Panel } from "../render/panel.js" */

/** @type {Record<Target["kind"], Record<string, string>>} */
const FIELDS = {
  facility: { name: "Name", cost: "Opening cost" },
  client: { name: "Name", weight: "Weight", k: "Links needed" },
};

/** @type {Record<string, object>} */
const LIMITS = {
  name: { type: "text", maxlength: 200 },
  cost: { type: "number", min: 0, step: "any", required: "" },
  weight: { type: "number", min: 1e-15, step: "any", required: "" },
  k: { type: "number", min: 1 },
};

/**
 * @param {Panel} panel
 * @param {Target} target
 * @param {[number, number]} pixel
 * @param {(edit: Edit) => void} send
 * @param {boolean} byKeyboard
 * @returns {HTMLFormElement}
 */
export function inspector(panel, target, [x, y], send, byKeyboard) {
  const item = panel.board.items(target.kind)[target.index];
  /** @type {Record<string, HTMLInputElement>} */
  const inputs = {};
  const rows = Object.entries(FIELDS[target.kind]).map(([name, label]) => {
    inputs[name] = make("input", { name, ...LIMITS[name], value: item[name] ?? "" });
    return make("label", {}, label, inputs[name]);
  });
  const planned = make("input", { type: "checkbox" });
  planned.checked = Boolean(item.planned);
  const close = () => {
    form.remove();
    if (byKeyboard) panel.canvas.focus();
  };
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    const [cost, weight, k] = ["cost", "weight", "k"].map((name) => (inputs[name]?.value ? +inputs[name].value : null));
    send({ type: "amend", target, name: inputs.name.value, cost, weight, k, planned: planned.checked });
    close();
  };
  const leave = button("Cancel", close);
  if (inputs.cost) {
    const slid = (/** @type {Edit} */ edit) => {
      form.dataset.sliding = "true";
      leave.textContent = "Close"; // a slide counts at once, and Undo takes it back
      send(edit);
    };
    const dearest = Math.max(...panel.board.facilities.map((/** @type {{cost: number}} */ { cost }) => cost));
    rows.push(costSlider(inputs.cost, dearest, () => new Gesture(target, slid)));
    rows.push(make("label", {}, "Planned", planned));
  }
  /** @type {HTMLFormElement} */
  const form = make(
    "form",
    {
      class: "mfl-inspector",
      "aria-label": target.kind === "client" ? panel.board.clientName(target.index) : `Facility ${item.name}`,
      onsubmit,
      onkeydown: (/** @type {KeyboardEvent} */ event) => event.key === "Escape" && close(),
    },
    ...rows,
    make("div", {}, make("button", { type: "submit", class: "mfl-primary" }, "Apply"), leave),
  );
  panel.frame.append(form);
  const [width, height] = panel.size;
  form.style.left = `${Math.max(0, x + 18 + form.offsetWidth < width ? x + 18 : x - 18 - form.offsetWidth)}px`;
  form.style.top = `${Math.max(0, Math.min(y - 20, height - form.offsetHeight))}px`;
  const first = inputs.cost ?? inputs.weight;
  first.focus();
  first.select();
  return form;
}

/**
 * From nothing to about three times the dearest facility, in round steps.
 * @param {HTMLInputElement} field
 * @param {number} dearest
 * @param {() => Gesture} begin
 */
function costSlider(field, dearest, begin) {
  const step = Number((10 ** Math.floor(Math.log10((dearest || 100) / 30))).toPrecision(1));
  const max = step * Math.ceil((3 * (dearest || 100)) / step);
  /** @type {Gesture | null} */
  let gesture = null;
  const oninput = () => {
    field.value = slider.value;
    gesture ??= begin();
    gesture.move({ cost: Number(slider.value) });
  };
  const end = () => {
    gesture?.end("dropped");
    gesture = null;
  };
  // A slide that ends where it began has no change event.
  const events = { oninput, onchange: end, onpointerup: end, onpointercancel: end };
  /** @type {HTMLInputElement} */
  const slider = make("input", { type: "range", "aria-label": "Slide the cost", min: 0, max, step, ...events });
  slider.value = field.value;
  field.addEventListener("input", () => (slider.value = field.value));
  return slider;
}
