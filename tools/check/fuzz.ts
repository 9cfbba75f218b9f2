// Decodes seeded mutations of streams. Each must be concealed or refused by name, and leave the decoder sound.
// Parsing alone must give the same block data, warnings and damage as decoding.
// npm run check -- fuzz [COUNT] [THREADS] [--codec hevc|avc] [MORE_STREAMS]...
import { parseArgs } from 'node:util';
import { codecOfString } from '../../src/codecs/registry.js';
import { streamHashes, streamPath } from '../support/extension/cases.js';
import { seededChoices } from '../support/random.js';
import { randomStream } from '../support/avc/random-references.js';
import { chunksOf, expected, expectedAvc, fixturePath, range } from '../support/fixtures.js';
import { runMutations } from '../support/mutation.js';
import type { MediaInput } from '../../src/entries/codec.js';
import type { Expectations } from '../support/fixtures.js';

const CHUNKS_A_STREAM = 8;
const { values, positionals } = parseArgs({ options: { codec: { type: 'string' } }, allowPositionals: true });
const [count = '20000', threads = '1', ...files] = positionals;
const rawFixtures = (table: Expectations): string[] =>
  Object.keys(table)
    .filter((name) => /\.h26[45]$/.test(name))
    .map(fixturePath);
const RUNS: Record<string, { good: string; sources: MediaInput[] }> = {
  hevc: { good: 'wpp.h265', sources: [...rawFixtures(expected), ...Object.keys(streamHashes).map(streamPath)] },
  avc: {
    good: 'avc/mbaff.h264',
    sources: [...rawFixtures(expectedAvc), ...range(0, 6).map((seed) => randomStream(seededChoices(seed)))],
  },
};
if (!(Number(count) >= 1)) throw new Error(`COUNT must be at least 1, not ${count}.`);
if (values.codec && !Object.hasOwn(RUNS, values.codec))
  throw new Error(`The codecs are ${Object.keys(RUNS).join(', ')}.`);
const further = await Promise.all(files.map((file) => chunksOf(file)));

for (const codec of values.codec ? [values.codec] : Object.keys(RUNS)) {
  const { good, sources } = RUNS[codec];
  const streams = [
    ...(await Promise.all(sources.map((source) => chunksOf(source)))),
    ...further.filter(([{ config }]) => config && codecOfString(config.codec)?.name === codec),
  ];
  const tally = await runMutations({
    streams: streams.map((chunks) => chunks.slice(0, CHUNKS_A_STREAM)),
    good: await chunksOf(fixturePath(good)),
    goodMd5: { ...expected, ...expectedAvc }[good].md5,
    firstSeed: 0,
    count: Number(count),
    threads: Number(threads),
  });
  console.log(codec, tally);
}
