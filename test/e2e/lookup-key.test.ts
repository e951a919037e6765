// `ccf lookup --key`: a value is found as its key compares it.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ccf, ROOT, scratch } from "../support/ccf";

const { lookup, refresh } = createRequire(join(ROOT, "package.json"))("ccf-streaming");

const LONG = "x".repeat(5000);
const PEOPLE = `id,email,phone,mobile,name,born,note_id
1,Ann@Example.com,020 7946 0001,,Ann Roe,1970-03-04,${LONG}
2,ann@example.com,,,"Roe, ""A""",,
3,N/A,,+44 7700 900456,Zoë Li,4 Mar 1985,
4,desk@example.com,,,,,
5,desk@example.com,,,,,
6,desk@example.com,,,,,
`;
const KEYS = ["email", "phone/mobile", "name+born", "name+mobile", "name", "note_id"];

async function refreshed(options = {}) {
  const cwd = scratch();
  const [input, state] = ["in", "state"].map((name) => join(cwd, name));
  mkdirSync(input);
  writeFileSync(join(input, "1.csv"), PEOPLE);
  const again = () => refresh({ inputs: [input], state, id: "id", linkOn: KEYS, countryCode: 44, ...options });
  await again();
  const find = async (key, ...ids) => {
    const { rows, unknown } = await lookup({ labels: state, key, ids });
    return [...rows.map(({ node }) => node).sort(), ...unknown.map((value) => `?${value}`)];
  };
  return { input, state, again, find };
}

test("each type, a pooled column, a compound key and a digest are found, after a batch too", async () => {
  const { input, again, find } = await refreshed({ lastingIds: true });
  expect(await find("Email", " ANN@example.COM ", "N/A", "", "1")).toEqual(["1", "2", "?N/A", "?", "?1"]);
  expect(await find("phone", "+44 20 7946 0001", "07700-900456")).toEqual(["1", "2", "3"]);
  expect(await find("phone/mobile:phone", "07700900456")).toEqual(["3"]);
  expect(await find("name+born", "ZOË  LI+1985-03-04", "Ann Roe+1985-03-04")).toEqual(["3", "?Ann Roe+1985-03-04"]);
  expect(await find("name+mobile", "Zoë Li++44 7700 900456")).toEqual(["3"]);
  expect(await find("name", 'roe, "a"', "ann@example.com")).toEqual(["1", "2", "?ann@example.com"]);
  expect(await find("note_id", LONG, `${LONG}x`)).toEqual(["1", "2", `?${LONG}x`]);
  writeFileSync(join(input, "2.csv"), `${PEOPLE.split("\n")[0]}\n0,zoe@example.org,07700 900456,,,,\n`);
  expect((await again()).jobs[0].name).toBe("batch");
  expect(await find("name", "Zoë Li")).toEqual(["0", "3"]);
});

test("a hub has no component, and a value that a rule has cut lies in several", async () => {
  const values = ["ann@example.com", "desk@example.com"];
  expect(await (await refreshed({ maxDegree: 2 })).find("email", ...values)).toEqual(["1", "2", "?desk@example.com"]);
  expect(await (await refreshed({ splitAbove: 2 })).find("email", ...values)).toEqual(["1", "2", "4", "5", "6"]);
});

test("the values of earlier formats are found as they were compared", async () => {
  const ids = ["ann@example.com", "ANN@example.com"];
  const find = (name) => lookup({ labels: join(ROOT, "test/fixtures/state-3", name), key: "email", ids });
  expect([(await find("records")).unknown, (await find("typed")).unknown]).toEqual([[ids[1]], []]);
});

test("what cannot be looked up is refused with its remedy", async () => {
  const { state, find } = await refreshed();
  await expect(find("city", "Leeds")).rejects.toThrow('one of "email", "phone/mobile"');
  await expect(find("name+born", "Ann Roe")).rejects.toThrow("2 parts with a +");
  await expect(lookup({ labels: state, key: "email", ids: ["a"], entity: true })).rejects.toThrow("one of the two");
  const plain = { labels: join(ROOT, "test/fixtures/state-3/state"), key: "email", ids: ["a"] };
  await expect(lookup(plain)).rejects.toThrow("--id and --link-on");
  const stderr = expect.stringContaining("add --key");
  expect(await ccf(["lookup", "ann@example.com", "--labels", state])).toMatchObject({ status: 6, stderr });
  rmSync(join(state, "current/_values/part-00000"));
  await expect(find("email", "ann@example.com")).rejects.toThrow("refresh --full");
});
