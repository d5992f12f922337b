// @ts-check
// `answered` gives the time from the next Enter to the frame after the text of the selected element has changed.
(/** @type {string} */ selector) => {
  const text = () => document.querySelector(selector)?.textContent;
  const before = text();
  let entered = 0;
  document.addEventListener("keydown", (event) => (entered = event.timeStamp), { once: true, capture: true });
  const answered = new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      if (!text() || text() === before) return;
      observer.disconnect();
      requestAnimationFrame(() => resolve(performance.now() - entered));
    });
    observer.observe(document.body, { subtree: true, childList: true, characterData: true });
  });
  Object.assign(window, { answered });
};
