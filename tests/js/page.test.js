import assert from "node:assert/strict";
import { test } from "node:test";
import { meant } from "../../mfl/board/web/page/comma.js";
import { AddressBar } from "../../mfl/board/web/transport/address.js";
import { Reruns } from "../../mfl/board/web/transport/reruns.js";

/** Throws after 100 changes of the address in 10 s. `spent` are those that other scripts have just made. */
function safari(t, spent) {
  t.mock.timers.enable({ apis: ["setTimeout", "Date"] });
  const browser = { location: { search: "" }, calls: Array(spent).fill(Date.now()), thrown: 0 };
  const replaceState = (_state, _title, url) => {
    if (browser.calls.filter((time) => time > Date.now() - 10_000).length >= 100) {
      browser.thrown++;
      throw new Error("SecurityError");
    }
    browser.calls.push(Date.now());
    browser.location.search = url;
  };
  return Object.assign(browser, { history: { state: null, replaceState } });
}

for (const spent of [0, 100]) {
  test(`the address ends on the newest of 1,000 quick changes, with ${spent} of Safari's allowance gone`, (t) => {
    const browser = safari(t, spent);
    const bar = new AddressBar(() => {}, browser);
    for (let n = 1; n <= 1000; n++) {
      bar.wanted = `n=${n}`;
      bar.write();
      t.mock.timers.tick(20);
    }
    t.mock.timers.tick(200);
    assert.deepEqual([browser.location.search, bar.current, browser.thrown > 0], ["?n=1000", true, spent > 0]);
  });
}

test("the address is written at once, and again after a change of page", (t) => {
  const browser = safari(t, 0);
  const bar = new AddressBar(() => {}, browser);
  bar.wanted = "a=1";
  bar.write();
  browser.location.search = "";
  bar.write();
  bar.write();
  assert.deepEqual([browser.location.search, browser.calls.length], ["?a=1", 2]);
});

test("Streamlit is told once of a stale run, again only if no run follows, and never on the way out", (t) => {
  t.mock.timers.enable({ apis: ["setInterval"] });
  const [reruns, tell] = [new Reruns(), t.mock.fn()];
  const told = (count) => assert.equal(tell.mock.callCount(), count);
  reruns.ran(1, tell, true);
  reruns.judged(1, false);
  told(0);
  reruns.judged(1, true);
  reruns.judged(1, true);
  told(1);
  t.mock.timers.tick(1000);
  told(2);
  reruns.ran(2, tell, false);
  reruns.judged(1, true);
  reruns.judged(3, true); // before that run has come
  t.mock.timers.tick(5000);
  told(2);
  reruns.ran(3, tell, false);
  told(3);
  reruns.leave();
  reruns.judged(3, true);
  t.mock.timers.tick(5000);
  told(3);
});

test("a comma is a decimal mark, unless only a thousands mark can stand there", () => {
  const numbers = { "0,35": 0.35, "0,350": 0.35, "12,3456": 12.3456, "1234,567": 1234.567, "-1,5": -1.5 };
  Object.assign(numbers, { "1,250": 1250, "2,000,000.5": 2000000.5, "1.234,5": 1234.5, "1.250": 1.25 });
  for (const [typed, value] of Object.entries(numbers)) assert.equal(Number(meant(typed)), value, typed);
});
