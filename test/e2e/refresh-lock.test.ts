import { mkdirSync, readdirSync, renameSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { takeLock } from "../../driver/refresh/lock";
import { openState } from "../../driver/refresh/state";
import { localStore } from "../../driver/storage/local";
import { scratch } from "../support/ccf";
import { runUpTo, seededRandom, site, stoppedAt, trapped } from "../support/refresh";

const FOREIGN = "00000000-00000000-00000000-77-1";

function ready() {
  const place = site();
  place.put("a.tsv", [[1, 2]]);
  return place;
}

function age(file, minutes) {
  const time = Date.now() / 1000 - 60 * minutes;
  utimesSync(file, time, time);
}

test.each(["no state yet", "a dead holder"])(
  "of 10 refreshes started together exactly one runs, with %s",
  async (start) => {
    const place = ready();
    if (start === "a dead holder") {
      await trapped({ match: "drafts/", signal: "SIGKILL" }, place.args());
      expect(await place.status()).toMatchObject({ running: false, lastFailure: { exitCode: null } });
    }
    // Whoever gets the lock stops while it holds it, so that none can win by coming late.
    const outcomes = await Promise.all(Array.from({ length: 10 }, () => runUpTo("rename .*generations", place.args())));
    const winners = outcomes.filter(({ early }) => early === null);
    expect(winners).toHaveLength(1);
    expect(outcomes.filter(({ early }) => early?.status === 5)).toHaveLength(9);
    expect((await place.status()).running).toBe(true);
    expect(await place.attempt()).toMatchObject({
      status: 5,
      stderr: expect.stringContaining(`process ${winners[0].pid}.`),
    });
    expect((await winners[0].end("SIGCONT")).status).toBe(0);
    place.expectFresh([]);
    expect([place.generations(), place.litter()]).toEqual([["000001"], []]);
    expect((await place.status()).lastFailure).toBe(null);
  },
);

test("exactly one contender wins, however their calls to the store interleave", async () => {
  const roll = seededRandom(7);
  const context = { log: { notice() {}, warn: expect.fail, progress() {} }, signal: new AbortController().signal };
  const dawdle =
    (name) =>
    async (...args) => {
      await new Promise((resolve) => setTimeout(resolve, roll(4)));
      return localStore[name](...args);
    };
  const store = Object.fromEntries(["write", "files", "names", "remove"].map((name) => [name, dawdle(name)]));
  const state = { ...(await openState(scratch(), context)), store };
  for (let round = 0; round < 60; round++) {
    const outcomes = await Promise.allSettled(Array.from({ length: 2 + roll(5) }, () => takeLock(state, context)));
    const codes = outcomes.map((outcome) => outcome.reason?.exitCode ?? 0).sort();
    expect(codes).toEqual([0, ...Array(codes.length - 1).fill(5)]);
    await outcomes.find((outcome) => outcome.value).value.release();
    expect(readdirSync(state.locks)).toEqual([]);
  }
});

test("another host's lock holds until its heartbeat has long stopped", async () => {
  const place = ready();
  mkdirSync(join(place.state, "_ccf/locks"), { recursive: true });
  const [claim, held] = ["claim", "held"].map((kind) => join(place.state, `_ccf/locks/${FOREIGN}.${kind}`));
  for (const file of [claim, held]) writeFileSync(file, "");
  age(claim, 600);
  age(held, 25);
  expect(await place.attempt()).toMatchObject({ status: 5, stderr: expect.stringContaining("another host") });
  age(held, 35);
  await place.refresh();
  expect(place.litter()).toEqual([]);
});

test.each([
  ["before it has written anything", "drafts"],
  ["after its last look at the lock", "rename .*generations"],
])("a holder that was taken for dead %s publishes nothing", async (_, moment) => {
  const place = ready();
  await place.refresh();
  const rows = place.rows();
  const sleeper = await stoppedAt(moment, place.args("--full"));
  const locks = join(place.state, "_ccf/locks");
  for (const name of readdirSync(locks)) {
    const disguise = join(locks, `${FOREIGN}.${name.split(".")[1]}`);
    renameSync(join(locks, name), disguise);
    age(disguise, 35);
  }
  // The taker has nothing to do, so the sleeper's generation number is still free.
  await place.refresh();
  expect(await sleeper.end("SIGCONT")).toMatchObject({ status: 5, stderr: expect.stringContaining("lost the lock") });
  expect([place.generations(), place.rows(), place.litter()]).toEqual([["000001"], rows, []]);
});
