// @ts-check
// What the next client would do: the ghost under the pointer, and the shading of the plane.
import { amount, together } from "../words.js";
import { arc, Gauges, paintRings, ringRadius, ringWidth } from "./gauges.js";
import { roleStyle, route } from "./links.js";
import { facilitySize } from "./markers.js";
import { fitted, measure } from "./painters.js";
import { linkRole } from "./panel_data.js";

/** @import { CanvasPainter } from "./painters.js" */
/** @import { Panel } from "./panel.js" */
/** @import { Questions } from "../input/questions.js" */
/** @typedef {ReturnType<Panel["scene"]>} Scene */
/** @typedef {NonNullable<Questions["ghost"]>} Ghost */

const NOWHERE = ["No place in sight opens a facility with one", "more client. Add some, or step back."];

/**
 * @param {CanvasPainter} painter
 * @param {Scene} scene
 * @param {NonNullable<Questions["shade"]>} shade
 */
export function paintShade(painter, scene, { regions, stale, whole }) {
  const [{ colours, board }, [lens]] = [scene, scene.lens.worlds()]; // outlines must not be torn at a map's seam
  const style = { size: 15, weight: 600, fill: colours.opening, halo: colours.land };
  const strength = stale ? 0.3 : 1;
  for (const { facility, outlines, middle, room } of regions) {
    const lines = outlines.map((loop) => loop.map((value, n) => (n % 2 ? lens.y(value) : lens.x(value))));
    painter.lines(lines, { fill: colours.opening, alpha: 0.14 * strength });
    painter.lines(
      lines.map((line) => [...line, line[0], line[1]]),
      { stroke: colours.opening, width: 1.3, alpha: 0.7 * strength },
    );
    const name = fitted(board.facilities[facility]?.name ?? "", 110, style);
    const fits = (/** @type {string} */ text) => measure(text, style) < 2.8 * room * lens.width;
    const text = [`opens ${name}`, name].find(fits);
    if (!text || stale) continue;
    const edge = measure(text, style) / 2 + 3;
    painter.text(text, Math.max(edge, Math.min(lens.width - edge, lens.x(middle.x))), lens.y(middle.y), style);
  }
  const caption = !whole ? ["Shading…"] : regions.length ? ["Where the next client would open a facility"] : NOWHERE;
  for (const [n, line] of caption.entries())
    painter.text(line, 10, lens.height - 14 - 18 * (caption.length - 1 - n), { ...style, align: "left" });
}

/**
 * Its links, what it would open, and how far it would fill each gauge.
 * @param {CanvasPainter} painter
 * @param {Scene} scene
 * @param {Ghost} ghost
 */
export function paintGhost(painter, scene, ghost) {
  const { lens, colours, board, gauges } = scene;
  const { arrival } = ghost;
  if (!arrival) return;
  const size = facilitySize(scene);
  const spot = (/** @type {number} */ j) => lens.pixel(board.place("facility", j));
  const after = Gauges.in(ghost.gauges, 0, board.facilities.length);
  const rises = [...board.facilities.keys()].flatMap((j) => {
    const [from, to] = [
      gauges?.share(j) ?? 0,
      after?.stirred(j) ? after.share(j, arrival.opened.includes(j) ? undefined : after.peaks) : 0,
    ];
    const [x, y] = spot(j);
    if (to <= from || scene.solution.isOpen(j)) return [];
    if (!gauges?.stirred(j)) paintRings(painter, [{ x, y, share: 0, peak: 0 }], size, colours);
    return [arc(x, y, ringRadius(size), from, to)];
  });
  painter.lines(rises, { stroke: colours.newcomer, width: ringWidth(size), alpha: 0.75 });
  const [x, y] = lens.pixel(ghost);
  if (after?.radius) painter.circle(x, y, after.radius * lens.sy, { stroke: colours.newcomer, dash: [3, 3] });
  for (const j of arrival.opened) {
    const [left, top] = spot(j).map((/** @type {number} */ at) => at - size);
    painter.rect(left, top, 2 * size, 2 * size, { fill: colours.newcomer, alpha: 0.35, round: size / 5 });
  }
  painter.circle(x, y, 7, { fill: colours.land, stroke: colours.newcomer, width: 2.5 });
}

/**
 * @param {CanvasPainter} painter
 * @param {Scene} scene
 * @param {Ghost} ghost
 */
export function paintGhostLinks(painter, scene, ghost) {
  const place = (/** @type {string} */ kind, /** @type {number} */ j) =>
    kind === "client" ? ghost : scene.place(kind, j);
  const { arrival } = ghost;
  if (!arrival) return;
  for (const j of arrival.connected) {
    const style = roleStyle(linkRole(arrival, j), { stroke: scene.colours.newcomer, width: 2, alpha: 0.7 }, scene);
    painter.lines([route({ ...scene, place }, 0, j)], style);
  }
}

/**
 * @param {Scene} scene
 * @param {Ghost} ghost
 */
export function describeGhost({ board, count }, { arrival }) {
  if (!arrival) return "A client here could not be served";
  const { opened, opening, connection } = arrival;
  if (!opened.length) return `Client ${count + 1} here would pay ${amount(connection)}`;
  const written = together(opening + connection);
  const names =
    opened.length > 2 ? `${opened.length} facilities` : opened.map((j) => board.facilities[j].name).join(" and ");
  const [fee, links] = written.parts(opening, opening + connection);
  return `Client ${count + 1} here would open ${names} for ${fee}, and link for ${links}`;
}
