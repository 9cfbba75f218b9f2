// By the time a row is filtered, most of it has left the cache. Vertical edges would fetch it in the worst order, one
// line after the other, while the processor reads ahead of loads that go straight through.

/** Reads up to 255 bytes past `end`. The result goes to `sink`, or else the loads would be optimised away. */
export function prefetchRange(at: usize, end: usize, sink: usize): void {
  let loaded = 0;
  for (; at < end; at += 256) loaded |= load<u8>(at) | load<u8>(at, 64) | load<u8>(at, 128) | load<u8>(at, 192);
  store<u8>(sink, loaded);
}
