;; Reads the commonest lines, 16 bytes at a time, into a PairBatch: two IDs, perhaps quoted, and perhaps more cells;
;; or a record with its keys' values.
;; It takes only lines that lib/formats/text/scan.ts or scan-rows.ts takes too, with the same result, and stops at any other.
;; All positions are addresses. A block ends with a line break, and loads may run 32 bytes past either end of it.
(module
  (import "host" "memory" (memory 1 65536 shared))
  ;; For each first byte, a bit for each length at which an ID is doubtful. The last is for 31 and more.
  (import "host" "shapes" (global $shapes i32))
  (import "host" "words" (global $words i32))
  ;; A bit for each integer below $markLimit, and then a byte of zeros.
  (import "host" "marks" (global $marks i32))
  (import "host" "markLimit" (global $markLimit i32))
  ;; For records, 16 bytes a column: whether it is wanted; and its cell's start, length, and start with any quote.
  (import "host" "columns" (global $columns i32))
  ;; For each source of values, in words: its prefix, that one's length, and its columns' addresses, then 0. Then 0.
  (import "host" "sources" (global $sources i32))

  (global $separator (export "separator") (mut i32) (i32.const 0))
  (global $otherSeparator (export "otherSeparator") (mut i32) (i32.const 0))
  ;; -1 where nothing is quoted.
  (global $quote (export "quote") (mut i32) (i32.const 0))
  (global $minCells (export "minCells") (mut i32) (i32.const 0))
  (global $maxCells (export "maxCells") (mut i32) (i32.const 0))
  ;; 0x80 where bytes above 127 are not clean, and otherwise 0.
  (global $highBit (export "highBit") (mut i32) (i32.const 0))
  ;; For records: the end of the wanted columns' entries, the entry of the ID's, and the longest cell.
  (global $columnsEnd (export "columnsEnd") (mut i32) (i32.const 0))
  (global $idColumn (export "idColumn") (mut i32) (i32.const 0))
  (global $maxCellBytes (export "maxCellBytes") (mut i32) (i32.const 0))

  ;; Where the next ref and the next packed ID go.
  (global $ref (mut i32) (i32.const 0))
  (global $word (mut i32) (i32.const 0))

  ;; Lines of two integers of up to eight digits, and nothing else. Returns where it stopped, and the next ref.
  (func (export "takeIntegers") (param $at i32) (param $end i32) (param $ref i32) (param $refsEnd i32) (result i32 i32)
    (local $stops i32) (local $first i32) (local $second i32) (local $break i32) (local $separator i32)
    (local $a i64) (local $b i64) (local $digits v128)
    (local.set $separator (global.get $separator))
    (block $done
      (loop $line
        (br_if $done (i32.ge_u (local.get $at) (local.get $end)))
        (br_if $done (i32.ge_u (local.get $ref) (local.get $refsEnd)))
        ;; A bit for each byte that is no digit. A line this short needs no second look.
        (local.set $stops (i8x16.bitmask (i8x16.add_sat_u
          (i8x16.sub (v128.load (local.get $at)) (i8x16.splat (i32.const 48))) (i8x16.splat (i32.const 118)))))
        (if (i32.eqz (i32.and (local.get $stops) (i32.sub (local.get $stops) (i32.const 1))))
          (then (local.set $stops (i32.or (local.get $stops) (i32.shl
            (i8x16.bitmask (i8x16.add_sat_u
              (i8x16.sub (v128.load offset=16 (local.get $at)) (i8x16.splat (i32.const 48)))
              (i8x16.splat (i32.const 118))))
            (i32.const 16))))))
        ;; Each integer's length, less one.
        (local.set $first (i32.sub (i32.ctz (local.get $stops)) (i32.const 1)))
        (local.set $break (i32.ctz (i32.and (local.get $stops) (i32.sub (local.get $stops) (i32.const 1)))))
        (local.set $second (i32.sub (i32.sub (local.get $break) (local.get $first)) (i32.const 3)))
        (br_if $done (i32.gt_u (i32.or (local.get $first) (local.get $second)) (i32.const 7)))
        (br_if $done (i32.ne (i32.load8_u offset=1 (i32.add (local.get $at) (local.get $first))) (local.get $separator)))
        (local.set $a (i64.load (local.get $at)))
        (local.set $b (i64.load offset=2 (i32.add (local.get $at) (local.get $first))))
        ;; A leading zero makes an ID text.
        (if (i32.eqz (i32.and (i32.wrap_i64 (local.get $a)) (i32.const 15))) (then (br_if $done (local.get $first))))
        (if (i32.eqz (i32.and (i32.wrap_i64 (local.get $b)) (i32.const 15))) (then (br_if $done (local.get $second))))
        (local.set $break (i32.add (local.get $at) (local.get $break)))
        (if (i32.ne (i32.load8_u (local.get $break)) (i32.const 0x0a))
          (then
            (br_if $done (i32.ne (i32.load16_u (local.get $break)) (i32.const 0x0a0d)))
            (local.set $break (i32.add (local.get $break) (i32.const 1)))))
        (local.set $at (i32.add (local.get $break) (i32.const 1)))
        ;; Each integer's digits go to the end of a half, and are summed in twos, fours and eights.
        (local.set $digits (v128.and (i8x16.splat (i32.const 15)) (i64x2.replace_lane 1
          (i64x2.splat (i64.shl (local.get $a)
            (i64.extend_i32_u (i32.shl (i32.xor (local.get $first) (i32.const 7)) (i32.const 3)))))
          (i64.shl (local.get $b)
            (i64.extend_i32_u (i32.shl (i32.xor (local.get $second) (i32.const 7)) (i32.const 3)))))))
        (local.set $digits (i32x4.dot_i16x8_s
          (i16x8.shr_u (i16x8.mul (local.get $digits) (i16x8.splat (i32.const 0x0a01))) (i32.const 8))
          (i32x4.splat (i32.const 0x0001_0064))))
        (v128.store64_lane 0 (local.get $ref) (i32x4.dot_i16x8_s
          (i16x8.narrow_i32x4_s (local.get $digits) (local.get $digits))
          (i32x4.splat (i32.const 0x0001_2710))))
        (local.set $ref (i32.add (local.get $ref) (i32.const 8)))
        (br $line)))
    (local.get $at) (local.get $ref))

  ;; Lines of any two IDs. Returns where it stopped, the next ref and the next word.
  (func (export "takeIds")
    (param $line i32) (param $end i32) (param $ref i32) (param $refsEnd i32) (param $word i32) (param $wordsEnd i32)
    (result i32 i32 i32)
    (local $at i32) (local $byte i32)
    (global.set $ref (local.get $ref))
    (global.set $word (local.get $word))
    (block $done
      (loop $next
        (br_if $done (i32.ge_u (local.get $line) (local.get $end)))
        (br_if $done (i32.ge_u (local.get $ref) (local.get $refsEnd)))
        (br_if $done (i32.ge_u (local.get $word) (local.get $wordsEnd)))
        (br_if $done (i32.eqz (local.tee $at (call $takeId (local.get $line)))))
        (local.set $byte (i32.load8_u (local.get $at)))
        (br_if $done (i32.and
          (i32.ne (local.get $byte) (global.get $separator)) (i32.ne (local.get $byte) (global.get $otherSeparator))))
        (br_if $done (i32.eqz (local.tee $at (call $takeId (i32.add (local.get $at) (i32.const 1))))))
        (if (i32.and (i32.eq (i32.load8_u (local.get $at)) (i32.const 0x0a)) (i32.eq (global.get $minCells) (i32.const 2)))
          (then (local.set $at (i32.add (local.get $at) (i32.const 1))))
          (else (br_if $done (i32.eqz (local.tee $at (call $passOtherCells (local.get $at)))))))
        (local.set $line (local.get $at))
        (local.set $ref (global.get $ref))
        (local.set $word (global.get $word))
        (br $next)))
    (local.get $line) (local.get $ref) (local.get $word))

  ;; Lines of records, each of which starts before $refsEnd and $wordsEnd. Returns where it stopped, the next ref and the
  ;; next word; and how many lines, empty cells and records with no value it met.
  (func (export "takeRecords")
    (param $line i32) (param $end i32) (param $ref i32) (param $refsEnd i32) (param $word i32) (param $wordsEnd i32)
    (result i32 i32 i32 i32 i32 i32)
    (local $at i32) (local $start i32) (local $length i32) (local $byte i32) (local $isQuoted i32) (local $isWanted i32)
    (local $column i32) (local $cells i32) (local $stops i32) (local $last i32) (local $id i32) (local $firstRef i32)
    (local $source i32) (local $to i32) (local $copied i32) (local $lines i32) (local $empty i32) (local $allEmpty i32)
    (local $lone i32) (local $bytes v128) (local $separators v128) (local $highBits v128)
    (local.set $separators (i8x16.splat (global.get $separator)))
    (local.set $highBits (i8x16.splat (global.get $highBit)))
    (block $done
      (loop $next
        (br_if $done (i32.ge_u (local.tee $at (local.get $line)) (local.get $end)))
        (br_if $done (i32.gt_s (local.get $ref) (local.get $refsEnd)))
        (br_if $done (i32.ge_u (local.get $word) (local.get $wordsEnd)))
        (local.set $column (global.get $columns))
        (local.set $cells (local.tee $empty (i32.const 0)))
        (loop $cell
          (local.set $byte (i32.load8_u (local.get $at)))
          (local.set $isQuoted (i32.eq (local.get $byte) (global.get $quote)))
          (local.set $start (i32.add (local.get $at) (local.get $isQuoted)))
          (local.set $isWanted (select (i32.load (select (local.get $column) (global.get $columns)
            (i32.lt_u (local.get $column) (global.get $columnsEnd)))) (i32.const 0)
            (i32.lt_u (local.get $column) (global.get $columnsEnd))))
          (br_if $done (i32.eq (local.get $byte) (i32.const 32)))
          (br_if $done (i32.ge_u (local.get $cells) (global.get $maxCells)))
          ;; A line may start as a comment does.
          (if (i32.eqz (local.get $cells))
            (then (br_if $done (i32.eq (i32.const -1)
              (i32.load (i32.add (global.get $shapes) (i32.shl (i32.load8_u (local.get $start)) (i32.const 2))))))
              (br_if $done (i32.eq (i32.const -1) (i32.load (i32.add (global.get $shapes) (i32.shl (local.get $byte) (i32.const 2))))))))
          (if (local.get $isQuoted)
            (then
              (local.set $at (call $findCellEnd (local.get $start) (global.get $quote)
                (select (global.get $highBit) (i32.const 0) (local.get $isWanted))))
              (br_if $done (i32.ne (i32.load8_u (local.get $at)) (global.get $quote))))
            (else
              ;; As $findCellEnd, which V8 would not inline.
              (local.set $at (i32.sub (local.get $at) (i32.const 16)))
              (loop $search
                (local.set $bytes (v128.load (local.tee $at (i32.add (local.get $at) (i32.const 16)))))
                (br_if $search (i32.eqz (local.tee $stops (i8x16.bitmask (v128.or
                  (v128.or (i8x16.eq (local.get $bytes) (local.get $separators))
                           (i8x16.eq (local.get $bytes) (i8x16.splat (i32.const 127))))
                  (v128.or (i8x16.le_u (local.get $bytes) (i8x16.splat (i32.const 31)))
                           (v128.and (local.get $bytes) (local.get $highBits)))))))))
              (local.set $at (i32.add (local.get $at) (i32.ctz (local.get $stops))))))
          (if (local.get $isWanted)
            (then
              (local.set $length (i32.sub (local.get $at) (local.get $start)))
              (i32.store offset=4 (local.get $column) (local.get $start))
              (i32.store offset=8 (local.get $column) (local.get $length))
              (i32.store offset=12 (local.get $column) (i32.sub (local.get $start) (local.get $isQuoted)))
              (local.set $empty (i32.add (local.get $empty) (i32.eqz (local.get $length))))
              ;; The doubts of $takeText, in one branch.
              (local.set $last (i32.load (i32.sub (local.get $at) (i32.const 4))))
              (br_if $done (i32.and (i32.ne (local.get $length) (i32.const 0)) (i32.or
                (i32.or
                  (i32.or (i32.gt_u (local.get $length) (global.get $maxCellBytes))
                          (i32.le_s (i32.shr_s (local.get $last) (i32.const 24)) (i32.const 32)))
                  (i32.shr_u (i32.load (i32.add (global.get $shapes) (i32.shl (i32.load8_u (local.get $start)) (i32.const 2))))
                             (select (local.get $length) (i32.const 31) (i32.lt_u (local.get $length) (i32.const 31)))))
                (i32.or (i32.eq (i32.and (local.get $last) (i32.const 0xff00)) (i32.const 0x2b00))
                  (i32.or (i32.eq (i32.and (local.get $last) (i32.const 0xffff0000)) (i32.const 0x302e0000))
                          (i32.eq (i32.and (local.get $last) (i32.const 0xff00ff00)) (i32.const 0x30002e00)))))))))
          (local.set $at (i32.add (i32.add (local.get $at) (local.get $isQuoted)) (i32.const 1)))
          (local.set $byte (i32.load8_u (i32.sub (local.get $at) (i32.const 1))))
          (local.set $column (i32.add (local.get $column) (i32.const 16)))
          (local.set $cells (i32.add (local.get $cells) (i32.const 1)))
          (br_if $cell (i32.eq (local.get $byte) (global.get $separator))))
        (br_if $done (i32.lt_u (local.get $cells) (global.get $minCells)))
        (if (i32.ne (local.get $byte) (i32.const 0x0a))
          (then
            (br_if $done (i32.ne (local.get $byte) (i32.const 0x0d)))
            (local.set $at (i32.add (local.get $at) (i32.eq (i32.load8_u (local.get $at)) (i32.const 0x0a))))))

        (global.set $ref (local.tee $firstRef (local.get $ref)))
        (global.set $word (local.get $word))
        (br_if $done (i32.eqz (call $takeId (i32.load offset=12 (global.get $idColumn)))))
        (local.set $id (i32.load (local.get $ref)))
        (local.set $word (global.get $word))
        (local.set $source (global.get $sources))
        ;; Each value is packed as lib/formats/common/record-linker.ts does, and then kept if no part was empty.
        (loop $value
          (i32.store offset=4 (local.get $word) (i32.load (local.get $source)))
          (local.set $to (i32.add (i32.add (local.get $word) (i32.const 4)) (i32.load offset=4 (local.get $source))))
          (local.set $source (i32.add (local.get $source) (i32.const 8)))
          (local.set $isWanted (i32.const 1))
          (local.set $column (i32.load (local.get $source)))
          (loop $part
            (local.set $start (i32.load offset=4 (local.get $column)))
            (local.set $length (i32.load offset=8 (local.get $column)))
            (local.set $isWanted (i32.and (local.get $isWanted) (i32.ne (local.get $length) (i32.const 0))))
            (local.set $copied (i32.const 0))
            (loop $copy
              (v128.store (i32.add (local.get $to) (local.get $copied)) (v128.load (i32.add (local.get $start) (local.get $copied))))
              (v128.store offset=16 (i32.add (local.get $to) (local.get $copied))
                (v128.load offset=16 (i32.add (local.get $start) (local.get $copied))))
              (br_if $copy (i32.lt_u (local.tee $copied (i32.add (local.get $copied) (i32.const 32))) (local.get $length))))
            (i32.store8 (local.tee $to (i32.add (local.get $to) (local.get $length))) (i32.const 0xff))
            (local.set $to (i32.add (local.get $to) (i32.const 1)))
            (br_if $part (local.tee $column (i32.load (local.tee $source (i32.add (local.get $source) (i32.const 4)))))))
          (i32.store (i32.sub (local.get $to) (i32.const 1)) (i32.const 0))
          (i32.store (local.get $word) (i32.shl (i32.sub (i32.sub (local.get $to) (local.get $word)) (i32.const 5)) (i32.const 2)))
          (i32.store (local.get $ref) (local.get $id))
          (i32.store offset=4 (local.get $ref)
            (i32.xor (i32.shr_u (i32.sub (local.get $word) (global.get $words)) (i32.const 2)) (i32.const -1)))
          (local.set $ref (i32.add (local.get $ref) (i32.shl (local.get $isWanted) (i32.const 3))))
          (local.set $word
            (select (i32.and (i32.add (local.get $to) (i32.const 2)) (i32.const -4)) (local.get $word) (local.get $isWanted)))
          (br_if $value (i32.load (local.tee $source (i32.add (local.get $source) (i32.const 4))))))
        (if (i32.eq (local.get $ref) (local.get $firstRef))
          (then
            (i32.store offset=4 (local.get $ref) (local.get $id))
            (local.set $ref (i32.add (local.get $ref) (i32.const 8)))
            (local.set $lone (i32.add (local.get $lone) (i32.const 1)))))
        (local.set $allEmpty (i32.add (local.get $allEmpty) (local.get $empty)))
        (local.set $lines (i32.add (local.get $lines) (i32.const 1)))
        (local.set $line (local.get $at))
        (br $next)))
    (local.get $line) (local.get $ref) (local.get $word) (local.get $lines) (local.get $allEmpty) (local.get $lone))

  ;; Adds the ID of a cell, packed as in lib/ids/packed.ts. Returns the cell's end, or 0 if it is doubtful.
  (func $takeId (param $start i32) (result i32)
    (local $isQuoted i32) (local $isNegative i32) (local $first i32) (local $from i32) (local $count i32)
    (local $end i32) (local $after i32) (local $ref i32) (local $word i32) (local $top i32) (local $groups v128)
    (local.set $isQuoted (i32.eq (i32.load8_u (local.get $start)) (global.get $quote)))
    (local.set $start (i32.add (local.get $start) (local.get $isQuoted)))
    (local.set $first (i32.load8_u (local.get $start)))
    (local.set $isNegative (i32.eq (local.get $first) (i32.const 45)))
    (local.set $from (i32.add (local.get $start) (local.get $isNegative)))
    (local.set $count (i32.ctz (i32.or
      (i8x16.bitmask (i8x16.add_sat_u
        (i8x16.sub (v128.load (local.get $from)) (i8x16.splat (i32.const 48))) (i8x16.splat (i32.const 118))))
      (i32.shl
        (i8x16.bitmask (i8x16.add_sat_u
          (i8x16.sub (v128.load offset=16 (local.get $from)) (i8x16.splat (i32.const 48)))
          (i8x16.splat (i32.const 118))))
        (i32.const 16)))))
    (local.set $end (i32.add (local.get $from) (local.get $count)))
    (local.set $after (i32.load8_u (local.get $end)))
    (local.set $ref (global.get $ref))
    (local.set $word (global.get $word))
    (global.set $ref (i32.add (local.get $ref) (i32.const 4)))
    (i32.store (local.get $ref)
      (i32.xor (i32.shr_u (i32.sub (local.get $word) (global.get $words)) (i32.const 2)) (i32.const -1)))
    (if (i32.gt_u (local.get $count) (i32.const 31)) (then (return (i32.const 0))))
    ;; It is text unless its digits reach the cell's end, and have no leading zero.
    (block $integer
      (block $text
        (br_if $text (i32.eqz (select
          (i32.eq (local.get $after) (global.get $quote))
          (i32.or (i32.eq (local.get $after) (global.get $separator)) (i32.lt_u (local.get $after) (i32.const 32)))
          (local.get $isQuoted))))
        (br_if $text (i32.eqz (local.get $count)))
        (br_if $integer (i32.ne (i32.load8_u (local.get $from)) (i32.const 48)))
        (br_if $integer (i32.eq (i32.sub (local.get $end) (local.get $start)) (i32.const 1))))
      (return (call $takeText (local.get $start) (local.get $isQuoted))))

    ;; The last 16 digits, as two groups of eight.
    (local.set $groups (v128.and
      (v128.and (v128.load (i32.sub (local.get $end) (i32.const 16))) (i8x16.splat (i32.const 15)))
      (i8x16.gt_s (i8x16.splat (local.get $count)) (v128.const i8x16 15 14 13 12 11 10 9 8 7 6 5 4 3 2 1 0))))
    (local.set $groups (i32x4.dot_i16x8_s
      (i16x8.shr_u (i16x8.mul (local.get $groups) (i16x8.splat (i32.const 0x0a01))) (i32.const 8))
      (i32x4.splat (i32.const 0x0001_0064))))
    (local.set $groups (i32x4.dot_i16x8_s
      (i16x8.narrow_i32x4_s (local.get $groups) (local.get $groups)) (i32x4.splat (i32.const 0x0001_2710))))
    (if (i32.gt_u (i32.le_u (local.get $count) (i32.const 9)) (local.get $isNegative))
      (then
        (i32.store (local.get $ref) (i32.add (i32x4.extract_lane 1 (local.get $groups))
          (i32.mul (i32x4.extract_lane 0 (local.get $groups)) (i32.const 100_000_000))))
        (return (i32.add (local.get $end) (local.get $isQuoted)))))

    (if (i32.or (i32.gt_u (local.get $count) (i32.const 20)) (i32.and (i32.const 1) (i32.shr_u
          (i32.load (i32.add (global.get $shapes) (i32.shl (local.get $first) (i32.const 2))))
          (i32.sub (local.get $end) (local.get $start)))))
      (then (return (i32.const 0))))
    (if (i32.gt_u (local.get $count) (i32.const 16))
      (then
        (local.set $top (i32.shl (i32.and (i32.load (local.get $from)) (i32.const 0x0f0f0f0f))
          (i32.shl (i32.sub (i32.const 20) (local.get $count)) (i32.const 3))))
        (local.set $top (i32.and (i32.shr_u (i32.mul (local.get $top) (i32.const 0x0a01)) (i32.const 8)) (i32.const 0x00ff00ff)))
        (local.set $top (i32.shr_u (i32.mul (local.get $top) (i32.const 0x0064_0001)) (i32.const 16)))))
    (i32.store (local.get $word) (i32.or (i32.shl (local.get $top) (i32.const 2))
      (i32.or (i32.const 1) (i32.shl (local.get $isNegative) (i32.const 1)))))
    (v128.store64_lane offset=4 0 (local.get $word) (local.get $groups))
    (global.set $word (i32.add (local.get $word) (i32.const 12)))
    (i32.add (local.get $end) (local.get $isQuoted)))

  ;; Packs an ID that is no integer. Returns the cell's end, or 0 if it is doubtful.
  (func $takeText (param $start i32) (param $isQuoted i32) (result i32)
    (local $end i32) (local $length i32) (local $last i32) (local $word i32) (local $copied i32)
    (local.set $end (call $findCellEnd (local.get $start)
      (select (global.get $quote) (global.get $separator) (local.get $isQuoted)) (global.get $highBit)))
    (local.set $length (i32.sub (local.get $end) (local.get $start)))
    (local.set $last (i32.load (i32.sub (local.get $end) (i32.const 4))))
    (block $doubtful
      (br_if $doubtful (i32.and (local.get $isQuoted) (i32.ne (i32.load8_u (local.get $end)) (global.get $quote))))
      (br_if $doubtful (i32.ge_u (i32.sub (local.get $length) (i32.const 1)) (i32.const 1024)))
      (br_if $doubtful (i32.and (i32.const 1) (i32.shr_u
        (i32.load (i32.add (global.get $shapes) (i32.shl (i32.load8_u (local.get $start)) (i32.const 2))))
        (select (local.get $length) (i32.const 31) (i32.lt_u (local.get $length) (i32.const 31))))))
      ;; It may need trimming, or ends like `1E+11`, `1.0` or `1.00`.
      (br_if $doubtful (i32.le_s (i32.shr_s (local.get $last) (i32.const 24)) (i32.const 32)))
      (br_if $doubtful (i32.eq (i32.and (local.get $last) (i32.const 0xff00)) (i32.const 0x2b00)))
      (br_if $doubtful (i32.eq (i32.and (local.get $last) (i32.const 0xffff0000)) (i32.const 0x302e0000)))
      (br_if $doubtful (i32.eq (i32.and (local.get $last) (i32.const 0xff00ff00)) (i32.const 0x30002e00)))
      (if (i32.le_u (i32.sub (local.get $length) (i32.const 32)) (i32.const 32))
        (then (if (call $takeHex (local.get $start) (local.get $length))
          (then (return (i32.add (local.get $end) (local.get $isQuoted)))))))
      (local.set $word (global.get $word))
      (i32.store (local.get $word) (i32.shl (local.get $length) (i32.const 2)))
      (loop $copy
        (v128.store offset=4 (i32.add (local.get $word) (local.get $copied))
          (v128.load (i32.add (local.get $start) (local.get $copied))))
        (br_if $copy (i32.lt_u (local.tee $copied (i32.add (local.get $copied) (i32.const 16))) (local.get $length))))
      (i32.store offset=4 (i32.add (local.get $word) (local.get $length)) (i32.const 0))
      (global.set $word (i32.add (local.get $word) (i32.and (i32.add (local.get $length) (i32.const 7)) (i32.const -4))))
      (return (i32.add (local.get $end) (local.get $isQuoted))))
    (i32.const 0))

  ;; Packs an ID of 32 to 64 bytes as lib/ids/hex.ts does, and returns 1; or returns 0 if it has no such form.
  (func $takeHex (param $start i32) (param $length i32) (result i32)
    (local $form i32) (local $at i32) (local $last i32) (local $text v128) (local $next v128) (local $isDigit v128)
    (local $lower v128) (local $upper v128) (local $nibbles v128)
    (local.set $text (v128.load (local.get $start)))
    (if (i32.eq (local.get $length) (i32.const 36))
      (then
        (local.set $next (v128.load offset=16 (local.get $start)))
        (if (i32.ne (i32.const 0x0084_2100) (i32.or
              (i8x16.bitmask (i8x16.eq (local.get $text) (i8x16.splat (i32.const 45))))
              (i32.shl (i8x16.bitmask (i8x16.eq (local.get $next) (i8x16.splat (i32.const 45)))) (i32.const 16))))
          (then (return (i32.const 0))))
        (local.set $text (i8x16.shuffle 0 1 2 3 4 5 6 7 9 10 11 12 14 15 16 17 (local.get $text) (local.get $next)))
        (local.set $next (i8x16.shuffle 3 4 5 6 20 21 22 23 24 25 26 27 28 29 30 31
          (local.get $next) (v128.load offset=20 (local.get $start))))
        (local.set $form (i32.const 4))
        (local.set $length (i32.const 32)))
      (else (if (i32.and (local.get $length) (i32.const 7)) (then (return (i32.const 0))))))
    (local.set $last (i32.sub (local.get $length) (i32.const 16)))
    (local.set $lower (local.tee $upper (i8x16.splat (i32.const -1))))
    ;; 16 digits at a time. The last 16 may overlap those before them.
    (loop $digits
      (local.set $isDigit (i8x16.le_u (i8x16.sub (local.get $text) (i8x16.splat (i32.const 48))) (i8x16.splat (i32.const 9))))
      (local.set $lower (v128.and (local.get $lower) (v128.or (local.get $isDigit)
        (i8x16.le_u (i8x16.sub (local.get $text) (i8x16.splat (i32.const 97))) (i8x16.splat (i32.const 5))))))
      (local.set $upper (v128.and (local.get $upper) (v128.or (local.get $isDigit)
        (i8x16.le_u (i8x16.sub (local.get $text) (i8x16.splat (i32.const 65))) (i8x16.splat (i32.const 5))))))
      (local.set $nibbles (i8x16.add (v128.and (local.get $text) (i8x16.splat (i32.const 15)))
        (v128.andnot (i8x16.splat (i32.const 9)) (local.get $isDigit))))
      (local.set $nibbles (i16x8.shr_u (i16x8.mul (local.get $nibbles) (i16x8.splat (i32.const 0x1001))) (i32.const 8)))
      (v128.store64_lane offset=4 0 (i32.add (global.get $word) (i32.shr_u (local.get $at) (i32.const 1)))
        (i8x16.narrow_i16x8_u (local.get $nibbles) (local.get $nibbles)))
      (if (i32.lt_u (local.get $at) (local.get $last))
        (then
          (local.set $at (i32.add (local.get $at) (i32.const 16)))
          (local.set $at (select (local.get $at) (local.get $last) (i32.lt_u (local.get $at) (local.get $last))))
          (local.set $text (local.get $next))
          (if (i32.eqz (local.get $form)) (then (local.set $text (v128.load (i32.add (local.get $start) (local.get $at))))))
          (br $digits))))
    (if (i8x16.all_true (local.get $lower))
      (then (local.set $form (i32.or (local.get $form) (i32.const 1))))
      (else
        (if (i32.eqz (i8x16.all_true (local.get $upper))) (then (return (i32.const 0))))
        (local.set $form (i32.or (local.get $form) (i32.const 2)))))
    (i32.store (global.get $word)
      (i32.or (i32.shl (local.get $form) (i32.const 16)) (i32.or (i32.shl (local.get $length) (i32.const 1)) (i32.const 2))))
    (global.set $word (i32.add (global.get $word) (i32.add (i32.shr_u (local.get $length) (i32.const 1)) (i32.const 4))))
    (i32.const 1))

  ;; The first $stop, control character or byte with $highBit.
  (func $findCellEnd (param $at i32) (param $stop i32) (param $highBit i32) (result i32)
    (local $bytes v128) (local $stops i32)
    (loop $next
      (local.set $bytes (v128.load (local.get $at)))
      (local.set $stops (i8x16.bitmask (v128.or
        (v128.or (i8x16.eq (local.get $bytes) (i8x16.splat (local.get $stop)))
                 (i8x16.eq (local.get $bytes) (i8x16.splat (i32.const 127))))
        (v128.or (i8x16.le_u (local.get $bytes) (i8x16.splat (i32.const 31)))
                 (v128.and (local.get $bytes) (i8x16.splat (local.get $highBit)))))))
      (if (i32.eqz (local.get $stops))
        (then (local.set $at (i32.add (local.get $at) (i32.const 16))) (br $next))))
    (i32.add (local.get $at) (i32.ctz (local.get $stops))))

  ;; From the end of the second cell to the next line's start, or 0 if the cells between are not clean.
  (func $passOtherCells (param $at i32) (result i32)
    (local $cells i32) (local $byte i32)
    (local.set $cells (i32.const 2))
    (block $doubtful
      (loop $cell
        (local.set $byte (i32.load8_u (local.get $at)))
        (local.set $at (i32.add (local.get $at) (i32.const 1)))
        (if (i32.and (i32.ne (local.get $byte) (global.get $separator)) (i32.ne (local.get $byte) (global.get $otherSeparator)))
          (then
            (br_if $doubtful (i32.lt_u (local.get $cells) (global.get $minCells)))
            (if (i32.eq (local.get $byte) (i32.const 0x0a)) (then (return (local.get $at))))
            (br_if $doubtful (i32.ne (local.get $byte) (i32.const 0x0d)))
            (return (i32.add (local.get $at) (i32.eq (i32.load8_u (local.get $at)) (i32.const 0x0a))))))
        (br_if $doubtful (i32.ge_u (local.get $cells) (global.get $maxCells)))
        (local.set $cells (i32.add (local.get $cells) (i32.const 1)))
        (local.set $byte (i32.load8_u (local.get $at)))
        (br_if $doubtful (i32.le_u (local.get $byte) (i32.const 32)))
        (if (i32.eq (local.get $byte) (global.get $quote))
          (then
            (local.set $at (call $findCellEnd (i32.add (local.get $at) (i32.const 1)) (global.get $quote) (i32.const 0)))
            (br_if $doubtful (i32.ne (i32.load8_u (local.get $at)) (global.get $quote)))
            (local.set $at (i32.add (local.get $at) (i32.const 1))))
          (else (local.set $at (call $findCellEnd (local.get $at) (global.get $separator) (i32.const 0)))))
        (br $cell)))
    (i32.const 0))

  ;; Drops the pairs with two marked ends, and replaces any other marked end by $anchor. Returns the pairs' new end.
  ;; No branch depends on a mark, so the cache misses overlap.
  (func (export "sieve") (param $from i32) (param $end i32) (param $anchor i32) (result i32)
    (local $kept i32) (local $a i32) (local $b i32) (local $hasA i32) (local $hasB i32) (local $limit i32) (local $marks i32)
    (local.set $kept (local.get $from))
    (local.set $limit (global.get $markLimit))
    (local.set $marks (global.get $marks))
    (block $done
      (loop $pair
        (br_if $done (i32.ge_u (local.get $from) (local.get $end)))
        (local.set $a (i32.load (local.get $from)))
        (local.set $b (i32.load offset=4 (local.get $from)))
        (local.set $hasA (i32.and (i32.const 1) (i32.shr_u
          (i32.load8_u (i32.add (local.get $marks) (i32.shr_u
            (select (local.get $a) (local.get $limit) (i32.lt_u (local.get $a) (local.get $limit))) (i32.const 3))))
          (i32.and (local.get $a) (i32.const 7)))))
        (local.set $hasB (i32.and (i32.const 1) (i32.shr_u
          (i32.load8_u (i32.add (local.get $marks) (i32.shr_u
            (select (local.get $b) (local.get $limit) (i32.lt_u (local.get $b) (local.get $limit))) (i32.const 3))))
          (i32.and (local.get $b) (i32.const 7)))))
        (i32.store (local.get $kept) (select (local.get $anchor) (local.get $a) (local.get $hasA)))
        (i32.store offset=4 (local.get $kept) (select (local.get $anchor) (local.get $b) (local.get $hasB)))
        (local.set $kept (i32.add (local.get $kept)
          (i32.shl (i32.xor (i32.and (local.get $hasA) (local.get $hasB)) (i32.const 1)) (i32.const 3))))
        (local.set $from (i32.add (local.get $from) (i32.const 8)))
        (br $pair)))
    (local.get $kept)))
