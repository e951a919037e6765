import { expect, test } from "vitest";
import { guardPaths, readInputPath } from "../../lib/task/input-path";

const PATH = "hdfs://a/src=张三/1.parquet";
const env = { ...guardPaths([PATH]), mapreduce_map_input_file: PATH };

test("a folder's value is taken only from a JVM that passes on every letter", () => {
  expect(readInputPath(env)).toBe(PATH);
  const inAscii = Object.entries(env).map(([name, value]) => [name, value.replace(/[^ -~]/g, "?")]);
  expect(() => readInputPath(Object.fromEntries(inAscii))).toThrow("no UTF-8 locale");
});

test("files that share a mapper get no folder's value", () => {
  expect(readInputPath({ ...env, CCF_INPUT_OFFSETS: "1" })).toBe("");
});
