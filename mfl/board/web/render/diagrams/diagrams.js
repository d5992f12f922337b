// Pictures of an algorithm's own state, and of a set system.
import { paintBars } from "./bars.js";
import { paintColumns } from "./columns.js";
import { paintFlow } from "./flow.js";
import { paintSets } from "./sets.js";

const KINDS = { bars: paintBars, columns: paintColumns, flow: paintFlow, sets: paintSets };

export function paintDiagram(painter, diagram, frame) {
  painter.rect(0, 0, ...frame.size, { fill: frame.colours.land });
  KINDS[diagram.kind](painter, diagram, frame);
}
