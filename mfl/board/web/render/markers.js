// Facilities and clients. An open facility is a square, hollow if it is a filler. A closed one is a hollow diamond.

import { amount } from "../words.js";
import { paintFarLabel, paintStandingFrame, roomNear } from "./briefing_marks.js";
import { paintRings, ringRadius } from "./gauges.js";
import { fitted, measure } from "./painters.js";

const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

/** Half the side of a facility's marker: as large as the crowd allows. */
export function facilitySize({ board, lens }) {
  const count = Math.max(1, board.facilities.length);
  if (board.blocks) return board.blocks.markerSize(lens);
  if (!board.placed) return clamp((0.42 * lens.height * lens.zoom) / count, 1.5, 12);
  if (board.backdrop.kind === "tree") return clamp((0.33 * lens.width * lens.zoom) / count, 3, 12);
  const size = clamp(0.125 * lens.zoom * Math.sqrt((lens.width * lens.height) / count), 3, 12);
  return board.named ? Math.min(size, 7.5) : size;
}

export function clientSize({ board, lens }, weight) {
  const count = Math.max(1, board.clients.length);
  const room = board.placed ? 0.075 * Math.sqrt((lens.width * lens.height) / count) : (0.4 * lens.height) / count;
  const size = clamp(room * lens.zoom, 1.4, 4.5);
  const [lightest, heaviest] = board.weights;
  return weight && heaviest > lightest ? size * (0.65 + 1.5 * Math.sqrt(weight / heaviest)) : size;
}

export function paintFacility(painter, x, y, size, { open, role, colour, colours, alpha }) {
  if (open && role === "backup") {
    const [width, inner] = size > 6 ? [2.5, size - 1] : [1.5, size - 0.5];
    const style = { fill: colours.land, stroke: colour, width, round: size / 6, alpha };
    return painter.rect(x - inner, y - inner, 2 * inner, 2 * inner, style);
  }
  if (open) {
    const style = { fill: role === "idle" ? colours.unpaid : colour, stroke: colours.land, round: size / 5, alpha };
    return painter.rect(x - size, y - size, 2 * size, 2 * size, style);
  }
  const reach = size * 1.2;
  const diamond = [x, y - reach, x + reach, y, x, y + reach, x - reach, y];
  painter.lines([diamond], { fill: colours.land, stroke: colours.muted, width: size > 6 ? 1.5 : 1, alpha });
}

/** A planned facility flies a flag. */
export function paintFlag(painter, x, foot, size, colours) {
  const [top, fly] = [foot - 1.4 * size, 0.4 * size];
  painter.lines([[x, foot, x, top]], { stroke: colours.ink, width: 1.5 });
  painter.lines([[x, top, x + size, top + fly, x, top + 2 * fly]], { fill: colours.ink });
}

/** The badge of a facility that the other panel has closed. */
export function paintOnlyHere(painter, x, y, radius, colour, colours) {
  painter.circle(x, y, Math.max(2.5, radius + 1), { fill: colour, stroke: colours.land, width: 1.5 });
  const arm = radius * 0.58;
  const plus = [
    [x - arm, y, x + arm, y],
    [x, y - arm, x, y + arm],
  ];
  if (radius > 4) painter.lines(plus, { stroke: colours.paper, width: 1.8 });
}

export function paintCross(painter, x, y, size, colour, width = 3) {
  const strokes = [1, -1].map((side) => [x - size, y - side * size, x + size, y + side * size]);
  painter.lines(strokes, { stroke: colour, width });
}

export function paintClients(painter, scene, from, to, style) {
  const { board, lens } = scene;
  const [plain, weighted] = [clientSize(scene), board.weights[1] > board.weights[0]];
  for (let i = from; i < to; i++) {
    if (scene.isGone("client", i)) continue;
    const { x, y } = scene.place("client", i);
    const size = weighted ? clientSize(scene, board.clients[i].weight) : plain;
    if (size < 2) painter.rect(lens.x(x) - size, lens.y(y) - size, 2 * size, 2 * size, style);
    else painter.circle(lens.x(x), lens.y(y), size, style);
  }
}

export function paintNewcomer(painter, scene, point, label, phase = 1) {
  const { lens, colours } = scene;
  const [x, y] = lens.pixel(point);
  const size = (label.length > 2 ? 7 : 10.5) * clamp(0.4 + phase * 3, 0, 1);
  if (phase < 0.5) painter.circle(x, y, 10 + 60 * phase, { stroke: colours.newcomer, width: 2, alpha: 1 - 2 * phase });
  painter.circle(x, y, size, { fill: colours.newcomer, stroke: colours.land, width: 2 });
  if (size > 10) painter.text(label, x, y + 1, { fill: colours.paper, size: 13, weight: 700 });
}

