// What the markers mean, drawn with the board's own strokes.
import { make } from "../dom.js";
import { paintStandingFrame, stormStyles } from "./briefing_marks.js";
import { paintCross, paintFacility, paintFlag } from "./markers.js";
import { CanvasPainter, measure } from "./painters.js";

const STYLE = { size: 14, align: "left" };
const SIGNS = {
  open: (painter, x, y, colours) => paintFacility(painter, x, y, 6.5, { open: true, colour: colours.online, colours }),
  closed: (painter, x, y, colours) => paintFacility(painter, x, y, 6.5, { colours }),
  planned: (painter, x, y, colours) => paintFlag(painter, x - 3, y + 8, 11, colours),
  client: (painter, x, y, colours) => painter.circle(x, y, 4, { fill: colours.ink }),
  newest: (painter, x, y, colours) => painter.circle(x, y, 6.5, { fill: colours.newcomer }),
  lit: (painter, x, y, colours) => painter.circle(x, y, 6, { stroke: colours.opening, width: 2.5 }),
  fallback: (painter, x, y, colours) => painter.lines([[x - 7, y, x + 7, y]], { stroke: colours.newcomer, width: 3 }),
  cutOff: (painter, x, y, colours) => paintCross(painter, x, y, 5, colours.failed),
  storm(painter, x, y, colours) {
    for (const style of stormStyles(colours)) painter.circle(x, y, 8, style);
  },
  standing(painter, x, y, colours) {
    paintFacility(painter, x, y, 5, { open: true, colour: colours.earlier, colours });
    paintStandingFrame(painter, x, y, 5, colours);
  },
  failed(painter, x, y, colours) {
    paintFacility(painter, x, y, 7, { open: true, colour: colours.failed, colours });
    paintCross(painter, x, y, 4, colours.paper, 2);
  },
};

/** @type {Record<string, string>} */
const USUAL = { open: "open facility", closed: "closed facility", client: "client", newest: "newest client" };

export class Legend {
  element = make("canvas", { role: "img" });

  /** `entries` gives the words for each sign. */
  paint(colours, given = USUAL, planned = false) {
    const entries = planned ? { ...given, planned: "planned" } : given;
    const key = JSON.stringify([entries, colours.ink, document.fonts.status]);
    if (key === this.key) return;
    Object.assign(this, { key, entries });
    const width = Object.values(entries).reduce((sum, text) => sum + 34 + measure(text, STYLE), 0);
    this.element.style.width = `${width}px`;
    this.element.hidden = !width;
    this.element.ariaLabel = `Legend: ${Object.values(entries).join("; ")}`;
    paintLegend(new CanvasPainter(this.element, width, 20), entries, colours, 0, 10);
  }
}

export function paintLegend(painter, entries, colours, left, y) {
  let x = left;
  for (const [sign, text] of Object.entries(entries)) {
    SIGNS[sign](painter, x + 9, y, colours);
    painter.text(text, x + 21, y + 1, { ...STYLE, fill: colours.muted });
    x += 34 + measure(text, STYLE);
  }
}
