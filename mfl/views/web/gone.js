// @ts-check
// Asks for a whole run of the page when the server no longer has the board's tab. The usual way is through a fragment,
// which a restarted server does not know.

let ask = () => {};
const heard = () => ask();

/** @param {{setTriggerValue: (name: string, value: boolean) => void}} component */
export default function ({ setTriggerValue }) {
  ask = () => setTriggerValue("news", true);
  addEventListener("mfl-gone", heard);
}
