// Lossless macroblocks beside lossy ones, which x264 does not write.
import { expect, test } from 'vitest';
import { se, u, ue } from '../../../tools/support/bits.js';
import { join, range } from '../../../tools/support/fixtures.js';
import { decodeAll } from '../../../tools/support/pictures.js';
import { nal } from '../../../tools/support/avc/stream-writer.js';

/**
 * The second of two pictures, each of two macroblocks that are slices. One macroblock is skipped and the other grey,
 * so the edge between them is a small step, which the strongest settings of the filter smooth in every plane.
 */
async function decodeEdge({ isStacked, depth, qps, allowsLossless }) {
  const format = [ue(1), ue(depth - 8), ue(depth - 8), u(1, +allowsLossless), '0'];
  const size = [ue(+!isStacked), ue(+isStacked), '1100'];
  const sps = nal(0x67, u(8, 244), u(8, 0), u(8, 30), ue(0), ...format, ue(0), ue(2), ue(1), '0', ...size);
  const pps = nal(0x68, ue(0), ue(0), '00', ue(0), ue(0), ue(0), '000', se(0), se(0), se(12), '100');
  const first = range(0, 2).map((address) => {
    const start = [ue(address), ue(2), ue(0), u(4, 0), ue(0), '00', se(0), ue(1), ue(25)].join('');
    return nal(0x65, start.padEnd(Math.ceil(start.length / 8) * 8, '0'), u(depth, 122 << (depth - 8)).repeat(384));
  });
  const macroblocks = [[ue(1)], [ue(0), ue(5 + 3), ue(0), se(0), '1']];
  const second = qps.map((qp, address) =>
    nal(0x41, ue(address), ue(0), ue(0), u(4, 1), '000', se(qp - 26), ue(0), se(6), se(6), ...macroblocks[address]),
  );
  const [, { samples }] = await decodeAll(join(sps, pps, ...first, ...second), { warning: expect.unreachable });
  const values = [...(depth > 8 ? new Uint16Array(samples.buffer) : samples)];
  const planes = [values.slice(0, 512), values.slice(512, 640), values.slice(640)];
  // By macroblock and plane.
  return [0, 1].map((address) =>
    planes.map((plane, cIdx) => {
      const run = isStacked ? plane.length / 2 : cIdx ? 8 : 16;
      return plane.filter((_, at) => Math.floor(at / run) % 2 === address);
    }),
  );
}

const CASES = [8, 10].flatMap((depth) =>
  [false, true].flatMap((isStacked) => [0, 1].map((lossless) => ({ depth, isStacked, lossless }))),
);

test.each(CASES)('deblocking changes only the lossy side of an edge: %o', async ({ depth, isStacked, lossless }) => {
  const qps = [51, 51].with(lossless, -6 * (depth - 8));
  const filtered = await decodeEdge({ isStacked, depth, qps, allowsLossless: false });
  for (const plane of filtered.flat()) expect(new Set(plane).size).toBeGreaterThan(1);
  const untouched = filtered[lossless].map((plane) => plane.map(() => [122, 128][lossless] << (depth - 8)));
  expect(await decodeEdge({ isStacked, depth, qps, allowsLossless: true })).toEqual(filtered.with(lossless, untouched));
});
