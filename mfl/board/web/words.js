// Numbers as people read them. These match mfl/model/words.py, and a test holds them to it.
const UNITS = [
  [1e12, "T", 999.5e9],
  [1e9, "bn", 999.5e6],
  [1e6, "M", 999999.5],
];
const WHOLE = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0, roundingMode: "halfEven" });

export function amount(value) {
  if (!Number.isFinite(value)) return "∞";
  const size = Math.abs(value);
  for (const [unit, suffix, start] of UNITS) {
    if (size >= start) return `${size < 1e3 * unit ? amount(value / unit) : WHOLE.format(value / unit)} ${suffix}`;
  }
  if (size >= 99.95) return WHOLE.format(value);
  const [digits, power] = value.toExponential(2).split("e").map(Number);
  if (power < -4) return `${digits}e-${String(-power).padStart(2, "0")}`;
  return String(Number(fixed(value, 2 - power)));
}

/** As Python writes it: only a value exactly halfway goes to the even digit, and toFixed would take that one up. */
export function fixed(value, digits) {
  const halves = value * 2 ** (digits + 1);
  if (Math.abs(halves % 2) !== 1) return value.toFixed(digits);
  return ((2 * Math.round((value * 10 ** digits) / 2)) / 10 ** digits).toFixed(digits);
}

/** Writes amounts that stand together with one unit and one number of decimals. */
export function together(...values) {
  const sizes = values.map(Math.abs).filter((size) => size > 0 && size < Infinity);
  if (!sizes.length) sizes.push(100);
  const [unit, suffix] = UNITS.find(([, , start]) => Math.max(...sizes) >= start) ?? [1, ""];
  const power = (size) => Number((size / unit).toExponential(2).split("e")[1]);
  let decimals = Math.min(Math.max(0, Math.min(2 - power(Math.min(...sizes)), 6 - power(Math.max(...sizes)))), 20);
  const digits = (value) => fixed(value / unit, decimals);
  while (decimals && sizes.every((size) => digits(size).endsWith("0"))) decimals--;
  const write = (value) =>
    Number.isFinite(value)
      ? digits(value).replace(/\d+/, (whole) => WHOLE.format(whole)) + (suffix && ` ${suffix}`)
      : "∞";
  /** The first part of a total, and the rest, rounded so that they add up to the rounded total. */
  write.parts = (first, total) => [write(first), write(Math.max(0, digits(total) - digits(first)) * unit)];
  return write;
}

function significant(value, digits) {
  const power = Number(value.toExponential(digits - 1).split("e")[1]);
  const rounded = Number(fixed(value, Math.max(0, Math.min(100, digits - 1 - power))));
  if (rounded && power < -4) return rounded.toExponential().replace(/e-(\d)$/, "e-0$1");
  return rounded.toLocaleString("en-US", { maximumSignificantDigits: 15 });
}

/** Two amounts, with more digits where rounding would make a difference vanish. */
export function compared(one, other) {
  const most = Math.max(Math.abs(one), Math.abs(other));
  const shared = most >= UNITS.at(-1)[2] && [one, other].map(together(one, other));
  if (shared && shared[0] !== shared[1]) return shared;
  if (amount(one) === amount(other) && Math.abs(one - other) > 1e-7 * most) {
    for (let digits = 4; digits < 9; digits++) {
      const texts = [one, other].map((value) => significant(value, digits));
      if (texts[0] !== texts[1] && most < 10 ** digits) return texts;
    }
  }
  return [amount(one), amount(other)];
}

/** Odds, never rounded to a certainty. */
export function percent(odds) {
  return `${(odds > 0 && odds < 0.01) || (odds > 0.99 && odds < 1) ? compared(100 * odds, 100)[0] : fixed(100 * odds, 0)}%`;
}

export const times = (ratio) => `${ratio < 100 ? fixed(ratio, 2) : amount(ratio)}×`;

export const ratio = (online, best) => (best > 0 ? online / best : online > 0 ? Infinity : 1);

/** A value, or its bounds for as long as they read differently. */
export function range(low, high, format) {
  return format(low) === format(high) ? `≈ ${format(high)}` : `${format(low)} – ${format(high)}`;
}

export const counted = (count, one, many = `${one}s`) => `${WHOLE.format(count)} ${count === 1 ? one : many}`;
