// The paper's graph: the root, one row for each facility, and the client. Each edge is a gauge of its fraction.

import { amount, fixed } from "../../words.js";
import { paintFacility } from "../markers.js";
import { fitted } from "../painters.js";
import { paintKey } from "./key.js";

const TALL_ROW = 38; // from this height on, a row's numbers go above its gauges
const LOW_ROW = 13; // below this, they would touch the next row's
const NARROW_COLUMN = 240;

const bestStyle = (colours) => ({ fill: colours.best, alpha: 0.25 });

/** The `count` paths that matter most, in their order: the client's or the optimum's, then the cheapest. */
function foremost(paths, count) {
  const price = ({ opening, client, best }) =>
    best || client?.bought ? -1 : opening.cost + (client?.cost ?? Number.MAX_VALUE);
  const kept = [...paths].sort((a, b) => price(a) - price(b)).slice(0, count);
  return paths.filter((path) => kept.includes(path));
}

export function paintFlow(painter, { paths: all, more, full }, { size: [width, height], colours }) {
  const shared = all.every(({ threshold }) => threshold === all[0].threshold);
  const entries = [
    [`fraction, 0 to ${full}`, { fill: colours.opening, alpha: 0.4 }],
    ...(all.some(({ best }) => best)
      ? [["the optimum's paths", bestStyle(colours)]]
      : [
          ["bought", { fill: colours.opening }],
          [shared ? `threshold ${amount(all[0].threshold)}` : "threshold", "mark"],
        ]),
    ["minimum cut", { stroke: colours.newcomer, width: 2.5 }],
  ];
  const [top, foot] = [26, paintKey(painter, entries, { size: [width, height], colours })];
  // Past what one column holds in readable type, the rows go in two.
  const columns = (foot - top) / all.length < 15 && width >= 2 * NARROW_COLUMN ? 2 : 1;
  const partial = more || columns * Math.floor((foot - top) / LOW_ROW) < all.length;
  const bottom = partial ? foot - 16 : foot;
  const paths = foremost(all, Math.max(1, columns * Math.floor((bottom - top) / LOW_ROW)));
  // Without room for them, the numbers are cut short, and the fans to root and client left out.
  const brief = columns > 1 || width < (shared ? 340 : 450);
  const rows = Math.ceil(paths.length / columns);
  const pitch = Math.min(brief ? TALL_ROW - 1 : 86, (bottom - top) / rows);
  const middle = (top + bottom) / 2;
  const fan = brief ? 6 : 54;
  const across = width / columns;
  const band = pitch / 2 - 1 + (pitch >= TALL_ROW ? 7 : 0);
  const label = { size: 14, fill: colours.muted };
  paths.forEach((path, n) => {
    const offset = across * Math.floor(n / rows);
    const y = middle + pitch * ((n % rows) - (rows - 1) / 2) + (pitch >= TALL_ROW ? 5 : 0);
    const alpha = path.live ? 1 : 0.45;
    const size = Math.min(13, pitch / 2 - 1);
    const short = path.name.length <= 2;
    const gap = short ? size + 6 : Math.min(50, across / 9);
    if (path.best) painter.rect(offset + fan - 4, y - band, across - 2 * fan + 8, pitch - 2, bestStyle(colours));
    const sides = [
      [path.opening, offset + fan, offset + across / 2 - gap, 18, colours.opening],
      [path.client, offset + across / 2 + gap, offset + across - fan, width - 18, colours.connection],
    ];
    for (const [edge, from, to, end, colour] of sides.filter(([edge]) => edge)) {
      const inPlay = path.live || edge === path.opening;
      const look = {
        stroke: edge.bought ? colour : colours.unpaid,
        width: edge.bought ? 2 : 1,
        dash: inPlay ? undefined : [4, 4],
      };
      if (!brief) painter.lines([[end, middle, edge === path.opening ? from : to, y]], { ...look, alpha });
      paintGauge(painter, edge, {
        from,
        to,
        y,
        pitch,
        colour,
        colours,
        alpha: inPlay ? 1 : 0.6,
        threshold: path.threshold,
        numbered: !shared && edge === path.opening,
        full,
        brief,
      });
    }
    const [x, open] = [offset + across / 2, path.open];
    const name = { size: Math.max(11, Math.min(16, pitch - 3)), weight: 700, fill: open ? colours.paper : colours.ink };
    if (short && size >= 9) paintFacility(painter, x, y, size, { open, colour: colours.online, colours });
    else if (open) painter.rect(x - gap + 2, y - size, 2 * gap - 4, 2 * size, { fill: colours.online, round: 3 });
    painter.text(fitted(path.name, 2 * gap - 4, name), x, y + 1, name);
    const fate = !path.client ? "no link" : path.live ? "" : "out of play";
    if (fate && (!path.client || pitch >= 56))
      painter.text(fate, offset + 0.72 * across, y + (path.client ? 21 : 0), label);
  });
  const opening = `${brief ? "opening" : "opening edges"}${shared ? "" : " / threshold"}`;
  for (let column = 0; column < columns; column++) {
    painter.text(opening, across * column + (fan + across / 2) / 2, 13, label);
    painter.text(brief ? "client" : "client edges", across * (column + 1) - (fan + across / 2) / 2, 13, label);
  }
  if (!brief) {
    for (const [x, fill, name] of [
      [18, colours.ink, "root"],
      [width - 18, colours.newcomer, "client"],
    ]) {
      painter.circle(x, middle, 9, { fill });
      painter.text(name, x + Math.sign(width / 2 - x) * 4, 13, { ...label, fill, weight: 600 });
    }
  }
  if (partial) painter.text(`${more + all.length - paths.length} more paths are not shown`, width / 2, foot - 6, label);
}

function paintGauge(painter, edge, { from, to, y, pitch, colour, colours, alpha, threshold, numbered, full, brief }) {
  const tall = pitch >= TALL_ROW;
  const text = { size: tall ? 16 : Math.max(12, Math.min(brief ? 13 : 15, pitch - 3)), fill: colours.ink };
  const digits = brief ? 2 : numbered ? 3 : 4;
  const [start, end] = tall
    ? [from, to]
    : [from + (brief ? 29 : 35), to - (brief ? 29 : 44) - numbered * (brief ? 33 : 38)];
  const thick = Math.min(14, pitch * 0.55);
  painter.rect(start, y - thick / 2, end - start, thick, { fill: colours.rule, alpha: alpha * 0.7 });
  const filled = (end - start) * Math.min(1, edge.fraction / full);
  painter.rect(start, y - thick / 2, filled, thick, { fill: colour, alpha: alpha * (edge.bought ? 1 : 0.4) });
  if (edge.cut)
    painter.rect(start - 1, y - thick / 2 - 1, end - start + 2, thick + 2, { stroke: colours.newcomer, width: 2.5 });
  const x = start + ((end - start) * threshold) / full;
  const half = tall ? thick / 2 + 4 : pitch / 2;
  if (threshold !== null) painter.lines([[x, y - half, x, y + half]], { stroke: colours.ink, width: 2 });
  const cost = `${tall ? "cost " : ""}${amount(edge.cost)}`;
  const against = numbered ? ` / ${fixed(threshold, digits)}` : "";
  const fraction = `${fixed(edge.fraction, digits)}${against}${edge.bought && tall ? " ✓" : ""}`;
  const above = tall ? y - thick / 2 - 11 : y + 1;
  painter.text(cost, tall ? from : start - 4, above, { ...text, fill: colours.muted, align: tall ? "left" : "right" });
  painter.text(fraction, to, above, { ...text, weight: edge.bought ? 700 : 400, align: "right" });
}
