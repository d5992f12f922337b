// The connections: old ones faint, recent ones plainer, the newest client's bold.
import { amount } from "../words.js";

export const RECENT = 4;

/** The way from a client to a facility, in pixels: along the network where there is one. */
export function route(scene, i, j) {
  const { board, lens } = scene;
  const [from, to] = [scene.place("client", i), scene.place("facility", j)];
  const line = lens.pixel(from);
  const { nodes, previous } = board.backdrop;
  if (nodes && from.node != null && to.node != null) {
    for (let node = from.node; ; node = previous[to.node][node]) {
      line.push(lens.x(nodes[node][0]), lens.y(nodes[node][1]));
      if (node === to.node) break;
    }
  }
  line.push(...lens.pixel(to.door ?? to));
  return line;
}

/** The first `share` of a line's length. */
function grown(line, share) {
  const length = (i) => Math.hypot(line[i + 2] - line[i], line[i + 3] - line[i + 1]);
  let left = 0;
  for (let i = 0; i < line.length - 2; i += 2) left += length(i) * share;
  for (let i = 0; i < line.length - 2; left -= length(i), i += 2) {
    if (left < length(i)) {
      const part = left / length(i);
      const end = [0, 1].map((axis) => line[i + axis] + part * (line[i + 2 + axis] - line[i + axis]));
      return [...line.slice(0, i + 2), ...end];
    }
  }
  return line;
}

/** Depends on the whole board, so that it holds during playback. A one-pixel line is also far quicker to draw. */
export function faintStyle({ board, colour, marks }) {
  const count = board.clients.length;
  const alpha = count <= 60 ? 0.4 : count <= 400 ? 0.28 : 0.14;
  return { stroke: colour, width: count <= 60 ? 1.5 : 1 / devicePixelRatio, alpha: marks.quiet ? alpha / 2 : alpha };
}

/** A backup link is dashed, and a spare one grey and dotted. Dashes are slow, so in a crowd they are only fainter. */
export function roleStyle(role, style, { colours, board }) {
  if (role === "backupLink")
    return board?.crowded
      ? { ...style, alpha: (style.alpha ?? 1) / 2 }
      : { ...style, dash: [3 + style.width, 3 + style.width / 2] };
  if (role !== "spareLink") return style;
  const grey = { ...style, stroke: colours.earlier, width: Math.min(style.width, 1.5) };
  return board?.clients.length > 60 ? { ...grey, alpha: (style.alpha ?? 1) / 4 } : { ...grey, dash: [2, 3] };
}

const roleStyles = (style, scene) =>
  Object.fromEntries(["link", "backupLink", "spareLink"].map((role) => [role, roleStyle(role, style, scene)]));

/** The links of clients `from` to `to`, but for those of the item in hand, which move. */
export function paintOldLinks(painter, scene, from, to) {
  const styles = roleStyles(faintStyle(scene), scene);
  const { kind, index } = scene.held ?? {};
  for (let i = from; i < to; i++) {
    if (kind === "client" && i === index) continue;
    for (const j of scene.solution.links(i)) {
      if (kind !== "facility" || j !== index)
        painter.lines([route(scene, i, j)], styles[scene.solution.linkRole?.(i, j) ?? "link"]);
    }
  }
}

export function paintNewLinks(painter, scene) {
  const { count, solution, colour, colours, phase } = scene;
  for (let i = scene.settled; i < count; i++) {
    const newest = i === scene.newest;
    const share = newest ? Math.max(0, Math.min(1, (phase - 0.45) / 0.55)) : 1;
    const style = newest
      ? { stroke: colours.newcomer, width: 3.5 }
      : { stroke: colour, width: 2, alpha: 0.85 - 0.12 * (count - 1 - i) };
    for (const j of share > 0 ? solution.links(i) : []) {
      painter.lines([grown(route(scene, i, j), share)], roleStyle(solution.linkRole?.(i, j), style, scene));
    }
  }
}

/** Every link's cost, for a board small enough to carry them all. */
export function paintPrices(painter, scene) {
  for (let i = 0; i < scene.count; i++) {
    for (const j of scene.solution.links(i)) {
      const [x, y] = grown(route(scene, i, j), 0.36).slice(-2);
      painter.circle(x, y, 13, { fill: scene.colours.land });
      painter.text(amount(scene.board.cost(i, j)), x, y, {
        size: 16,
        weight: 600,
        fill: scene.colours.ink,
        halo: scene.colours.land,
      });
    }
  }
}

/** The client and facility of each link of an item. */
export function linksOf({ solution, count }, { kind, index }) {
  if (kind === "client") return index < count ? solution.links(index).map((j) => [index, j]) : [];
  const pairs = [];
  if (solution.isOpen(index)) {
    for (let i = 0; i < count; i++) if (solution.links(i).includes(index)) pairs.push([i, index]);
  }
  return pairs;
}

/** Lights the links of the item under the pointer, and returns labels with a client's costs. */
export function paintLitLinks(painter, scene, item) {
  const pairs = linksOf(scene, item);
  const style = { stroke: scene.colours.ink, width: pairs.length > 20 ? 1 : 2.5, alpha: pairs.length > 20 ? 0.5 : 0.9 };
  const lines = pairs.map(([i, j]) => route(scene, i, j));
  for (const line of lines) painter.lines([line], style);
  if (item.kind !== "client" || scene.marks.plain || scene.held || pairs.length > 8) return [];
  return pairs.map(([i, j], n) => [amount(scene.board.cost(i, j)), ...grown(lines[n], 0.55).slice(-2)]);
}
