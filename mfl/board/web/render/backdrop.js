// What lies under the facilities and clients: a grid, a map, roads, a tree, or the links on offer.
import { amount } from "../words.js";

const MOST_OFFERED_LINKS = 1500;

/** How many clients have their links on offer drawn. */
export const inSight = ({ board, future, count }) =>
  board.placed || board.facilities.length * board.clients.length > MOST_OFFERED_LINKS ? 0 : future ? Infinity : count;

export function paintBackdrop(painter, scene) {
  const { board, lens, colours, marks } = scene;
  painter.rect(0, 0, lens.width, lens.height, { fill: board.backdrop.kind === "map" ? colours.water : colours.land });
  if (marks.failed && board.backdrop.kind === "bipartite") return; // in a drill, only the links in use count
  ({ plane, map, roads, tree, bipartite })[board.backdrop.kind](painter, board, lens, colours, inSight(scene));
}

function plane(painter, _board, lens, colours) {
  const rough = 60 / lens.sy;
  const step = [1, 2, 5, 10].map((m) => m * 10 ** Math.floor(Math.log10(rough))).find((size) => size >= rough);
  const [first, pixels] = [lens.point(0, 0), step * lens.sy];
  const lines = [];
  for (let x = lens.x(Math.ceil(first.x / step) * step); x < lens.width; x += pixels)
    lines.push([x, 0, x, lens.height]);
  for (let y = lens.y(Math.floor(first.y / step) * step); y < lens.height; y += pixels)
    lines.push([0, y, lens.width, y]);
  for (const line of lines) painter.lines([line], { stroke: colours.rule, alpha: 0.55 });
  const [right, y] = [lens.width - 10, lens.height - 8];
  painter.lines([[right - pixels, y - 4, right - pixels, y, right, y, right, y - 4]], { stroke: colours.muted });
  painter.text(amount(step), right - pixels / 2, y - 9, { fill: colours.muted, size: 13 });
}

function map(painter, { backdrop }, lens, colours) {
  const inSight = (layer) =>
    lens
      .worlds()
      .flatMap((world) => backdrop[layer].filter((line) => visible(line, world)).map((line) => traced(line, world)));
  const land = inSight("land");
  painter.lines(land, { fill: colours.land });
  painter.lines(inSight("lakes"), { fill: colours.water });
  if (lens.sy > 4) painter.lines(inSight("regions"), { stroke: colours.rule });
  painter.lines([...inSight("borders"), ...land], { stroke: colours.unpaid });
}

function visible(line, lens) {
  if (!line.box) {
    const [xs, ys] = [0, 1].map((axis) => line.filter((_, i) => i % 2 === axis));
    line.box = [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
  }
  const [left, bottom, right, top] = line.box;
  return lens.x(right) > 0 && lens.x(left) < lens.width && lens.y(bottom) > 0 && lens.y(top) < lens.height;
}

/** The line in pixels, without points that add nothing. */
function traced(line, lens) {
  const pixels = [];
  for (let i = 0; i < line.length; i += 2) {
    const [x, y] = [lens.x(line[i]), lens.y(line[i + 1])];
    if (i && i < line.length - 2 && Math.abs(x - pixels.at(-2)) + Math.abs(y - pixels.at(-1)) < 1.2) continue;
    pixels.push(x, y);
  }
  return pixels;
}

function edges({ nodes, edges }, lens) {
  return edges.map((ends) => ends.flatMap((node) => [lens.x(nodes[node][0]), lens.y(nodes[node][1])]));
}

function roads(painter, { backdrop }, lens, colours) {
  painter.lines([traced(backdrop.river.flat(), lens)], { stroke: colours.water, width: 4.5 * lens.sy });
  painter.lines(edges(backdrop, lens), { stroke: colours.rule, width: 3 });
}

function tree(painter, { backdrop }, lens, colours) {
  const lines = edges(backdrop, lens);
  painter.lines(lines, { stroke: colours.rule, width: 3 });
  backdrop.edges.forEach((ends, e) => {
    const [x1, y1, x2, y2] = lines[e];
    const leftmost = Number.isInteger(Math.log2(Math.max(...ends) + 1));
    const style = { fill: colours.muted, halo: colours.land, align: x1 + x2 < 90 ? "left" : "right" };
    if (leftmost) painter.text(amount(backdrop.lengths[e]), (x1 + x2) / 2 - 8, (y1 + y2) / 2 - 6, style);
  });
}

function bipartite(painter, board, lens, colours, clients) {
  board.clients.slice(0, clients).forEach((_, i) => {
    const start = lens.pixel(board.place("client", i));
    board.facilities.forEach((_, j) => {
      const end = board.place("facility", j);
      const line = [...start, ...lens.pixel(end.door ?? end)];
      if (board.cost(i, j) < Infinity) painter.lines([line], { stroke: colours.rule });
    });
  });
}
