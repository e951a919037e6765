// Real Hadoop for the suites that scripts/test-on-hadoop.sh runs. All files of one run share what is started here.
import { randomUUID } from "node:crypto";
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, beforeEach } from "vitest";
import { ccf, execute, ROOT, rowsOf, scratch, utf8 } from "./ccf";

const NO_NAMESPACE = 3;

/** The set-up's own folder; empty where this system cannot isolate a cluster. */
async function start(mode) {
  if (!process.env.CCF_TEST_CLUSTERS) throw new Error("Run this suite with scripts/test-on-hadoop.sh.");
  const note = join(process.env.CCF_TEST_CLUSTERS, mode);
  if (!existsSync(note)) {
    const { status, stdout, stderr } = await execute("sh", [join(ROOT, "scripts/hadoop.sh"), "start", mode]);
    if (status !== 0 && status !== NO_NAMESPACE) throw new Error(stderr);
    if (status !== 0) console.warn(`SKIPPED, NOT TESTED: every test on YARN. ${stderr}`);
    writeFileSync(note, /CCF_HADOOP_STATE=(\S+)/.exec(stdout)?.[1] ?? "");
  }
  return readFileSync(note, "utf8");
}

/** A value is a string, or `{ final: string }`. */
function addProperties(path, properties) {
  const added = Object.entries(properties).map(
    ([name, value]) =>
      `<property><name>${name}</name><value>${value.final ?? value}</value><final>${"final" in Object(value)}</final></property>`,
  );
  const text = existsSync(path) ? readFileSync(path, "utf8") : "<configuration></configuration>";
  return text.replace("</configuration>", () => `${added.join("\n")}</configuration>`);
}

/** Options that cut any input into splits of about this size. */
export const splitsOf = (bytes) => ["-D", `mapreduce.input.fileinputformat.split.maxsize=${bytes}`];

/** Call at the top of a file or a `describe`. `mode` is "local" (no daemons, local paths), "yarn" (with HDFS) or "strict". */
export function useHadoop(mode) {
  const hadoop = {
    /** The folder with bin/, conf/ and logs/. */
    state: "",
    /** Variables that make `hadoop`, `mapred` and `yarn` reach this set-up. */
    env: {},
    /** `ccf` and `execute` of ./ccf, with those variables. */
    ccf: (args, options = {}) => ccf(args, { ...options, env: { ...hadoop.env, ...options.env } }),
    execute: (command, args, options = {}) =>
      execute(command, args, { ...options, env: { ...hadoop.env, ...options.env } }),

    /** `hadoop fs`, which must succeed. Returns its output as latin1. */
    async fs(...args) {
      const { status, stdout, stderr } = await hadoop.execute("hadoop", ["fs", ...args], {
        env: { LC_ALL: "C.UTF-8" },
      });
      if (status !== 0) throw new Error(`hadoop fs ${args.join(" ")}: ${stderr}`);
      return stdout;
    },

    /** A path on HDFS that does not exist yet. */
    newPath: () => `hdfs://localhost:9000/test-${randomUUID().slice(0, 8)}`,

    /** A new folder on HDFS that holds `files`, given as to `scratch`. */
    async upload(files) {
      const folder = hadoop.newPath();
      await hadoop.fs("-put", scratch(files), folder);
      return folder;
    },

    /** Variables for a copy of the configuration with more in it: properties by XML file, and text for any other file. */
    withSite(files) {
      const folder = scratch();
      cpSync(`${hadoop.state}/conf`, folder, { recursive: true });
      for (const [name, more] of Object.entries(files)) {
        const path = join(folder, name);
        writeFileSync(path, name.endsWith(".xml") ? addProperties(path, more) : more);
      }
      return { HADOOP_CONF_DIR: folder };
    },

    /** Variables with which `viewfs://test/NAME` is the local folder `mounts[NAME]`. */
    withMounts(mounts, files = {}) {
      const links = Object.entries(mounts).map(([name, path]) => [
        `fs.viewfs.mounttable.test.link./${name}`,
        `file://${path}`,
      ]);
      return hadoop.withSite({ ...files, "core-site.xml": Object.fromEntries(links) });
    },

    /** The sorted rows of an output folder on HDFS. */
    rowsIn: async (folder) => rowsOf(await hadoop.fs("-cat", `${folder}/part-*`)),
  };
  beforeAll(async () => {
    hadoop.state = await start(mode);
    Object.assign(hadoop.env, {
      PATH: `${hadoop.state}/bin:${process.env.PATH}`,
      HADOOP_CONF_DIR: `${hadoop.state}/conf`,
      HADOOP_STREAMING_JAR: process.env.HADOOP_STREAMING_JAR,
      // The tests' jobs are too short to gain from Java's optimising compiler.
      HADOOP_CLIENT_OPTS: "-XX:TieredStopAtLevel=1",
    });
  });
  beforeEach(({ skip }) => skip(hadoop.state === "", "no network namespace for the cluster"));
  return hadoop;
}

/** Options that run a job in the client's own JVM, which is far quicker, while its files stay on HDFS. */
export const IN_LOCAL_MODE = ["-D", "mapreduce.framework.name=local"];

/** Options that put shell lines before each task's Node. They see the task's arguments and Hadoop's variables. */
export function beforeEachTask(lines) {
  const path = join(scratch(), "node");
  writeFileSync(path, `#!/bin/sh\nnode=${process.execPath}\n${lines}\nexec "$node" "$@"\n`, { mode: 0o755 });
  return ["--node", path];
}

/** IDs that engines like to damage, in components of their own and in one chain; latin1, as `tsv` takes them. */
export const ODD_EDGES = [
  ["-5", "2"],
  ["2", "10"],
  ["10", "007"],
  ["10", "2"],
  ["9007199254740993", "18446744073709551615"],
  ["9007199254740992", "-9223372036854775808"],
  [utf8("é"), utf8("日本")],
  ["\xff", "\xfe"],
  ["\xfd", "a\xe9"],
  ["\xfd", "two words"],
  ["x", "#tag"],
  ["#tag", "%"],
  ["reporter:counter:CCF,NewPair,1", "x"],
  ["alone", "alone"],
];
