import { expect, test } from 'vitest';
import { randomStream } from '../../../tools/support/avc/random-references.js';
import { decodeAll, md5Of, recordingDecoder } from '../../../tools/support/decoding.js';
import { chunksOf, expectedAvc, fixture } from '../../../tools/support/fixtures.js';
import { md5 } from '../../../tools/support/pictures.js';
import { seededChoices } from '../../../tools/support/random.js';
import { faultsIn, withoutLevels } from '../../../tools/support/sums.js';

const RAW = Object.keys(expectedAvc).filter((name) => name.endsWith('.h264'));
const FIELDS = randomStream(seededChoices(0));

async function decode(chunks, config) {
  const { decoder, pictures, warnings } = recordingDecoder();
  await decodeAll(decoder, chunks, { threads: 1, ...config });
  decoder.close();
  return { pictures, warnings };
}

/** All that a caller learns besides samples. */
async function findingsOf(chunks, config) {
  const { pictures, warnings } = await decode(chunks, config);
  const digest = (rows) => md5(new Uint8Array(rows.buffer, rows.byteOffset, rows.byteLength));
  return {
    warnings: warnings.map(({ message }) => message),
    pictures: pictures.map(({ info, blocks: { tables }, trace }) => ({
      ...info,
      ...tables,
      decodeTime: 0,
      blocks: digest(tables.blocks),
      parts: digest(tables.parts),
      transforms: digest(tables.transforms),
      trace: trace && digest(withoutLevels(trace.rows)),
    })),
  };
}

test('parsing alone gives the block data and the trace of the full decoder', async () => {
  for (const [index, stream] of [FIELDS, ...RAW.map(fixture)].entries()) {
    const chunks = await chunksOf(stream);
    const config = { blocks: true, trace: index % 2 === 0 };
    const parsed = await findingsOf(chunks, { ...config, parseOnly: true, threads: index === 0 ? 2 : 1 });
    expect(parsed.pictures.length).toBeGreaterThan(0);
    expect(parsed, RAW[index - 1]).toEqual(await findingsOf(chunks, config));
  }
});

test.each(['temporal', 'mbaff-temporal', 'high'])('whichever picture of %s is lost, both agree', async (name) => {
  const chunks = await chunksOf(fixture(`avc/${name}.h264`));
  let damaged = 0;
  for (let lost = 1; lost < Math.min(chunks.length, 8); lost++) {
    const rest = chunks.toSpliced(lost, 1);
    const parsed = await findingsOf(rest, { parseOnly: true });
    expect(parsed, `without ${lost}`).toEqual(await findingsOf(rest, { blocks: true }));
    damaged += parsed.pictures.filter((picture) => picture.damaged).length;
  }
  expect(damaged).toBeGreaterThan(0);
});

test('explanations add up without samples', async () => {
  const { pictures } = await decode(await chunksOf(fixture('avc/mbaff.h264')), { parseOnly: true, trace: true });
  expect(pictures[0].trace.prediction).toHaveLength(0);
  expect(pictures.flatMap(faultsIn)).toEqual([]);
});

test('a decoder that only parsed gives samples once it is configured to', async () => {
  const chunks = await chunksOf(fixture('avc/high.h264'));
  const { decoder, pictures } = recordingDecoder();
  await decodeAll(decoder, chunks, { threads: 1, parseOnly: true });
  pictures.length = 0;
  await decodeAll(decoder, chunks, { threads: 1 });
  expect(md5Of(pictures)).toBe(expectedAvc['avc/high.h264'].md5);
  decoder.close();
});
