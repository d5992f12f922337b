// A small form on the board, for one facility's or client's name and numbers.
import { button, make } from "../dom.js";

const FIELDS = {
  facility: { name: "Name", cost: "Opening cost" },
  client: { name: "Name", weight: "Weight", k: "Own k" },
};

const LIMITS = {
  name: { maxlength: 200 },
  cost: { min: 0, step: "any", required: "" },
  weight: { min: 1e-15, step: "any", required: "" },
  k: { min: 1 },
};

export function inspector(panel, target, x, y, send, byKeyboard) {
  const item = panel.board.items(target.kind)[target.index];
  const inputs = Object.entries(FIELDS[target.kind]).map(([name, label]) => {
    const type = name === "name" ? "text" : "number";
    return make("label", {}, label, make("input", { name, type, ...LIMITS[name], value: item[name] ?? "" }));
  });
  const close = () => {
    form.remove();
    if (byKeyboard) panel.canvas.focus();
  };
  const onsubmit = (event) => {
    event.preventDefault();
    const values = [...new FormData(form)].map(([name, text]) => [
      name,
      name === "name" ? text : text ? Number(text) : null,
    ]);
    send({ type: "amend", ...target, ...Object.fromEntries(values) });
    close();
  };
  const form = make(
    "form",
    {
      class: "mfl-inspector",
      "aria-label": target.kind === "client" ? panel.board.clientName(target.index) : `Facility ${item.name}`,
      onsubmit,
      onkeydown: (event) => event.key === "Escape" && close(),
    },
    ...inputs,
    make("div", {}, make("button", { type: "submit", class: "mfl-primary" }, "Apply"), button("Cancel", close)),
  );
  panel.frame.append(form);
  const [width, height] = panel.size;
  form.style.left = `${Math.max(0, x + 18 + form.offsetWidth < width ? x + 18 : x - 18 - form.offsetWidth)}px`;
  form.style.top = `${Math.max(0, Math.min(y - 20, height - form.offsetHeight))}px`;
  form.elements[1].focus();
  form.elements[1].select();
  return form;
}