export function paintFacilities(painter, scene) {
  const { board, lens, colour, colours, solution, phase, marks } = scene;
  const size = facilitySize(scene);
  const [failed, standing] = [new Set(marks.failed), new Set(marks.standing)];
  const spots = board.facilities.map((facility, j) => {
    const [x, y] = lens.pixel(scene.place("facility", j));
    const open = standing.has(j) || (solution.isOpen(j) && !(solution.isNew(j) && phase < 0.25));
    return { ...facility, j, x, y, open };
  });
  const shown = spots
    .filter(
      ({ j, x, y }) =>
        !scene.isGone("facility", j) && x > -20 && y > -20 && x < lens.width + 20 && y < lens.height + 20,
    )
    .sort((a, b) => failed.has(a.j) - failed.has(b.j) || a.open - b.open);
  if (scene.gauges) paintGauges(painter, scene, shown, size);
  for (const spot of shown) {
    const { j, x, y, open, name } = spot;
    if (standing.has(j)) paintStandingFrame(painter, x, y, size, colours);
    else if (open && solution.isNew(j) && scene.newest >= 0) {
      const reach = size + 4 + 14 * Math.max(0, 1 - (phase - 0.25) / 0.4);
      painter.rect(x - reach, y - reach, 2 * reach, 2 * reach, { stroke: colours.newcomer, width: 2.5, round: 5 });
      spot.ringed = true;
    }
    if (spot.planned) paintFlag(painter, x, y - size, Math.max(size, 6), colours);
    const role = open ? solution.role?.(j) : undefined;
    const fill = failed.has(j) ? colours.failed : standing.has(j) ? colours.earlier : colour;
    paintFacility(painter, x, y, size, { open, role, colour: fill, colours });
    spot.lettered = size >= 8 && name.length <= 2 && !failed.has(j);
    if (failed.has(j)) paintCross(painter, x, y, size * 0.6, colours.paper, 2.5);
    const ink = !open || role === "idle" ? colours.ink : role === "backup" ? colour : colours.paper;
    const letter = { fill: ink, size: Math.round(size * 1.3) - 2 * (name.length - 1), weight: 700 };
    if (spot.lettered) painter.text(name, x, y + 1, letter);
    if (open && scene.other && !scene.other.isOpen(j))
      paintOnlyHere(painter, x + size, y - size, size / 2, colour, colours);
  }
  if (board.blocks) board.blocks.paint(painter, lens, colours);
  else paintLabels(painter, scene, shown.reverse(), size);
}

/** Each ring moves from where it stood before this client. */
function paintGauges(painter, { gauges, earlier, phase, colours }, spots, size) {
  const ringed = spots.filter(({ j, open }) => !open && gauges.stirred(j));
  const rings = ringed.map(({ j, x, y }) => {
    const [from, to, peak] = [earlier?.share(j) ?? 0, gauges.share(j), gauges.share(j, gauges.peaks)];
    const [rise, fall] = [clamp(phase / 0.25, 0, 1), clamp((phase - 0.4) / 0.5, 0, 1)];
    const top = from + rise * (Math.max(peak, to) - from);
    return { x, y, share: top + fall * (to - top), peak: top };
  });
  for (const spot of ringed) spot.ringed = true;
  paintRings(painter, rings, size, colours);
}

/** What can be written at a facility, the fullest first. Each is a list of lines, and each line a text and its style. */
function labels({ board, colours, marks, gauges, solution }, { j, open, name, cost, lettered }, size, crowded) {
  const style = { size: 14, weight: 400, halo: colours.land, fill: colours.muted };
  const note = marks.notes?.[j];
  const level = gauges?.stirred(j) &&
    (!open || solution.isNew(j)) && [gauges.text(j), { ...style, weight: 600, fill: colours.opening }];
  if (note) {
    const line = [
      `${lettered ? "" : `${fitted(name, 90, style)} `}${note}`,
      { ...style, size: 15, weight: 600, fill: colours.ink },
    ];
    return [[line]];
  }
  const listed = !lettered && name.length <= 2 && !board.placed && size > 5;
  if (marks.plain && lettered) return [];
  if (listed && !marks.plain) return [[[`${name}  ${amount(cost)}`, style]]];
  if (!lettered && !open && (marks.plain || (crowded && size < 8))) return [];
  const title = lettered ? [] : [[fitted(name, 130, style), { ...style, weight: open ? 600 : 400, fill: colours.ink }]];
  if (marks.plain || (crowded && size < 8)) return [title];
  const price = [amount(cost), style];
  const withLevel = level && (gauges.targets?.[j] === Math.fround(cost) ? [...title, level] : [...title, price, level]);
  return [withLevel, [...title, price], title].filter((lines) => lines?.length);
}

