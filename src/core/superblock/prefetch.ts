// WebAssembly has no prefetch instruction. A tight loop of loads does nearly as well: their cache misses overlap, while
// those of a kernel come a few at a time. What is loaded goes to `sink`, or else the loads would be optimised away.

const LINE_BYTES = 64;

/** The fastest way, since the processor reads ahead of loads that go straight through. Reads up to 255 bytes past `end`. */
export function prefetchRange(at: usize, end: usize, sink: usize): void {
  let loaded = 0;
  for (; at < end; at += 256) loaded |= load<u8>(at) | load<u8>(at, 64) | load<u8>(at, 128) | load<u8>(at, 192);
  store<u8>(sink, loaded);
}

/** Each load has a partner `gap` further on, such as in the next row or in another plane. */
// @inline
export function prefetchRectangles(first: usize, gap: usize, stride: usize, bytes: i32, rows: i32, sink: usize): void {
  let loaded = 0;
  for (let top = first & -LINE_BYTES; top < first + bytes; top += LINE_BYTES) {
    let at = top;
    const end = at + rows * stride;
    do loaded |= load<u8>(at) | load<u8>(at + gap);
    while ((at += stride) < end);
  }
  store<u8>(sink, loaded);
}
