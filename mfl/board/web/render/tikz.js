// @ts-check
// A third painter with the strokes of painters.js, which gives one line of TikZ for each. A pixel is a point.
import { clipped } from "./clipping.js";
import { measure } from "./painters.js";

/** @import { Box, Point } from "./clipping.js" */
/**
 * @typedef {object} Style
 * @property {string} [fill]
 * @property {string} [stroke]
 * @property {number} [width]
 * @property {number} [alpha]
 * @property {number[]} [dash]
 * @property {number} [round]
 * @property {number} [size]
 * @property {number | string} [weight]
 * @property {string} [align]
 * @property {string} [halo]
 */

const OUT_OF_SIGHT = 60; // pixels around a panel; more than half of the widest line
const LARGEST_CIRCLE = 4000;
const NAMED = /** @type {Record<string, string>} */ ({
  "\\": "\\textbackslash{}",
  "^": "\\textasciicircum{}",
  "~": "\\textasciitilde{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  '"': "\\textquotesingle\\textquotesingle{}",
  "`": "\\textasciigrave{}",
  "'": "{'}",
  "-": "{-}", // or two would become a dash
  "⁺": "\\textsuperscript{+}",
  "′": "\\ensuremath{'}",
  "−": "\\ensuremath{-}",
});
// The signs in our own words, which pdfLaTeX has only as mathematics.
const SIGNS = /** @type {Record<string, string>} */ ({
  "×": "times",
  "÷": "div",
  "±": "pm",
  "≤": "le",
  "≥": "ge",
  "≈": "approx",
  "∞": "infty",
  "←": "leftarrow",
  "→": "rightarrow",
  "↑": "uparrow",
  "↓": "downarrow",
  "⌈": "lceil",
  "⌉": "rceil",
  "✓": "surd",
  "✗": "times",
  φ: "varphi",
});

/** `text` as LaTeX that shows just that text, on one line. @param {string} text */
export function escaped(text) {
  const letters = [...text.normalize().replace(/\p{Cf}|\p{Cs}/gu, "")].map((letter) => {
    if (/[\p{Cc}\p{Z}]/u.test(letter)) return " ";
    if ("{}$&#%_".includes(letter)) return `\\${letter}`;
    return SIGNS[letter] ? `\\ensuremath{\\${SIGNS[letter]}}` : (NAMED[letter] ?? letter);
  });
  return letters.join("");
}

const short = (/** @type {number} */ value) => Number(value.toFixed(2));
const at = (/** @type {Point} */ [x, y]) => `(${Number(x.toFixed(1))},${Number(y.toFixed(1))})`;

/** Of "#0066a6" or "rgb(0, 102, 166)". @param {string} colour */
function channels(colour) {
  const hex = colour.startsWith("#");
  return (colour.match(hex ? /\w\w/g : /[\d.]+/g) ?? []).slice(0, 3).map((part) => parseInt(part, hex ? 16 : 10));
}

export class TikzPainter {
  /** @type {string[]} */
  strokes = [];
  /** @type {Map<string, string>} */
  #names = new Map();
  #colours;
  /** @type {Box} */
  #box;

  /**
   * @param {number} width
   * @param {number} height
   * @param {Record<string, string>} colours by role. The strokes name only roles, so a file can give them any shade.
   */
  constructor(width, height, colours) {
    this.width = width;
    this.height = height;
    this.#colours = Object.entries(colours);
    this.#box = around(width, height);
  }

