// @ts-check
// The Briefing's own marks: how far a storm reaches, the frame of a site that is open today, and labels on a line.

const EARTH_RADIUS_KM = 6371.0088;
const DEGREE = Math.PI / 180;
const CORNERS = 48;

/** @typedef {{x: number, y: number}} Point */

/** The places at `km` from a place on the Earth. @param {Point} centre @param {number} km @returns {Point[]} */
export function ringOnEarth({ x, y }, km) {
  const [arc, latitude] = [km / EARTH_RADIUS_KM, y * DEGREE];
  return Array.from({ length: CORNERS + 1 }, (_, n) => {
    const bearing = (2 * Math.PI * n) / CORNERS;
    const [north, east] = [Math.sin(arc) * Math.cos(bearing), Math.sin(arc) * Math.sin(bearing)];
    const up = Math.sin(latitude) * Math.cos(arc) + Math.cos(latitude) * north;
    const across = Math.cos(latitude) * Math.cos(arc) - Math.sin(latitude) * north;
    return { x: x + Math.atan2(east, across) / DEGREE, y: Math.asin(up) / DEGREE };
  });
}

/** @param {Record<string, string>} colours */
export const stormStyles = (colours) => [
  { fill: colours.failed, alpha: 0.07 },
  { stroke: colours.failed, alpha: 0.45 },
];

/** A disc around each open facility. Where discs overlap, one storm takes both. @param {any} painter @param {any} scene */
export function paintStorms(painter, { board, colours, lens, marks, place, solution }) {
  if (!marks.storm_radius) return;
  for (let j = 0; j < board.facilities.length; j++) {
    if (!solution.isOpen(j)) continue;
    const centre = place("facility", j);
    const ring = board.backdrop.kind === "map" && ringOnEarth(centre, marks.storm_radius).flatMap((p) => lens.pixel(p));
    for (const style of stormStyles(colours)) {
      if (ring) painter.lines([ring], style);
      else painter.circle(...lens.pixel(centre), marks.storm_radius * lens.sy, style);
    }
  }
}

/** @param {any} painter @param {number} x @param {number} y @param {number} size @param {Record<string, string>} colours */
export function paintStandingFrame(painter, x, y, size, colours) {
  const reach = size + 2.5;
  painter.rect(x - reach, y - reach, 2 * reach, 2 * reach, { stroke: colours.earlier, width: 1.5, round: 2 });
}

/** @typedef {[left: number, top: number, right: number, bottom: number]} Box */

/**
 * The nearest room for a label that has none beside its site, or undefined if the panel is full.
 * @param {Point} site
 * @param {{width: number, height: number}} label
 * @param {{width: number, height: number}} panel
 * @param {Box[]} taken
 * @returns {Box | undefined}
 */
export function roomNear({ x, y }, { width, height }, panel, taken) {
  for (let reach = 14; reach < Math.max(panel.width, panel.height); reach += 9) {
    for (let turn = 0; turn < 16; turn++) {
      const [across, down] = [Math.sin((turn * Math.PI) / 8), Math.cos((turn * Math.PI) / 8)];
      const [left, top] = [x + across * (reach + width / 2) - width / 2, y + down * (reach + height / 2) - height / 2];
      const [right, bottom] = [left + width, top + height];
      const inside = left > 0 && top > 0 && right < panel.width && bottom < panel.height;
      if (inside && !taken.some((b) => b[0] < right && left < b[2] && b[1] < bottom && top < b[3])) {
        return [left, top, right, bottom];
      }
    }
  }
}

/** A label in its box, with a line to its site. @param {any} painter @param {Point} site @param {Box} box @param {[string, any]} line */
export function paintFarLabel(painter, { x, y }, [left, top, right, bottom], [text, style]) {
  const end = [Math.max(left, Math.min(right, x)), Math.max(top, Math.min(bottom, y))];
  painter.lines([[x, y, ...end]], { stroke: style.fill, width: 1 });
  painter.text(text, (left + right) / 2, top + 7, style);
}
