// The order of IDs, and the sort key that carries it through a shuffle that compares raw bytes.
//
// In `text` order an ID is its own key. In `natural` order a key starts with one character for the ID's class: below
// `O` a negative integer (longer ones first, digits complemented), above it any other integer (shorter ones first),
// and `~` for text. Every key byte is above TAB, so sorting whole lines sorts by field.

export const ORDERS = ["natural", "text"] as const;
export type Order = (typeof ORDERS)[number];

export const MAX_ID_BYTES = 4096;
export const MAX_INTEGER_DIGITS = 38;

/** An integer's class is this, plus or minus its number of digits. */
export const INTEGER_CLASS = 0x4f;
export const TEXT_CLASS = 0x7e;
/** A digit's code and its complement's add up to this. */
export const COMPLEMENT = 0x30 + 0x39;
