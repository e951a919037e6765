// The words that people and tools use in the names of columns.

function setOf(words: string): Set<string> {
  return new Set(words.trim().split(/\s+/));
}

function pairsOf(words: string): string[][] {
  return [...setOf(words)].map((pair: string): string[] => pair.split("/"));
}

/** Words that name an edge's two ends by themselves, the most telling first. */
export const ENDS: string[][] = pairsOf(`
  source/target src/dst src/dest src/tgt src/trg src/target source/destination source/dest origin/destination from/to
  left/right parent/child head/tail sender/receiver sender/recipient follower/followee`);

/** The same, for words that are less often an edge's ends. */
export const RARER_ENDS: string[][] = pairsOf(`
  query/match query/target query/subject query/hit query/ref query/reference query/candidate query/neighbor
  query/neighbour subject/object bait/prey caller/callee citing/cited payer/payee original/duplicate lhs/rhs
  predecessor/successor representative/member regulator/target follower/followed origin/dest orig/dest orig/resp source/sink
  calling/called buyer/seller winner/loser referrer/referee referrer/referred inviter/invitee upstream/downstream`);

/** These tell two sides apart, and name ends only beside another word: `start_id` does, `start` does not. */
export const SIDES: string[][] = pairsOf("l/r 1/2 a/b x/y start/end ltable/rtable");
export const RARER_SIDES: string[][] = pairsOf(
  "0/1 i/j u/v q/s q/t s/t n/m first/second one/two old/new in/out pre/post home/away init/term",
);

/** What marks the other end, beside a name with no side. */
export const OTHER_SIDE: Set<string> = setOf(`
  2 r right other match matched related linked similar duplicate dup parent master canonical merged`);

export const ID_WORDS: Set<string> = setOf("id uid uuid guid");
/** PLINK's individual, BLAST's sequence, a data frame's row. */
export const RARER_ID_WORDS: Set<string> = setOf("iid pid qid ids seqid acc accver accession index idx level pk");
export const NODE_WORDS: Set<string> = new Set([...ID_WORDS, ...setOf("node vertex key record entity user")]);

/** Things that graphs link. */
export const NOUNS: Set<string> = setOf(`
  account actor addr address article author bin character city client cluster code company compound concept contact contig cookie
  customer device doc document domain drug duplicate email employee file friend gene genome group hash host image ind
  individual interactor ip item manager match member mention name nearest neighbor neighbour number object page paper partner
  path patient person phone player product profile protein rec ref row sample seq sequence site sku station string
  subject symbol term text title url username value word`);

/** Quantities and times. A column whose name ends in one holds no IDs. */
export const MEASURES: Set<string> = setOf(`
  score weight prob probability similarity sim confidence distance dist count rank cost amount length len size evalue
  pvalue pval bitscore bits pident fident ani kinship jaccard cosine correlation corr rating frequency freq
  timestamp ts time date datetime at since duration capacity quantity qty price total strength percent pct ratio`);

/** What describes a node or an edge, and seldom is one. */
export const ATTRIBUTES: Set<string> = setOf(`
  type types kind label labels relation relationship rel interaction predicate category class method rule reason status
  note notes comment description dataset table fid family organism taxid tax species bp chr chrom strand pos position start
  end port lat lon lng latitude longitude x y z year month day line gender sex age country state zip directed flag sign`);

/** What a number of a whole row is the ID of, as in `edge_id`. */
export const ROW_WORDS: Set<string> = setOf("edge pair link row line run batch interaction relationship rel");
