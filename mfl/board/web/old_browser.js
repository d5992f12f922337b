// @ts-check
// Tells a browser that is too old for the board so. This file must run in it, so it imports nothing and uses no
// syntax newer than 2015's. The three features are the last that Safari, Chrome and Firefox each gained.
if (!("findLast" in [] && "HTMLDialogElement" in window && CSS.supports("selector(:has(a))"))) {
  const message = document.createElement("p");
  message.setAttribute("role", "alert");
  message.style.cssText =
    "position: relative; z-index: 1000000; margin: 0; padding: 12px; background: #fd8; color: #000; font: 17px sans-serif";
  message.textContent =
    "This browser is too old to show the board. It needs Safari or iOS 15.4, Chrome 106, Firefox 121, or later. " +
    "Update it, or use another device.";
  document.body.insertBefore(message, document.body.firstChild);
}
