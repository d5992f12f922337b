// @ts-check
// What the markers mean, drawn with the board's own strokes.
import { make } from "../dom.js";
import { paintStandingFrame, stormStyles } from "./briefing_marks.js";
import { paintRings } from "./gauges.js";
import { roleStyle } from "./links.js";
import { paintCross, paintFacility, paintFlag, paintOnlyHere } from "./markers.js";
import { CanvasPainter, measure } from "./painters.js";
import { awaited } from "./scene.js";

/** @import { DrawnFacility, Picture } from "../protocol.js" */
/** @import { Panel } from "./panel.js" */
/** @typedef {Record<string, string>} Colours */
/** @typedef {(painter: CanvasPainter, x: number, y: number, colours: Colours) => void} Sign */
/** @typedef {Record<string, string>[]} Rows each gives the words for its signs */

const STYLE = { size: 14, align: "left" };
const SIGN_WIDTH = 22;

/** @type {(role?: string) => Sign} */
const facility = (role) => (painter, x, y, colours) =>
  paintFacility(painter, x, y, 6.5, { open: Boolean(role), role, colour: colours.online, colours, alpha: 1 });

/** @type {(role: string) => Sign} */
const link = (role) => (painter, x, y, colours) =>
  painter.lines(
    [[x - 10, y, x + 10, y]],
    roleStyle(role, { stroke: colours.online, width: 2 }, { colours, board: null }),
  );

/** @type {Record<string, Sign>} */
const SIGNS = {
  open: facility("open"),
  closed: facility(),
  backup: facility("backup"),
  idle: facility("idle"),
  planned: (painter, x, y, colours) => paintFlag(painter, x - 3, y + 8, 11, colours),
  backupLink: link("backupLink"),
  spareLink: link("spareLink"),
  cost: (painter, x, y, colours) => painter.text("90", x, y + 1, { size: 14, fill: colours.ink }),
  onlyHere: (painter, x, y, colours) => paintOnlyHere(painter, x, y, 6, colours.online, colours),
  gauge(painter, x, y, colours) {
    painter.circle(x, y, 8.5, { stroke: colours.rule, width: 2.5 });
    paintRings(painter, [{ x, y, share: 0.7, peak: 0 }], 5, colours);
    paintFacility(painter, x, y, 4, { open: false, role: undefined, colour: colours.online, colours, alpha: 1 });
  },
  client: (painter, x, y, colours) => painter.circle(x, y, 4, { fill: colours.ink }),
  awaited: (painter, x, y, colours) => painter.circle(x, y, 4, awaited({ colours })),
  newest: (painter, x, y, colours) => painter.circle(x, y, 6.5, { fill: colours.newcomer }),
  lit: (painter, x, y, colours) => painter.circle(x, y, 6, { stroke: colours.opening, width: 2.5 }),
  fallback: (painter, x, y, colours) => painter.lines([[x - 7, y, x + 7, y]], { stroke: colours.newcomer, width: 3 }),
  cutOff: (painter, x, y, colours) => paintCross(painter, x, y, 5, colours.failed),
  storm(painter, x, y, colours) {
    for (const style of stormStyles(colours)) painter.circle(x, y, 8, style);
  },
  standing(painter, x, y, colours) {
    paintFacility(painter, x, y, 5, { open: true, role: "open", colour: colours.earlier, colours, alpha: 1 });
    paintStandingFrame(painter, x, y, 5, colours);
  },
  failed(painter, x, y, colours) {
    paintFacility(painter, x, y, 7, { open: true, role: "open", colour: colours.failed, colours, alpha: 1 });
    paintCross(painter, x, y, 4, colours.paper, 2);
  },
};

const MOST_ENTRIES = 6;
const USUAL = { open: "open facility", closed: "closed facility", client: "client" };
const MAIN = "main facility: opened as if k were 1";
const ROLES = {
  backup: "filler: opened to make up k",
  backupLink: "link to make up k",
  idle: "open, but needed by no client",
  spareLink: "spare link, beyond k",
};

