// Numbers as people read them. These match mfl/model/words.py, and a test holds them to it.
const UNITS = [
  [1e12, "T", 999.5e9],
  [1e9, "bn", 999.5e6],
  [1e6, "M", 999.5e3],
  [1e3, "k", 1e4],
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

export const times = (ratio) => `${ratio < 100 ? fixed(ratio, 2) : amount(ratio)}×`;

export const ratio = (online, best) => (best > 0 ? online / best : online > 0 ? Infinity : 1);

/** A value, or its bounds for as long as they read differently. */
export function range(low, high, format) {
  return format(low) === format(high) ? `≈ ${format(high)}` : `${format(low)} – ${format(high)}`;
}

export const counted = (count, one, many = `${one}s`) => `${WHOLE.format(count)} ${count === 1 ? one : many}`;