/** Names and costs, open facilities first, each where it covers no other label, no facility, and the fewest clients. */
function paintLabels(painter, scene, spots, size) {
  const { board, lens, marks } = scene;
  // A briefing's reader must find every open site, however crowded the map.
  const needed = ({ j, open }) => marks.plain && (open || marks.notes?.[j]);
  const labelled = marks.plain ? spots.filter(needed) : spots;
  if (labelled.length > (marks.plain || marks.notes || !board.placed ? 150 : 70)) return; // until a zoom leaves fewer in sight
  const crowded = spots.length > (lens.zoom * lens.width) / 40;
  const clients = board.clients.length <= 200 && board.placed ? board.clients.map((client) => lens.pixel(client)) : [];
  const taken = spots.map(({ x, y, planned }) => [x - size, y - size * (planned ? 2.4 : 1), x + size, y + size]);
  if (board.backdrop.kind === "plane") taken.push([lens.width - 160, lens.height - 26, lens.width, lens.height]); // the scale
  const newest = scene.newest >= 0 && board.placed ? [lens.pixel(board.place("client", scene.newest))] : [];
  const bare = { ...scene, gauges: null };
  const unplaced = [];
  for (const spot of labelled) {
    const { x, y } = spot;
    const place = (lines) => {
      const half = Math.max(...lines.map(([text, style]) => measure(text, style))) / 2;
      const [gap, tall] = [
        spot.ringed || marks.facilities.includes(spot.j) ? ringRadius(size) + 4 : size * 1.2 + 3,
        7.5 * lines.length - 1,
      ];
      const within =
        (px, py, room) =>
        ([cx, cy]) =>
          Math.abs(cx - px) < half + room && Math.abs(cy - py) < tall + room;
      const hidden = ([px, py]) => clients.filter(within(px, py, 3)).length + 9 * newest.some(within(px, py, 10));
      const inside = (px) => clamp(px, half + 3, lens.width - half - 3);
      const left = [x - gap - half, y];
      const places = board.placed
        ? [[inside(x), y + gap + tall], [inside(x), y - gap - tall], [x + gap + half, y], left]
        : [left, [inside(x), y + gap + tall]];
      for (const [px, py] of places.map((at) => [...at, hidden(at)]).sort((a, b) => a[2] - b[2])) {
        const box = [px - half, py - tall, px + half, py + tall];
        const fits = box[0] > 0 && box[1] > 0 && box[2] < lens.width && box[3] < lens.height;
        if (!fits || taken.some((b) => b[0] < box[2] && box[0] < b[2] && b[1] < box[3] && box[1] < b[3])) continue;
        if (lines.at(-1)[1].fill === scene.colours.opening)
          painter.rect(box[0] - 2, box[1], 2 * half + 4, 2 * tall, { fill: scene.colours.land, alpha: 0.8, round: 4 });
        for (const [n, [text, style]] of lines.entries()) painter.text(text, px, box[1] + 7 + 15 * n, style);
        return taken.push(box);
      }
    };
    // Its numbers stand in the list of its payers, and would cover them here.
    if (scene.reading?.facility === spot.j && scene.reading.amounts.length && spot.lettered) continue;
    const choices = labels(spots.length > 24 ? bare : scene, spot, size, crowded);
    if (!choices.some(place) && choices.length && needed(spot)) unplaced.push([spot, choices[0][0]]);
  }
  for (const [spot, line] of unplaced) {
    const box = roomNear(spot, { width: measure(...line), height: 13 }, lens, taken);
    if (!box) continue;
    paintFarLabel(painter, spot, box, line);
    taken.push(box);
  }
}

/** Says how many clients stand on one spot, and numbers them where they have no place of their own. */
export function paintClientLabels(painter, scene) {
  const { board, lens, colours, count } = scene;
  const style = { fill: colours.ink, align: "left", halo: colours.land };
  if (!board.placed) {
    if ((lens.height * lens.zoom) / board.clients.length < 14) return;
    for (let i = 0; i < count; i++) {
      const [x, y] = lens.pixel(board.place("client", i));
      if (i !== scene.newest) painter.text(String(i + 1), x + 10, y, style);
    }
  } else if (board.clients.length <= 500) {
    const crowds = new Map();
    for (const client of board.clients.slice(0, count)) {
      const spot = `${client.x},${client.y}`;
      if (!crowds.has(spot)) crowds.set(spot, []);
      crowds.get(spot).push(client);
    }
    const labelled = [];
    for (const crowd of [...crowds.values()].sort((a, b) => b.length - a.length)) {
      if (crowd.length < 2 && !scene.marks.priced) break;
      const [x, y] = lens.pixel(crowd[0]);
      const text = `×${crowd.length}`;
      const across = Math.min(x + 9, lens.width - measure(text, style) - 6);
      if (scene.marks.priced && crowd[0] !== board.clients[scene.newest])
        painter.text(String(board.clients.indexOf(crowd[0]) + 1), x, y - 15, { fill: colours.ink });
      if (crowd.length < 2 || labelled.some(([px, py]) => Math.abs(px - x) < 26 && Math.abs(py - y) < 14)) continue;
      painter.text(text, across, y - 28, { ...style, weight: 600 });
      labelled.push([x, y]);
    }
  }
}
