// @ts-check
// The parts that take a value or a press. Each shows the engine's value again, so one that is refused springs back.
import { make } from "../../../board/web/dom.js";
import { field, labelled, newId, onChange } from "./view.js";

/** @import * as parts from "../messages.js" */
/** @import { Context, View } from "./view.js" */

const TYPED_IN = "input:not([type=radio], [type=checkbox], [type=range]), textarea, select";
let byPointer = false;

/** @type {Map<Element, () => void>} the fields that have been typed in, and how each tells the engine */
export const untold = new Map();

/** A control would swallow the page's keys, such as Space for Play. @param {HTMLElement} control */
const letGo = (control) => byPointer && !control.closest("dialog") && control.blur();

document.addEventListener("pointerdown", () => (byPointer = true), true);
document.addEventListener("keydown", () => (byPointer = false), true);
document.addEventListener("keydown", pressShortcut);

/** @param {KeyboardEvent} event */
function pressShortcut(event) {
  const { target, key } = event;
  if (!(target instanceof HTMLElement) || event.altKey || document.querySelector("dialog[open]")) return;
  if (key === "Escape") return target.closest("aside, .code") ? target.blur() : undefined;
  const chord = event.ctrlKey || event.metaKey ? `Control+${key}` : key.toUpperCase();
  if (chord.length === 1 && target.closest(TYPED_IN)) return;
  const pressed = [...document.querySelectorAll("button")].find((each) => each.dataset.shortcut === chord);
  if (!pressed) return;
  event.preventDefault();
  pressed.click();
}

/** @param {parts.Button} part @param {Context} context @returns {View<parts.Button>} */
export function button({ key, label, look }, context) {
  function press() {
    for (const [control, tell] of [...untold]) {
      if (control.closest("form") === element.form) tell();
    }
    context.use(key, null);
  }
  const hint = make("kbd", { "aria-hidden": "true" });
  const element = make("button", { type: "submit", class: look, onclick: press }, labelled("span", label), hint);
  return {
    element,
    show({ disabled, shortcut, wide }) {
      Object.assign(element, { disabled }).classList.toggle("wide", wide);
      hint.textContent = shortcut ?? "";
      element.dataset.shortcut = shortcut?.replace("Ctrl", "Control") ?? "";
      if (shortcut) element.setAttribute("aria-keyshortcuts", element.dataset.shortcut);
    },
  };
}

/** @param {parts.Choice} part @param {Context} context @returns {View<parts.Choice>} */
export function choice(part, context) {
  if (part.look === "radio") return radio(part, context);
  function onchange() {
    context.use(part.key, select.value);
    letGo(select);
  }
  const select = make("select", { onchange });
  const { element, showHelp } = field(part.label, select);
  const list = onChange((/** @type {parts.Choice} */ { choices, groups, placeholder, value }) => {
    const words = new Map(choices);
    const options = (/** @type {string[]} */ values) => values.map((value) => new Option(words.get(value), value));
    const grouped = groups?.map(([label, values]) => make("optgroup", { label }, ...options(values)));
    select.replaceChildren(...(grouped ?? options([...words.keys()])));
    if (value === null) select.prepend(make("option", { value: "", disabled: "" }, placeholder));
  });
  return {
    element,
    show(part) {
      list(part);
      Object.assign(select, { value: part.value ?? "", disabled: part.disabled });
      showHelp(part.help);
    },
  };
}

/** @param {parts.Choice} part @param {Context} context @returns {View<parts.Choice>} */
function radio({ key, label }, context) {
  const [element, name] = [make("div", { role: "radiogroup", class: "options", "aria-label": label }), newId()];
  element.addEventListener("change", (/** @type {{target: HTMLInputElement}} */ { target }) => {
    context.use(key, target.value);
    letGo(target);
  });
  const list = onChange((/** @type {Pick<parts.Choice, "choices" | "groups">} */ { choices, groups }) => {
    const words = new Map(choices);
    const option = (/** @type {string} */ value) => tick({ type: "radio", name, value }, words.get(value) ?? "");
    const headed = groups ?? [[label, [...words.keys()]]];
    element.replaceChildren(...headed.flatMap(([heading, values]) => [labelled("p", heading), ...values.map(option)]));
  });
  return {
    element,
    show({ choices, groups, value }) {
      list({ choices, groups });
      for (const input of element.querySelectorAll("input")) input.checked = input.value === value;
    },
  };
}

