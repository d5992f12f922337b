// Keeps the slow parts of a picture between frames: the backdrop, and the clients whose links have faded.

import { CHUNK } from "../constants.js";
import { inSight } from "./backdrop.js";
import { faintStyle } from "./links.js";
import { CanvasPainter } from "./painters.js";
import { paintGround, paintSettled } from "./scene.js";

export class Layers {
  ground = document.createElement("canvas");
  settled = document.createElement("canvas");

  /** `sources` has a name for what each chunk of clients shows. */
  paint(painter, scene, sources) {
    const { board, lens, colours, held } = scene;
    // While the view moves, a slow picture is only shifted; it is drawn anew when the view rests.
    const slow = board.backdrop.kind === "map" || board.crowded;
    if (scene.moving && slow && this.lens?.width === lens.width && this.lens.height === lens.height) {
      const scale = lens.sy / this.lens.sy;
      painter.rect(0, 0, lens.width, lens.height, { fill: colours.land });
      return painter.image(this.settled, lens.ox - this.lens.ox * scale, lens.oy - this.lens.oy * scale, scale);
    }
    // The last chunk changes with each new client, so it stays out of what is kept.
    const chunks = Math.max(0, sources.length - 1);
    const count = Math.min(scene.settled, chunks * CHUNK);
    const clients = board.chunks.slice(0, board.placed ? chunks * board.crowded : undefined).map((chunk) => chunk.key);
    const groundKey = [
      board.backdrop.key,
      clients,
      scene.future,
      inSight(scene),
      lens.key,
      colours.land,
      devicePixelRatio,
    ].join();
    const style = [scene.colour, scene.marks.quiet, faintStyle(scene).alpha, scene.solution.key];
    const key = [groundKey, board.key, held?.kind, held?.index, style, sources.slice(0, chunks)].join();
    if (groundKey !== this.groundKey) paintGround(new CanvasPainter(this.ground, lens.width, lens.height), scene);
    const keep = key === this.key && this.count <= count;
    const layer = new CanvasPainter(this.settled, lens.width, lens.height, { keep });
    if (!keep) layer.image(this.ground);
    paintSettled(layer, scene, keep ? this.count : 0, count);
    painter.image(this.settled);
    paintSettled(painter, scene, count, scene.settled);
    Object.assign(this, { groundKey, key, lens, count });
  }
}
