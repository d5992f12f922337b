// @ts-check
// Brings to life each board in a saved page.
import { Stage } from "../stage.js";
import { Unpacker } from "../transport/pieces.js";

/** @import { Picture } from "../protocol.js" */

for (const host of document.querySelectorAll(".offline")) {
  new Stage(host).show(/** @type {Picture} */ (new Unpacker().unpack(host.firstChild?.textContent ?? "")));
}
