// The groups of options in `--help`, in the order in which they are shown. Each is named for what a user wants to do.

export const OPTION_GROUPS = {
  common: "Common options:",
  scores: "Link only good matches:",
  records: "Link records by the values that they share:",
  rules: "Keep wrong merges out:",
  reading: "Say how to read the input:",
  rows: "Choose the rows and their labels:",
  monitoring: "Monitor a run:",
  solving: "Tune or resume a run:",
  hadoop: "Run on Hadoop:",
} as const;

export type OptionGroup = keyof typeof OPTION_GROUPS;

/** `--help` only names the options of these groups, and `--help-all` describes them. */
export const RARE_GROUPS: OptionGroup[] = ["reading", "rows", "monitoring", "solving", "hadoop"];
