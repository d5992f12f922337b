() => {
  // Measuring tools that benchmarks/browser.py puts into the page.
  const board = document.querySelector(".mfl");
  const canvas = board.querySelector(".mfl-frame canvas");
  window.probe = {
    /** `redrawn` gives the time from the next click to the frame after the server's count is drawn. */
    awaitRedraw() {
      const before = board.dataset.clients;
      let clicked;
      canvas.addEventListener("pointerup", (event) => (clicked = event.timeStamp), { once: true });
      this.redrawn = new Promise((resolve) => {
        const observer = new MutationObserver(() => {
          if (board.dataset.clients === before) return;
          observer.disconnect();
          requestAnimationFrame(() => resolve(performance.now() - clicked));
        });
        observer.observe(board, { attributes: true });
      });
    },

    /** The time from `act` to the frame after the board's `data-NAME` has taken a new value. */
    waitFor(name, act) {
      const [before, start] = [board.dataset[name], performance.now()];
      act();
      return new Promise((resolve) => {
        const observer = new MutationObserver(() => {
          if (!board.dataset[name] || board.dataset[name] === before) return;
          observer.disconnect();
          requestAnimationFrame(() => resolve(performance.now() - start));
        });
        observer.observe(board, { attributes: true });
      });
    },

    /** Along the panel's top edge, where no facility is in the way. */
    ghostWait(share) {
      const { left, top, width } = canvas.getBoundingClientRect();
      const move = new PointerEvent("pointermove", { clientX: left + share * width, clientY: top + 3 });
      return this.waitFor("ghost", () => canvas.dispatchEvent(move));
    },

    shadingWait() {
      return this.waitFor("shaded", () => board.querySelector("[title^='Shade the plane']").click());
    },

    /** Frames a second. With `from`, the pointer circles round that pixel, one move a frame. */
    async frameRate(duration, from) {
      const start = await new Promise(requestAnimationFrame);
      let [frames, now] = [0, start];
      for (; now - start < duration; frames++) {
        if (from) {
          const [clientX, clientY] = [from[0] + 40 * Math.cos(frames / 9), from[1] + 40 * Math.sin(frames / 9)];
          canvas.dispatchEvent(new PointerEvent("pointermove", { pointerId: 1, clientX, clientY }));
        }
        now = await new Promise(requestAnimationFrame);
      }
      return (1000 * frames) / (now - start);
    },

    /** Proved optima a second that differ from the one before, while the pointer circles. */
    async optimaRate(duration, from) {
      let [last, count] = [board.dataset.best, 0];
      const observer = new MutationObserver(() => {
        const { best } = board.dataset;
        if (best && best !== last) [last, count] = [best, count + 1];
      });
      observer.observe(board, { attributeFilter: ["data-best"] });
      await this.frameRate(duration, from);
      observer.disconnect();
      return (1000 * count) / duration;
    },

    /** The middle of some open facility: a patch of the online colour. */
    openFacility() {
      const { data, width, height } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      const online = (x, y) => data.slice(4 * (y * width + x), 4 * (y * width + x) + 3).join() === "0,102,166";
      const { left, top } = canvas.getBoundingClientRect();
      for (let y = height >> 1; y < height - 4; y++) {
        for (let x = 60; x < width - 60; x++) {
          if ([-3, 3].every((d) => online(x + d, y + d) && online(x - d, y + d))) return [left + x, top + y];
        }
      }
      throw new Error("No open facility is in sight.");
    },
  };
}
