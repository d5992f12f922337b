/** An element. Children that are strings stay text, whatever they hold. */
export function make(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== undefined && value !== false) element.setAttribute(name, value);
  }
  element.append(...children.filter(Boolean));
  return element;
}

/** Sets text only if it differs, which spares the layout and keeps screen readers quiet. */
export function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** Marks a text that is too long for its box, so that it is set smaller. Measuring is slow, so not in a `hurry`. */
export function writeToFit(element, text, hurry) {
  const fitted = element.dataset.fit && element.dataset.fitWidth === String(innerWidth);
  if (element.textContent === text && (hurry || fitted)) return;
  element.textContent = text;
  element.dataset.fitWidth = innerWidth;
  element.dataset.fit = hurry ? "" : "whole";
  if (!hurry && text.length > 60 && element.scrollHeight > element.clientHeight + 2) element.dataset.fit = "tight";
}

const ICONS = {
  first: "M6 5v14M19 5l-9 7 9 7z",
  back: "M15 5l-7 7 7 7",
  play: "M7 4l13 8-13 8z",
  pause: "M8 5v14M16 5v14",
  next: "M9 5l7 7-7 7",
  last: "M18 5v14M5 5l9 7-9 7z",
  undo: "M9 5l-5 5 5 5M4 10h10a5 5 0 010 10h-3",
  redo: "M15 5l5 5-5 5M20 10H10a5 5 0 000 10h3",
  in: "M5 12h14M12 5v14",
  out: "M5 12h14",
  fit: "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
  wide: "M3 12h18M7 8l-4 4 4 4M17 8l4 4-4 4",
};

export function icon(name) {
  const template = document.createElement("template");
  template.innerHTML = `<svg viewBox="0 0 24 24" aria-hidden="true"><path d="${ICONS[name]}"/></svg>`;
  return template.content.firstChild;
}

export function button(label, onclick, title) {
  return make("button", { type: "button", onclick, title }, label);
}

export function iconButton(name, label, key, onclick) {
  const title = key ? `${label} (${key})` : label;
  return make("button", { type: "button", class: "mfl-icon", "aria-label": label, title, onclick }, icon(name));
}

export function download(blob, name) {
  const href = URL.createObjectURL(blob);
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}

export const stillness = matchMedia("(prefers-reduced-motion: reduce)");
