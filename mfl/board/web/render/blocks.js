// @ts-check
// Facilities that are alike, in named blocks of rows. All of a client's links to a block are drawn as one.

/** @import { Block } from "../protocol.js" */
/** @import { CanvasPainter } from "./painters.js" */
/** @typedef {{x: number, y: number}} Point */
/** @typedef {{sx: number, sy: number, pixel: (point: Point) => number[]}} Lens */

const [LEFT, RIGHT, TOP, TALL] = [24, 76, 102, 104]; // in the board's coordinates
const GAP = 0.35; // between two blocks, in rows

export class Blocks {
  /** @param {Block[]} blocks */
  constructor(blocks) {
    const total = blocks.reduce((sum, { count }) => sum + count, 0);
    const columns = Math.max(10, Math.round(Math.sqrt(total / 2)));
    const rows = blocks.map(({ count }) => Math.ceil(count / columns));
    this.across = (RIGHT - LEFT) / columns;
    this.down = TALL / rows.reduce((sum, count) => sum + count + GAP, -GAP);
    /** @type {(Point & {door: Point})[]} each facility's place, and where the links to it end */
    this.places = [];
    let next = TOP;
    this.frames = blocks.map(({ name, count }, b) => {
      const [top, bottom] = [next, next - rows[b] * this.down];
      const door = { x: RIGHT, y: (top + bottom) / 2 };
      for (let n = 0; n < count; n++) {
        const y = top - this.down * (Math.floor(n / columns) + 0.5);
        this.places.push({ x: LEFT + this.across * ((n % columns) + 0.5), y, door });
      }
      next = bottom - GAP * this.down;
      return { name, top, bottom };
    });
  }

  /** Half the side of a facility's marker. @param {Lens} lens */
  markerSize(lens) {
    return Math.min(12, 0.35 * Math.min(this.across * lens.sx, this.down * lens.sy));
  }

  /**
   * @param {CanvasPainter} painter
   * @param {Lens} lens
   * @param {Record<string, string>} colours
   */
  paint(painter, lens, colours) {
    for (const { name, top, bottom } of this.frames) {
      const [[left, above], [right, below]] = [lens.pixel({ x: LEFT, y: top }), lens.pixel({ x: RIGHT, y: bottom })];
      painter.rect(left - 2, above, right - left + 2, below - above, { stroke: colours.unpaid, round: 4 });
      painter.text(name, left - 7, (above + below) / 2 + 1, { size: 14, fill: colours.ink, align: "right" });
    }
  }
}
