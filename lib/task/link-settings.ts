// The variables of the jobs that stand before and after an algorithm, for records, hubs and thresholds.

export const LinkSetting = {
  /** The rows of the keys' values are wanted, and not those of the records. */
  wantsValues: "CCF_WANTS_VALUES",
  /** Pairs join a record to a value, and only the value can be a hub. */
  hasValues: "CCF_HAS_VALUES",
  maxDegree: "CCF_MAX_DEGREE",
  /** A file of rows `hub TAB degree`. */
  hubsFile: "CCF_HUBS_FILE",
  /** The pairs of this level link (see ids/levels.ts). */
  level: "CCF_LEVEL",
  /** Earlier labels stand for the higher levels, and give every node its row. */
  hasLabels: "CCF_HAS_LABELS",
  /** The names of the input folders, one for each column of labels, with slashes between them. */
  columnFolders: "CCF_COLUMN_FOLDERS",
} as const;

/** In the shuffle, a label has this plus its column for a mark. */
export const FIRST_COLUMN = 0x41;
