// A panel's data, read at a cursor. Nothing here knows an algorithm.
import { CHUNK } from "../constants.js";
import { ratio } from "../words.js";
import { Blocks } from "./blocks.js";

const at = (chunks, index) => [chunks[Math.floor(index / CHUNK)], index % CHUNK];

export function floats(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i); // many times quicker than Uint8Array.from
  return new Float32Array(bytes.buffer);
}

export class Board {
  constructor({ ground, backdrop, clients, extent }) {
    Object.assign(this, { backdrop, extent, chunks: clients, range: ground.range, spatial: ground.spatial });
    this.key = ground.key;
    this.placed = backdrop.kind !== "bipartite";
    this.facilities = ground.facilities;
    this.blocks = ground.blocks.length ? new Blocks(ground.blocks) : null;
    this.named = 2 * this.facilities.filter(({ name }) => name.length > 2).length > this.facilities.length; // mostly
    this.clients = clients.flatMap((chunk) => chunk.clients);
    this.crowded = this.clients.length > 400;
    // A crowded board's dots are kept from frame to frame, but for its last chunk.
    this.keptDots = this.crowded ? (clients.length - 1) * CHUNK : 0;
    this.weights = this.clients.reduce(
      ([low, high], c) => [Math.min(low, c.weight), Math.max(high, c.weight)],
      [Infinity, 0],
    );
  }

  items(kind) {
    return kind === "facility" ? this.facilities : this.clients;
  }

  /** Where an item is drawn. Without positions, facilities stand in one column and clients in another. */
  place(kind, index) {
    const items = this.items(kind);
    if (this.placed) return items[index];
    if (this.blocks && kind === "facility") return this.blocks.places[index];
    return { x: kind === "facility" ? 16 : this.blocks ? 97 : 88, y: 102 - (104 * (index + 0.5)) / items.length };
  }

  cost(client, facility) {
    const [chunk, row] = at(this.chunks, client);
    chunk.matrix ??= floats(chunk.costs);
    return chunk.matrix[row * this.facilities.length + facility];
  }

  clientName(index) {
    const { name } = this.clients[index];
    return `Client ${index + 1}${name && name !== String(index + 1) ? ` (${name})` : ""}`;
  }
}

/** An online run. Its links never change, so what is drawn of them can stay. */
export class Run {
  constructor(chunks) {
    this.chunks = chunks;
    this.arrivals = chunks.flatMap((chunk) => chunk.arrivals);
    this.openedBy = new Map();
    this.neededBy = new Map(); // the first client that has the facility among its k cheapest links
    this.spareCosts = [0];
    this.roles = new Set(); // those that occur at some time, for the legend
    for (const [i, { opened, connected, main, needed, spare_cost, backups }] of this.arrivals.entries()) {
      for (let n = 0; n < needed; n++) if (!this.neededBy.has(connected[n])) this.neededBy.set(connected[n], i);
      for (const j of opened) {
        this.openedBy.set(j, i);
        if (!this.neededBy.has(j)) this.roles.add("idle");
      }
      this.spareCosts.push(this.spareCosts[i] + spare_cost);
      if (backups.length) this.roles.add("backup");
      if (main < needed) this.roles.add("backupLink");
      if (needed < connected.length) this.roles.add("spareLink");
    }
  }

  /** What spare links have cost, and the open facilities that no client has needed. */
  wasteAt(count, facilities) {
    const idle = [...this.openedBy].filter(([j, i]) => i < count && !(this.neededBy.get(j) < count));
    return idle.reduce((sum, [j]) => sum + facilities[j].cost, this.spareCosts[count]);
  }

  costAt(count) {
    const { opening = 0, connection = 0 } = this.arrivals[count - 1] ?? {};
    return { opening, connection, total: opening + connection };
  }

  sentence(count) {
    return this.arrivals[count - 1]?.sentence ?? "";
  }

  solutionAt(count) {
    return {
      key: "run",
      isOpen: (j) => this.openedBy.get(j) < count,
      isNew: (j) => this.openedBy.get(j) === count - 1,
      links: (i) => this.arrivals[i]?.connected ?? [],
      role: (j) =>
        !(this.neededBy.get(j) < count) ? "idle" : this.arrivals[count - 1]?.backups.includes(j) ? "backup" : "open",
      linkRole: (i, j) => (this.arrivals[i] ? linkRole(this.arrivals[i], j) : "link"), // a player may still be choosing
    };
  }
}

export function linkRole({ connected, main, needed }, facility) {
  if (main === connected.length) return "link";
  for (let n = 0; n < needed; n++) if (connected[n] === facility) return n < main ? "link" : "backupLink";
  return "spareLink";
}

/** The best known solution of each prefix: its open set, with each client on its cheapest members. */
export class Best {
  constructor({ chunks, finished }, board) {
    Object.assign(this, { chunks, finished, board });
  }

  costAt(count) {
    if (!count) return { lower: 0, total: 0, opening: 0, connection: 0, proved: true };
    const [chunk, row] = at(this.chunks, count - 1);
    const [total, opening] = [chunk.upper[row], chunk.opening[row]];
    const connection = Math.max(0, total - opening);
    return { lower: chunk.lower[row], total, opening, connection, proved: chunk.proved[row] };
  }

  /** The least and the most that the ratio of `online` can be. */
  ratioAt(count, online) {
    const { lower, total, proved } = this.costAt(count);
    return proved
      ? [ratio(online, total), ratio(online, total)]
      : [Math.max(1, ratio(online, total)), ratio(online, lower)];
  }

  get provedCount() {
    return this.chunks.reduce((sum, chunk) => sum + chunk.proved.filter(Boolean).length, 0);
  }

  openAt(count) {
    if (!count) return [];
    const [chunk, row] = at(this.chunks, count - 1);
    return chunk.sets[chunk.chosen[row]];
  }

  solutionAt(count) {
    const open = this.openAt(count);
    const members = new Set(open);
    const links = (i) => {
      const [chunk, row] = at(this.chunks, i);
      return cheapest(open, chunk.needs[row], (j) => this.board.cost(i, j));
    };
    return { key: open.join(), isOpen: (j) => members.has(j), isNew: () => false, links };
  }
}

function cheapest(items, count, costOf) {
  const [chosen, costs] = [[], []];
  for (const item of items) {
    const cost = costOf(item);
    let place = chosen.length;
    while (place > 0 && cost < costs[place - 1]) place--;
    if (place >= count) continue;
    chosen.splice(place, 0, item);
    costs.splice(place, 0, cost);
    if (chosen.length > count) [chosen.length, costs.length] = [count, count];
  }
  return chosen;
}

export const NO_SOLUTION = { key: "none", isOpen: () => false, isNew: () => false, links: () => [] };
