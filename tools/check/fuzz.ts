// Decodes seeded mutations of streams. Each must be concealed or refused by name, and leave the decoder sound.
// Parsing alone must give the same block data, warnings and damage as decoding.
// npm run check -- fuzz [COUNT] [THREADS] [--codec hevc|avc|vp9|av1] [--seed FIRST] [MORE_STREAMS]...
import { parseArgs } from 'node:util';
import { codecOfString } from '../../src/codecs/registry.js';
import { streamHashes, streamPath } from '../support/extension/cases.js';
import { seededChoices } from '../support/random.js';
import { randomStream } from '../support/avc/random-references.js';
import { chunksOf, expected, expectedAvc, expectedOf, fixturePath, range } from '../support/fixtures.js';
import { runMutations } from '../support/mutation.js';
import type { MediaInput, VideoChunk } from '../../src/entries/codec.js';
import type { Expectations } from '../support/fixtures.js';

interface Run {
  /** A fixture that must still decode right after the damaged streams. */
  good: string;
  goodMd5: string;
  sources: MediaInput[];
}

const CHUNKS_A_STREAM = 8;
const LARGE_PICTURE = 100_000;
const { values, positionals } = parseArgs({
  options: { codec: { type: 'string' }, seed: { type: 'string', default: '0' } },
  allowPositionals: true,
});
const [count = '20000', threads = '1', ...files] = positionals;
const rawFixtures = (table: Expectations): string[] =>
  Object.keys(table)
    .filter((name) => /\.h26[45]$/.test(name))
    .map(fixturePath);
const ofFolder = (codec: 'av1' | 'vp9'): Run => ({
  good: `${codec}/tiles.ivf`,
  goodMd5: expectedOf(codec)['tiles.ivf'].md5,
  sources: Object.keys(expectedOf(codec))
    .filter((name) => name.endsWith('.ivf'))
    .map((name) => fixturePath(`${codec}/${name}`)),
});
const RUNS: Record<string, Run> = {
  hevc: {
    good: 'wpp.h265',
    goodMd5: expected['wpp.h265'].md5,
    sources: [...rawFixtures(expected), ...Object.keys(streamHashes).map(streamPath)],
  },
  avc: {
    good: 'avc/mbaff.h264',
    goodMd5: expectedAvc['avc/mbaff.h264'].md5,
    sources: [...rawFixtures(expectedAvc), ...range(0, 6).map((seed) => randomStream(seededChoices(seed)))],
  },
  vp9: ofFolder('vp9'),
  av1: ofFolder('av1'),
};
if (!(Number(count) >= 1)) throw new Error(`COUNT must be at least 1, not ${count}.`);
if (values.codec && !Object.hasOwn(RUNS, values.codec))
  throw new Error(`The codecs are ${Object.keys(RUNS).join(', ')}.`);
const further = await Promise.all(files.map((file) => chunksOf(file)));

/** Of a stream with large pictures, the first and the last two: VP9's change of size comes late. */
function excerptOf(chunks: VideoChunk[]): VideoChunk[] {
  const { codedWidth = 0, codedHeight = 0 } = chunks[0].config ?? {};
  const isLarge = codedWidth * codedHeight > LARGE_PICTURE && chunks.length > CHUNKS_A_STREAM;
  return isLarge ? [chunks[0], ...chunks.slice(-2)] : chunks.slice(0, CHUNKS_A_STREAM);
}

for (const codec of values.codec ? [values.codec] : Object.keys(RUNS)) {
  const { good, goodMd5, sources } = RUNS[codec];
  const streams = [
    ...(await Promise.all(sources.map((source) => chunksOf(source)))),
    ...further.filter(([{ config }]) => config && codecOfString(config.codec)?.name === codec),
  ];
  const tally = await runMutations({
    streams: streams.map(excerptOf),
    good: await chunksOf(fixturePath(good)),
    goodMd5,
    firstSeed: Number(values.seed),
    count: Number(count),
    threads: Number(threads),
  });
  console.log(codec, tally);
}
