// Written by scripts/make_types.py from the Python source. Change that, and run the script again.

export interface Box {
  type: "Box";
  key: string;
  parts: Array<Part>;
  name: string;
  look: "stack" | "row" | "form";
}

export interface Button {
  type: "Button";
  key: string;
  label: string;
  look: "primary" | "secondary" | "tertiary";
  disabled: boolean;
  shortcut: string | null;
  wide: boolean;
}

export interface Canvas {
  type: "Canvas";
  key: string;
}

export interface Chart {
  type: "Chart";
  key: string;
  name: string;
  basis: unknown;
  height: number;
}

export interface Choice {
  type: "Choice";
  key: string;
  label: string;
  value: string | null;
  choices: Array<[string, string]>;
  look: "list" | "radio" | "list or typed";
  groups: Array<[string, Array<string>]> | null;
  placeholder: string;
  help: string;
  disabled: boolean;
}

export interface Code {
  type: "Code";
  key: string;
  label: string;
  value: string;
  placeholder: string;
  help: string;
  line: number | null;
}

export interface Columns {
  type: "Columns";
  key: string;
  parts: Array<Box>;
  shares: Array<number>;
}

export interface Dismiss {
  number: number;
  type: "dismiss";
}

export interface Drawing {
  done: number;
  run: number;
  page: string;
  screen: string;
  sidebar: Array<Part>;
  body: Array<Part>;
  dialog: Window | null;
  told: Array<string>;
  warning: string;
  answers: Record<string, boolean>;
  forget: boolean;
  type: "drawing";
}

export interface Field {
  type: "Field";
  key: string;
  label: string;
  value: string;
  placeholder: string;
  help: string;
}

export interface Fold {
  type: "Fold";
  key: string;
  label: string;
  parts: Array<Part>;
  look: "closed" | "open" | "popover";
}

export type FromPage = Start | Visit | Use | Dismiss;

export interface Grid {
  type: "Grid";
  key: string;
  label: string;
  columns: Array<[string, Array<unknown>]>;
}

export interface Html {
  type: "Html";
  key: string;
  html: string;
}

export interface Keep {
  board: string | null;
  code: string | null;
  type: "keep";
}

export interface Link {
  type: "Link";
  key: string;
  query: string;
}

export interface Number {
  type: "Number";
  key: string;
  label: string;
  value: number | null;
  least: number | null;
  most: number | null;
  step: number;
  look: "field" | "slider";
  placeholder: string;
  help: string;
}

export type Part = Text | Html | Link | Progress | Canvas | Chart | Choice | Several | Toggle | Number | Field | Button | Upload | Grid | Box | Columns | Fold | Code;

export interface Progress {
  type: "Progress";
  key: string;
  share: number;
  text: string;
}

export interface Running {
  seconds: number;
  type: "running";
}

export interface Several {
  type: "Several";
  key: string;
  label: string;
  value: Array<string>;
  choices: Array<[string, string]>;
  look: "list" | "pills";
  most: number | null;
  help: string;
}

export interface Start {
  number: number;
  page: string;
  query: string;
  root: string;
  answers: unknown;
  draft: string | null;
  kept: Keep;
  stopped: boolean;
  type: "start";
}

export interface Text {
  type: "Text";
  key: string;
  text: string;
  look: "body" | "title" | "heading" | "caption" | "info" | "success" | "warning" | "error" | "code";
  markdown: boolean;
  help: string;
}

export type ToPage = Drawing | Keep | Running;

export interface Toggle {
  type: "Toggle";
  key: string;
  label: string;
  value: boolean;
  look: "tick" | "switch";
  disabled: boolean;
}

export interface Upload {
  type: "Upload";
  key: string;
  label: string;
}

export interface Use {
  number: number;
  key: string;
  value: unknown;
  type: "use";
}

export interface Visit {
  number: number;
  page: string;
  type: "visit";
}

export interface Window {
  key: string;
  title: string;
  width: string;
  parts: Array<Part>;
}
