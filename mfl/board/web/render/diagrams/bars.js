// One bar for each facility, filling toward a target.
import { fitted, measure } from "../painters.js";

export function paintBars(painter, { bars, legend, empty }, { size: [width, height], colours }) {
  const text = { size: 17, fill: colours.ink };
  if (!bars.length) return painter.text(empty, width / 2, height / 2, { ...text, fill: colours.muted });
  const bottom = paintKey(painter, legend, width, height, colours);
  const widest = (words, style) => Math.max(...words.map((word) => measure(word, style)));
  const bold = { ...text, weight: 700 };
  const left =
    20 +
    Math.min(
      110,
      widest(
        bars.map((bar) => bar.name),
        bold,
      ),
    );
  const right =
    width -
    22 -
    Math.min(
      width * 0.42,
      widest(
        bars.map((bar) => bar.note),
        bold,
      ),
    );
  const total = (bar) => bar.parts.reduce((sum, part) => sum + part.value, 0);
  const longest = Math.max(...bars.flatMap((bar) => [total(bar), bar.target ?? 0, bar.mark ?? 0])) || 1;
  const scale = (right - left) / longest;
  const pitch = Math.min(52, (bottom - 12) / bars.length);
  const thick = Math.min(28, pitch * 0.66);
  bars.forEach((bar, row) => {
    const y = 8 + pitch * (row + 0.5);
    const style = bar.lit ? bold : text;
    if (bar.lit)
      painter.rect(3, y - pitch / 2 + 1, width - 6, pitch - 2, { fill: colours.opening, alpha: 0.16, round: 5 });
    painter.text(fitted(bar.name, 110, bold), left - 8, y + 1, { ...bold, align: "right" });
    let x = left;
    for (const { role, value, label } of bar.parts) {
      const long = value * scale;
      if (long > 0)
        painter.rect(x, y - thick / 2, long, thick, {
          fill: colours[role],
          stroke: long > 3 ? colours.land : undefined,
        });
      const small = { size: 13, weight: 600, fill: role === "unpaid" ? colours.ink : colours.paper };
      const words = /^\d+$/.test(label) ? `#${label}` : label; // a bare number would read as an amount
      if (words && measure(words, small) + 3 < long) painter.text(words, x + long / 2, y + 1, small);
      x += long;
    }
    if (bar.target != null)
      painter.rect(left, y - thick / 2, bar.target * scale, thick, { stroke: colours.opening, width: 2 });
    if (bar.mark != null) paintMark(painter, left + bar.mark * scale, y, thick / 2 + 4, colours);
    painter.text(fitted(bar.note, width - right - 14, style), right + 10, y + 1, { ...style, align: "left" });
  });
}

const paintMark = (painter, x, y, half, colours) =>
  painter.lines([[x, y - half, x, y + half]], { stroke: colours.ink, width: 3 });

/** The legend, in as many rows as it needs. Returns its top. */
function paintKey(painter, legend, width, height, colours) {
  const style = { size: 15, align: "left", fill: colours.muted };
  let [x, row] = [10, 0];
  const places = Object.entries(legend).map(([role, words]) => {
    const long = 34 + measure(words, style);
    if (x > 10 && x + long > width) [x, row] = [10, row + 1];
    x += long;
    return [role, words, x - long, row];
  });
  const top = height - 6 - 20 * (row + 1);
  for (const [role, words, left, line] of places) {
    const y = top + 10 + 20 * line;
    if (role === "mark") paintMark(painter, left + 7, y, 8, colours);
    else
      painter.rect(
        left,
        y - 6,
        14,
        12,
        role === "target" ? { stroke: colours.opening, width: 2 } : { fill: colours[role] },
      );
    painter.text(words, left + 20, y + 1, style);
  }
  return top;
}
