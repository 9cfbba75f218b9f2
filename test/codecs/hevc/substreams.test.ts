import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { planSubstreams } from '../../../src/codecs/hevc/decoding/substreams.js';

const sum = (sizes) => sizes.reduce((total, size) => total + size);
const ppsOf = (colWidth, rowHeight, entropy_coding_sync_enabled_flag) => ({
  colWidth,
  rowHeight,
  entropy_coding_sync_enabled_flag,
  sps: { PicWidthInCtbsY: sum(colWidth), PicHeightInCtbsY: sum(rowHeight) },
});
const segmentAt = (slice_segment_address, more = {}) => ({
  slice_segment_address,
  slice: {},
  data: new Uint8Array(40),
  dataOffset: 4,
  entryPoints: [],
  ...more,
});

test('a slice over two tiles is cut at its entry point, and a dependent segment stays in its slice', () => {
  const first = segmentAt(0, { entryPoints: [20] });
  const second = segmentAt(8, { slice: first.slice, dependent_slice_segment_flag: true });
  const plan = planSubstreams(ppsOf([2, 3], [2], false), [first, second]);
  expect(plan).toMatchObject([
    { range: [4, 20], isIndependent: true, place: { ctbX: 0, ctbY: 0, ctbCount: 4, ctbsBefore: 0 } },
    { range: [20, 40], isIndependent: true, place: { ctbX: 2, ctbY: 0, ctbCount: 4, ctbsBefore: 0 } },
    { range: [4, 40], isIndependent: false, place: { ctbX: 3, ctbY: 1, ctbCount: 2, ctbsBefore: 4 } },
  ]);
});

test('whatever the segments say, each CTB is in exactly one substream', () => {
  const sizes = fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 1, maxLength: 3 });
  const starts = fc.array(fc.tuple(fc.nat(), fc.boolean()), { maxLength: 8 });
  const property = fc.property(sizes, sizes, fc.boolean(), starts, (columns, rows, wavefronts, addresses) => {
    const [width, count] = [sum(columns), sum(columns) * sum(rows)];
    const segments = addresses.map(([address, isDependent]) =>
      segmentAt(address % count, { dependent_slice_segment_flag: isDependent }),
    );
    const visited = planSubstreams(ppsOf(columns, rows, wavefronts), segments).flatMap(({ tile, place }) => {
      const tileWidth = tile.tileRight - tile.tileLeft;
      return Array.from({ length: place.ctbCount }, (_, step) => {
        const along = place.ctbX - tile.tileLeft + step;
        return (place.ctbY + Math.floor(along / tileWidth)) * width + tile.tileLeft + (along % tileWidth);
      });
    });
    expect(visited.toSorted((a, b) => a - b)).toEqual([...Array(count).keys()]);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
