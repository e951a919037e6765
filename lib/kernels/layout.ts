// The shapes of the data that the kernels and their callers share. Both compilers read this file, so it holds only
// integer constants. An address counts bytes of the kernels' memory, and a field counts 32-bit words.

/** Kernels load and store whole vectors, and so may run this many bytes past either end of what they are given. */
export const MARGIN = 64;

/** Addresses that never change. The compiler's own data lies below them. */
export const TOP = 4096;
export const RESULTS = 4112;
/** One ID as text, and one in its packed form, for callers that handle a single ID. */
export const ID_TEXT = 8192;
export const ID_WORDS = 16384;
/** The refs and the words of a `PairBatch`. */
export const BATCH_REFS = 24576;
export const BATCH_WORDS = 32768;
/** The giant filter's bits, one for each integer below 2 to the power of `MARK_BITS`. More would miss the caches. */
export const GIANT_MARKS = 163840;
export const MARK_BITS = 26;
/** Memory from here on is handed out like a stack. The word at `TOP` says how far. */
export const STACK = 8552448;

/** A cell is the addresses of its text's start and end, its state, and its marks. */
export const CELL_WORDS = 4;
export const CELL_BYTES = 16;
export const START = 0;
export const END = 1;
export const STATE = 2;
export const MARKS = 3;
/** The start and end of a cell that has no value at all. */
export const NOWHERE = 0;

/** States of a cell. One of 0 or more is the cell's value as a small integer, which spares reading its digits twice. */
export const TEXT = -1;
export const EMPTY = -2;
export const ABSENT = -3;
/** States of a cell that `spellCells` has yet to give its text. */
export const SIGNED = 1;
export const UNSIGNED = 2;
export const UUID = 3;
/** The decimal marks that `readDecimals` reports. */
export const HAS_POINT = 1;
export const HAS_COMMA = 2;

/** States that `readDecimals` gives. */
export const EXACT = 0;
export const ROUNDED = 1;
export const NO_DECIMAL = 2;

/** A watch is tables of marks: by a cell's first byte, by each of its last three, and by a hash of its text. */
export const WATCH_FIRST = 0;
export const WATCH_LAST = 256;
export const WATCH_HASHES = 1024;
export const WATCH_HASH_BITS = 11;
export const WATCH_WORDS = 3072;
/** The mark of a cell that is long, or that holds a control character, the byte 0xFF or the caller's own odd byte. */
export const ODD_BYTES = 1;
export const LONG_CELL = 4000;

/** A table of words in either case has a byte for each hash of so many bits. */
export const CASELESS_BITS = 13;
/** What a phone number may grow by when it gets its country's code. */
export const CODE_ROOM = 3;

/** How to cut text into records and cells. The fields of a dialect are followed by two tables. */
export const SEPARATOR = 0;
export const SEPARATOR_BYTES = 1;
export const QUOTES = 2;
export const SPANS_LINES = 3;
/** The address of the comments' markers, each ended by a line feed and all by one more; or 0 for `#` and `%`. */
export const COMMENTS = 4;
export const SKIPS_EMPTY_LINES = 5;
/** A record with fewer cells, or with more, is listed for the caller. */
export const MIN_CELLS = 6;
export const MAX_CELLS = 7;
/** A record's cells go to the row's address plus their column's entry in `PLACES`, or in a list one after the other. All from this column on share one. */
export const LAST_COLUMN = 8;
/** If set, the next row's cells follow this row's. Otherwise each row is one cell further. */
export const IS_LIST = 9;
/** The address and the number of the columns that every row needs. Only a listed record is sure to have the others. */
export const WANTED = 10;
export const WANTED_COUNT = 11;
/** A byte of flags for each first byte of a record, and then a word for each column. */
export const FIRST_BYTES = 16;
export const PLACES = 80;

/** Flags of a first byte: it may start a comment, a blank or a byte-order mark; it is dropped if it is a whole cell. */
export const LOOK_CLOSER = 1;
export const IS_PREFIX = 2;
/** Flags of a record, of which the first is also one of a first byte. */
export const IS_LISTED = 4;
export const IS_COMMENT = 8;
/** A cell opens a quote, and no quote follows; or the next one, on a later line, does not end a cell. */
export const IS_OPEN = 16;
export const IS_MALFORMED = 32;

/** A record's fields. Only a listed record has those from `NEXT` on. */
export const RECORD_WORDS = 8;
export const RECORD_START = 0;
export const LINE = 1;
export const FIRST_CELL = 2;
export const NEXT = 3;
export const COUNT = 4;
/** The number of cells up to the last that is not empty. */
export const FILLED = 5;
export const FLAGS = 6;
/** The line breaks inside its quoted cells. */
export const BREAKS = 7;

/** The kind of a packed ID, in the two low bits of its first word (see ids/packed.ts). */
export const KIND_TEXT = 0;
export const KIND_POSITIVE = 1;
export const KIND_SPECIAL = 2;
export const KIND_NEGATIVE = 3;
/** Bits of the form of a hexadecimal ID, which says how to spell its bytes again. One with no letter is lower-case. */
export const HEX_LOWER = 1;
export const HEX_UPPER = 2;
export const HEX_DASHED = 4;
export const MAX_PACKED_DIGITS = 20;
/** Longer runs of digits are text. */
export const MAX_INTEGER_DIGITS = 38;

/** A stored row of labels. Its node lies before `ROW_MIDDLE`, its label before `ROW_END`, and its entity before `ROW_FEED`. */
export const ROW_WORDS = 6;
export const ROW_START = 0;
export const ROW_MIDDLE = 1;
export const ROW_END = 2;
export const ROW_FEED = 3;
/** How many lines of its block come before it, and the hash of the cell that is searched. */
export const ROW_LINE = 4;
export const ROW_HASH = 5;
/** The numbers of its cells. Each ends at the field after the one with its number. */
export const NODE_CELL = 0;
export const LABEL_CELL = 1;
export const ENTITY_CELL = 2;
