// @ts-check
// Cuts lines and shapes to a box. A canvas does that by itself, but TeX has no number above 16,383.

/** @typedef {[number, number]} Point */
/** @typedef {[left: number, top: number, right: number, bottom: number]} Box */

/**
 * The part of a polygon that lies in the box, by Sutherland and Hodgman's method.
 * What lay outside now runs along the box's edge, so this suits an open line too if that edge is out of sight.
 * @param {Point[]} points
 * @param {Box} box
 * @param {boolean} closed
 */
export function clipped(points, box, closed) {
  let kept = points;
  for (const [side, limit] of box.entries()) {
    const axis = side % 2;
    const isIn = (/** @type {Point} */ point) => (side < 2 ? point[axis] >= limit : point[axis] <= limit);
    kept = kept.flatMap((point, n, all) => {
      const before = all.at(n || closed ? n - 1 : 0) ?? point;
      const own = isIn(point) ? [point] : [];
      if (isIn(before) === isIn(point)) return own;
      const share = (limit - before[axis]) / (point[axis] - before[axis]);
      /** @type {Point} */
      const crossing = [before[0] + share * (point[0] - before[0]), before[1] + share * (point[1] - before[1])];
      return [crossing, ...own];
    });
  }
  return kept;
}
