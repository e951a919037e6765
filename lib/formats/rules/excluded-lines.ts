// What a line of `--exclude` means for records. Each line is kept as it stands. It may also give entries that start
// with a tag, which says where they apply: to records, to the values of one type, or to one part of a key.
import { MAX_ID_BYTES } from "../../ids/order";
import { getKernel } from "../../kernels/kernel";
import { CELL_WORDS } from "../../kernels/layout";
import { textOf } from "../columns/column";
import { type Key, type Linking, namesOf } from "../common/linking";
import { trimText } from "../text/ids";
import { compareTexts, type TypeName } from "../values/types";

/** Each starts with a byte that UTF-8 never has. */
export const Tag = {
  none: "",
  /** `COLUMN=NODE`, for a column of `--id`. */
  record: "\xffr=",
  /** The same with kinds, where the line may lack the kind. `column` is its place among the names of `--id`. */
  id: (column: number): string => `\xffi${column}=`,
  /** A line with no column, as this type compares it. */
  type: (type: TypeName): string => `\xff${type}=`,
  /** `COLUMN=VALUE`, as this part of a key compares it. */
  part: (key: number, part: number): string => `\xff${key}.${part}=`,
};

interface Scope {
  tag: string;
  type: TypeName;
}

/** For each column's name in lower case, where a line that names it applies. */
function listScopes({ columns, keys = [], kinds }: Linking): Map<string, Scope[]> {
  const scopes = new Map<string, Scope[]>();
  const add = (name: string, scope: Scope): unknown =>
    scopes.set(name.toLowerCase(), [...(scopes.get(name.toLowerCase()) ?? []), scope]);
  for (const [at, name] of namesOf(columns[0]).entries())
    for (const tag of kinds ? [Tag.record, Tag.id(at)] : [Tag.record]) add(name, { tag, type: "exact" });
  for (const [key, { name, slots, parts, isCompound }] of keys.entries()) {
    const scopeOf = (part: number): Scope => ({ tag: Tag.part(key, part), type: parts[part].type });
    for (const [at, slot] of slots.entries()) add(columns[slot].name as string, scopeOf(isCompound ? at : 0));
    if (!isCompound && slots.length > 1) add(name, scopeOf(0));
  }
  return scopes;
}

export function listTypes(keys: Key[]): TypeName[] {
  return [...new Set(keys.flatMap(({ parts }: Key): TypeName[] => parts.map(({ type }) => type)))];
}

export class ExcludedLines {
  /** Those of the entries so far. */
  readonly tags: Set<string> = new Set();
  private readonly named: Map<string, Scope[]>;
  private readonly bare: Scope[];

  constructor(private readonly linking: Linking) {
    this.named = listScopes(linking);
    const types = listTypes(linking.keys ?? []).filter((type: TypeName): boolean => type !== "exact");
    this.bare = types.map((type: TypeName): Scope => ({ tag: Tag.type(type), type }));
  }

  /** The entries with tags that some lines give. All text is latin1. */
  listEntries(lines: string[]): string[] {
    const kernel = getKernel();
    const texts = new Map<Scope, string[]>();
    for (const line of lines) {
      const equals = line.indexOf("=");
      const named = equals > 0 ? this.named.get(trimText(line.slice(0, equals)).toLowerCase()) : undefined;
      for (const scope of named ?? this.bare) {
        if (!texts.has(scope)) texts.set(scope, []);
        texts.get(scope)?.push(named ? trimText(line.slice(equals + 1)) : line);
      }
    }
    return [...texts].flatMap(([scope, own]): string[] =>
      kernel.withScratch((): string[] => {
        const { first } = compareTexts(own, scope.type, { kernel, countryCode: this.linking.countryCode });
        const entries = own.flatMap((text: string, at: number): string[] => {
          const compared = textOf(kernel, first + CELL_WORDS * at);
          const isKnown = compared === text && this.bare.includes(scope);
          return isKnown || scope.tag.length + compared.length > MAX_ID_BYTES ? [] : [scope.tag + compared];
        });
        if (entries.length > 0) this.tags.add(scope.tag);
        return entries;
      }),
    );
  }
}
