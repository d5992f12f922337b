// Streamlit runs this on every change of data or theme. It fetches the board's modules once, and hands over.
const channels = new WeakMap();

export default function (component) {
  const host = component.parentElement;
  const base = new URL(`component/${component.data.folder}/`, location.href);
  if (!channels.has(host)) {
    channels.set(
      host,
      import(`${base}channel.js`).then(({ Channel }) => new Channel(host)),
    );
  }
  channels.get(host).then((channel) => channel.receive(component));
  return () => {
    if (host.isConnected) return; // Streamlit also cleans up after a call that newer data overtook
    channels.get(host)?.then((channel) => channel.close());
    channels.delete(host);
  };
}
