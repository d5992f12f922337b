// Brings to life each board in a saved page.
import { unpack } from "../transport/pieces.js";
import { Stage } from "../stage.js";

const held = new Map();
for (const host of document.querySelectorAll(".offline")) {
  new Stage(host).show(unpack(JSON.parse(host.firstChild.textContent), held).picture);
}