/**
 * What a picture needs explained. It depends on whole runs, so that nothing moves during playback.
 * @param {Picture} picture
 * @param {Panel[]} panels
 * @returns {Rows}
 */
function rowsFor({ words: { legend }, score, future }, panels) {
  if (!panels.some((panel) => panel.board)) return [];
  const runs = panels.filter(({ run, data }) => run && !data.marks.plain);
  const roles = Object.entries(ROLES).filter(([role]) =>
    runs.some(({ run, data }) => run.roles.has(role) && !(role === "idle" && data.marks.partial)),
  );
  const planned = panels.some(({ board }) => board?.facilities.some((/** @type {DrawnFacility} */ f) => f.planned));
  const gauges = new Set(runs.map((panel) => panel.gaugesAt(Math.max(1, panel.count))?.legend).filter(Boolean));
  const gaugeRows = [...gauges].map((gauge) => ({ gauge: `closed; its ring: ${gauge}` }));
  const signs = Object.entries({
    ...(legend ?? USUAL),
    ...(gauges.size && { closed: "" }),
    ...(runs.length && runs.every(({ run }) => run.roles.has("backup")) && { open: MAIN }),
    ...(planned && { planned: "in the plan, from a forecast" }),
    ...Object.fromEntries(roles),
    ...(score?.contrast && { onlyHere: "open on this side only" }),
  }).filter(([, words]) => words);
  // Pointing at the board explains these too, so they take only the room that is left.
  const lesser = Object.entries({
    ...(!legend && { cost: "opening cost", newest: "newest client" }),
    ...(future && { awaited: "yet to come" }),
  });
  const room = Math.max(0, MOST_ENTRIES - signs.length - gaugeRows.length);
  return [Object.fromEntries([...signs, ...lesser.slice(0, room)]), ...gaugeRows];
}

export class Legend {
  element = make("div", { class: "mfl-signs", "data-testid": "legend" });
  /** @type {Rows} */
  rows = [];
  #key = "";

  /**
   * @param {Colours} colours
   * @param {Picture} picture
   * @param {Panel[]} panels
   */
  paint(colours, picture, panels) {
    this.rows = rowsFor(picture, panels);
    const key = JSON.stringify([this.rows, colours.ink, document.fonts.status]);
    if (key === this.#key) return;
    this.#key = key;
    const entry = (/** @type {[string, string]} */ [sign, words]) => {
      const canvas = make("canvas", { "aria-hidden": "true" });
      SIGNS[sign](new CanvasPainter(canvas, SIGN_WIDTH, 20), SIGN_WIDTH / 2, 10, colours);
      return make("span", { "data-sign": sign }, canvas, words);
    };
    this.element.replaceChildren(...this.rows.map((row) => make("div", {}, ...Object.entries(row).map(entry))));
  }

  /**
   * For a saved picture: each entry with its place, in lines that fit the width.
   * @param {number} width
   */
  layOut(width) {
    /** @type {{sign: string, words: string, x: number}[][]} */
    const lines = [];
    for (const row of this.rows) {
      let x = width;
      for (const [sign, words] of Object.entries(row)) {
        const long = SIGN_WIDTH + 14 + measure(words, STYLE);
        if (x + long > width) {
          lines.push([]);
          x = 0;
        }
        lines.at(-1)?.push({ sign, words, x });
        x += long;
      }
    }
    return lines;
  }
}

/**
 * @param {CanvasPainter} painter
 * @param {ReturnType<Legend["layOut"]>} lines
 * @param {Colours} colours
 * @param {number} left
 * @param {number} top
 */
export function paintLegend(painter, lines, colours, left, top) {
  for (const [n, line] of lines.entries()) {
    for (const { sign, words, x } of line) {
      SIGNS[sign](painter, left + x + SIGN_WIDTH / 2, top + 22 * n, colours);
      painter.text(words, left + x + SIGN_WIDTH + 2, top + 22 * n + 1, { ...STYLE, fill: colours.muted });
    }
  }
}
