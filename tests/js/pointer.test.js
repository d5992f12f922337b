import assert from "node:assert/strict";
import { test } from "node:test";
import { Pointer } from "../../mfl/board/web/input/pointer.js";
import { Viewport } from "../../mfl/board/web/render/viewport.js";

globalThis.innerWidth = 1366;

const FACILITY = { kind: "facility", index: 0, x: 20, y: 80 };
const CLIENT = { kind: "client", index: 0, x: 60, y: 50 };
const at = ({ x, y }) => [x + 18, 118 - y]; // one pixel a unit, inside a margin
const EMPTY = { x: 80, y: 10 };

/** A pointer on a board with one facility and one client. `sent` has its edits, and `inspected` its forms. */
function setUp(t, tool, tools = ["client", "facility", "move", "erase"]) {
  t.mock.timers.enable({ apis: ["setTimeout"] });
  const [viewport, sent, inspected, spoken] = [new Viewport(), [], [], []];
  const items = (kind) => [kind === "facility" ? FACILITY : CLIENT];
  const board = { placed: true, backdrop: {}, facilities: [FACILITY], items, place: (kind) => items(kind)[0] };
  const canvas = Object.assign(new EventTarget(), {
    getBoundingClientRect: () => ({ left: 0, top: 0 }),
    setPointerCapture() {},
    focus() {},
  });
  const extent = [0, 100].map((corner) => [corner, corner]);
  const lens = () => viewport.lens(board, extent, 136, 136);
  function itemAt(x, y, slack = 4, kinds = ["facility", "client"]) {
    const near = ([px, py]) => Math.hypot(px - x, py - y) <= slack;
    const kind = kinds.find((one) => near(lens().pixel(board.place(one))));
    return kind ? { kind, index: 0 } : null;
  }
  const panel = { board, canvas, lens, itemAt, size: [136, 136], count: 1, describe: ({ kind }) => kind };
  const stage = {
    tool,
    picture: { tools: { kinds: tools } },
    grid: { viewport },
    server: {},
    pending: [],
    nextNumber: 2,
    send: (edit) => sent.push(edit),
    inspect: (_panel, target) => inspected.push(target),
    announce: (words) => spoken.push(words),
    redraw() {},
  };
  const pointer = new Pointer(stage);
  pointer.attach(panel);
  function fire(name, [clientX, clientY] = [0, 0], more = {}) {
    const event = Object.assign(
      new Event(name, { cancelable: true }),
      { clientX, clientY, pointerId: 1, button: 0 },
      more,
    );
    canvas.dispatchEvent(event);
    return event;
  }
  function stroke(pixels, more) {
    fire("pointerdown", pixels[0], more);
    for (const pixel of pixels.slice(1)) fire("pointermove", pixel, more);
    fire("pointerup", pixels.at(-1), more);
  }
  function type(...keys) {
    for (const key of keys) fire("keydown", undefined, { key });
  }
  return { pointer, stage, panel, viewport, sent, inspected, spoken, fire, stroke, type };
}

const phases = (sent) => sent.map(({ phase }) => phase);

test("a click that slips a little still drops one client", (t) => {
  const { stroke, sent, viewport } = setUp(t, "client");
  stroke([at(EMPTY), at({ x: 83, y: 10 })]);
  assert.deepEqual(sent, [{ type: "client", x: 83, y: 10 }]);
  assert.deepEqual(viewport.shift, [0, 0]);
});

test("dragging the ground pans, even back to the start, and drops nothing", (t) => {
  const { stroke, sent, panel } = setUp(t, "client");
  stroke([at(EMPTY), at({ x: 50, y: 10 }), at(EMPTY)]);
  stroke([at(EMPTY), at({ x: 60, y: 20 })]);
  assert.deepEqual(panel.lens().pixel(EMPTY), at({ x: 60, y: 20 }));
  assert.deepEqual(sent, []);
});

test("a drag is one gesture that names its item by where it began, and the next is another", (t) => {
  const { stroke, sent, pointer } = setUp(t, "client");
  stroke([at(FACILITY), at({ x: 30, y: 70 }), at({ x: 40, y: 60 })]);
  assert.deepEqual(phases(sent), ["held", "held", "dropped"]);
  assert.deepEqual([sent[2].target, sent[2].x, sent[2].y, pointer.held], [FACILITY, 40, 60, null]);
  stroke([at(CLIENT), at(EMPTY)]);
  assert.equal(new Set(sent.map(({ gesture }) => gesture)).size, 2);
});

