import assert from "node:assert/strict";
import { test } from "node:test";

globalThis.matchMedia = () => ({});
const { payerRows } = await import("../../mfl/board/web/controls/payers.js");

test("the largest payers come first, the rest are one row, and the rounded parts add up", () => {
  const reading = { payers: [0, 4, 6, 9], amounts: [1.36, 20.26, 3.26, 10.26] };
  const rows = (room) => payerRows(reading, room).map((row) => row.join(" "));
  assert.deepEqual(rows(5), ["Client 5 20.3", "Client 10 10.2", "Client 7 3.3", "Client 1 1.3", "Together 35.1"]);
  assert.deepEqual(rows(4), ["Client 5 20.3", "Client 10 10.2", "2 others 4.6", "Together 35.1"]);
});
