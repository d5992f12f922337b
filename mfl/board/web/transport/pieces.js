// @ts-check
// Large parts of a message travel once, and are named after that. mfl/board/pictures/pieces.py packs them.

/** @typedef {{message: unknown, pieces: Record<string, object>, drop: string[]}} Parcel */

export class Unpacker {
  /** @type {Map<string, object>} A piece stays one object for as long as it is held. */
  held = new Map();

  /**
   * The parcel's message, with each piece in the place of its name.
   * @param {string} text
   * @returns {unknown}
   */
  unpack(text) {
    const { message, pieces, drop } = /** @type {Parcel} */ (JSON.parse(text));
    for (const key of drop) this.held.delete(key);
    for (const [key, piece] of Object.entries(pieces)) this.held.set(key, Object.assign(piece, { key }));
    return this.#filled(message);
  }

  /** @type {(value: unknown) => unknown} */
  #filled(value) {
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return value.map((item) => this.#filled(item));
    if ("$piece" in value) return this.held.get(String(value.$piece));
    return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, this.#filled(item)]));
  }
}
