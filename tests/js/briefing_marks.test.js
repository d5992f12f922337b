import assert from "node:assert/strict";
import { test } from "node:test";
import { ringOnEarth } from "../../mfl/board/web/render/briefing_marks.js";

test("a storm's ring lies at its radius, and does not jump at 180°", () => {
  const [centre, rad] = [{ x: 179, y: 60 }, Math.PI / 180];
  for (const { x, y } of ringOnEarth(centre, 800)) {
    const across = Math.cos(y * rad) * Math.cos(centre.y * rad) * Math.cos((x - centre.x) * rad);
    assert.ok(Math.abs(6371.0088 * Math.acos(Math.sin(y * rad) * Math.sin(centre.y * rad) + across) - 800) < 1e-6);
    assert.ok(Math.abs(x - centre.x) < 15);
  }
});
