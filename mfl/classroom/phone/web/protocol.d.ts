// Written by scripts/make_types.py from the Python source. Change that, and run the script again.

export interface Button {
  index: number;
  label: string;
  note: string;
  pressed: boolean | null;
  disabled: boolean;
}

export type FromPhone = Knock | import("../../../board/web/protocol.js").Numbered;

export interface Knock {
  code: string;
  key: string;
  token: string;
  name: string | null;
  sender: string;
  type: "knock";
}

export interface Task {
  title: string;
  words: string;
  picture: import("../../../board/web/protocol.js").Picture | null;
  prompt: string;
  buttons: Array<Button>;
  confirm: string;
  ready: boolean;
  table: Array<Array<string>>;
  setup: string;
}

export type ToPhone = Update | TurnedAway | import("../../../board/web/protocol.js").Refused;

export interface TurnedAway {
  reason: string;
  type: "away";
}

export interface Update {
  done: number;
  turn: string;
  you: string;
  task: Task;
  notice: string;
  type: "update";
}
