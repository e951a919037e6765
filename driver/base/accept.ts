// What `--accept` can confirm. Without its name, each of these stops a run before anything is published.

export const ACCEPTABLE = ["unfinished", "table-files", "formulas", "loss", "unencrypted"] as const;

export type Acceptable = (typeof ACCEPTABLE)[number];

export function accepts({ accept }: { accept?: Acceptable[] }, name: Acceptable): boolean {
  return accept?.includes(name) ?? false;
}