  /** Words from the page have the page's own colour, so it is the nearest role. @param {string} colour */
  #name(colour) {
    if (!this.#names.has(colour)) {
      const own = channels(colour);
      const gaps = this.#colours.map(([, shade]) => Math.hypot(...channels(shade).map((part, n) => part - own[n])));
      this.#names.set(colour, `mfl-${this.#colours[gaps.indexOf(Math.min(...gaps))][0]}`);
    }
    return this.#names.get(colour);
  }

  /** @type {(path: string, style: Style) => void} */
  #path(path, { fill, stroke, width = 1, alpha = 1, dash, round }) {
    const options = [
      fill && `fill=${this.#name(fill)}`,
      stroke && `draw=${this.#name(stroke)}, line width=${short(width)}pt`,
      stroke &&
        dash?.length &&
        `dash pattern=${dash.map((long, n) => `${n % 2 ? "off" : "on"} ${short(long)}pt`).join(" ")}`,
      alpha < 1 && `opacity=${short(alpha)}`,
      round && `rounded corners=${short(round)}pt`,
    ];
    if (path && (fill || stroke)) this.strokes.push(`\\path[${options.filter(Boolean).join(", ")}] ${path};`);
  }

  /** @type {(x: number, y: number, reach: number) => boolean} */
  #shows(x, y, reach) {
    const [left, top, right, bottom] = this.#box;
    return x + reach >= left && x - reach <= right && y + reach >= top && y - reach <= bottom;
  }

  /** @type {(lines: number[][], style: Style) => void} */
  lines(lines, style) {
    const paths = lines.flatMap((line) => {
      /** @type {Point[]} */
      const points = line.flatMap((x, n) => (n % 2 || !Number.isFinite(x + line[n + 1]) ? [] : [[x, line[n + 1]]]));
      const kept = clipped(points, this.#box, Boolean(style.fill)).map(at);
      // TeX reads no line of over 200,000 letters.
      const path = kept.map((point, n) => (n % 8 === 7 ? `\n  ${point}` : point)).join("--");
      return kept.length > 1 ? [style.fill ? `${path}--cycle` : path] : [];
    });
    // TikZ takes much longer over one long path than over many short ones, but a fill may have holes.
    for (const path of style.fill ? [paths.join("\n  ")] : new Set(paths)) this.#path(path, style);
  }

  /** @type {(x: number, y: number, radius: number, style: Style) => void} */
  circle(x, y, radius, style) {
    if (!this.#shows(x, y, radius)) return;
    if (radius <= LARGEST_CIRCLE) return this.#path(`${at([x, y])} circle[radius=${short(radius)}pt]`, style);
    const corners = Math.ceil(4 * Math.sqrt(Math.min(radius, 1e8))); // so it is within half a pixel
    const turns = Array.from({ length: corners + 1 }, (_, n) => (2 * Math.PI * n) / corners);
    this.lines([turns.flatMap((turn) => [x + radius * Math.cos(turn), y + radius * Math.sin(turn)])], style);
  }

  /** @type {(x: number, y: number, width: number, height: number, style: Style) => void} */
  rect(x, y, width, height, style) {
    const [left, top, right, bottom] = this.#box;
    /** @type {Point[]} */
    const [from, to] = [
      [Math.max(left, x), Math.max(top, y)],
      [Math.min(right, x + width), Math.min(bottom, y + height)],
    ];
    const round = Math.min(style.round ?? 0, width / 2, height / 2);
    if (from[0] < to[0] && from[1] < to[1]) this.#path(`${at(from)} rectangle ${at(to)}`, { ...style, round });
  }

  /** @type {(text: string, x: number, y: number, style: Style) => void} */
  text(text, x, y, { size = 14, weight = 400, align = "center", halo, fill = "#000000", alpha = 1 }) {
    const width = measure(text, { size, weight });
    if (!text.trim() || !this.#shows(x, y, width)) return;
    const options = [
      `anchor=${{ left: "base west", right: "base east" }[align] ?? "base"}`,
      `scale=${short(size / 10.5)}`,
      `text=${this.#name(fill)}`,
      halo && `fill=${this.#name(halo)}, fill opacity=0.7`,
      (halo || alpha < 1) && `text opacity=${short(alpha)}`,
    ];
    // The document's font may be wider than the one that the layout was measured in.
    const most = short((Math.max(width, size) * 10.5) / size);
    const words = `\\mflfit{${most}pt}{${Number(weight) >= 600 ? "\\bfseries " : ""}${escaped(text)}}`;
    this.strokes.push(`\\node[${options.filter(Boolean).join(", ")}] at ${at([x, y + 0.3 * size])} {${words}};`);
  }

  /** @type {(x: number, y: number, width: number, height: number, paint: () => void) => void} */
  inside(x, y, width, height, paint) {
    const outer = this.#box;
    this.#box = around(width, height);
    this.strokes.push(`\\begin{scope}[shift={${at([x, y])}}] \\clip (0,0) rectangle ${at([width, height])};`);
    paint();
    this.strokes.push("\\end{scope}");
    this.#box = outer;
  }
}

/** @type {(width: number, height: number) => Box} */
const around = (width, height) => [-OUT_OF_SIGHT, -OUT_OF_SIGHT, width + OUT_OF_SIGHT, height + OUT_OF_SIGHT];
