// Encodes seeded cases, of which our decoder and ffmpeg must give exactly the reconstruction. Where ffmpeg does not,
// libde265 must. Needs ffmpeg, and for those cases libde265-dec265.
// npm run check -- encoder [COUNT] [FIRST_SEED]
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { range } from '../support/fixtures.js';
import { decodeAll, md5, md5Of } from '../support/pictures.js';
import { encodeAll, switchedCase } from '../support/encoding.js';
import type { SpawnSyncReturns } from 'node:child_process';
import type { EncodingCase } from '../support/encoding.js';

const FOLDER = 'build/encoder-check';
const [count = 200, firstSeed = 0] = process.argv.slice(2).map(Number);

function run(program: string, ...args: string[]): SpawnSyncReturns<Buffer> {
  const result = spawnSync(program, args, { maxBuffer: 2 ** 30, timeout: 60_000 });
  if (result.error) throw result.error;
  return result;
}

/** It checks the picture hashes too, and any complaint counts as a failure. */
function byFfmpeg(file: string): string {
  const input = ['-v', 'error', '-threads', '1', '-err_detect', 'crccheck', '-f', 'hevc', '-i', file];
  const { stdout, stderr } = run('ffmpeg', ...input, '-fps_mode', 'passthrough', '-f', 'rawvideo', '-');
  return stderr.length > 0 ? String(stderr) : md5(stdout);
}

function byLibde265(file: string): string {
  const output = `${FOLDER}/libde265.yuv`;
  writeFileSync(output, '');
  run('libde265-dec265', '-q', '-o', output, file);
  return md5(readFileSync(output));
}

async function verdictOn(seed: number, { config, frames }: EncodingCase): Promise<string> {
  const { stream, reconstruction } = await encodeAll(config, frames);
  if (reconstruction.length === 0) return 'FAILED: the encoder gave no pictures';
  const [file, wanted] = [`${FOLDER}/${seed}.h265`, md5(reconstruction)];
  writeFileSync(file, stream);
  const warnings: string[] = [];
  const pictures = await decodeAll(stream, { warning: ({ message }) => warnings.push(message) });
  if (md5Of(pictures) !== wanted) return 'FAILED in our decoder';
  // Such as a broken bandwidth promise.
  if (warnings.length > 0) return `FAILED: ${warnings[0]}`;
  if (byFfmpeg(file) !== wanted)
    return byLibde265(file) === wanted ? 'exact in libde265, not ffmpeg' : 'FAILED in both';
  rmSync(file);
  return 'exact';
}

mkdirSync(FOLDER, { recursive: true });
const tally: Record<string, number> = {};
for (const seed of range(firstSeed, firstSeed + count)) {
  const { config, frames } = switchedCase(seed);
  const verdict = await verdictOn(seed, { config, frames }).catch((error: Error) => `FAILED: ${error.message}`);
  tally[verdict] = (tally[verdict] ?? 0) + 1;
  if (verdict !== 'exact') console.log(`seed ${seed}: ${verdict}: ${frames.length} frames ${JSON.stringify(config)}`);
  if (verdict.startsWith('FAILED')) process.exitCode = 1;
}
if (Object.keys(tally).length === 0) throw new Error('Nothing was compared.');
console.log(tally, `Streams that ffmpeg does not match are kept in ${FOLDER}.`);
