// The scoreboard, and cost and ratio over time. All follow the cursor.

import { make, write } from "../dom.js";
import { amount, range, times, together } from "../words.js";
import { Chart } from "./chart.js";
import { Payers } from "./payers.js";

export class Score {
  payers = new Payers();

  constructor(seek) {
    const block = (role, name) => {
      const [total, split] = [make("b"), make("small")];
      return {
        total,
        split,
        element: make("div", { class: `mfl-total mfl-${role}` }, make("span", {}, name), total, split),
      };
    };
    this.blocks = { online: block("online", "Online"), best: block("best", "Optimum"), ratio: block("ratio", "Ratio") };
    this.waste = make("small", {
      "data-testid": "waste",
      title: "Spare links, and facilities among no client's k cheapest",
    });
    this.blocks.online.element.append(this.waste);
    this.progress = make("progress", { "aria-label": "Optima proved" });
    this.charts = [new Chart("Cost", amount, seek), new Chart("Ratio", times, seek)];
    const parts = Object.values(this.blocks).map((part) => part.element);
    this.element = make(
      "div",
      { class: "mfl-score", "data-testid": "score" },
      make("div", { class: "mfl-totals" }, ...parts, this.progress),
      make("div", { class: "mfl-charts" }, ...this.charts.map((chart) => chart.element), this.payers.element),
    );
  }

  show(run, best, board, currency = "") {
    const last = board.clients.length;
    Object.assign(this, { run, best, board, currency });
    this.waste.hidden = !(run?.roles.has("idle") || run?.roles.has("spareLink"));
    const counts = Array.from({ length: last }, (_, i) => i + 1);
    const optima = counts.map((count) => best.costAt(count));
    const totals = run ? counts.map((count) => run.costAt(count).total) : [];
    const ratios = totals.map((total, i) => best.ratioAt(i + 1, total));
    const bestBand = {
      role: "best",
      low: optima.map((o) => (o.proved ? o.total : o.lower)),
      high: optima.map((o) => o.total),
    };
    this.charts[0].show([bestBand, { role: "online", low: totals, high: totals }], last, 0);
    this.charts[1].show(
      [{ role: "ink", low: ratios.map(([low]) => low), high: ratios.map(([, high]) => high) }],
      last,
      1,
    );
    Object.assign(this.progress, { max: Math.max(1, last), value: best.provedCount });
    this.progress.title = `${best.provedCount} of ${last} optima proved`;
    this.progress.style.visibility = best.finished ? "hidden" : "visible";
  }

  paint(count, colours) {
    const [online, best] = [this.run?.costAt(count), this.best.costAt(count)];
    const written = together(online?.total ?? 0, best.total);
    const money = (value) => this.currency + written(value);
    const links = written(Math.max(online?.total ?? 0, best.total)).length > 5 ? "links" : "connection"; // room is short
    const split = ({ opening, total }) => {
      const [opened, linked] = written.parts(opening, total);
      return `opening ${opened} + ${links} ${linked}`;
    };
    if (!this.waste.hidden)
      write(this.waste, `bought, never needed: ${written(this.run.wasteAt(count, this.board.facilities))}`);
    const ratio = online && count ? this.best.ratioAt(count, online.total) : null;
    const doubt = this.best.finished ? "bounds: the solver ran out of time" : "bounds: still solving";
    const fill = (block, total, note) => {
      write(block.total, total);
      write(block.split, note);
      block.total.classList.toggle("mfl-long", total.length > 9);
    };
    fill(this.blocks.online, online ? money(online.total) : "–", online ? split(online) : "no run");
    fill(
      this.blocks.best,
      best.proved ? money(best.total) : range(best.lower, best.total, written),
      best.proved ? split(best) : doubt,
    );
    fill(this.blocks.ratio, !ratio ? "–" : best.proved ? times(ratio[0]) : range(...ratio, times), "online ÷ optimum");
    Object.assign(this.element.dataset, {
      online: online?.total ?? "",
      best: best.proved ? best.total : "",
      ratio: ratio && best.proved ? ratio[0] : "",
    });
    for (const chart of this.charts) chart.paint(count, colours);
  }

  close() {
    for (const chart of this.charts) chart.close();
  }
}
