import assert from "node:assert/strict";
import { test } from "node:test";
import { Playback } from "../../mfl/board/web/controls/playback.js";

function playbackOf(last, still = false) {
  const playback = new Playback(
    () => {},
    () => still,
  );
  playback.setLast(last);
  playback.jump(last);
  return playback;
}

/** The cursor after each frame, until nothing moves. */
function frames(playback, ms = 10) {
  const cursors = [];
  while (playback.moving) {
    playback.tick(ms);
    cursors.push(playback.cursor);
  }
  return cursors;
}

test("from the end it plays from the start, shows every client, and stops", () => {
  const playback = playbackOf(5);
  playback.toggle();
  const cursors = frames(playback, 125);
  assert.deepEqual([...new Set(cursors)], [1, 2, 3, 4, 5]);
  assert.equal(cursors.indexOf(4) - cursors.indexOf(3), 8); // one a second
  assert.deepEqual([playback.playing, playback.phase], [false, 1]);
});

test("the speed suits the run until the user has chosen one", () => {
  const playback = playbackOf(2000);
  assert.equal(playback.speed, 100);
  playback.chooseSpeed(-3);
  playback.setLast(20_000);
  assert.equal(playback.speed, 0.5);
});

test("a tab that was hidden does not leap ahead", () => {
  const playback = playbackOf(2000);
  playback.toggle();
  playback.tick(60_000);
  assert.equal(playback.cursor, 26);
});

test("a rush knows where it ends, outlasts a pause, and gives way to a jump", () => {
  const playback = playbackOf(124);
  playback.rushTo(24, 124);
  playback.pause();
  assert.deepEqual([playback.cursor, playback.destination], [24, 124]);
  const cursors = frames(playback);
  assert.ok(cursors.at(-1) === 124 && cursors.length > 100 && cursors.length <= 121);
  playback.rushTo(24, 124);
  playback.jump(7);
  assert.deepEqual([playback.destination, playback.moving], [7, false]);
});

test("with reduced motion nothing is animated", () => {
  const playback = playbackOf(124, true);
  playback.rushTo(24, 100);
  playback.step();
  assert.deepEqual([playback.cursor, playback.moving], [101, false]);
});

test("the cursor stays within the run", () => {
  const playback = playbackOf(5);
  playback.step();
  assert.deepEqual([playback.cursor, playback.phase], [5, 1]);
  playback.setLast(0);
  playback.toggle();
  playback.jump(-1);
  assert.deepEqual([playback.cursor, playback.playing], [0, false]);
});
