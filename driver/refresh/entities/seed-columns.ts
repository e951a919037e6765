// Which columns of a file of seeds hold the node and its entity.
import { Exit, InputError } from "../../../lib/base/errors";
import { HAZARD_NAMES } from "../../../lib/formats/rules/hazards";
import type { InputOptions } from "../../base/input-options";
import type { Context } from "../../base/log";
import { findName } from "../../input/detect/names";
import { type InputFile, nameOf } from "../../input/files";
import { readHeaderNames } from "../../input/inspect";
import { findLabelColumn, findNodeColumn, listNames, referToColumn } from "../../labels/columns";
import { findEntityFiles } from "../../labels/layout";

const ENTITY_NAME = /^(entity|master|golden)([_ ]?record)?[_ ]?(id|key)?$/i;

/** The node's column and the entity's, from 0. With `--id`, the node is in a column of that name if there is one. */
function chooseColumns(names: string[], id: string | undefined): [number, number] | undefined {
  const own = (id?.split("/") ?? []).map((name) => findName(names, name.trim())).find((column) => column >= 0);
  const others = names.map((name, column) => (column === own ? "" : name));
  const named = others.findIndex((name) => ENTITY_NAME.test(name));
  const entity = named >= 0 ? named : findLabelColumn(others);
  if (entity === undefined) return own === undefined || names.length !== 2 ? undefined : [own, 1 - own];
  const node = own ?? findNodeColumn(names, entity);
  return node === undefined ? undefined : [node, entity];
}

/** The options by which the seeds are read. They are no edges, so only the hazards of single IDs concern them. */
export async function describeSeedFile(file: InputFile, given: InputOptions, context: Context): Promise<InputOptions> {
  const accept = [
    ...HAZARD_NAMES.filter((name) => name !== "markers" && name !== "rewritten"),
    ...(given.accept ?? []),
  ];
  const options: InputOptions = { format: "edges", columns: "1,2", encoding: given.encoding, null: given.null, accept };
  const refuse = (cause: string, remedy: string): InputError =>
    new InputError({ file: nameOf(file.path), cause, remedy }, Exit.usage);
  if (file.own === "groups") throw refuse("groups are no rows of seeds", "Make rows of them with ccf export.");
  if (await findEntityFiles({ path: file.path, files: [file] }, context)) return { ...options, columns: "1,3" };
  if (file.own === "labels") return options;
  const names = (await readHeaderNames(file, { ...options, header: true }, context)) ?? [];
  const columns = chooseColumns(names, given.id);
  if (columns) return { ...options, header: true, columns: columns.map((at) => referToColumn(names, at)).join(",") };
  if (names.length <= 2) return options;
  throw refuse(`cannot tell the node and its entity${listNames(names)}`, "Name the two columns node and entity.");
}
