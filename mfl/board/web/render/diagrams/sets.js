// A set system: one column for each element, and one band for each set, through its members.
import { amount } from "../../words.js";

export function paintSets(painter, { sets, elements }, { size: [width, height], colours, count }) {
  const [left, right, top] = [96, width - 54, 42];
  const pitch = Math.min(64, (height - top - 26) / sets.length);
  const x = (element) => left + ((right - left) * (element + 0.5)) / elements;
  const text = { size: Math.min(17, pitch - 3), fill: colours.ink };
  const label = { size: 14, fill: colours.muted };
  painter.text("element", 8, 20, { ...label, align: "left" });
  painter.text("cost", width - 10, 20, { ...label, align: "right" });
  for (let element = 0; element < elements; element++) {
    const fill = element === count - 1 ? colours.newcomer : element < count ? colours.ink : colours.unpaid;
    painter.lines([[x(element), top - 12, x(element), top + pitch * sets.length]], { stroke: colours.rule });
    painter.circle(x(element), 20, 11, { fill });
    painter.text(String(element + 1), x(element), 21, { size: 14, weight: 700, fill: colours.paper });
  }
  sets.forEach(({ name, members, cost, chosen_at }, row) => {
    const y = top + pitch * (row + 0.5);
    const chosen = chosen_at.includes(count);
    const [colour, half] = [chosen ? colours.best : colours.muted, Math.min(15, pitch * 0.4)];
    const [from, to] = [x(Math.min(...members)) - half - 2, x(Math.max(...members)) + half + 2];
    painter.rect(from, y - half, to - from, 2 * half, { fill: colour, alpha: chosen ? 0.3 : 0.07, round: half });
    painter.rect(from, y - half, to - from, 2 * half, { stroke: colour, width: chosen ? 2.5 : 1, round: half });
    for (const element of members) painter.circle(x(element), y, half * 0.45, { fill: colour });
    painter.text(name, 8, y + 1, { ...text, weight: chosen ? 700 : 400, align: "left" });
    painter.text(amount(cost), width - 10, y + 1, { ...text, align: "right" });
  });
  painter.text("A dot marks a member. Chosen sets are coloured.", 8, height - 12, { ...label, align: "left" });
}
