// @ts-check
// Stacked columns under a limit. Negative values hang below the axis.
import { amount } from "../../words.js";
import { fitted, measure } from "../painters.js";
import { paintKey } from "./key.js";

/** @import { ColumnsDiagram, DrawnLimit } from "../../protocol.js" */
/** @import { CanvasPainter } from "../painters.js" */
/** @typedef {Record<string, string>} Colours */
/** @typedef {{ x: (column: number) => number, y: (value: number) => number, pitch: number, thick: number }} Frame */

const SIZE = 14;
const ROW = 19;
const FEW = 6; // columns that each have room for their total

/**
 * @param {CanvasPainter} painter
 * @param {ColumnsDiagram} diagram
 * @param {{ size: number[], colours: Colours }} frame
 */
export function paintColumns(painter, diagram, { size: [width, height], colours }) {
  const { axis, labels, layers, limit } = diagram;
  const text = { size: SIZE, fill: colours.muted };
  /** @param {(value: number) => number} part */
  const stacked = (part) => labels.map((_, n) => layers.reduce((sum, { values }) => sum + part(values[n]), 0));
  const [ups, downs] = [stacked((value) => Math.max(value, 0)), stacked((value) => Math.max(-value, 0))];
  const most = Math.max(0, ...ups, ...(limit?.values ?? []).map((value) => value ?? 0));
  const least = Math.max(0, ...downs);
  const span = most + least || 1;

  const few = labels.length <= FEW && !limit; // a limit would run through the totals
  /** @type {[string, object | "line"][]} */
  const entries = layers.map(({ role, name }) => [name, { fill: colours[role] }]);
  if (limit) entries.push([limit.name, "line"]);
  const [top, foot] = [few ? 26 : 16, paintKey(painter, entries, { size: [width, height], colours })];
  const bottom = foot - 6 - (labels.some(Boolean) ? ROW : 0) - (axis ? ROW : 0);
  const ticks = ticksBetween(-least, most || span - least, Math.max(2, (bottom - top) / 55));
  const left = 14 + Math.max(...ticks.map((tick) => measure(amount(Math.abs(tick)), text)));
  const pitch = (width - left - 10) / Math.max(1, labels.length);
  /** @type {Frame} */
  const frame = {
    x: (column) => left + pitch * (column + 0.5),
    y: (value) => bottom - ((value + least) / span) * (bottom - top),
    pitch,
    thick: Math.min(64, pitch * (pitch < 6 ? 1 : 0.72)),
  };
  const { x, y, thick } = frame;

  for (const tick of ticks) {
    painter.lines([[left, y(tick), width - 10, y(tick)]], { stroke: tick ? colours.rule : colours.muted });
    painter.text(amount(Math.abs(tick)), left - 6, y(tick) + 1, { ...text, align: "right" });
  }
  labels.forEach((_, n) => {
    const reached = { up: 0, down: 0 };
    for (const { role, values } of layers) {
      const side = values[n] < 0 ? "down" : "up";
      const [from, to] = [y(reached[side]), y(reached[side] + values[n])];
      reached[side] += values[n];
      painter.rect(x(n) - thick / 2, Math.min(from, to), thick, Math.abs(to - from), { fill: colours[role] });
    }
  });
  if (limit) paintLimit(painter, limit, frame, colours);
  if (few) {
    const total = { size: 15, weight: 700, fill: colours.ink, halo: colours.land };
    for (const [n, up] of ups.entries()) if (up > 0) painter.text(amount(up), x(n), y(up) - 10, total);
  }

  // Numbers may skip some columns. Names may not, unless there is no room even for one letter.
  const widest = Math.max(0, ...labels.map((label) => measure(label, text)));
  const numbered = labels.every((label) => /^[\d.,]*$/.test(label));
  const every = Math.ceil((numbered ? widest + 8 : Math.min(widest + 1, 22)) / pitch);
  labels.forEach((label, n) => {
    const words = numbered ? label : fitted(label, pitch * every, text);
    if (n % every === 0) painter.text(words, x(n), bottom + 13, { ...text, fill: colours.ink });
  });
  painter.text(fitted(axis, width - 10, text), width / 2, foot - 10, text);
}

/**
 * @param {CanvasPainter} painter
 * @param {DrawnLimit} limit
 * @param {Frame} frame
 * @param {Colours} colours
 */
function paintLimit(painter, { values, joined }, { x, y, pitch, thick }, colours) {
  const points = values.flatMap((value, n) => (value === null ? [] : [[x(n), y(value)]]));
  const style = { stroke: colours.ink, width: 2.5 };
  const half = Math.min(pitch / 2, thick / 2 + 3);
  if (joined && points.length > 1) painter.lines([points.flat()], style);
  else for (const [across, down] of points) painter.lines([[across - half, down, across + half, down]], style);
}

/**
 * About `count` round numbers, 0 among them.
 * @param {number} low
 * @param {number} high
 * @param {number} count
 */
function ticksBetween(low, high, count) {
  const rough = (high - low) / count;
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * ([1, 2, 5].find((factor) => factor * unit >= rough) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, n) => (first + n) * step);
}
