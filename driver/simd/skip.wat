;; Passes over the stored rows that a pass does not want, and counts and sums them as lib/generation/pass.ts does.
;; It stops at a row that passes the filter of lib/generation/id-index.ts, and at any line that it doubts.
;; All positions are addresses. Loads may run 48 bytes past the last line feed.
(module
  (import "host" "memory" (memory 1))
  ;; Two words: the rows that the last call passed over, and their checksum.
  (import "host" "totals" (global $totals i32))
  ;; 16 bytes of ones, and 16 of zeros.
  (import "host" "masks" (global $masks i32))
  (import "host" "filter" (global $filter i32))
  (import "host" "filterShift" (global $filterShift i32))
  ;; The cell that is looked for, from 0.
  (import "host" "cell" (global $cell i32))
  (import "host" "isSummed" (global $isSummed i32))
  (import "host" "maxIdBytes" (global $maxIdBytes i32))
  (import "host" "entityBytes" (global $entityBytes i32))

  ;; Constants, called mutable so that V8 loads them, where it would build each anew in every turn of a loop.
  (global $controls (mut v128) (v128.const i8x16 31 31 31 31 31 31 31 31 31 31 31 31 31 31 31 31))
  (global $lanes (mut v128) (v128.const i32x4 0x24234428 0x85ebca77 0 0x61c8864f))
  (global $weights (mut v128) (v128.const i32x4 0x85ebca6b 0xc2b2ae35 0x27d4eb2f 0x165667b1))
  (global $prime1 (mut v128) (v128.const i32x4 0x9e3779b1 0x9e3779b1 0x9e3779b1 0x9e3779b1))
  (global $prime2 (mut v128) (v128.const i32x4 0x85ebca77 0x85ebca77 0x85ebca77 0x85ebca77))

  ;; Returns the start of the row at which it stopped, or $stop. V8 inlines no calls, so this is one function.
  (func (export "skip") (param $row i32) (param $stop i32) (result i32)
    (local $middle i32) (local $end i32) (local $feed i32) (local $marks i32) (local $at i32) (local $to i32)
    (local $hash i32) (local $bits i32) (local $rows i32) (local $checksum i32) (local $lanes v128)
    (local $chunk v128)
    (block $stopped
      (loop $next
        (br_if $stopped (i32.ge_u (local.get $row) (local.get $stop)))

        ;; The cells, as label-row.ts finds them.
        (local.set $middle (i32.sub (local.get $row) (i32.const 16)))
        (loop $search
          (br_if $search (i32.eqz (local.tee $marks (i8x16.bitmask (i8x16.le_u
            (v128.load (local.tee $middle (i32.add (local.get $middle) (i32.const 16)))) (global.get $controls)))))))
        (local.set $middle (i32.add (local.get $middle) (i32.ctz (local.get $marks))))
        (br_if $stopped (i32.ne (i32.load8_u (local.get $middle)) (i32.const 9)))
        (local.set $end (i32.sub (local.get $middle) (i32.const 15)))
        (loop $search
          (br_if $search (i32.eqz (local.tee $marks (i8x16.bitmask (i8x16.le_u
            (v128.load (local.tee $end (i32.add (local.get $end) (i32.const 16)))) (global.get $controls)))))))
        (local.set $feed (local.tee $end (i32.add (local.get $end) (i32.ctz (local.get $marks)))))
        (if (i32.eq (i32.load8_u (local.get $end)) (i32.const 9))
          (then (local.set $feed (i32.add (i32.add (local.get $end) (i32.const 1)) (global.get $entityBytes)))))
        (br_if $stopped (i32.ge_u (local.get $feed) (local.get $stop)))
        (br_if $stopped (i32.ne (i32.load8_u (local.get $feed)) (i32.const 10)))
        (br_if $stopped
          (i32.ge_u (i32.sub (i32.sub (local.get $middle) (local.get $row)) (i32.const 1)) (global.get $maxIdBytes)))
        (br_if $stopped
          (i32.ge_u (i32.sub (i32.sub (local.get $end) (local.get $middle)) (i32.const 2)) (global.get $maxIdBytes)))
        (local.set $at (local.get $row))
        (local.set $to (local.get $middle))
        (if (global.get $cell)
          (then
            (local.set $at (i32.add (local.get $middle) (i32.const 1)))
            (local.set $to (local.get $end))
            (if (i32.eq (global.get $cell) (i32.const 2))
              (then
                (br_if $stopped (i32.eq (local.get $feed) (local.get $end)))
                (local.set $at (i32.add (local.get $end) (i32.const 1)))
                (local.set $to (local.get $feed))))))

        ;; hashId, and the filter's two bits.
        (local.set $lanes (v128.const i32x4 0 0 0 0))
        (loop $chunk
          (local.set $chunk (v128.load (local.get $at)))
          (if (i32.gt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $to))
            (then (local.set $chunk (v128.and (local.get $chunk)
              (v128.load (i32.add (global.get $masks) (i32.sub (local.get $at) (local.get $to))))))))
          (local.set $lanes (i32x4.mul (v128.xor (local.get $lanes) (local.get $chunk)) (global.get $prime1)))
          (local.set $lanes (v128.xor (local.get $lanes) (i32x4.shr_u (local.get $lanes) (i32.const 15))))
          (br_if $chunk (i32.le_u (local.get $at) (local.get $to))))
        (local.set $lanes (i32x4.mul (local.get $lanes) (global.get $weights)))
        (local.set $hash (i32.add
          (i32.add (i32x4.extract_lane 0 (local.get $lanes)) (i32x4.extract_lane 1 (local.get $lanes)))
          (i32.add (i32x4.extract_lane 2 (local.get $lanes)) (i32x4.extract_lane 3 (local.get $lanes)))))
        (local.set $hash (i32.xor (local.get $hash) (i32.shr_u (local.get $hash) (i32.const 13))))
        (local.set $bits (i32.or
          (i32.shl (i32.const 1) (local.get $hash))
          (i32.shl (i32.const 1) (i32.shr_u (local.get $hash) (i32.const 5)))))
        (br_if $stopped (i32.eq (local.get $bits) (i32.and (local.get $bits) (i32.load (i32.add (global.get $filter)
          (i32.shl (i32.shr_u (local.get $hash) (global.get $filterShift)) (i32.const 2)))))))

        ;; xxh32.ts, with its four lanes in one vector.
        (if (global.get $isSummed)
          (then
            (local.set $at (local.get $row))
            (local.set $hash (i32.const 0x165667b1))
            (if (i32.le_u (i32.add (local.get $at) (i32.const 16)) (local.get $feed))
              (then
                (local.set $lanes (global.get $lanes))
                (loop $stripe
                  (local.set $lanes
                    (i32x4.add (local.get $lanes) (i32x4.mul (v128.load (local.get $at)) (global.get $prime2))))
                  (local.set $lanes (i32x4.mul (global.get $prime1) (v128.or
                    (i32x4.shl (local.get $lanes) (i32.const 13)) (i32x4.shr_u (local.get $lanes) (i32.const 19)))))
                  (local.set $at (i32.add (local.get $at) (i32.const 16)))
                  (br_if $stripe (i32.le_u (i32.add (local.get $at) (i32.const 16)) (local.get $feed))))
                (local.set $hash (i32.add
                  (i32.add
                    (i32.rotl (i32x4.extract_lane 0 (local.get $lanes)) (i32.const 1))
                    (i32.rotl (i32x4.extract_lane 1 (local.get $lanes)) (i32.const 7)))
                  (i32.add
                    (i32.rotl (i32x4.extract_lane 2 (local.get $lanes)) (i32.const 12))
                    (i32.rotl (i32x4.extract_lane 3 (local.get $lanes)) (i32.const 18)))))))
            (local.set $hash (i32.add (local.get $hash) (i32.sub (local.get $feed) (local.get $row))))
            (block $summed
              (loop $word
                (br_if $summed (i32.gt_u (i32.add (local.get $at) (i32.const 4)) (local.get $feed)))
                (local.set $hash (i32.mul (i32.const 0x27d4eb2f) (i32.rotl
                  (i32.add (local.get $hash) (i32.mul (i32.load (local.get $at)) (i32.const 0xc2b2ae3d)))
                  (i32.const 17))))
                (local.set $at (i32.add (local.get $at) (i32.const 4)))
                (br $word)))
            (block $summed
              (loop $byte
                (br_if $summed (i32.eq (local.get $at) (local.get $feed)))
                (local.set $hash (i32.mul (i32.const 0x9e3779b1) (i32.rotl
                  (i32.add (local.get $hash) (i32.mul (i32.load8_u (local.get $at)) (i32.const 0x165667b1)))
                  (i32.const 11))))
                (local.set $at (i32.add (local.get $at) (i32.const 1)))
                (br $byte)))
            (local.set $hash
              (i32.mul (i32.xor (local.get $hash) (i32.shr_u (local.get $hash) (i32.const 15))) (i32.const 0x85ebca77)))
            (local.set $hash
              (i32.mul (i32.xor (local.get $hash) (i32.shr_u (local.get $hash) (i32.const 13))) (i32.const 0xc2b2ae3d)))
            (local.set $checksum
              (i32.add (local.get $checksum) (i32.xor (local.get $hash) (i32.shr_u (local.get $hash) (i32.const 16)))))))

        (local.set $rows (i32.add (local.get $rows) (i32.const 1)))
        (local.set $row (i32.add (local.get $feed) (i32.const 1)))
        (br $next)))
    (i32.store (global.get $totals) (local.get $rows))
    (i32.store offset=4 (global.get $totals) (local.get $checksum))
    (local.get $row)))
