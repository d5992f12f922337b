// One bar for each facility, filling toward a target.
import { fitted, measure } from "../painters.js";
import { paintKey } from "./key.js";

export function paintBars(painter, { bars, legend, empty }, { size: [width, height], colours }) {
  const text = { size: 17, fill: colours.ink };
  if (!bars.length) return painter.text(empty, width / 2, height / 2, { ...text, fill: colours.muted });
  const signs = { mark: "mark", target: { stroke: colours.opening, width: 2 } };
  const entries = Object.entries(legend).map(([role, words]) => [words, signs[role] ?? { fill: colours[role] }]);
  const bottom = paintKey(painter, entries, { size: [width, height], colours });
  const bold = { ...text, weight: 700 };
  const widest = (part) => Math.max(...bars.map((bar) => measure(bar[part], bold)));
  const left = 20 + Math.min(110, widest("name"));
  const right = width - 22 - Math.min(width * 0.42, widest("note"));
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
    if (bar.mark != null)
      painter.rect(left + bar.mark * scale - 1.5, y - thick / 2 - 4, 3, thick + 8, { fill: colours.ink });
    painter.text(fitted(bar.note, width - right - 14, style), right + 10, y + 1, { ...style, align: "left" });
  });
}
