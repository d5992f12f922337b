// Keeps the slow parts of a picture between frames: the backdrop, and the links that have faded.
import { paintBackdrop } from "./backdrop.js";
import { paintOldLinks } from "./links.js";
import { CanvasPainter } from "./painters.js";

const MANY_CLIENTS = 300;

export class Layers {
  ground = document.createElement("canvas");
  links = document.createElement("canvas");

  /** `sources` names the pieces that the links come from. */
  paint(painter, scene, sources) {
    const { board, lens, colours } = scene;
    // While the view moves, a slow picture is only shifted; it is drawn anew when the view rests.
    const slow = board.backdrop.kind === "map" || scene.settled > MANY_CLIENTS;
    if (scene.moving && slow && this.lens?.width === lens.width && this.lens.height === lens.height) {
      const scale = lens.sy / this.lens.sy;
      painter.rect(0, 0, lens.width, lens.height, { fill: colours.land });
      return painter.image(this.links, lens.ox - this.lens.ox * scale, lens.oy - this.lens.oy * scale, scale);
    }
    const offered = board.placed ? "" : board.chunks.map((chunk) => chunk.key);
    const groundKey = [board.backdrop.key, offered, lens.key, colours.land, devicePixelRatio].join();
    const linksKey = [
      groundKey,
      board.key,
      scene.solution.key,
      scene.held?.kind,
      scene.held?.index,
      scene.marks.quiet,
      sources,
    ].join();
    if (groundKey !== this.groundKey) paintBackdrop(new CanvasPainter(this.ground, lens.width, lens.height), scene);
    const keep = linksKey === this.linksKey && this.count <= scene.settled;
    const layer = new CanvasPainter(this.links, lens.width, lens.height, { keep });
    if (!keep) layer.image(this.ground);
    paintOldLinks(layer, scene, keep ? this.count : 0, scene.settled);
    painter.image(this.links);
    Object.assign(this, { groundKey, linksKey, lens, count: scene.settled });
  }
}
