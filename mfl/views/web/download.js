// Saves a file that the server has made. It may be sent more than once, and is saved once.
let saved;

export default function ({ data: { id, name, text } }) {
  if (id === saved) return;
  saved = id;
  const href = URL.createObjectURL(new Blob([text]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}
