// Our encoder against x265, at fixed QP and with the same picture structure, on one thread each. Needs x265.

import { spawnSync } from 'node:child_process';
import { parseArgs } from 'node:util';
import { splitAnnexB } from '../../src/codecs/nal/nal-framing.js';
import { psnrOf } from '../../src/picture/psnr.js';
import { isSlice, parseNalUnit } from '../../src/codecs/hevc/syntax/nal-unit.js';
import { readPictures } from '../../src/entries/codec.js';
import { ClipEncoder } from '../../src/lab/clip-encoder.js';
import { bdRatesOf, COMPARED_QPS } from '../../src/lab/measurement.js';
import { PsnrTally } from '../../src/lab/quality.js';
import type { Psnr } from '../../src/lab/quality.js';
import { signedPercent } from '../../src/lab/figures.js';
import { FORMAT, naturalClips, printMarkdown } from './support/encoder-clips.js';
import type { BenchFrame } from './support/encoder-clips.js';

const USAGE = 'npm run bench -- encoder [FOLDER] [--frames N] [--b-frames N] [--clip NAME] [--no-speed] [--points]';
const MIN_SPEED = 1 / 3;
const QUALITY_PRESET = ['--preset', 'veryfast', '--tune', 'psnr'];
const SPEED_PRESET = ['--preset', 'medium', '--no-asm'];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    frames: { type: 'string', default: '17' },
    // x265 has one level of B references, so its hierarchy equals ours up to 3 B frames.
    'b-frames': { type: 'string', default: '3' },
    clip: { type: 'string' },
    'no-speed': { type: 'boolean' },
    points: { type: 'boolean' },
  },
});
if (positionals.length > 1) {
  console.error(USAGE);
  process.exit(2);
}

interface Encode {
  stream: Uint8Array;
  /** Processor time. */
  seconds: number;
}

async function encodeOurs(frames: BenchFrame[], qp: number): Promise<Encode> {
  const chunks: Uint8Array[] = [];
  const start = process.cpuUsage();
  const encoder = new ClipEncoder(
    { codec: 'hvc1', ...FORMAT, qp, bFrames: Number(values['b-frames']), hevc: { format: 'annexb' } },
    ({ data }) => void chunks.push(data),
  );
  for (const frame of frames) await encoder.encode(frame);
  await encoder.flush();
  encoder.close();
  const { user, system } = process.cpuUsage(start);
  return { stream: Buffer.concat(chunks), seconds: (user + system) / 1e6 };
}

function encodeX265(frames: BenchFrame[], qp: number, preset: string[]): Encode {
  const options =
    `--input - --input-res ${FORMAT.width}x${FORMAT.height} --fps ${FORMAT.frameRate} --qp ${qp} ` +
    `--bframes ${values['b-frames']} --b-adapt 0 --no-scenecut --keyint 250 ` +
    '--pools none --frame-threads 1 --no-wpp --no-info --log-level error --no-progress --output -';
  const input = Buffer.concat(frames.flatMap(({ planes }) => planes.map(({ data }) => data as Uint8Array)));
  const timed = ['-c', 'TIMEFORMAT="%U %S"; time x265 "$@"', 'x265', ...preset, ...options.split(' ')];
  const { status, stdout, stderr } = spawnSync('bash', timed, { input, maxBuffer: 2 ** 30 });
  if (status !== 0) throw new Error(`x265 failed: ${stderr}`);
  const [user, system] = String(stderr).trim().split(/\s/).slice(-2).map(Number);
  return { stream: stdout, seconds: user + system };
}

/** Both encoders are measured alike: the bits of the slices, and the decoded pictures against the source. */
async function measure(frames: BenchFrame[], { stream }: Encode): Promise<{ bits: number; psnr: Psnr; types: string }> {
  const slices = splitAnnexB(stream).filter((unit) => isSlice(parseNalUnit(unit).nal_unit_type));
  const quality = new PsnrTally();
  let types = '';
  for await (const { planes, info } of readPictures(stream, { threads: 1 })) {
    quality.add(planes.map((plane, cIdx) => psnrOf(plane, frames[types.length].planes[cIdx], FORMAT.bitDepth)));
    types += info.type;
  }
  return { bits: 8 * slices.reduce((sum, { length }) => sum + length, 0), psnr: quality.psnr, types };
}

const rows = [['Clip', 'BD-rate Y', 'BD-rate YUV', 'Our frames/s', 'x265 frames/s', 'Speed ratio']];
for (const [name, frames] of await naturalClips(positionals[0], Number(values.frames), values.clip)) {
  const [ours, theirs] = [[], []] as Awaited<ReturnType<typeof measure>>[][];
  let [ourSeconds, theirSeconds] = [0, 0];
  for (const qp of COMPARED_QPS) {
    const encode = await encodeOurs(frames, qp);
    const pair = [await measure(frames, encode), await measure(frames, encodeX265(frames, qp, QUALITY_PRESET))];
    if (pair[0].types !== pair[1].types) throw new Error(`The structures differ: ${pair[0].types}, ${pair[1].types}`);
    ours.push(pair[0]);
    theirs.push(pair[1]);
    ourSeconds += encode.seconds;
    theirSeconds += values['no-speed'] ? NaN : encodeX265(frames, qp, SPEED_PRESET).seconds;
    const [our, their] = pair.map(({ bits, psnr }) => `${bits} bits at ${psnr.y.toFixed(2)} dB`);
    if (values.points) console.error(`${name}, QP ${qp}: ours ${our}, x265 ${their}`);
  }
  const { y, yuv } = bdRatesOf(theirs, ours);
  const rates = [ourSeconds, theirSeconds].map((seconds) => (COMPARED_QPS.length * frames.length) / seconds);
  const ratio = rates[0] / rates[1];
  rows.push([name, signedPercent(y), signedPercent(yuv), ...rates.map((rate) => rate.toFixed(1)), ratio.toFixed(2)]);
  if (y === null || y > 0 || ratio < MIN_SPEED) process.exitCode = 1;
}
printMarkdown(rows);
console.log(`\nBD-rate is against x265 ${QUALITY_PRESET.join(' ')}, and speed against x265 ${SPEED_PRESET.join(' ')}.`);
console.log(`The targets, at most 0% and at least a third, are ${process.exitCode ? 'MISSED' : 'met'}.`);
