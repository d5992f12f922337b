// @ts-check
// A ring around each closed facility, which fills as it nears opening.
import { CHUNK } from "../constants.js";
import { compared, percent } from "../words.js";
import { floats } from "./panel_data.js";

/** @import { GaugeChunk, RunChunk } from "../protocol.js" */
/** @import { CanvasPainter } from "./painters.js" */
/** @typedef {Record<string, string>} Colours */

/** @type {WeakMap<GaugeChunk, Float32Array>} */
const decoded = new WeakMap();

/** The gauges after one arrival. */
export class Gauges {
  /**
   * @param {GaugeChunk | null | undefined} chunk
   * @param {number} place
   * @param {number} facilities
   */
  static in(chunk, place, facilities) {
    return chunk?.levels[place] ? new Gauges(chunk, place, facilities) : null;
  }

  /** @type {(chunks: RunChunk[], count: number, facilities: number) => Gauges | null} */
  static at(chunks, count, facilities) {
    return count > 0
      ? Gauges.in(chunks[Math.floor((count - 1) / CHUNK)]?.gauges, (count - 1) % CHUNK, facilities)
      : null;
  }

  /**
   * @param {GaugeChunk} chunk
   * @param {number} place
   * @param {number} facilities
   */
  constructor(chunk, place, facilities) {
    const rows = decoded.get(chunk) ?? floats(chunk.rows);
    decoded.set(chunk, rows);
    const row = (/** @type {number} */ n) => rows.subarray(n * facilities, (n + 1) * facilities);
    const { values = 0, targets = null, peaks = null, radius = null, legend = 0 } = chunk.levels[place] ?? {};
    this.values = row(values);
    this.targets = targets === null ? null : row(targets);
    this.peaks = peaks === null ? this.values : row(peaks);
    this.radius = radius;
    this.legend = chunk.legends[legend];
  }

  /** How full a gauge is, from 0 to 1. @param {number} j */
  share(j, values = this.values) {
    return values[j] > 0 ? Math.min(1, values[j] / (this.targets?.[j] ?? 1)) || 0 : 0;
  }

  /** Whether it has anything to show. @param {number} j */
  stirred(j) {
    return !Number.isNaN(this.values[j]) && (this.values[j] > 0 || this.peaks[j] > 0);
  }

  /** "84.7 / 90", "84.7 → 12 / 90" just after a drain, or "87%". @param {number} j */
  text(j) {
    if (!this.targets) return percent(this.values[j]);
    const [value, target] = compared(this.values[j], this.targets[j]);
    const peak = this.peaks[j] > this.values[j] ? compared(this.peaks[j], this.targets[j])[0] : value;
    return `${peak === value ? "" : `${peak} → `}${value} / ${target}`;
  }
}

/** How far a ring lies from the middle of a marker of this size. @param {number} size */
export const ringRadius = (size) => 1.2 * size + (size > 8 ? 4 : 2.5);
/** @param {number} size */
export const ringWidth = (size) => (size > 8 ? 4.5 : 2.5);

/**
 * Part of a ring, clockwise from the top.
 * @type {(x: number, y: number, radius: number, from: number, to: number) => number[]}
 */
export function arc(x, y, radius, from, to) {
  const steps = Math.ceil((to - from) * Math.min(40, 2.2 * radius)) || 1;
  const line = [];
  for (let step = 0; step <= steps; step++) {
    const angle = 2 * Math.PI * (from + ((to - from) * step) / steps);
    line.push(x + radius * Math.sin(angle), y - radius * Math.cos(angle));
  }
  return line;
}

/**
 * Each ring is full up to its `share`, and faint from there to its `peak`.
 * @param {CanvasPainter} painter
 * @param {{x: number, y: number, share: number, peak: number}[]} rings
 * @param {number} size of a marker
 * @param {Colours} colours
 */
export function paintRings(painter, rings, size, colours) {
  const [radius, width] = [ringRadius(size), ringWidth(size)];
  const arcs = (/** @type {(ring: (typeof rings)[0]) => number[]} */ ends) =>
    rings.flatMap((ring) => {
      const [from, to] = ends(ring);
      return to > from ? [arc(ring.x, ring.y, radius, from, to)] : [];
    });
  if (size > 6) for (const { x, y } of rings) painter.circle(x, y, radius, { stroke: colours.rule, width });
  painter.lines(
    arcs(({ share, peak }) => [share, peak]),
    { stroke: colours.opening, width, alpha: 0.3 },
  );
  painter.lines(
    arcs(({ share }) => [0, share]),
    { stroke: colours.opening, width },
  );
}
