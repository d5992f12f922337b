// Written by scripts/make_types.py from the Python source. Change that, and run the script again.

export interface AddClient {
  x: number;
  y: number;
  type: "client";
}

export interface AddFacility {
  x: number;
  y: number;
  type: "facility";
}

export interface Amend {
  target: Target;
  name: string;
  cost: number | null;
  weight: number | null;
  k: number | null;
  planned: boolean | null;
  type: "amend";
}

export interface Answer {
  ask: Ask;
  ghost: Ghost | null;
  reading: Reading | null;
  type: "answer";
}

export interface Ask {
  about: string;
  cursor: number;
  point: Point | null;
  facility: number | null;
  window: Window | null;
  type: "ask";
}

export interface BarsDiagram {
  bars: Array<DrawnBar>;
  legend: Record<string, string>;
  empty: string;
  description: string;
  kind: "bars";
}

export interface Blank {
  kind: "plane" | "bipartite";
}

export interface Block {
  name: string;
  start: number;
  count: number;
}

export interface BoardData {
  ground: (Ground) & { key: string };
  backdrop: (Blank | WorldMap | NetworkMap) & { key: string };
  clients: Array<(ClientChunk) & { key: string }>;
  extent: Array<Array<number>>;
}

export interface Chain {
  claim: string;
  credit: string;
  parts: Array<ChainPart>;
  lit: number;
  shown: Inequality;
  facilities: Record<string, string>;
  picked: string;
}

export interface ChainPart {
  name: string;
  steps: Array<ChainStep>;
}

export interface ChainStep {
  title: string;
  left: string;
  right: string;
  share: number;
  standing: "holds" | "not covered" | "fails";
}

export interface ClientChunk {
  clients: Array<DrawnClient>;
  costs: string;
}

export interface Code {
  blocks: Record<string, Record<string, string>>;
  lit: string;
}

export interface ColumnsDiagram {
  axis: string;
  labels: Array<string>;
  layers: Array<DrawnLayer>;
  limit: DrawnLimit | null;
  description: string;
  kind: "columns";
}

export interface Command {
  label: string;
  action: string | null;
  seek: number | null;
  keys: Array<string>;
  primary: boolean;
  disabled: boolean;
  pressed: boolean | null;
}

export interface Cue {
  cursor: number;
  name: string;
  rush_from: number | null;
  ground: string;
}

export interface Drag {
  gesture: string;
  target: Target;
  phase: "held" | "dropped" | "cancelled";
  x: number | null;
  y: number | null;
  cost: number | null;
  type: "drag";
}

export interface DrawnArrival {
  opened: Array<number>;
  connected: Array<number>;
  main: number;
  needed: number;
  spare_cost: number;
  backups: Array<number>;
  opening: number;
  connection: number;
  sentence: string;
}

export interface DrawnBar {
  name: string;
  parts: Array<Part>;
  note: string;
  target: number | null;
  mark: number | null;
  lit: boolean;
}

export interface DrawnClient {
  x: number | null;
  y: number | null;
  name: string | null;
  k: number | null;
  weight: number;
  node: number | null;
}

export interface DrawnEdge {
  cost: number;
  fraction: number;
  bought: boolean;
  cut: boolean;
}

export interface DrawnFacility {
  name: string;
  x: number | null;
  y: number | null;
  cost: number;
  node: number | null;
  planned: boolean;
}

export interface DrawnLayer {
  role: string;
  name: string;
  values: Array<number>;
}

export interface DrawnLevels {
  values: number;
  targets: number | null;
  peaks: number | null;
  radius: number | null;
  legend: number;
}

export interface DrawnLimit {
  name: string;
  values: Array<number | null>;
  joined: boolean;
}

export interface DrawnPath {
  name: string;
  opening: DrawnEdge | null;
  client: DrawnEdge | null;
  threshold: number | null;
  live: boolean;
  open: boolean;
  best: boolean;
}

export interface DrawnSet {
  name: string;
  members: Array<number>;
  cost: number;
  chosen_at: Array<number>;
}

export interface DropClients {
  count: number;
  type: "drop";
}

export type Edit = AddClient | AddFacility | DropClients | Drag | Amend | Erase | Pick | PickRegion | Press | Seek;

export interface Erase {
  target: Target;
  type: "erase";
}

export interface FlowDiagram {
  paths: Array<DrawnPath>;
  more: number;
  full: number;
  description: string;
  kind: "flow";
}

export interface Frame {
  done: number;
  run: number;
  stale: boolean;
  waiting: boolean;
  address: string | null;
  screen: string | null;
  picture: Picture | null;
  type: "frame";
}

export type FromBrowser = Hello | Numbered | Ask;

export type FromServer = Frame | Working | SavePicture | SaveFile | Refused | Answer | Shade;

export interface GaugeChunk {
  levels: Array<DrawnLevels | null>;
  rows: string;
  legends: Array<string>;
}

export interface Ghost {
  node: number | null;
  arrival: DrawnArrival;
  gauges: GaugeChunk | null;
}

