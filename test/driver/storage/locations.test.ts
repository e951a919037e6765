import fc from "fast-check";
import { expect, test } from "vitest";
import { isRemote, namesBetween, parentOf, resolvePath } from "../../../driver/base/locations";
import { betweenMarkers } from "../../../driver/storage/hadoop/read";

test.each([
  ["hdfs:/data/x", "hdfs:///data/x"],
  ["hdfs:///data//x/", "hdfs:///data/x"],
  ["hdfs://host:8020/data/../x", "hdfs://host:8020/x"],
  ["s3a://bucket/", "s3a://bucket"],
  ["hdfs:/", "hdfs:///"],
])("%s is the URI %s", (given, resolved) => {
  expect([isRemote(given), resolvePath(given)]).toEqual([true, resolved]);
});

test("a colon alone makes no URI, and a scheme without a slash is refused", () => {
  expect(["12:30", "log:1.tsv", "./hdfs:/x", "file:/x"].filter(isRemote)).toEqual([]);
  expect(() => resolvePath("hdfs:data")).toThrow("no slash after its scheme");
  expect([parentOf("hdfs:///x"), parentOf("s3a://bucket/x")]).toEqual(["hdfs:///", "s3a://bucket"]);
});

test.each([
  ["hdfs:///a", "hdfs://host:8020/a/b/c", ["b", "c"]],
  ["hdfs://HOST/a", "hdfs://host:8020/a", []],
  ["hdfs://one/a", "hdfs://two/a", undefined],
  ["hdfs:///a", "hdfs:///ab", undefined],
  ["/a", "hdfs:///a", undefined],
  ["/", "/a", ["a"]],
])("from %s to %s lead %j", (folder, path, names) => expect(namesBetween(folder, path)).toEqual(names));

test("only what lies between the markers is data, however it is cut into chunks", async () => {
  const text = fc.string({ unit: fc.constantFrom("~", "m", "x", "\n") });
  const property = fc.asyncProperty(
    text,
    text,
    text,
    fc.integer({ min: 1, max: 9 }),
    async (before, data, after, size) => {
      const all = Buffer.from(`${before}~mark~${data}~mark~${after}`);
      async function* chunks() {
        for (let at = 0; at < all.length; at += size) yield all.subarray(at, at + size);
      }
      let found = "";
      for await (const chunk of betweenMarkers(chunks(), Buffer.from("~mark~"))) found += chunk;
      expect(found).toBe(data);
    },
  );
  await fc.assert(property, { seed: 13, numRuns: 500 });
});
