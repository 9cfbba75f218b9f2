// Decodes one stream with the built command line, and compares the pictures with its references.

import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import type { SuiteFile } from './bundles.js';
import type { References } from './references.js';
import { KNOWN_LIMITS } from './suites.js';

export const COMMAND_LINE = resolve(import.meta.dirname, '../../dist/lib/src/cli/main.js');
const TIMEOUT_MILLISECONDS = 600_000;

export const OUTCOMES = ['passed', 'failed', 'refused', 'without checksum'] as const;

export interface Verdict {
  outcome: (typeof OUTCOMES)[number];
  detail?: string;
}

type Pieces = AsyncIterable<Buffer>;

/** The part of `mv-video info --json` that tells how pictures are laid out. */
interface VideoFormat {
  width: number;
  height: number;
  chromaFormat: string;
  bitDepth: number;
}

class CommandFailed extends Error {}

export async function checkStream(file: SuiteFile, references: References, threads?: string): Promise<Verdict> {
  const scratch = await mkdtemp(join(tmpdir(), 'mv-video-conformance-'));
  try {
    const stream = file.location ?? join(scratch, 'stream');
    if (!file.location) await writeFile(stream, file.read());
    return await compare(stream, references, ['decode', '-o', '-', ...(threads ? ['--threads', threads] : [])]);
  } catch (error) {
    if (!(error instanceof CommandFailed)) throw error;
    const feature = /unsupported-profile: .* uses (.*), which/.exec(error.message)?.[1];
    if (feature && KNOWN_LIMITS.test(feature)) return { outcome: 'refused', detail: feature };
    return { outcome: 'failed', detail: error.message };
  } finally {
    await rm(scratch, { recursive: true });
  }
}

async function compare(stream: string, { md5s, pictures }: References, decode: string[]): Promise<Verdict> {
  const decoded = await run(decode, stream, md5Of);
  if (md5s.includes(decoded)) return { outcome: 'passed' };

  const ofStream = await md5Of(createReadStream(stream));
  const expected = new Set(md5s.filter((md5) => md5 !== ofStream));
  for (const file of pictures) {
    expected.add(await md5Of(file.read()));
    if (expected.has(decoded)) return { outcome: 'passed' };
  }
  if (expected.size === 0) return { outcome: 'without checksum' };

  const { video }: { video: VideoFormat } = JSON.parse(await run(['info', '--json'], stream, text));
  if (video.chromaFormat === '4:0:0') {
    const padded = await run(decode, stream, (luma) => md5Of(withGreyChroma(luma, video)));
    if (expected.has(padded)) return { outcome: 'passed', detail: 'with grey chroma' };
  }
  return { outcome: 'failed', detail: `The md5 is ${decoded}, not ${[...expected].slice(0, 3).join(' or ')}.` };
}

/** H.264's reference decoder writes 4:0:0 as 4:2:0. */
async function* withGreyChroma(luma: Pieces, { width, height, bitDepth }: VideoFormat): Pieces {
  const Samples = bitDepth > 8 ? Uint16Array : Uint8Array;
  const grey = new Samples(2 * Math.ceil(width / 2) * Math.ceil(height / 2)).fill(1 << (bitDepth - 1));
  const pictureBytes = width * height * Samples.BYTES_PER_ELEMENT;
  let missing = pictureBytes;
  for await (let piece of luma) {
    while (piece.length >= missing) {
      yield piece.subarray(0, missing);
      yield Buffer.from(grey.buffer);
      piece = piece.subarray(missing);
      missing = pictureBytes;
    }
    yield piece;
    missing -= piece.length;
  }
}

async function md5Of(pieces: Pieces): Promise<string> {
  const hash = createHash('md5');
  for await (const piece of pieces) hash.update(piece);
  return hash.digest('hex');
}

/** Gives what `consume` makes of the command's output. */
async function run(args: string[], file: string, consume: (output: Pieces) => Promise<string>): Promise<string> {
  const child = spawn(process.execPath, [COMMAND_LINE, ...args, file], { timeout: TIMEOUT_MILLISECONDS });
  const [result, said, [status, signal]] = await Promise.all([
    consume(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  if (status === 0) return result;
  throw new CommandFailed(signal ? `The decoder was ended by ${signal}.` : said.trim().split('\n').at(-1));
}
