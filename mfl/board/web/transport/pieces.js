/** Puts a parcel's pieces into `held`, and rebuilds its picture. A piece stays one object for as long as it is held. */
export function unpack(parcel, held) {
  for (const [key, text] of Object.entries(parcel.pieces)) {
    if (!held.has(key)) held.set(key, Object.assign(JSON.parse(text), { key }));
  }
  const used = new Set();
  const picture = JSON.parse(parcel.picture, (_, value) => {
    if (!value?.piece) return value;
    used.add(value.piece);
    return held.get(value.piece);
  });
  return { picture, used, whole: [...used].every((key) => held.has(key)) };
}
