// One panel's picture at one moment, from the bottom layer up.

import { amount } from "../words.js";
import { paintBackdrop } from "./backdrop.js";
import { paintStorms } from "./briefing_marks.js";
import { paintLitLinks, paintNewLinks, paintOldLinks, paintPrices, route } from "./links.js";
import * as markers from "./markers.js";
import { fitted, measure } from "./painters.js";
import { describeGhost, paintGhost, paintGhostLinks, paintShade } from "./what_if.js";

const MOST_NUMBERED = 30; // payers

export function paintScene(painter, scene) {
  paintGround(painter, scene);
  paintSettled(painter, scene, 0, scene.settled);
  paintForeground(painter, scene);
}

export const awaited = ({ colours }) => ({ fill: colours.unpaid, alpha: 0.6 });
const arrived = ({ colours, marks, board }) => ({
  fill: colours.ink,
  alpha: marks.quiet || board.crowded ? 0.55 : 0.8,
});

export function paintGround(painter, scene) {
  paintBackdrop(painter, scene);
  if (scene.future) markers.paintClients(painter, scene, 0, scene.board.keptDots, awaited(scene));
}

/** The clients `from` to `to`, whose picture no longer changes. */
export function paintSettled(painter, scene, from, to) {
  paintOldLinks(painter, scene, from, to);
  markers.paintClients(painter, scene, from, Math.min(to, scene.board.keptDots), arrived(scene));
}

/** All that changes from frame to frame. */
export function paintForeground(painter, scene) {
  const { board, colours, count, newest, lens, marks } = scene;
  const focus = scene.held ?? scene.hover;
  paintRange(painter, scene, focus ?? (newest >= 0 && { kind: "client", index: newest }));
  paintStorms(painter, scene);
  if (scene.shade) paintShade(painter, scene, scene.shade);
  paintUnder(painter, scene);
  paintNewLinks(painter, scene);
  if (scene.ghost) paintGhostLinks(painter, scene, scene.ghost);
  if (marks.priced) paintPrices(painter, scene);
  const costs = focus && !scene.reading?.payers.length ? paintLitLinks(painter, scene, focus) : [];
  if (scene.future)
    markers.paintClients(painter, scene, Math.max(count, board.keptDots), board.clients.length, awaited(scene));
  markers.paintClients(painter, scene, Math.min(scene.settled, board.keptDots), count, arrived(scene));
  for (const i of marks.cut_off) {
    markers.paintCross(
      painter,
      ...lens.pixel(scene.place("client", i)),
      markers.clientSize(scene) + 1,
      colours.failed,
      2,
    );
  }
  markers.paintFacilities(painter, scene);
  markers.paintClientLabels(painter, scene);
  paintOver(painter, scene);
  if (newest >= 0 && !scene.isGone("client", newest)) {
    // Set aside where it would hide a facility's letter.
    const [x, y] = lens.pixel(scene.place("client", newest));
    const covers = board.facilities.some((_, j) => distance(lens.pixel(scene.place("facility", j)), [x, y]) < 13);
    if (covers) painter.circle(x, y, markers.facilitySize(scene) + 7, { stroke: colours.newcomer, width: 4 });
    else if (ball(scene) && ball(scene) * lens.sy < 16)
      painter.circle(x, y, 4.5, { fill: colours.newcomer }); // the ball may be small
    else markers.paintNewcomer(painter, scene, scene.place("client", newest), String(newest + 1), scene.phase);
  }
  paintAwaited(painter, scene);
  if (scene.ghost) paintGhost(painter, scene, scene.ghost);
  for (const [text, x, y] of costs) paintTag(painter, scene, text, x, y);
  if (scene.hover && !scene.held) paintHoverTag(painter, scene, scene.hover);
  if (scene.ghost) {
    // At the pointer, the words would hide the very facility that the ghost fills.
    const y = lens.y(scene.ghost.y) < 60 ? lens.height - 60 : 17;
    paintTag(painter, scene, describeGhost(scene, scene.ghost), lens.width / 2, y, colours.newcomer);
  }
  paintAim(painter, scene);
}

const ball = ({ marks, gauges }) => marks.radius ?? gauges?.radius;
const payers = ({ marks, reading }) => reading?.payers ?? marks.clients;
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

const STATES = { open: "open", backup: "open as a filler", idle: "open, not needed so far" };

export function describe({ board, solution, count, marks, gauges }, { kind, index }) {
  const { name, cost, k, weight } = board.items(kind)[index];
  if (kind === "facility") {
    const own = solution.isOpen(index) ? STATES[solution.role?.(index) ?? "open"] : "closed";
    const state = marks.failed?.includes(index) ? "failed" : marks.standing.includes(index) ? "already open" : own;
    const gauge = gauges?.stirred(index) && !solution.isOpen(index) ? `, ring ${gauges.text(index)}` : "";
    return `${name}: ${state}, opening cost ${amount(cost)}${gauge}`;
  }
  const notes = [
    k && `needs ${k}`,
    weight !== 1 && !marks.plain && `weight ${amount(weight)}`,
    index >= count && "yet to arrive",
  ];
  return [(marks.plain && name) || board.clientName(index), ...notes.filter(Boolean)].join(", ");
}

/** Beside the item; but where a facility's payers may be lit, at an edge of the panel that has none of them. */
function paintHoverTag(painter, scene, item) {
  const { lens } = scene;
  const [x, y] = lens.pixel(scene.place(item.kind, item.index));
  let height = y < 50 ? y + 34 : y - 34;
  if (item.kind === "facility" && scene.asks) {
    const taken = [y, ...payers(scene).map((i) => lens.y(scene.place("client", i).y))];
    height = [14, lens.height - 14].find((edge) => taken.every((other) => Math.abs(other - edge) > 30));
  }
  if (height) paintTag(painter, scene, describe(scene, item), x, height);
}

