import assert from "node:assert/strict";
import { test } from "node:test";
import { ringOnEarth, roomNear } from "../../mfl/board/web/render/briefing_marks.js";

test("a storm's ring lies at its radius, and does not jump at 180°", () => {
  const [centre, rad] = [{ x: 179, y: 60 }, Math.PI / 180];
  for (const { x, y } of ringOnEarth(centre, 800)) {
    const across = Math.cos(y * rad) * Math.cos(centre.y * rad) * Math.cos((x - centre.x) * rad);
    assert.ok(Math.abs(6371.0088 * Math.acos(Math.sin(y * rad) * Math.sin(centre.y * rad) + across) - 800) < 1e-6);
    assert.ok(Math.abs(x - centre.x) < 15);
  }
});

test("labels of sites on one spot each find room of their own, until the panel is full", () => {
  const [site, label, panel] = [
    { x: 100, y: 60 },
    { width: 60, height: 13 },
    { width: 200, height: 120 },
  ];
  const taken = [];
  for (let box = roomNear(site, label, panel, taken); box; box = roomNear(site, label, panel, taken)) {
    assert.ok(box[0] > 0 && box[1] > 0 && box[2] < 200 && box[3] < 120);
    assert.ok(taken.every((b) => b[0] >= box[2] || box[0] >= b[2] || b[1] >= box[3] || box[1] >= b[3]));
    taken.push(box);
  }
  assert.ok(taken.length >= 10);
});
