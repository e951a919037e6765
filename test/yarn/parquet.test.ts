// Parquet that mappers read in place, in containers.
import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { rowsOf } from "../support/ccf";
import { useHadoop } from "../support/hadoop";
import { bytesOf, fixture, labelsOf } from "../support/parquet";

const hadoop = useHadoop("yarn");

test("mappers take a column from each file's folder", async () => {
  const parts = readdirSync(fixture("spark-folders")).map((shop) => `${shop}/part-0.parquet`);
  const folder = await hadoop.upload(Object.fromEntries(parts.map((part) => [part, bytesOf(`spark-folders/${part}`)])));
  const { stdout, stderr } = await hadoop.ccf(["run", folder, "--columns", "shop,text_r"]);
  expect(rowsOf(stdout), stderr).toEqual(labelsOf(["shop", "text_r"]));
});
