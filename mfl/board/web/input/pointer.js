// What the pointer and the keyboard's crosshair do on the board: point, drop, drag, erase, pan and zoom.
import { Gesture } from "./gesture.js";

const SLIP = 5; // pixels that a click may wander before it is a drag
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export class Pointer {
  touches = new Map();

  constructor(stage) {
    this.stage = stage;
  }

  attach(panel) {
    const on = (name, handle) =>
      panel.canvas.addEventListener(
        name,
        (event) => {
          if (!panel.board) return;
          const box = panel.canvas.getBoundingClientRect();
          handle.call(this, panel, event, event.clientX - box.left, event.clientY - box.top);
          this.stage.redraw();
        },
        { passive: false },
      );
    on("pointerdown", this.press);
    on("pointermove", this.move);
    on("pointerup", this.release);
    on("pointercancel", this.letGo);
    on("pointerleave", () => (this.hover = this.place = null));
    on("wheel", this.wheel);
    on("focus", this.focus);
    on("blur", () => {
      if (this.held) this.grip = null; // or the next move would pick the item up again
      this.putDown("cancelled");
      this.aim = this.hover = null;
    });
    // A finger scrolls a phone's page, unless it has taken hold of an item or is one of a pinch.
    on("touchstart", (_, event) => this.holds(panel) && event.cancelable && event.preventDefault());
    on("touchmove", (_, event) => this.holds(panel) && event.cancelable && event.preventDefault());
    on("keydown", this.key);
  }

  press(panel, event, x, y) {
    if (event.button > 1) return;
    panel.canvas.setPointerCapture(event.pointerId);
    this.touches.set(event.pointerId, [x, y]);
    this.aim = this.place = null; // the ghost waits for the next move, and leaves the real client in sight
    this.putDown("cancelled");
    const item = this.reachable(panel, x, y, event.pointerType === "touch" ? 12 : 4);
    this.grip = this.touches.size > 1 ? { pinch: true, dragged: true } : { x, y, item, pans: event.button === 1 };
  }

  holds(panel) {
    return this.grip?.pinch || this.stage.tool === "region" || (this.grip?.item && this.mayMove(panel));
  }

  move(panel, event, x, y) {
    const [last, { grip, stage }] = [this.touches.get(event.pointerId), this];
    if (!last || !grip) {
      this.hover = panel.itemAt(x, y);
      this.place = event.pointerType === "touch" ? null : panel.lens().point(x, y);
      return;
    }
    if (!grip.dragged && Math.hypot(x - grip.x, y - grip.y) < SLIP) return;
    grip.dragged = true;
    this.touches.set(event.pointerId, [x, y]);
    const lens = panel.lens();
    if (grip.pinch) {
      const other = [...this.touches].find(([id]) => id !== event.pointerId)?.[1];
      const apart = ([px, py]) => Math.max(1, Math.hypot(px - other[0], py - other[1]));
      if (other) stage.grid.viewport.zoomAt(lens, apart([x, y]) / apart(last), ...other);
      this.stir();
    } else if (stage.tool === "region" && !grip.pans) {
      this.region = { ...lens.point(grip.x, grip.y), radius: Math.hypot(x - grip.x, y - grip.y) };
    } else if (grip.item && !grip.pans && this.mayMove(panel)) {
      this.carry(panel, grip.item, lens.point(x, y));
    } else {
      stage.grid.viewport.pan(lens, x - last[0], y - last[1]);
      this.stir();
    }
  }

  release(panel, event, x, y) {
    const { grip } = this;
    if (this.held) this.putDown("dropped");
    else if (this.region) this.failRegion(panel, this.region);
    else if (grip && !grip.dragged && !grip.pans) this.act(panel, x, y, grip.item);
    this.letGo(panel, event);
  }

  letGo(_panel, event) {
    this.touches.delete(event.pointerId);
    this.putDown("cancelled");
    this.grip = this.region = null;
  }

  wheel(panel, event, x, y) {
    // Where the page itself scrolls, the wheel belongs to it.
    if (!event.ctrlKey && (!this.stage.server || innerWidth < 900)) return;
    event.preventDefault();
    this.stage.grid.viewport.zoomAt(panel.lens(), Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), x, y);
    this.stir();
  }

  /** Notes that the view is moving, until it has rested for a moment. */
  stir() {
    this.moving = true;
    this.place = null;
    clearTimeout(this.resting);
    this.resting = setTimeout(() => {
      this.moving = false;
      this.stage.redraw();
    }, 120);
  }

  /** The item at a pixel that the current tool can work on. */
  reachable(panel, x, y, slack) {
    const { tool, picture } = this.stage;
    return panel.itemAt(
      x,
      y,
      slack,
      tool === "pick" ? ["facility"] : picture.tools.fixed_facilities ? ["client"] : undefined,
    );
  }

  mayMove(panel) {
    return this.stage.picture.tools.kinds.includes("move") && panel.board.placed;
  }

  carry(panel, item, point) {
    this.gesture ??= new Gesture(this.target(panel, item), (drag) => this.stage.send(drag));
    this.held = { ...item, ...point };
    this.gesture.move(point);
  }

  /** Names an item so that the server finds it even if edits still on their way shift its index. */
  target(panel, { kind, index }) {
    const moved = this.stage.pending.findLast(
      ({ phase, target, x }) => phase === "dropped" && x !== null && target.kind === kind && target.index === index,
    );
    const { x, y } = moved ?? panel.board.items(kind)[index];
    return { kind, index, x, y };
  }

  putDown(phase) {
    this.gesture?.end(phase);
    this.gesture = this.held = null;
  }

  failRegion(panel, region) {
    const lens = panel.lens();
    const [x, y] = lens.pixel(region);
    const facilities = [...panel.board.facilities.keys()].filter((j) => {
      const [px, py] = lens.pixel(panel.board.place("facility", j));
      return Math.hypot(px - x, py - y) <= region.radius;
    });
    this.stage.send({ type: "region", facilities });
  }

  /** A click, or Enter under the crosshair. */
  act(panel, x, y, item) {
    const { stage } = this;
    const { tool } = stage;
    const point = panel.lens().point(x, y);
    this.hover = item; // a finger has no other way to point
    if (tool === "region") this.failRegion(panel, { ...point, radius: Math.min(...panel.size) / 5 });
    else if (tool === "pick" && item?.kind === "facility") stage.send({ type: "pick", index: item.index });
    else if (tool === "erase" && item) this.erase(panel, item);
    else if (item && (tool === "move" || (tool === "facility" && item.kind === "facility"))) {
      stage.inspect(panel, this.target(panel, item), x, y);
    } else if (tool === "client" || tool === "facility") {
      this.hover = null;
      stage.send({ type: tool, ...point });
    }
  }

  erase(panel, item) {
    // Without a position, the server could not tell an item from the one that takes its index.
    if (panel.board.placed || !this.stage.pending.length)
      this.stage.send({ type: "erase", target: this.target(panel, item) });
    this.hover = null;
  }

  focus(panel) {
    this.panel = panel;
    if (!this.grip && panel.canvas.matches(":focus-visible")) this.enter(panel);
  }

  /** Brings up the crosshair: where it last was, if that is in sight. */
  enter(panel) {
    panel.canvas.focus();
    const lens = panel.lens();
    const inSight = this.lastAim && lens.pixel(this.lastAim).every((at, axis) => at > 0 && at < panel.size[axis]);
    this.aim = inSight ? this.lastAim : lens.point(lens.width / 2, lens.height / 2);
    this.stage.redraw();
  }

  key(panel, event) {
    if (!this.aim || event.ctrlKey || event.metaKey || event.altKey) return;
    const [x, y] = panel.lens().pixel(this.aim);
    const item = this.reachable(panel, x, y, 8);
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    if (key in ARROWS) {
      const [dx, dy] = ARROWS[key].map((side) => side * (event.shiftKey ? 3 : 20));
      this.aimAt(panel, x + dx, y + dy);
    } else if (key === "f" || key === "c") this.aimAtNext(panel, key === "f" ? "facility" : "client", event.shiftKey);
    else if (key === "Enter" && this.held) this.putDown("dropped");
    else if (key === "Enter") this.act(panel, x, y, item);
    else if (key === "m" && item && this.mayMove(panel)) this.carry(panel, item, this.aim);
    else if (["Delete", "Backspace"].includes(key) && item && this.stage.picture.tools.kinds.includes("erase")) {
      this.erase(panel, item);
    } else if (key === "Escape" && this.held) this.putDown("cancelled");
    else if (key === "Escape") this.aim = this.hover = null;
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  aimAt(panel, x, y, item) {
    const inside = [x, y].map((value, axis) => Math.max(8, Math.min(panel.size[axis] - 8, value)));
    this.aim = this.lastAim = panel.lens().point(x, y);
    this.stage.grid.viewport.pan(panel.lens(), inside[0] - x, inside[1] - y);
    if (this.held) return this.carry(panel, this.held, this.aim);
    this.hover = item ?? panel.itemAt(...inside, 8);
    const { tool, nextNumber } = this.stage;
    const drop = tool === "client" && nextNumber ? `. Enter drops client ${nextNumber}` : "";
    this.stage.announce(this.hover ? panel.describe(this.hover) : `Empty, at ${this.aim.x}, ${this.aim.y}${drop}`);
  }

  aimAtNext(panel, kind, backwards) {
    const count = kind === "client" ? panel.count : panel.board.facilities.length;
    if (!count) return;
    const from = this.hover?.kind === kind ? this.hover.index : backwards ? 0 : -1;
    const index = (from + (backwards ? count - 1 : 1)) % count;
    this.aimAt(panel, ...panel.lens().pixel(panel.board.place(kind, index)), { kind, index, board: panel.clientsKey });
  }
}
