// @ts-check
// `answered` gives the time from the next Enter to the frame in which the selected element has its new, final text;
// the time to the page's first change; and the longest gap between two frames meanwhile.
(/** @type {string} */ selector) => {
  const text = (/** @type {string} */ of) => document.querySelector(of)?.textContent;
  const [before, headline] = [text(selector), text(".st-key-headline")];
  const answered = new Promise((resolve) => {
    const watch = (/** @type {KeyboardEvent} */ { timeStamp: entered }) => {
      let [last, first, stall] = [entered, 0, 0];
      const frame = () => {
        const [now, page] = [performance.now(), text(".st-key-briefing")];
        [stall, last] = [Math.max(stall, now - last), now];
        if (!first && (text(selector) !== before || text(".st-key-headline") !== headline)) first = now - entered;
        const final = text(selector) && text(selector) !== before && !page?.includes("Working out");
        if (final) resolve([now - entered, first, stall]);
        else requestAnimationFrame(frame);
      };
      requestAnimationFrame(frame);
    };
    document.addEventListener("keydown", watch, { once: true, capture: true });
  });
  Object.assign(window, { answered });
};
