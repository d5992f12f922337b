// @ts-check
// Markdown, with formulas between dollar signs. HTML in it stays text.
import { library, libraryStyles } from "../settings.js";

/** @type {any} */
let markdown;
/** @type {Promise<any> | undefined} */
let katex;

export async function loadMarkdown() {
  const [{ default: MarkdownIt }, { tex }] = await Promise.all(["markdown-it.js", "markdown-tex.js"].map(library));
  markdown = new MarkdownIt();
  /** @param {string} source @param {boolean} display */
  const render = (source, display) =>
    `<span data-formula="${display ? "display" : "inline"}">${markdown.utils.escapeHtml(source)}</span>`;
  markdown.use(tex, { render, delimiters: "dollars", allowInlineWithSpace: true });
}

/** @param {HTMLElement} element @param {string} text */
export function writeMarkdown(element, text, inline = false) {
  element.innerHTML = inline ? markdown.renderInline(text) : markdown.render(text);
  for (const link of element.querySelectorAll("a")) Object.assign(link, { target: "_blank", rel: "noopener" });
  for (const formula of element.querySelectorAll("[data-formula]")) typeset(formula);
}

/** KaTeX is fetched for the first formula. Until then, or if that fails, the source shows. @param {Element} formula */
async function typeset(formula) {
  katex ??= Promise.all([library("katex/katex.js"), libraryStyles("katex/katex.css")]);
  const [{ default: engine }] = await katex;
  const displayMode = formula.getAttribute("data-formula") === "display";
  engine.render(formula.textContent, formula, { displayMode, throwOnError: false });
  formula.removeAttribute("data-formula");
}
