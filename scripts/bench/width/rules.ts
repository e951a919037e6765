// The rows of the suite `width` for the rules. The baseline has none of these options.
import { join } from "node:path";
import { MiB } from "../../../lib/base/bytes";
import { type Bench, CACHE, scaled } from "../bench";
import { cacheOutput } from "../graphs";
import { installPython, PYTHON } from "../install";
import type { Invocation } from "../measure";
import { checkLabels, LABELS } from "../race";
import { INPUTS, type Provider } from "./inputs";
import { BY_PROBABILITY, BY_TABLE, enterSplink, LINK_ON } from "./reading";
import { type Argument, changing, type Enter, labelling, labellingToParquet, type Work, withoutBaseline } from "./work";

const PEOPLE = 100_000;
const KEYS = "user_id,NationalID,FirstName+LastName+DOB,Email/email_address/traits.email,Mobile/tel,context.device_id";

const scriptOf = (name: string): string => join(__dirname, "..", "peers", name);

/** The folder of three dirty tables about made-up people. What the cache notes is their counts of rows. */
async function providePeople(people: number, bench: Bench): Promise<string> {
  const count = scaled(people, bench);
  const folder = join(CACHE, "graphs", `${count}-people`);
  async function command(): Promise<Invocation> {
    await installPython(["pyarrow"], bench);
    return { argv: [PYTHON, scriptOf("make_customers.py"), folder, "--people", String(count), "--seed", "7"] };
  }
  await cacheOutput(`${count}-people.txt`, command, bench);
  return folder;
}

function findPeople(people: number, ...more: string[]): Enter {
  const tables = ["crm", "shop", "events"];
  const paths = tables.map(
    (table): Provider =>
      async (bench) =>
        join(await providePeople(people, bench), table),
  );
  const records = ["--kinds", tables.join(), "--id", "id/customer_id/event_id", "--country-code", "999"];
  const rules = ["--link-on", KEYS, "--at-most-one", "user_id,NationalID"];
  return withoutBaseline(labelling(...paths, ...records, ...rules, ...more));
}

const enterModel: Enter = async (bench) => ({
  argv: [PYTHON, scriptOf("customers_model.py"), await providePeople(PEOPLE, bench)],
  stdout: LABELS,
  check: checkLabels,
  runs: 1,
});

/** The same run with a rule that nothing breaks, and without it. */
function unbroken(name: string, run: Argument[], ...rule: Argument[]): Work {
  return {
    name: `no rule broken, ${name}`,
    enter: withoutBaseline(labelling(...run, ...rule)),
    reference: { name: "a plain run", enter: labelling(...run) },
    mostTime: 2,
  };
}

const PREDICTIONS: Argument[] = [INPUTS.predictions, ...BY_TABLE, ...BY_PROBABILITY];
const ONE_OF_EACH: string[] = ["--at-most-one", "billing,crm,shop"];

export const RULES: Work[] = [
  {
    name: "dirty customers",
    enter: findPeople(PEOPLE),
    reference: { name: "a model in Python", enter: enterModel },
    mostTime: 0.1,
  },
  {
    name: "ten times the customers",
    enter: findPeople(10 * PEOPLE),
    reference: { name: "a tenth of them", enter: changing(findPeople(PEOPLE), { check: undefined }) },
    mostTime: 13,
  },
  {
    name: "ten times the customers in 256M",
    enter: findPeople(10 * PEOPLE, "--memory", "256M"),
    mostMemory: 256 * MiB,
  },
  {
    name: "one record of each table",
    enter: withoutBaseline(labellingToParquet(...PREDICTIONS, ...ONE_OF_EACH)),
    reference: { name: "Splink's single best links", enter: enterSplink("splink_best_links.py") },
    mostTime: 0.5,
  },
  unbroken("--split-above", [INPUTS.plain], "--split-above", "1000"),
  unbroken("--at-most-one of kinds", PREDICTIONS, ...ONE_OF_EACH),
  unbroken("--split-above on records", [INPUTS.customers, ...LINK_ON], "--split-above", "1000000000"),
];
