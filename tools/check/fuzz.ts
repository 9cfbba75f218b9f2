// The long mutation run: npm run fuzz -- [COUNT] [THREADS] [--codec hevc|avc] [MORE STREAMS]...
import { parseArgs } from 'node:util';
import { codecOfString } from '../../src/codecs/registry.js';
import { streamHashes, streamPath } from '../support/extension/cases.js';
import { seededChoices } from '../support/random.js';
import { randomStream } from '../support/avc/random-references.js';
import { chunksOf, expected, expectedAvc, fixturePath, range } from '../support/fixtures.js';
import { runMutations } from '../support/mutation.js';

const CHUNKS_A_STREAM = 8;
const { values, positionals } = parseArgs({ options: { codec: { type: 'string' } }, allowPositionals: true });
const [count = '20000', threads = '1', ...files] = positionals;
const rawFixtures = (table) =>
  Object.keys(table)
    .filter((name) => /\.h26[45]$/.test(name))
    .map(fixturePath);
const RUNS = {
  hevc: { good: 'wpp.h265', sources: [...rawFixtures(expected), ...Object.keys(streamHashes).map(streamPath)] },
  avc: {
    good: 'avc/mbaff.h264',
    sources: [...rawFixtures(expectedAvc), ...range(0, 6).map((seed) => randomStream(seededChoices(seed)))],
  },
};
const further = await Promise.all(files.map((file) => chunksOf(file)));

for (const codec of values.codec ? [values.codec] : Object.keys(RUNS)) {
  const { good, sources } = RUNS[codec];
  const streams = [
    ...(await Promise.all(sources.map((source) => chunksOf(source)))),
    ...further.filter(([{ config }]) => codecOfString(config.codec)?.name === codec),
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