/** @param {object} attributes @param {string} label */
const tick = (attributes, label) =>
  make("label", { class: "tick" }, make("input", attributes), labelled("span", label));

/** @param {parts.Several} part @param {Context} context @returns {View<parts.Several>} */
export function several({ key, label, choices }, context) {
  const ticks = choices.map(([value, words]) => tick({ type: "checkbox", value }, words));
  const inputs = ticks.map((each) => each.firstChild);
  const ticked = () => inputs.filter((input) => input.checked).map((input) => input.value);
  const attributes = {
    role: "group",
    class: "options",
    "aria-label": label,
    onchange: () => context.use(key, ticked()),
  };
  return {
    element: make("div", attributes, labelled("p", label), ...ticks),
    show({ value }) {
      for (const input of inputs) input.checked = value.includes(input.value);
    },
  };
}

/** @param {parts.Toggle} part @param {Context} context @returns {View<parts.Toggle>} */
export function toggle({ key, label, look }, context) {
  const role = look === "switch" ? "switch" : undefined;
  const element = tick({ type: "checkbox", role, onchange: () => context.use(key, element.firstChild.checked) }, label);
  return { element, show: ({ value, disabled }) => Object.assign(element.firstChild, { checked: value, disabled }) };
}

/** @param {parts.Number | parts.Field} part @param {Context} context @returns {View<parts.Number | parts.Field>} */
export function typed(part, context) {
  if (part.type === "Number" && part.look === "slider") return slider(part, context);
  const isNumber = part.type === "Number";
  function tell() {
    if (untold.delete(input)) context.use(part.key, isNumber ? input.valueAsNumber : input.value); // NaN goes as null
  }
  const input = make("input", {
    type: isNumber ? "number" : "text",
    autocomplete: "off",
    oninput: () => untold.set(input, tell),
    onchange: () => input.form || tell(), // a form's fields wait for its button
    onblur: () => input.form || tell(),
  });
  const { element, showHelp } = field(part.label, input);
  return {
    element,
    show(part) {
      if (part.type === "Number")
        Object.assign(input, { min: part.least ?? "", max: part.most ?? "", step: part.step });
      input.placeholder = part.placeholder;
      // The arrows step from the attribute, and would otherwise round 0.25 to a multiple of the step.
      if (!untold.has(input)) input.value = input.defaultValue = part.value ?? "";
      showHelp(part.help);
    },
  };
}

/** @param {parts.Number} part @param {Context} context @returns {View<any>} */
function slider({ key, label }, context) {
  function oninput() {
    shown.textContent = input.value;
    context.use(key, input.valueAsNumber);
  }
  const [shown, input] = [make("span"), make("input", { type: "range", oninput, onchange: () => letGo(input) })];
  const { element, heading, showHelp } = field(label, input);
  heading.append(shown);
  return {
    element,
    show(/** @type {parts.Number} */ { least, most, step, value, help }) {
      Object.assign(input, { min: least, max: most, step, value });
      shown.textContent = value;
      showHelp(help);
    },
  };
}

/** @param {parts.Upload} part @param {Context} context @returns {View<parts.Upload>} */
export function upload({ key, label }, context) {
  function onchange() {
    if (!input.files.length) return context.use(key, null);
    const reader = new FileReader();
    reader.onload = () => context.use(key, String(reader.result).split("base64,")[1] ?? "");
    reader.readAsDataURL(input.files[0]);
  }
  // A file that has been mended may be chosen again.
  const input = make("input", { type: "file", onchange, onclick: () => (input.value = "") });
  const { element, showHelp } = field(label, input);
  return { element, show: () => showHelp("") };
}
