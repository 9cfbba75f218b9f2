// The frozen streams of each version, which every later release must decode as the first one did.
import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { CSV_HEADER, writeCsvRows } from '../../../src/blocks/csv.js';
import { writeJsonLine } from '../../../src/blocks/ndjson.js';
import { TextWriter } from '../../../src/blocks/text-writer.js';
import { escapeBytes } from '../../../src/encoder/syntax/nal-writer.js';
import { splitNalUnits, unescapeNal } from '../../../src/codecs/nal/nal-framing.js';
import { BitReader } from '../../../src/engine/bit-reader.js';
import { readSps } from '../../../src/codecs/hevc/syntax/sps.js';
import { Core } from '../../../src/engine/wasm/core.js';
import { runMutations } from '../../../tools/support/mutation.js';
import { ReportingDecoder } from '../../../tools/support/reporting-decoder.js';
import * as decoding from '../../../tools/support/decoding.js';
import { chunksOf, expected, fixture, join } from '../../../tools/support/fixtures.js';
import { decodeAll, md5Of } from '../../../tools/support/pictures.js';
import { auditOf, streamHashes as hashes, streamPath } from '../../../tools/support/extension/cases.js';

const names = Object.keys(hashes);
const bytesOf = (name) => new Uint8Array(readFileSync(streamPath(name)));

test.each(names)('%s has the pictures that it always had', async (name) => {
  expect(md5Of(await decodeAll(streamPath(name)))).toBe(hashes[name]);
});

test('threads give the same pictures', async () => {
  const raw = names.filter((name) => name.endsWith('.h265'));
  const stream = join(...raw.map(bytesOf));
  expect(md5Of(await decodeAll(stream, { threads: 8 }))).toBe(md5Of(await decodeAll(stream)));
});

test.each(names.filter((name) => /^(?!chroma).*h265$/.test(name)))('%s is explained as specified', async (name) => {
  const { faults, compared } = await auditOf(bytesOf(name));
  expect(faults).toEqual([]);
  expect(compared).toBeGreaterThan(10);
});

test('exported block data names the tools', async () => {
  for (const { blocks } of await decodeAll(streamPath('mixed.h265'), { blocks: true })) {
    const out = new TextWriter();
    writeJsonLine(out, blocks.tables);
    expect(new TextDecoder().decode(out.take())).toBe(`${JSON.stringify(blocks)}\n`);
    writeCsvRows(out, blocks.tables);
    const rows = new TextDecoder().decode(out.take()).split('\n').slice(0, -1);
    const column = CSV_HEADER.trim().split(',').indexOf('tools');
    const parts = [...blocks].flatMap((block) => block.parts);
    expect(rows.map((row) => row.split(',')[column])).toEqual(parts.map(({ tools = [] }) => tools.join(' ')));
  }
});

/** The cores that were given work or were made. One that an earlier decoder left behind is not made again. */
async function withCores(action) {
  const [create, addTasks] = [vi.spyOn(Core, 'create'), vi.spyOn(Core.prototype, 'addTasks')];
  const result = await action();
  const binaries = [
    ...addTasks.mock.contexts.map(({ binary }) => binary),
    ...create.mock.calls.map(([binary]) => binary),
  ];
  vi.restoreAllMocks();
  return { result, cores: [...new Set(binaries.map(({ name }) => name))] };
}

test('the core with the tools is loaded only for a stream that has them', async () => {
  const coresFor = async (stream) => (await withCores(() => decodeAll(stream))).cores;
  expect(await coresFor(fixture('main.h265'))).toEqual(['hevc']);
  expect(await coresFor(bytesOf('mixed.h265'))).toEqual(['hevc-extension']);
});

test.each([1, 2])('with %i threads, the SPS changes the core whatever the codec string says', async (threads) => {
  const [standard, experimental] = await Promise.all(
    [fixture('main.h265'), bytesOf('mixed.h265')].map((bytes) => chunksOf(bytes)),
  );
  const { decoder, pictures, warnings } = decoding.recordingDecoder();
  decoder.configure({ codec: 'hvc1.1.6.L93.B0', threads });
  for (const chunk of [...standard, ...experimental, ...standard]) decoder.decode(chunk);
  await decoder.flush();
  decoder.close();
  const sequences = [standard, experimental, standard].map(({ length }) => decoding.md5Of(pictures.splice(0, length)));
  expect(sequences).toEqual([expected['main.h265'].md5, hashes['mixed.h265'], expected['main.h265'].md5]);
  expect(warnings).toEqual([]);
});

test('parsing alone changes over to the full decoder in mid-stream, and nothing shows it', async () => {
  const parts = await Promise.all([fixture('main.h265'), bytesOf('mixed.h265')].map((bytes) => chunksOf(bytes)));
  const chunks = parts.flat().map((chunk, index) => (index === 0 ? chunk : { ...chunk, config: undefined }));
  const { result: parsed, cores } = await withCores(() =>
    new ReportingDecoder().decode(chunks, { threads: 1, parseOnly: true }),
  );
  expect(cores).toEqual(['hevc-parse', 'hevc-extension']);
  expect(parsed.pictures).toHaveLength(chunks.length);
  expect(parsed).toEqual(await new ReportingDecoder().decode(chunks, { threads: 1, blocks: true }));
});

/** The stream with another value for an element of its SPS. */
function withSpsElement(stream, element, value) {
  const units = splitNalUnits(stream, 0).map((unit) => {
    if (unit[0] >> 1 !== 33) return unit;
    const data = unescapeNal(unit).data.slice();
    const reader = new BitReader(data.slice(), (name, _, start, end) => {
      for (let bit = start; bit < (name === element ? end : 0); bit++) {
        const mask = 0x80 >> (bit & 7);
        data[bit >> 3] = (data[bit >> 3] & ~mask) | ((value >> (end - 1 - bit)) & 1 ? mask : 0);
      }
    });
    reader.skip('nal_unit_header', 16);
    readSps(reader);
    return escapeBytes(data);
  });
  return join(...units.flatMap((unit) => [Uint8Array.of(0, 0, 1), unit]));
}

test.each([0, 3, 255])('version %i of the extension is refused by its number', async (version) => {
  await expect(
    decodeAll(withSpsElement(bytesOf('mixed.h265'), 'lab_extension_version', version)),
  ).rejects.toMatchObject({
    code: 'unsupported-profile',
    message: expect.stringMatching(`version ${version} of .* extension.* Update mv-video`),
  });
});

test('the profile without the extension is refused', async () => {
  await expect(decodeAll(withSpsElement(bytesOf('mixed.h265'), 'sps_extension_8bits', 128))).rejects.toMatchObject({
    code: 'unsupported-profile',
    message: expect.stringContaining('profile 31'),
  });
});

test.each([1, 3])('damaged streams do no harm on %i threads', async (threads) => {
  const streams = await Promise.all(names.map((name) => chunksOf(streamPath(name))));
  const good = streams[names.indexOf('mixed.h265')];
  const run = { streams, good, goodMd5: hashes['mixed.h265'], firstSeed: 1000 * threads, count: 60, threads };
  expect((await runMutations(run)).concealed).toBeGreaterThan(20);
});
