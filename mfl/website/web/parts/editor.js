// @ts-check
// The editor for a student's code, which the browser keeps after every key.
import { make } from "../../../board/web/dom.js";
import { library, libraryStyles } from "../settings.js";
import { keepDraft, keptDraft } from "../storage.js";
import { untold } from "./controls.js";

/** @import { Code } from "../messages.js" */
/** @import { Context, View } from "./view.js" */

const MODULES = ["index.js", "extensions/commands/index.js", "prism/languages/python.js", "languages/python.js"];
const UNKEPT = "This browser does not let the site keep your code. Download it before you leave.";
const UNLOADED = "The editor did not load. Check the connection, and reload.";

/** @param {Code} first @param {Context} context @returns {View<Code>} */
export function editor(first, context) {
  const [frame, trouble] = [make("div", { class: "code", "aria-busy": "true" }), make("p", { class: "warning" })];
  let part = first;
  let told = first.value; // the text as the engine has it
  /** @type {any} */
  let box;

  function tell() {
    if (!untold.delete(frame)) return;
    told = box.value;
    context.use(part.key, told);
  }

  /** @param {string} text */
  function onUpdate(text) {
    if (text === told && !untold.has(frame)) return;
    trouble.textContent = keepDraft(text) ? "" : UNKEPT;
    untold.set(frame, tell);
    mark(null);
  }

  /** @param {number | null} line */
  function mark(line) {
    const [before, now] = [frame.querySelector(".faulty"), line ? box.lines[line] : null];
    if (now === before) return;
    before?.classList.remove("faulty");
    now?.classList.add("faulty");
    now?.scrollIntoView({ block: "nearest" });
  }

  function show() {
    if (!box || untold.has(frame)) return;
    if (part.value !== told) {
      told = part.value;
      box.setOptions({ value: told });
      keepDraft(told);
    }
    mark(part.line);
  }

  async function load() {
    const modules = MODULES.map((name) => library(`editor/${name}`));
    const [{ createEditor }, commands] = await Promise.all([...modules, libraryStyles("editor/layout.css")]);
    const { "Mod+Enter": _runs, ...keys } = commands.defaultKeymap;
    const options = { language: "python", value: keptDraft() ?? told, tabSize: 4, wordWrap: true, onUpdate };
    box = createEditor(frame, options, commands.editorCommands(keys), commands.editHistory());
    box.textarea.setAttribute("aria-label", `${part.label}. Escape leaves it.`);
    box.textarea.addEventListener("blur", tell);
    frame.removeAttribute("aria-busy");
    show();
  }

  load().catch(() => (trouble.textContent = UNLOADED));
  return {
    element: make("div", { class: "editor" }, frame, trouble),
    show(newest) {
      part = newest;
      show();
    },
  };
}
