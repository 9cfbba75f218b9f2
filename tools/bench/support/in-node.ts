// A process that holds one contender, and decodes its clip whenever it is asked.
import { readFile } from 'node:fs/promises';
import { prepare } from './contenders.js';

const clip = await readFile(process.argv[3]);
const idleBytes = process.memoryUsage.rss();
const decode = await prepare(JSON.parse(process.argv[2]), clip, (path) =>
  readFile(`tools/bench/peers/node_modules/${path}`),
);

// The first run, so that memory which earlier runs left for the garbage collector does not count.
let peakBytes: number | undefined;
process.on('message', async () => {
  const sample = await decode();
  peakBytes ??= process.resourceUsage().maxRSS * 1024 - idleBytes;
  process.send!({ ...sample, peakBytes });
});
process.send!('ready');
