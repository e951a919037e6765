// What `ccf generate` can be asked for.

/** Each kind's own options, with their defaults. Those left undefined follow from the others. */
export const GRAPH_KINDS = {
  random: { nodes: 1000, edges: undefined },
  chain: { nodes: 1000 },
  clusters: { clusters: 10, size: 100, bridges: 0 },
  grid: { width: 100, height: undefined },
  hub: { nodes: 1000 },
  rmat: { scale: 10, edges: undefined },
  cliques: { groups: 1000, minSize: undefined, maxSize: undefined, overlap: 0.2, format: "cliques" },
} as const satisfies Record<string, Partial<Record<keyof ShapeOptions, unknown>>>;

export type GraphKind = keyof typeof GRAPH_KINDS;

export const ID_FORMS = ["integer", "int64", "uuid", "hex"] as const;

export type IdForm = (typeof ID_FORMS)[number];

export interface ShapeOptions {
  nodes: number;
  edges?: number;
  clusters: number;
  size: number;
  bridges: number;
  width: number;
  height?: number;
  scale: number;
  groups: number;
  minSize?: number;
  maxSize?: number;
  overlap: number;
  format: "cliques" | "edges";
}

export interface GenerateOptions {
  kind: GraphKind;
  /** Only those that the user gave. */
  shape: Partial<ShapeOptions>;
  seed: number;
  ids: IdForm;
  shuffleIds?: boolean;
  shuffleLines?: boolean;
  output?: string;
  overwrite?: boolean;
  accept?: "loss"[];
}
