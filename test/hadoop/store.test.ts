import { join } from "node:path";
import { beforeAll, expect, test, vi } from "vitest";
import { findDefaultWorkFolder } from "../../driver/runners/hadoop/work-parent";
import { createHadoopStore } from "../../driver/storage/hadoop/store";
import { scratch } from "../support/ccf";
import { useHadoop } from "../support/hadoop";

const hadoop = useHadoop("yarn");
const context = { log: { notice() {}, warn() {}, progress() {} }, signal: new AbortController().signal };
const store = createHadoopStore(context);

beforeAll(() => {
  // Cron's locale, in which Java garbles names that are not ASCII.
  for (const [name, value] of Object.entries({ ...hadoop.env, LC_ALL: "C" })) vi.stubEnv(name, value);
});

async function read(paths) {
  const chunks = [];
  for await (const chunk of store.read(paths)) chunks.push(chunk);
  return Buffer.concat(chunks).toString();
}

test("takes odd names literally, at any depth, with times to the millisecond", async () => {
  const odd = `a b,'c' "é" [1]*{x,y}%20\\.txt`;
  const folder = `${hadoop.newPath()} é,'x'`;
  const local = scratch({ [`in/${odd}`]: "odd\n", "in/a.txt": "a\n", "in/dt=1/deep/b.txt": "deep\n" });
  const put = await hadoop.execute("hadoop", ["fs", "-put", join(local, "in"), folder], { env: { LC_ALL: "C.UTF-8" } });
  expect(put).toMatchObject({ status: 0 });

  const files = await store.files(folder);
  const names = [odd, "a.txt", "dt=1/deep/b.txt"];
  expect(files.map(({ path }) => path)).toEqual(names.map((name) => `${folder}/${name}`));
  expect(files.map(({ bytes }) => bytes)).toEqual([4, 2, 5]);
  expect(files.some(({ modified }) => modified % 1000 !== 0)).toBe(true);
  expect(await read(files.map(({ path }) => path))).toBe("odd\na\ndeep\n");

  await store.remove([`${folder}/*`, `${folder}/${odd}`]);
  expect(await store.names(folder)).toEqual(["a.txt", "dt=1"]);
  await expect(store.makeFolder(`${folder}/[x]`)).rejects.toThrow(/cannot write to a path that holds "\["/);
});

test("renames only to a free name, and never keeps half a file", async () => {
  const folder = hadoop.newPath();
  await store.makeFolder(`${folder}/taken`, { isPrivate: true });
  await store.write(`${folder}/from/file`, [Buffer.from("whole")]);
  function* failing() {
    yield Buffer.alloc(1e6);
    throw new Error("the source broke");
  }
  await expect(store.write(`${folder}/from/file`, failing())).rejects.toThrow("the source broke");
  expect(await store.rename(`${folder}/from`, `${folder}/taken`)).toBe(false);
  expect(await store.rename(`${folder}/from`, `${folder}/free`)).toBe(true);
  const listing = await hadoop.fs("-ls", "-R", folder);
  expect(listing).toMatch(/ 5 .*\/free\/file\n/);
  expect(listing).toMatch(/^drwx------ .*\/taken\n$/m);
});

test("tells what is absent from what cannot be reached", async () => {
  expect(await store.names(hadoop.newPath())).toBeUndefined();
  await expect(store.names("unknown://localhost/a")).rejects.toThrow(/No FileSystem for scheme/);
  await expect(read([hadoop.newPath()])).rejects.toThrow(/No such file/);
});

test("puts work folders on the default file system", async () => {
  expect(await findDefaultWorkFolder(context)).toMatch(/^hdfs:\/\/localhost:9000\/tmp\/ccf-/);
});
