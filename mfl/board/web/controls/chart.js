// A small chart over the clients so far. A series is a band, which is a line wherever its bounds meet.
import { make } from "../dom.js";
import { CanvasPainter, measure } from "../render/painters.js";
import { counted } from "../words.js";

const LABEL = { size: 13 };

export class Chart {
  size = [0, 0];

  constructor(title, format, seek) {
    Object.assign(this, { title, format });
    const onclick = ({ offsetX }) =>
      seek(Math.round(((offsetX - this.left) / (this.size[0] - this.left - 8)) * this.last));
    this.canvas = make("canvas", { role: "img", "aria-label": `${title}, client by client`, onclick });
    this.element = make("div", { class: "mfl-chart" }, this.canvas);
    this.observer = new ResizeObserver(([{ contentRect }]) => {
      this.size = [contentRect.width, contentRect.height];
      this.painted = null;
      if (this.colours) this.paint(this.count, this.colours);
    });
    this.observer.observe(this.element);
  }

  show(series, last, floor) {
    const most = (values) => values.reduce((top, value) => (value < Infinity ? Math.max(top, value) : top), floor);
    const [sure, possible] = ["low", "high"].map((side) => Math.max(...series.map((one) => most(one[side]))));
    // A loose bound may run off the top rather than flatten what is known.
    const highest = Math.min(possible, 2 * sure || possible);
    const unit = 10 ** Math.floor(Math.log10(highest - floor || 1)) / 2;
    const top = floor + Math.max(floor ? 0.1 : unit, Math.ceil((highest - floor) / unit) * unit);
    Object.assign(this, { series, last, floor, top, painted: null });
  }

  paint(count, colours) {
    if (this.painted === count) return;
    Object.assign(this, { count, colours, painted: count });
    const fits = this.size[0] && this.size[1] > 50;
    this.canvas.style.display = fits ? "" : "none"; // or its last picture would show squashed
    if (fits) this.paintOn(new CanvasPainter(this.canvas, ...this.size), this.size);
  }

  paintOn(painter, [width, height]) {
    const { count, colours, floor, top, last } = this;
    const label = { ...LABEL, fill: colours.muted };
    const left = Math.max(40, measure(this.format(top), label) + 6);
    this.left = left;
    const [right, high, low] = [width - 8, 28, height - 20];
    const x = (clients) => left + ((right - left) * clients) / Math.max(1, last);
    const y = (value) => low - ((low - high) * (Math.min(value, top) - floor)) / (top - floor);
    painter.text(this.title, 0, 10, { size: 15, weight: 600, fill: colours.ink, align: "left" });
    for (const value of [floor, top]) {
      painter.lines([[left, y(value), right, y(value)]], { stroke: colours.rule });
      painter.text(this.format(value), left - 5, y(value), { ...label, align: "right" });
    }
    painter.text("0", left, height - 8, label);
    painter.text(counted(last, "client"), width, height - 8, { ...label, align: "right" });
    const stride = Math.max(1, Math.floor(last / (right - left)));
    const line = (values, until) => {
      const points = [];
      for (let clients = 1; clients < until; clients += stride) points.push([x(clients), y(values[clients - 1])]);
      return [...points, [x(until), y(values[until - 1])]];
    };
    for (const { role, low: lows, high: highs } of this.series.filter((one) => one.low.length)) {
      const colour = colours[role];
      const band = [...line(lows, last), ...line(highs, last).reverse()];
      painter.lines([band.flat()], { fill: colour, stroke: colour, alpha: 0.25 });
      if (!count) continue;
      const known = role === "best" ? highs : lows;
      painter.lines([line(known, count).flat()], { stroke: colour, width: 2 });
      painter.circle(x(count), y(known[count - 1]), 3.5, { fill: colour });
    }
  }

  close() {
    this.observer.disconnect();
  }
}
