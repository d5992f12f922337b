// Two painters with one set of strokes, so that a saved SVG is the picture on screen. tikz.js has a third.
// A style may have: fill, stroke, width, alpha, dash; and for text: size, weight, align, halo.
const FONT = '"Source Sans", "Source Sans Pro", system-ui, sans-serif';
const font = ({ size = 14, weight = 400 }) => `${weight} ${size}px ${FONT}`;
const ruler = document.createElement("canvas").getContext("2d");
const widths = new Map();

export function measure(text, style) {
  const key = `${style.size}/${style.weight}/${text}`;
  if (widths.size > 5000) widths.clear();
  if (!widths.has(key)) {
    ruler.font = font(style);
    widths.set(key, ruler.measureText(text).width);
  }
  return widths.get(key);
}

/** `text`, cut to fit `width`. */
export function fitted(text, width, style) {
  if (measure(text, style) <= width) return text;
  let letters = [...text].slice(0, 60);
  while (letters.length > 1 && measure(`${letters.join("")}…`, style) > width) letters = letters.slice(0, -1);
  return `${letters.join("")}…`;
}

export class CanvasPainter {
  /** Sizes the canvas in CSS pixels; `keep` leaves what is on it. */
  constructor(canvas, width, height, { scale = devicePixelRatio, keep = false } = {}) {
    const [across, down] = [Math.max(1, Math.floor(width * scale)), Math.max(1, Math.floor(height * scale))];
    if (canvas.width !== across || canvas.height !== down) Object.assign(canvas, { width: across, height: down });
    Object.assign(this, { canvas, width, height, context: canvas.getContext("2d") });
    this.context.setTransform(scale, 0, 0, scale, 0, 0);
    if (!keep) this.context.clearRect(0, 0, width, height);
  }

  finish({ fill, stroke, width = 1, alpha = 1, dash }) {
    const { context } = this;
    context.globalAlpha = alpha;
    if (fill) {
      context.fillStyle = fill;
      context.fill("evenodd");
    }
    if (stroke) {
      context.strokeStyle = stroke;
      context.lineWidth = width;
      context.lineJoin = "round";
      if (dash) context.setLineDash(dash);
      context.stroke();
      if (dash) context.setLineDash([]);
    }
  }

  /** Each line is a flat list: x, y, x, y… A filled one is closed. */
  lines(lines, style) {
    const { context } = this;
    context.beginPath();
    for (const line of lines) {
      context.moveTo(line[0], line[1]);
      for (let i = 2; i < line.length; i += 2) context.lineTo(line[i], line[i + 1]);
      if (style.fill) context.closePath();
    }
    this.finish(style);
  }

  circle(x, y, radius, style) {
    this.context.beginPath();
    this.context.arc(x, y, radius, 0, 2 * Math.PI);
    this.finish(style);
  }

  rect(x, y, width, height, style) {
    if (!style.round && !style.stroke) {
      Object.assign(this.context, { globalAlpha: style.alpha ?? 1, fillStyle: style.fill });
      return this.context.fillRect(x, y, width, height); // far quicker than a path, for thousands of clients
    }
    const { context } = this;
    const [right, bottom, radius] = [
      x + width,
      y + height,
      Math.max(0, Math.min(style.round ?? 0, width / 2, height / 2)),
    ];
    context.beginPath();
    context.moveTo(x + radius, y);
    context.arcTo(right, y, right, bottom, radius);
    context.arcTo(right, bottom, x, bottom, radius);
    context.arcTo(x, bottom, x, y, radius);
    context.arcTo(x, y, right, y, radius);
    context.closePath();
    this.finish(style);
  }

  text(text, x, y, style) {
    const { context } = this;
    Object.assign(context, { font: font(style), textAlign: style.align ?? "center", textBaseline: "middle" });
    context.globalAlpha = style.alpha ?? 1;
    if (style.halo) {
      Object.assign(context, { strokeStyle: style.halo, lineWidth: 3.5, lineJoin: "round" });
      context.strokeText(text, x, y);
    }
    context.fillStyle = style.fill;
    context.fillText(text, x, y);
  }

  image(canvas, x = 0, y = 0, scale = 1) {
    this.context.globalAlpha = 1;
    this.context.drawImage(canvas, x, y, this.width * scale, this.height * scale);
  }

  inside(x, y, width, height, paint) {
    const { context } = this;
    context.save();
    context.translate(x, y);
    context.beginPath();
    context.rect(0, 0, width, height);
    context.clip();
    paint();
    context.restore();
  }
}

const SVG = "http://www.w3.org/2000/svg";
const short = (value) => (typeof value === "number" ? Number(value.toFixed(2)) : value);

export class SvgPainter {
  constructor(width, height) {
    this.root = this.add("svg", { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": FONT });
    this.parent = this.root;
  }

  add(tag, attributes, style) {
    const element = document.createElementNS(SVG, tag);
    const look = style && {
      fill: style.fill ?? "none",
      stroke: style.stroke,
      "stroke-width": style.width,
      "stroke-dasharray": style.dash?.join(" "),
      opacity: style.alpha,
    };
    for (const [name, value] of Object.entries({ ...look, ...attributes })) {
      if (value !== undefined) element.setAttribute(name, short(value));
    }
    this.parent?.append(element);
    return element;
  }

  lines(lines, style) {
    const d = lines.map((line) => `M${line.map(short).join(" ")}${style.fill ? "z" : ""}`).join("");
    this.add("path", { d, "fill-rule": "evenodd", "stroke-linejoin": "round" }, style);
  }

  circle(cx, cy, r, style) {
    this.add("circle", { cx, cy, r }, style);
  }

  rect(x, y, width, height, style) {
    this.add("rect", { x, y, width, height, rx: style.round }, style);
  }

  text(text, x, y, { size = 14, weight, align = "center", halo, fill, alpha }) {
    const anchor = { left: "start", center: "middle", right: "end" }[align];
    // The viewer's font may be wider than the one that the layout was measured in.
    const length = text.length > 2 && { textLength: measure(text, { size, weight }), lengthAdjust: "spacingAndGlyphs" };
    const place = { x, y, dy: "0.33em", "text-anchor": anchor, "font-size": size, "font-weight": weight };
    const element = this.add(
      "text",
      { ...place, "paint-order": "stroke", ...length },
      { fill, alpha, stroke: halo, width: 3.5 },
    );
    element.textContent = text.replace(/\p{Cc}/gu, " "); // XML has no way to write control characters
  }

  inside(x, y, width, height, paint) {
    const outer = this.parent;
    this.parent = this.add("svg", { x, y, width, height });
    paint();
    this.parent = outer;
  }
}
