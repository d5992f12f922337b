// From the scenario's coordinates to pixels. All panels of a stage share one viewport.
const MARGIN = 18;

export class Viewport {
  zoom = 1;
  shift = [0, 0]; // of the centre, as a share of the extent's longer side

  reset() {
    Object.assign(this, { zoom: 1, shift: [0, 0] });
  }

  lens(board, extent, width, height) {
    return new Lens(this, board, extent, width, height);
  }

  pan(lens, dx, dy) {
    this.shift = [this.shift[0] - dx / lens.reach, this.shift[1] + dy / lens.reach];
  }

  /** Zooms, and keeps the point under (x, y) in place. */
  zoomAt(lens, factor, x = lens.width / 2, y = lens.height / 2) {
    const zoom = Math.min(2000, Math.max(0.2, this.zoom * factor));
    const share = 1 - this.zoom / zoom;
    this.pan(lens, (lens.width / 2 - x) * share, (lens.height / 2 - y) * share);
    this.zoom = zoom;
  }
}

class Lens {
  constructor({ zoom, shift }, board, [[left, bottom], [right, top]], width, height) {
    // A map is equirectangular, true to scale at its middle latitude.
    const squeeze = board.backdrop.kind === "map" ? Math.max(0.2, Math.cos(((bottom + top) * Math.PI) / 360)) : 1;
    const [wide, tall] = [(right - left) * squeeze, top - bottom];
    const fits = [Math.max(20, width - 2 * MARGIN) / wide, Math.max(20, height - 2 * MARGIN) / tall];
    const measured = board.placed && board.backdrop.kind !== "tree";
    const [scaleX, scaleY] = measured ? [Math.min(...fits), Math.min(...fits)] : fits;
    Object.assign(this, { width, height, zoom, sx: scaleX * zoom * squeeze, sy: scaleY * zoom });
    this.reach = Math.max(wide * scaleX, tall * scaleY) * zoom;
    this.ox = width / 2 - ((left + right) / 2) * this.sx - shift[0] * this.reach;
    this.oy = height / 2 + ((bottom + top) / 2) * this.sy + shift[1] * this.reach;
    // A map that reaches past 180° goes on to the east with the places west of this longitude.
    this.seam = board.backdrop.kind === "map" && right > 180 ? (left + right) / 2 - 180 : -Infinity;
    this.key = [width, height, this.sx, this.sy, this.ox, this.oy].join();
  }

  x(x) {
    return this.ox + (x < this.seam ? x + 360 : x) * this.sx;
  }

  /** A lens without a seam for each copy of the world, so that no coast is torn apart. */
  worlds() {
    const turns = this.seam > -Infinity ? [0, 360] : [0];
    return turns.map((turn) => Object.assign(Object.create(this), { seam: -Infinity, ox: this.ox + turn * this.sx }));
  }

  y(y) {
    return this.oy - y * this.sy;
  }

  pixel({ x, y }) {
    return [this.x(x), this.y(y)];
  }

  /** The point under a pixel, rounded to a tenth of a pixel or less, which keeps files and links short. */
  point(px, py) {
    const digits = Math.min(12, Math.max(0, Math.ceil(Math.log10(this.sy) + 1)));
    const round = (value) => Number(value.toFixed(digits));
    const x = (px - this.ox) / this.sx;
    return { x: round(x > 180 && this.seam > -Infinity ? x - 360 : x), y: round((this.oy - py) / this.sy) };
  }
}
