import { join } from '../../tools/support/fixtures.js';

export function samplesOfIvf(file) {
  const samples = [];
  for (let at = 32; at < file.length; at += 12 + samples.at(-1).length) {
    samples.push(file.slice(at + 12, at + 12 + Buffer.from(file).readUInt32LE(at)));
  }
  return samples;
}

/** Its header states a wrong size and a wrong count, as many do. */
export function ivfOf(fourCC, samples, { rate = 25, scale = 1, timeOf = (at) => at } = {}) {
  const header = Buffer.alloc(32);
  header.write(`DKIF\0\0 \0${fourCC}@@@@`);
  for (const [at, value] of [rate, scale, 3].entries()) header.writeUInt32LE(value, 16 + 4 * at);
  const framed = samples.flatMap((data, at) => {
    const start = Buffer.alloc(12);
    start.writeUInt32LE(data.length);
    start.writeBigInt64LE(BigInt(timeOf(at)), 4);
    return [start, data];
  });
  return join(header, ...framed);
}
