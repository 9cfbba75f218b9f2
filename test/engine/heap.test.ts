import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Heap } from '../../src/engine/wasm/heap.js';

const newHeap = (maximum) => new Heap(new WebAssembly.Memory({ initial: 1, maximum }), 100);

test('allocations never overlap, and all that is freed can be used again', () => {
  const steps = fc.array(fc.tuple(fc.integer({ min: 1, max: 50_000 }), fc.boolean()), { maxLength: 60 });
  const property = fc.property(steps, (sequence) => {
    const heap = newHeap(100);
    const live = [];
    for (const [size, frees] of sequence) {
      if (frees && live.length > 0) heap.free(live.splice(size % live.length, 1)[0]);
      else live.push(heap.allocate(size));
      let end = 100;
      for (const { address, bytes } of live.toSorted((a, b) => a.address - b.address)) {
        expect(address).toBeGreaterThanOrEqual(end);
        end = address + bytes;
      }
      expect(end).toBeLessThanOrEqual(heap.bytes.length);
    }
    for (const allocation of live) heap.free(allocation);
    expect(heap.allocate(4_000_000).address).toBe(128);
  });
  fc.assert(property, { seed: 1 });
});

test('running out of memory is a named error that leaves the heap usable', () => {
  const heap = newHeap(2);
  expect(() => heap.allocate(1_000_000)).toThrow(expect.objectContaining({ code: 'limit-exceeded' }));
  expect(heap.allocate(1000).address).toBe(128);
});

test('memory grows in few steps, and still up to its last page', () => {
  const heap = newHeap(100);
  const sizes = new Set();
  for (let page = 1; page < 100; page++) {
    heap.allocate(65_536);
    sizes.add(heap.bytes.length / 65_536);
  }
  expect([...sizes].filter((pages) => pages < 50).length).toBeLessThan(6);
  expect(heap.bytes.length / 65_536).toBe(100);
});
