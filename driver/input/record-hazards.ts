// Judges the samples of records that lib/formats/rules/record-samples.ts takes.
import type { Key, Linking } from "../../lib/formats/common/linking";
import type { Example, RankedSample, Topic } from "../../lib/formats/common/samples";
import type { Facts } from "../../lib/formats/rules/record-samples";
import type { InputSettings, InputTables } from "./detect/evidence";
import { show, showFlags } from "./detect/readings";
import { nameOf } from "./files";
import type { Problem } from "./problem";
import { adviseKinds } from "./tables";

/** Two tables number their records apart if so many shared IDs have values of one key in both, and few have the same. */
const LEAST_SHARED_IDS = 2;
const MOST_AGREEING = 1 / 4;

interface Entry<T extends Topic> {
  rank: number;
  facts: Facts[T];
  example?: Example;
}

type RecordSettings = InputSettings & { linking: Linking & { keys: Key[] } };

/** None if no entry has an example, and `needsExample`. */
function readEntries<T extends Topic>(samples: RankedSample[], topic: T, needsExample = true): Entry<T>[] {
  const entries = samples.find((sample: RankedSample): boolean => sample.topic === topic)?.entries ?? [];
  if (needsExample && !entries.some((entry): boolean => entry[2] !== undefined)) return [];
  return entries.map(([rank, facts, example]): Entry<T> => ({ rank, facts: JSON.parse(facts), example }));
}

function group<Item>(items: Item[], keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return [...groups.values()];
}

/** Two owners, each a table or a source, that share IDs but not their values; and one of those IDs. */
function findClash<Owner>(
  records: Facts["ids"][],
  ownerOf: (facts: Facts["ids"]) => Owner,
): [Owner, Owner, string] | undefined {
  const pairs = new Map<string, { clash: [Owner, Owner, string]; shared: number; agreeing: number }>();
  for (const ofId of group(records, ([id]) => id)) {
    const owners = group(ofId, ownerOf).sort((a, b): number => (ownerOf(a[0]) < ownerOf(b[0]) ? -1 : 1));
    const keys = owners.map((own) => new Set(own.map(([, , , key]): number => key)));
    const values = owners.map((own) => new Set(own.map(([, , , key, check]): string => `${key} ${check}`)));
    for (let second = 1; second < owners.length; second++) {
      for (let first = 0; first < second; first++) {
        if (![...keys[first]].some((key: number): boolean => keys[second].has(key))) continue;
        const clash: [Owner, Owner, string] = [ownerOf(owners[first][0]), ownerOf(owners[second][0]), ofId[0][0]];
        const name = JSON.stringify(clash.slice(0, 2));
        const pair = pairs.get(name) ?? { clash, shared: 0, agreeing: 0 };
        pair.shared++;
        if ([...values[first]].some((value: string): boolean => values[second].has(value))) pair.agreeing++;
        pairs.set(name, pair);
      }
    }
  }
  return [...pairs.values()].find(
    ({ shared, agreeing }) => shared >= LEAST_SHARED_IDS && agreeing < MOST_AGREEING * shared,
  )?.clash;
}

function describeTables(records: Facts["ids"][], tables: InputTables | undefined): Problem[] {
  const clash = findClash(records, ([, table]): number => table);
  if (!clash || !tables) return [];
  const [a, b, id] = clash;
  const { kinds, areInOneInput } = adviseKinds(tables, [a, b]);
  const shares = `its table shares IDs such as ${show(id)} with that of ${nameOf(tables.firsts[a].path)}`;
  return [
    {
      file: nameOf(tables.firsts[b].path),
      hazard: "numbering",
      cause: `${shares}, but not their values, and equal IDs would become one record`,
      remedy: `To keep them apart, ${areInOneInput ? "name each table as an input of its own, and " : ""}give ${showFlags(["--kinds", kinds])}.`,
    },
  ];
}

