import assert from "node:assert/strict";
import { test } from "node:test";

const ruler = { measureText: (text) => ({ width: 7 * text.length }) };
globalThis.document = { createElement: () => ({ getContext: () => ruler }) };
const { escaped, TikzPainter } = await import("../../mfl/board/web/render/tikz.js");
const { figure, overlaid } = await import("../../mfl/board/web/render/latex.js");
const { clipped } = await import("../../mfl/board/web/render/clipping.js");

const DARK = { ink: "#eef1f6", online: "#5cb8f0" };

test("no name can hold a command, a group, a comment or a line's end", () => {
  assert.equal(escaped("\\input{x} 5% & #1_$"), String.raw`\textbackslash{}input\{x\} 5\% \& \#1\_\$`);
  assert.equal(escaped("Москва\n北京\u202e\ud800"), "Москва 北京");
  const everything = String.fromCharCode(...Array(0x2100).keys());
  const ours = /\\text[a-z]+(\{\+?\})?|\\ensuremath\{(\\[a-z]+|['-])\}|\{['-]\}|\\[{}$&#%_]/g;
  assert.doesNotMatch(escaped(everything).replace(ours, ""), /[\\{}$&#%_^~\p{Cc}]/u);
});

test("however far the board is zoomed, no number is too large for TeX", () => {
  const painter = new TikzPainter(400, 300, DARK);
  painter.lines([[-1e7, 150, 1e7, 150]], { stroke: DARK.ink });
  painter.lines([[-1e7, -1e7, 1e7, -1e7, 0, 1e7]], { fill: DARK.ink });
  painter.circle(200, 1e6, 1e6 - 100, { stroke: DARK.ink });
  painter.rect(-1e6, 0, 2e6, 10, { fill: DARK.ink });
  painter.circle(1e6, 0, 5, { fill: DARK.ink });
  painter.text("far", 1e6, 0, { fill: DARK.ink });
  assert.equal(painter.strokes.length, 4);
  assert.match(painter.strokes[0], /\(-60,150\)--\(460,150\)/);
  assert.ok(
    painter.strokes
      .join()
      .match(/[\d.]+/g)
      .every((number) => Number(number) <= 460),
  );
});

test("a polygon keeps its part inside the box", () => {
  const triangle = [
    [0, 0],
    [20, 0],
    [0, 20],
  ];
  const corners = new Set(clipped(triangle, [0, 0, 15, 15], true).map(String));
  assert.deepEqual(corners, new Set(["0,0", "15,0", "15,5", "5,15", "0,15"]));
});

test("a dark page gives a figure for white paper", () => {
  const painter = new TikzPainter(400, 300, DARK);
  painter.text("A", 5, 5, { fill: "rgb(250, 250, 250)" });
  const file = figure(painter, { ink: ["#1b2330", DARK.ink] });
  assert.match(file, /text=mfl-ink/);
  assert.match(file, /\\definecolor\{mfl-ink\}\{HTML\}\{1B2330\}/);
});

test("each overlay shows exactly its own strokes, in their order", () => {
  let seed = 1;
  const draw = (count) => {
    seed = (seed * 48271) % 2147483647;
    return seed % count;
  };
  for (let trial = 0; trial < 200; trial++) {
    const overlays = Array.from({ length: 5 }, () => ["map", ...Array.from({ length: draw(9) }, () => `${draw(5)}`)]);
    const merged = overlaid(overlays);
    const shown = overlays.map((_, n) => merged.filter(({ from, to }) => from <= n + 1 && n + 1 <= to));
    assert.deepEqual(
      shown.map((entries) => entries.map(({ stroke }) => stroke)),
      overlays,
    );
    assert.equal(merged.filter(({ stroke }) => stroke === "map").length, 1);
  }
});