export interface Ground {
  facilities: Array<DrawnFacility>;
  range: number | null;
  spatial: boolean;
  blocks: Array<Block>;
}

export interface Hello {
  sender: string;
  made: number;
  previous: string | null;
  address: string | null;
  type: "hello";
}

export interface Inequality {
  left_words: string;
  left: string;
  sign: string;
  right: string;
  right_words: string;
  slack: string;
  remark: string;
}

export interface Marks {
  plain: boolean;
  quiet: boolean;
  finished: boolean;
  priced: boolean;
  partial: Partial | null;
  notes: Record<number, string> | null;
  facilities: Array<number>;
  clients: Array<number>;
  links: Array<[number, number]>;
  waiting: Array<number>;
  offers_to: number | null;
  radius: number | null;
  failed: Array<number> | null;
  cut_off: Array<number>;
  fallbacks: Array<[number, number]>;
  standing: Array<number>;
  storm_radius: number | null;
}

export interface NetworkMap {
  kind: "roads" | "tree";
  nodes: Array<Array<number>>;
  edges: Array<[number, number]>;
  lengths: Array<number>;
  previous: Array<Array<number>>;
  river: Array<Array<number>> | null;
}

export interface Numbered {
  number: number;
  screen: string;
  edit: AddClient | AddFacility | DropClients | Drag | Amend | Erase | Pick | PickRegion | Press | Seek;
  type: "edit";
}

export interface Optima {
  chunks: Array<(OptimaChunk) & { key: string }>;
  finished: boolean;
}

export interface OptimaChunk {
  lower: Array<number>;
  upper: Array<number>;
  opening: Array<number>;
  proved: Array<boolean>;
  chosen: Array<number>;
  needs: Array<number>;
  sets: Array<Array<number>>;
}

export interface Panel {
  title: string;
  board: BoardData | null;
  run: Array<(RunChunk) & { key: string }> | null;
  best: Optima | null;
  offline: boolean;
  diagram: BarsDiagram | FlowDiagram | SetsDiagram | ColumnsDiagram | null;
  marks: Marks;
  figure: string | null;
  note: string | true | null;
  problem: Problem | null;
  share: number;
}

export interface Part {
  role: "earlier" | "newcomer" | "opening" | "connection" | "unpaid";
  value: number;
  label: string;
}

export interface Partial {
  opened: Array<number>;
  connected: Array<number>;
  backups: Array<number>;
}

export interface Pick {
  index: number;
  type: "pick";
}

export interface PickRegion {
  facilities: Array<number>;
  type: "region";
}

export interface Picture {
  panels: Array<Panel>;
  columns: number | null;
  future: boolean;
  reserve: number;
  subject: string;
  commands: Array<Command>;
  keys: Record<string, string>;
  tools: Tools;
  player: Player | null;
  score: Score | null;
  code: Code | null;
  chain: Chain | null;
  words: Words;
  cue: Cue;
  notice: string;
  palette: Record<string, [string, string]>;
}

export interface Player {
  autoplay: boolean;
  locked: boolean;
}

export interface Point {
  x: number;
  y: number;
}

export interface Press {
  action: string;
  type: "press";
}

export interface Problem {
  text: string;
  cure: Command | null;
}

export interface Reading {
  words: string;
  payers: Array<number>;
  amounts: Array<number>;
}

export interface Refused {
  reason: string;
  type: "refused";
}

export interface Region {
  facility: number;
  outlines: Array<Array<number>>;
  middle: Point;
  room: number;
}

export interface RunChunk {
  arrivals: Array<DrawnArrival>;
  gauges: GaugeChunk | null;
}

export interface SaveFile {
  name: string;
  content: string;
  type: "file";
}

export interface SavePicture {
  kind: "png" | "svg" | "tikz" | "beamer";
  type: "picture";
}

export interface Score {
  contrast: boolean;
}

export interface Seek {
  cursor: number;
  cue: string;
  type: "seek";
}

export interface SetsDiagram {
  sets: Array<DrawnSet>;
  elements: number;
  description: string;
  kind: "sets";
}

export interface Shade {
  about: string;
  window: Window;
  regions: Array<Region>;
  whole: boolean;
  type: "shade";
}

export interface Target {
  kind: "facility" | "client";
  index: number;
  x: number | null;
  y: number | null;
}

export interface Tools {
  kinds: Array<"client" | "facility" | "move" | "erase" | "pick" | "region">;
  actions: Array<"drop" | "history" | "clear" | "shade" | "keys">;
  fixed_facilities: boolean;
  can_undo: boolean;
  can_redo: boolean;
}

export interface Window {
  low: Point;
  high: Point;
}

export interface Words {
  intro: string;
  headline: string;
  sentence: string | false | null;
  opening: string | null;
  hint: string;
  credit: string;
  currency: string;
  legend: Record<string, string> | null;
}

export interface Working {
  type: "working";
}

export interface WorldMap {
  land: Array<Array<number>>;
  lakes: Array<Array<number>>;
  borders: Array<Array<number>>;
  regions: Array<Array<number>>;
  kind: "map";
}