for (const [cause, name, more] of [
  ["the browser", "pointercancel", {}],
  ["a loss of focus", "blur", {}],
  ["a second finger", "pointerdown", { pointerId: 2 }],
]) {
  test(`a drag that is cut short by ${cause} is cancelled, and stays so`, (t) => {
    const { fire, sent } = setUp(t, "client");
    fire("pointerdown", at(FACILITY));
    fire("pointermove", at(EMPTY));
    fire(name, at(CLIENT), more);
    fire("pointermove", at({ x: 90, y: 10 }));
    fire("pointerup", at({ x: 90, y: 10 }));
    assert.deepEqual(phases(sent), ["held", "cancelled"]);
  });
}

test("a pinch zooms by the fingers' spread, and neither finger's end is a tap", (t) => {
  const { fire, sent, viewport } = setUp(t, "client");
  fire("pointerdown", [50, 100]);
  fire("pointerdown", [70, 100], { pointerId: 2 });
  fire("pointermove", [90, 100], { pointerId: 2 });
  fire("pointerup", [90, 100], { pointerId: 2 });
  fire("pointerup", [50, 100]);
  assert.deepEqual([viewport.zoom, sent], [2, []]);
});

test("the middle button pans from an item, and the right one does nothing", (t) => {
  const { stroke, sent, viewport } = setUp(t, "erase");
  stroke([at(CLIENT)], { button: 2 });
  stroke([at(CLIENT)], { button: 1 });
  stroke([at(CLIENT), at(EMPTY)], { button: 1 });
  assert.notDeepEqual(viewport.shift, [0, 0]);
  assert.deepEqual(sent, []);
});

test("each tool's click, on an item and beside it", (t) => {
  const { stroke, sent, stage, inspected } = setUp(t, "erase");
  const clicks = (tool) => {
    stage.tool = tool;
    for (const place of [FACILITY, CLIENT, EMPTY]) stroke([at(place)]);
    return [sent.splice(0).map(({ type }) => type), inspected.splice(0)];
  };
  assert.deepEqual(clicks("erase"), [["erase", "erase"], []]);
  assert.deepEqual(clicks("move"), [[], [FACILITY, CLIENT]]);
  assert.deepEqual(clicks("facility"), [["facility", "facility"], [FACILITY]]);
  assert.deepEqual(clicks("client"), [["client", "client", "client"], []]);
  assert.deepEqual(clicks("pick"), [["pick"], []]);
});

test("an item whose move is still on its way is named by where it was put", (t) => {
  const { stroke, sent, stage } = setUp(t, "erase");
  stage.pending = [{ type: "drag", phase: "dropped", target: CLIENT, x: 61, y: 51 }];
  stroke([at(CLIENT)]);
  assert.deepEqual(sent, [{ type: "erase", target: { ...CLIENT, x: 61, y: 51 } }]);
});

test("a region fails the facilities inside its circle", (t) => {
  const { stroke, sent } = setUp(t, "region", ["region"]);
  for (const radius of [9, 11]) stroke([at({ x: 30, y: 80 }), at({ x: 30 + radius, y: 80 })]);
  assert.deepEqual(
    sent.map(({ facilities }) => facilities),
    [[], [0]],
  );
});

test("a finger scrolls the page unless it holds an item, and leaves no ghost", (t) => {
  const { fire, pointer } = setUp(t, "client");
  const scrolls = (place) => {
    fire("pointerdown", at(place), { pointerType: "touch" });
    const { defaultPrevented } = fire("touchmove");
    fire("pointercancel");
    return !defaultPrevented;
  };
  assert.deepEqual([scrolls(EMPTY), scrolls({ x: 70, y: 50 })], [true, false]);
  fire("pointermove", at(EMPTY), { pointerType: "touch" });
  assert.equal(pointer.place, null);
  fire("pointermove", at(EMPTY));
  assert.deepEqual(pointer.place, EMPTY);
});

test("the wheel zooms around the pointer, but in a saved page only with Ctrl", (t) => {
  const { fire, panel, stage, viewport } = setUp(t, "client");
  fire("wheel", at(CLIENT), { deltaY: -300 });
  assert.ok(viewport.zoom > 1.5);
  assert.deepEqual(panel.lens().point(...at(CLIENT)), { x: 60, y: 50 });
  stage.server = undefined;
  assert.deepEqual(
    [false, true].map((ctrlKey) => fire("wheel", [0, 0], { deltaY: 1, ctrlKey }).defaultPrevented),
    [false, true],
  );
});

test("the crosshair says which client it would drop, drops it, and carries an item until Escape", (t) => {
  const { pointer, panel, type, sent, spoken } = setUp(t, "client");
  pointer.enter(panel);
  type("ArrowUp", "Enter");
  assert.deepEqual(spoken, ["Empty, at 50, 70. Enter drops client 2"]);
  assert.deepEqual(sent.splice(0), [{ type: "client", x: 50, y: 70 }]);
  type("f", "m", "ArrowRight", "Escape");
  assert.deepEqual([phases(sent), sent[1].target, sent[1].x], [["held", "held", "cancelled"], FACILITY, 40]);
});
