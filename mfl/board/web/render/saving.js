// The stage as one picture file: panels, headings, charts, legend and sentence.
import { download, make } from "../dom.js";
import { figure, frame } from "./latex.js";
import { paintLegend } from "./legend.js";
import { CanvasPainter, fitted, measure, SvgPainter } from "./painters.js";
import { TikzPainter } from "./tikz.js";

const PAD = 16;
const TEXT = { size: 18, align: "left" };
const MOST_OVERLAYS = 100; // after the first; LaTeX draws the whole frame again for each

/** `repaint` brings the page up to date with the cursor, at once. */
export function save(stage, kind, repaint) {
  const tikz = () => paintStage(stage, (width, height) => new TikzPainter(width, height, stage.colours));
  const { palette } = stage.picture;
  const give = (text, type, name) => download(new Blob([text], { type }), name);
  if (kind === "png") {
    const { canvas } = paintStage(stage, (...size) => new CanvasPainter(make("canvas"), ...size, { scale: 2 }));
    canvas.toBlob((blob) => download(blob, "board.png"));
  } else if (kind === "svg") {
    const { root } = paintStage(stage, (...size) => new SvgPainter(...size));
    give(new XMLSerializer().serializeToString(root), "image/svg+xml", "board.svg");
  } else if (kind === "tikz") give(figure(tikz(), palette), "application/x-tex", "board.tex");
  else give(frame(atEachArrival(stage, repaint, tikz), palette), "application/x-tex", "board-frame.tex");
}

/** What `paint` gives before the first client and after each; with many clients, after every few. */
function atEachArrival({ playback, questions }, repaint, paint) {
  const [{ cursor, last }, { shading }] = [playback, questions];
  const stride = Math.ceil(last / MOST_OVERLAYS) || 1;
  questions.shading = false; // the server has shaded one cursor only
  try {
    return Array.from({ length: Math.ceil(last / stride) + 1 }, (_, n) => {
      playback.cursor = Math.min(n * stride, last);
      repaint();
      return paint();
    });
  } finally {
    [playback.cursor, questions.shading] = [cursor, shading];
    repaint();
  }
}

function paintStage(stage, newPainter) {
  const origin = around(stage.middle.querySelectorAll(".mfl-code, .mfl-panel, .mfl-totals, .mfl-chart"));
  const width = origin.width + 2 * PAD;
  const words = [
    stage.headline.textContent,
    ...stage.chain.lines,
    stage.picture.words.sentence === false ? "" : stage.sentence.textContent,
    stage.picture.words.credit,
  ].flatMap((text) => wrapped(text, origin.width));
  const legend = stage.legend.layOut(origin.width);
  const under = origin.height + PAD + 22 * legend.length;
  const height = under + PAD + 8 + 24 * words.length;
  const painter = newPainter(width, height);
  const { colours } = stage;
  const boxOf = (element) => {
    const box = element.getBoundingClientRect();
    return [box.left - origin.left + PAD, box.top - origin.top + PAD, box.width, box.height];
  };
  painter.rect(0, 0, width, height, { fill: colours.paper });
  for (const part of [...stage.grid.panels, ...(stage.picture.score ? stage.score.charts : [])]) {
    const [x, y, ...size] = boxOf(part.canvas);
    if (size[0] && size[1]) painter.inside(x, y, ...size, () => part.paintOn(painter, size));
  }
  for (const element of stage.middle.querySelectorAll(
    "header > :is(b, span), .mfl-total > *, .mfl-note, .mfl-code :is(b, li)",
  )) {
    const [x, y, across, down] = boxOf(element);
    if (y < PAD - 1 || y + down > PAD + origin.height + 1) continue; // scrolled out of sight
    const look = getComputedStyle(element);
    if (element.matches("li")) {
      if (element.ariaCurrent) painter.rect(x, y, across, down, { fill: colours.newcomer, alpha: 0.18 });
      painter.rect(x, y, 4, down, { fill: element.ariaCurrent ? colours.newcomer : colours.rule });
    }
    const indent = element.clientLeft + parseFloat(look.paddingLeft);
    const style = { size: parseFloat(look.fontSize), weight: look.fontWeight, fill: look.color, align: "left" };
    const lines = across
      ? wrapped(element.textContent, across - indent + (indent ? -parseFloat(look.paddingRight) : 4), style)
      : [];
    const room = Math.max(1, Math.round(down / parseFloat(look.lineHeight)) || 1);
    const shown = lines.length > room ? [fitted(element.textContent, across, style)] : lines;
    for (const [n, line] of shown.entries()) painter.text(line, x + indent, y + (down * (n + 0.5)) / room, style);
  }
  paintLegend(painter, legend, colours, PAD, origin.height + PAD + 16);
  for (const [n, line] of words.entries()) painter.text(line, PAD, under + 20 + 24 * n, { ...TEXT, fill: colours.ink });
  return painter;
}

/** The box around those elements that show. On a phone their parent has none of its own. */
function around(elements) {
  const boxes = [...elements].map((element) => element.getBoundingClientRect()).filter((box) => box.width);
  const [left, top] = ["left", "top"].map((side) => Math.min(...boxes.map((box) => box[side])));
  const [right, bottom] = ["right", "bottom"].map((side) => Math.max(...boxes.map((box) => box[side])));
  return new DOMRect(left, top, right - left, bottom - top);
}

function wrapped(text, width, style = TEXT) {
  const lines = [];
  for (const word of text.split(/\s+/).filter(Boolean)) {
    if (lines.length && measure(`${lines.at(-1)} ${word}`, style) <= width) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}
