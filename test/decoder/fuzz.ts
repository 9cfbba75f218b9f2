// The long mutation run: npm run fuzz -- [COUNT] [THREADS] [MORE STREAMS]...
import { streamHashes, streamPath } from '../extension/support.js';
import { collect, expected, withMedia } from '../support/fixtures.js';
import { runMutations } from './mutation.js';
import { chunksOf } from './support.js';

const CHUNKS_A_STREAM = 8;
const [count = '20000', threads = '1', ...files] = process.argv.slice(2);
const fixtures = Object.keys(expected).filter((name) => name.endsWith('.h265'));
const experimentalStreams = Object.keys(streamHashes).map(streamPath);
const streams = await Promise.all([
  ...fixtures.map(chunksOf),
  ...[...experimentalStreams, ...files].map((file) => withMedia(file, ({ video }) => collect(video.chunks()))),
]);
console.log(
  await runMutations({
    streams: streams.map((chunks) => chunks.slice(0, CHUNKS_A_STREAM)),
    good: await chunksOf('wpp.h265'),
    goodMd5: expected['wpp.h265'].md5,
    firstSeed: 0,
    count: Number(count),
    threads: Number(threads),
  }),
);