function describeSources(sources: Entry<"sources">[], records: Facts["ids"][]): Problem[] {
  const named = sources.filter(({ facts: [, , value] }): boolean => value !== "");
  return group(named, ({ facts: [column] }) => column).flatMap(([first, second]): Problem[] => {
    if (second === undefined) return [];
    const [column, isSure] = first.facts;
    const clash = findClash(
      records.filter(([, , source]) => source !== ""),
      ([, , source]): string => source,
    );
    if (!clash && !isSure) return [];
    const [a, b, id] = clash ?? [first.facts[2], second.facts[2], undefined];
    const shared = id === undefined ? "" : `, which share IDs such as ${show(id)}`;
    const cause = `column ${show(column)} names several tables, such as ${show(a)} and ${show(b)}${shared}, but equal IDs would become one record`;
    const remedy = `To keep them apart, give ${showFlags(["--kinds", `@${column}`])}.`;
    return [{ file: second.example?.file, hazard: "numbering", cause, remedy }];
  });
}

function describeLists(entries: Entry<"lists">[], { linking }: RecordSettings): Problem[] {
  const alike = group(entries, ({ rank, facts: [key, check] }): string => `${rank} ${key} ${check}`);
  const isShared = (some: Entry<"lists">[]): boolean =>
    (some.some(({ example }) => example) && some.some(({ example }) => !example)) ||
    some.filter(({ facts: [, , , whole] }) => typeof whole === "number").length > 1;
  const piece = alike.find(isShared)?.find(({ example }) => example);
  if (!piece?.example) return [];
  const [key, , separator = ""] = piece.facts;
  const cause = `the cell ${show(piece.example.text)} seems to hold a list, since a piece of it occurs elsewhere in ${show(linking.keys[key].name)}`;
  const remedy = `Give ${showFlags(["--list-sep", separator])} to link each piece, or --list-sep '' if every cell is one value.`;
  return [{ ...piece.example, cause, remedy }];
}

/** It also adds the sorts to those of the files that earlier runs have read. */
function describeDates(entries: Entry<"dates">[], { linking, dateSorts = new Set() }: RecordSettings): Problem[] {
  for (const { facts } of entries) dateSorts.add(facts.join(" "));
  return group(entries, ({ facts: [key, part] }): string => `${key} ${part}`).flatMap((sorts): Problem[] => {
    const [key, part] = sorts[0].facts;
    if (!dateSorts.has(`${key} ${part} day`) || !dateSorts.has(`${key} ${part} unordered`)) return [];
    const find = (sort: string): Example | undefined => sorts.find(({ facts }) => facts[2] === sort)?.example;
    const [day, unordered] = [find("day"), find("unordered")];
    const { name, isCompound } = linking.keys[key];
    const column = isCompound ? name.split("+")[part] : name;
    const [clear, unclear] = [day?.text ?? "1970-03-04", unordered?.text ?? "04/03/1970"].map(show);
    const both = day && unordered ? "has" : "has, with the files that were read before,";
    const cause = `${show(column)} ${both} dates such as ${unclear}, which do not say where their month is, and so can equal none such as ${clear}`;
    const [dmy, mdy] = ["dmy", "mdy"].map((type: string): string => showFlags([`${column}:${type}`]));
    return [
      {
        ...(unordered ?? day),
        cause,
        remedy: `In --link-on, write ${dmy} if the day comes first, or ${mdy} if the month does.`,
      },
    ];
  });
}

function describeExcluded(entries: Entry<"excluded">[], { linking }: RecordSettings): Problem[] {
  const [record, value] =
    group(entries, ({ rank, facts: [type, check] }) => `${rank} ${type} ${check}`).find(({ length }) => length > 1) ??
    [];
  if (!record?.example) return [];
  const { text } = record.example;
  const { name = "", choices = [name] } = linking.columns[0];
  const at = value.example?.line === undefined ? value.example?.file : `${value.example.file}:${value.example.line}`;
  const cause = `the line ${show(text)} of --exclude matches both this record and a key's value, in ${at}`;
  const remedy = `Write ${show(`${choices[0]}=${text}`)} there for the record, or the key's column before the = for the value.`;
  return [{ ...record.example, cause, remedy }];
}

export function describeRecordSamples(samples: RankedSample[], settings: InputSettings): Problem[] {
  if (!settings.linking?.keys) return [];
  const own = settings as RecordSettings;
  const records = readEntries(samples, "ids", false).map(({ facts }): Facts["ids"] => facts);
  const sources = describeSources(readEntries(samples, "sources"), records);
  return [
    ...(sources.length > 0 ? sources : describeTables(records, settings.tables)),
    ...describeLists(readEntries(samples, "lists"), own),
    ...describeDates(readEntries(samples, "dates"), own),
    ...describeExcluded(readEntries(samples, "excluded"), own),
  ];
}
