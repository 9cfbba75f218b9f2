// memory.copy and memory.fill leave wasm for the engine's runtime, which costs more than these short runs do.

/** Copies `bytes`, rounded up to a multiple of 16. */
// @inline
export function copyVectors(to: usize, from: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) v128.store(to + at, v128.load(from + at));
}

/** Fills `bytes`, rounded up to a multiple of 16. */
// @inline
export function fillVectors(to: usize, value: v128, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) v128.store(to + at, value);
}

/** Copies `rows` rows of `bytes`, rounded up to a multiple of 8. */
export function copyBlock(to: usize, toStride: usize, from: usize, fromStride: usize, bytes: usize, rows: i32): void {
  let x: usize = 0;
  for (; x + 64 <= bytes; x += 64) copyColumn(64, to + x, toStride, from + x, fromStride, rows);
  for (; x + 32 <= bytes; x += 32) copyColumn(32, to + x, toStride, from + x, fromStride, rows);
  if (x + 16 <= bytes) {
    copyColumn(16, to + x, toStride, from + x, fromStride, rows);
    x += 16;
  }
  for (; x < bytes; x += 8) copyColumn(8, to + x, toStride, from + x, fromStride, rows);
}

// @inline
function copyColumn(bytes: i32, to: usize, toStride: usize, from: usize, fromStride: usize, rows: i32): void {
  do {
    if (bytes == 8) store<u64>(to, load<u64>(from));
    else v128.store(to, v128.load(from));
    if (bytes >= 32) v128.store(to, v128.load(from, 16), 16);
    if (bytes == 64) {
      v128.store(to, v128.load(from, 32), 32);
      v128.store(to, v128.load(from, 48), 48);
    }
    to += toStride;
    from += fromStride;
  } while (--rows);
}
