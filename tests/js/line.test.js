import assert from "node:assert/strict";
import { test } from "node:test";
import { Line } from "../../mfl/board/web/transport/line.js";
import { Unpacker } from "../../mfl/board/web/transport/pieces.js";

const client = (x) => ({ type: "client", x, y: 0 });
const drag = (x, phase = "held", gesture = "g") => ({ type: "drag", gesture, phase, x });

/** A line whose sockets the test works by hand. */
function lineFor(t) {
  t.mock.timers.enable({ apis: ["setTimeout"] });
  const [sockets, heard, breaks] = [[], [], []];
  const open = () => {
    const socket = {
      sent: [],
      send: (text) => socket.sent.push(JSON.parse(text)),
      close: () => (socket.closed = true),
      answer: (done) => socket.onmessage({ data: JSON.stringify({ message: { done }, pieces: {}, drop: [] }) }),
      edits: () => socket.sent.slice(1).map(({ number, edit }) => [number, edit.x]),
    };
    sockets.push(socket);
    return socket;
  };
  const hello = () => ({ type: "hello" });
  const line = new Line({ open, hello, hear: ({ done }) => heard.push(done), broke: (code) => breaks.push(code) });
  const greet = (done) => {
    sockets.at(-1).onopen();
    sockets.at(-1).answer(done);
    return sockets.at(-1);
  };
  line.connect("ws://here");
  return { line, sockets, heard, breaks, greet };
}

test("edits wait for the server's first word, and then go at once and in order", (t) => {
  const { line, heard, greet, sockets } = lineFor(t);
  line.send("s", client(1));
  assert.deepEqual(sockets[0].sent, []);
  const socket = greet(0);
  line.send("s", client(2));
  assert.deepEqual(socket.sent[0], { type: "hello" });
  assert.deepEqual(socket.edits(), [
    [1, 1],
    [2, 2],
  ]);
  socket.answer(2);
  assert.deepEqual([line.outbox.queue, heard, line.state], [[], [0, 2], "open"]);
});

test("after a break, only what the server lacks is sent again", (t) => {
  const { line, breaks, greet } = lineFor(t);
  const first = greet(0);
  line.send("s", client(1));
  line.send("s", client(2));
  first.onclose({ code: 1006 });
  line.send("s", client(3));
  assert.deepEqual([line.state, breaks], ["broken", [1006]]);
  t.mock.timers.tick(100);
  assert.deepEqual(greet(1).edits(), [
    [2, 2],
    [3, 3],
  ]);
  assert.equal(line.state, "open");
});

test("a line that stays broken is tried less often, but never given up", (t) => {
  const { sockets } = lineFor(t);
  for (const wait of [100, 200, 400, 800, 1600, 2000, 2000]) {
    const count = sockets.length;
    sockets.at(-1).onclose({ code: 1006 });
    t.mock.timers.tick(wait - 1);
    assert.equal(sockets.length, count);
    t.mock.timers.tick(1);
    assert.equal(sockets.length, count + 1);
  }
});

test("a silent line is replaced, with more patience each time; an idle one is left alone", (t) => {
  const { line, greet } = lineFor(t);
  const first = greet(0);
  t.mock.timers.tick(60_000);
  line.send("s", client(1));
  t.mock.timers.tick(4999);
  assert.ok(!first.closed);
  t.mock.timers.tick(1);
  assert.ok(first.closed);
  t.mock.timers.tick(100);
  const second = greet(0);
  t.mock.timers.tick(9999);
  second.answer(1);
  t.mock.timers.tick(60_000);
  assert.ok(!second.closed);
});

test("of a drag only the newest place is sent, and its end does not wait", (t) => {
  const { line, greet } = lineFor(t);
  const socket = greet(0);
  for (const x of [1, 2, 3]) line.send("s", drag(x));
  assert.deepEqual(socket.edits(), [[1, 1]]);
  socket.answer(1);
  for (const edit of [drag(4), drag(5, "dropped"), drag(6, "held", "another"), client(7)]) line.send("s", edit);
  assert.deepEqual(socket.edits(), [
    [1, 1],
    [2, 3],
    [3, 5],
    [4, 6],
    [5, 7],
  ]);
});

test("an edit that the server may have applied is never rewritten", (t) => {
  const { line, greet } = lineFor(t);
  const first = greet(0);
  line.send("s", drag(1));
  first.onclose({ code: 1006 });
  line.send("s", drag(2, "dropped"));
  t.mock.timers.tick(100);
  assert.deepEqual(greet(1).edits(), [[2, 2]]);
});

test("a piece stays one object until it is dropped", () => {
  const unpacker = new Unpacker();
  const unpack = (pieces, drop) => unpacker.unpack(JSON.stringify({ message: { a: [{ $piece: "p" }] }, pieces, drop }));
  const [piece] = unpack({ p: { n: 1 }, q: {} }, []).a;
  assert.deepEqual(piece, { n: 1, key: "p" });
  assert.equal(unpack({}, ["q"]).a[0], piece);
  assert.deepEqual([...unpacker.held.keys()], ["p"]);
});
