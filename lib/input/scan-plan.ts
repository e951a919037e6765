/**
 * Describes the clean lines of a file, which the scanners take without the general parser: exactly `cells` cells,
 * one `separator` between each two, LF or CRLF at the end, and no control character. A scanner stops at any other line.
 */
export interface ScanPlan {
  separator: number;
  cells: number;
  /** The two ID columns, from 0. */
  firstColumn: number;
  secondColumn: number;
  /** Whether a cell may be wholly quoted, with neither a quote nor the separator inside. Other quotes stop the scan. */
  quotes: boolean;
  /** Whether bytes above 127 are clean. The caller has then checked the block's encoding. */
  highBytes: boolean;
  /**
   * Cells that the general parser must judge, such as null markers and comments: for each first byte, a bit for each
   * length (bit 31 for all above 30). It applies to the ID cells and to a line's first cell.
   */
  doubtful: Int32Array;
  /** False if an integer can be doubtful (`--null 0`): `scanSmallIntegers` does not look. */
  plainIntegers: boolean;
}
