import { createHash } from 'node:crypto';
import { expect, test, vi } from 'vitest';
import { Core } from '../../src/engine/wasm/core.js';
import { Heap } from '../../src/engine/wasm/heap.js';
import { chunksOf, decodeAll, recordingDecoder } from '../../tools/support/decoding.js';
import { expected } from '../../tools/support/fixtures.js';
import { differenceBetween, ReportingDecoder } from '../../tools/support/reporting-decoder.js';
import { faultsIn, withoutLevels } from '../../tools/support/sums.js';

const STREAMS = Object.keys(expected).filter((name) => name.endsWith('.h265'));

test.each([1, 3])('parsing alone gives the block data and the trace of decoding, with %i threads', async (threads) => {
  const [full, parser] = [new ReportingDecoder(), new ReportingDecoder()];
  for (const name of STREAMS) {
    const chunks = await chunksOf(name);
    const [parsedRows, fullRows] = [createHash('md5'), createHash('md5')];
    const config = { threads, trace: true };
    const parsed = await parser.decode(chunks, { ...config, parseOnly: true }, ({ trace }) =>
      parsedRows.update(trace.rows),
    );
    expect(parsed.pictures, name).toHaveLength(expected[name].frames);
    expect(parsed, name).toEqual(
      await full.decode(chunks, config, ({ trace }) => fullRows.update(withoutLevels(trace.rows))),
    );
    expect(parsedRows.digest('hex'), name).toBe(fullRows.digest('hex'));
  }
  full.close();
  parser.close();
});

test('parsing alone explains blocks, keeps no stages and verifies nothing', async () => {
  const { decoder, pictures } = recordingDecoder();
  await decodeAll(decoder, await chunksOf('main.h265'), { threads: 1, trace: true, verify: true, parseOnly: true });
  expect(pictures.flatMap(faultsIn)).toEqual([]);
  expect(pictures[1].trace).toMatchObject({ prediction: { length: 0 }, unfiltered: { length: 0 } });
  expect(Object.keys(pictures[1].explain(0, 0))).not.toContain('coefficients');
  expect(pictures[1].info.hash).toBe('unchecked');
});

test('one decoder takes sample memory only while it is configured to decode', async () => {
  const chunks = await chunksOf('main.h265');
  const decoder = new ReportingDecoder();
  const allocate = vi.spyOn(Heap.prototype, 'allocate');
  const bytesFor = async (config) => {
    allocate.mockClear();
    await decoder.decode(chunks, { threads: 1, blocks: true, ...config });
    return allocate.mock.calls.reduce((sum, [bytes]) => sum + bytes, 0);
  };
  // A new core takes memory of its own. So the first is made beforehand, and this spy keeps it from being collected.
  const runTasks = vi.spyOn(Core.prototype, 'runTasks');
  await bytesFor({ parseOnly: true });
  const [parsed, full, parsedAgain] = [
    await bytesFor({ parseOnly: true }),
    await bytesFor(),
    await bytesFor({ parseOnly: true }),
  ];
  allocate.mockRestore();
  runTasks.mockRestore();
  const { codedWidth, codedHeight } = chunks[0].config;
  expect(full - parsed).toBeGreaterThan(1.5 * codedWidth * codedHeight * chunks.length);
  expect(parsedAgain).toBe(parsed);
});

test('the comparison of two reports finds what differs', () => {
  const report = { pictures: [{ parts: 'a' }], warnings: [] };
  expect(differenceBetween(report, report)).toBeUndefined();
  expect(differenceBetween(report, { ...report, pictures: [{ parts: 'b' }] })).toBe('picture 0 has other parts');
  expect(differenceBetween(report, { ...report, pictures: [] })).toContain('0 pictures');
  expect(differenceBetween(report, { ...report, warnings: ['lost'] })).toContain('lost');
});
