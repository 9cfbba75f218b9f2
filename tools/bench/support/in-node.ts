// A process that holds one contender, and decodes its clip whenever it is asked.
import { readFile } from 'node:fs/promises';
import { prepare } from './contenders.js';

const clip = await readFile(process.argv[3]);
const decode = await prepare(JSON.parse(process.argv[2]), clip, (path) =>
  readFile(`tools/bench/peers/node_modules/${path}`),
);

process.on('message', async () => process.send?.(await decode()));
process.send?.('ready');
