// @ts-check
// A diagram's own legend, along its foot.
import { measure } from "../painters.js";

/** @import { CanvasPainter } from "../painters.js" */

/**
 * In as many rows as it needs. Returns its top.
 * @param {CanvasPainter} painter
 * @param {[words: string, sign: object | "mark" | "line"][]} entries a sign is a box's style, or a stroke
 * @param {{size: number[], colours: Record<string, string>}} frame
 */
export function paintKey(painter, entries, { size: [width, height], colours }) {
  const style = { size: 14, align: "left", fill: colours.muted };
  let [x, row] = [10, 0];
  const places = entries.map(([words, sign]) => {
    const long = 30 + measure(words, style);
    if (x > 10 && x + long - 10 > width) [x, row] = [10, row + 1];
    x += long;
    return { words, sign, left: x - long, row };
  });
  const top = height - 4 - 19 * (row + 1);
  for (const { words, sign, left, row } of places) {
    const y = top + 10 + 19 * row;
    if (sign === "mark") painter.rect(left + 6, y - 8, 3, 16, { fill: colours.ink });
    else if (sign === "line") painter.rect(left, y - 1, 14, 3, { fill: colours.ink });
    else painter.rect(left, y - 6, 14, 12, sign);
    painter.text(words, left + 19, y + 1, style);
  }
  return top;
}