function paintTag(painter, { lens, colours }, words, x, y, fill = colours.ink) {
  const style = { size: 15, weight: 600, fill: colours.paper };
  const text = fitted(words, lens.width - 20, style);
  const half = measure(text, style) / 2 + 6;
  const centre = Math.max(half + 2, Math.min(lens.width - half - 2, x));
  painter.rect(centre - half, y - 11, 2 * half, 22, { fill, round: 5 });
  painter.text(text, centre, y + 1, style);
}

function paintRange(painter, scene, item) {
  if (!scene.board.range || !item) return;
  const [x, y] = scene.lens.pixel(scene.place(item.kind, item.index));
  const radius = scene.board.range * scene.lens.sy;
  painter.circle(x, y, radius, { fill: scene.colours.newcomer, alpha: 0.06 });
  painter.circle(x, y, radius, { stroke: scene.colours.newcomer, dash: [6, 5], width: 1.5 });
}

/** A page's own marks that lie under the markers: a ball, offers, and links fallen back on. */
function paintUnder(painter, scene) {
  const { marks, colours, lens, board } = scene;
  if (ball(scene) && board.placed && scene.newest >= 0) {
    const [x, y] = lens.pixel(scene.place("client", scene.newest));
    const radius = ball(scene) * lens.sy;
    painter.circle(x, y, radius, { fill: colours.opening, alpha: 0.18 });
    painter.circle(x, y, radius, { stroke: colours.opening, width: 1.5 });
  }
  const paidFor = scene.reading?.facility ?? marks.offers_to;
  if (paidFor !== null) {
    const lines = payers(scene).map((i) => route(scene, i, paidFor));
    painter.lines(lines, { stroke: colours.opening, width: lines.length > 40 ? 1 : 2, dash: [5, 4] });
  }
  const lit = marks.links.map(([i, j]) => route(scene, i, j));
  if (lit.length) painter.lines(lit, { stroke: colours.opening, width: lit.length > 40 ? 1 : 2.5 });
  for (const [i, j] of marks.fallbacks) {
    painter.lines([route(scene, i, j)], { stroke: colours.newcomer, width: marks.fallbacks.length > 60 ? 1 : 2 });
  }
}

/** A page's own marks that lie over the markers: rings on what a step is about. */
function paintOver(painter, scene) {
  const { marks, colours, lens } = scene;
  const each = (kind, indices, paint) => {
    for (const index of indices) paint(...lens.pixel(scene.place(kind, index)));
  };
  const [gap, width] = scene.board.blocks ? [2.5, 2] : [7, 3]; // in a block, the neighbours are close
  const [facility, client] = [markers.facilitySize(scene) + gap, markers.clientSize(scene)];
  each("facility", marks.facilities, (x, y) => painter.circle(x, y, facility, { stroke: colours.opening, width }));
  each("client", marks.waiting, (x, y) => painter.circle(x, y, client + 3, { stroke: colours.muted, dash: [2, 2] }));
  each("client", payers(scene), (x, y) => painter.circle(x, y, client + 1, { fill: colours.opening }));
  if (scene.reading?.payers.length <= MOST_NUMBERED) paintPayerNumbers(painter, scene, scene.reading);
}

/** Beside each, the largest first, where no payer, number or ring is; best on the side away from the facility. */
function paintPayerNumbers(painter, { lens, colours, place, newest }, { facility, payers, amounts }) {
  const centre = lens.pixel(place("facility", facility));
  const spots = payers.map((i) => lens.pixel(place("client", i)));
  const taken = [...spots];
  for (const n of [...payers.keys()].sort((a, b) => amounts[b] - amounts[a])) {
    const [x, y] = spots[n];
    const away = Math.atan2(y - centre[1], x - centre[0]);
    const at = [0, 1, -1, 2, -2]
      .map((turn) => [x + 16 * Math.cos(away + turn), y + 16 * Math.sin(away + turn)])
      .find((spot) => distance(spot, centre) > 26 && taken.every((other) => distance(other, spot) > 15));
    if (!at || payers[n] === newest) continue;
    taken.push(at);
    painter.text(String(payers[n] + 1), ...at, { size: 14, weight: 700, fill: colours.opening, halo: colours.land });
  }
}

/** What was just placed shows at once, before the server has answered. */
function paintAwaited(painter, scene) {
  let number = scene.nextNumber;
  for (const edit of scene.pending) {
    if (edit.type === "client") markers.paintNewcomer(painter, scene, edit, number ? String(number++) : "");
    if (edit.type === "facility") {
      markers.paintFacility(painter, ...scene.lens.pixel(edit), markers.facilitySize(scene), scene);
    }
  }
}

/** The keyboard's crosshair, and a region being drawn. */
function paintAim(painter, { aim, region, lens, colours }) {
  if (region) {
    const [x, y] = lens.pixel(region);
    painter.circle(x, y, region.radius, { fill: colours.failed, alpha: 0.15 });
    painter.circle(x, y, region.radius, { stroke: colours.failed, width: 2 });
  }
  if (aim) {
    const [x, y] = lens.pixel(aim);
    const arms = [-1, 1].flatMap((side) => [
      [x + 6 * side, y, x + 20 * side, y],
      [x, y + 6 * side, x, y + 20 * side],
    ]);
    painter.lines(arms, { stroke: colours.ink, width: 2.5 });
  }
}
