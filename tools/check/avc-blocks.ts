// Compares H.264 block data with the vectors and QPs that ffmpeg exports. Needs ffmpeg with libx264, a C compiler
// and the headers of libavcodec and libavformat.
// npm run check -- avc-blocks [COUNT] [FIRST_SEED]
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { partIndexAt } from '../../src/blocks/block-geometry.js';
import { decodeAll } from '../support/pictures.js';
import { seededChoices } from '../support/random.js';
import { encode, randomOptions } from '../support/avc/x264.js';
import type { DecodedPicture } from '../support/pictures.js';

const [PROBE, STREAM] = ['build/export-probe', 'build/export-probe.h264'];
const [count = 100, firstSeed = 0] = process.argv.slice(2).map(Number);
const tally = { macroblocks: 0, vectors: 0, faults: 0 };

/** One line of the probe's output. A vector is its list, the position and size of its part, and the vector itself. */
interface Exported {
  qp: number[];
  vectors: [0 | 1, ...number[]][];
}

function faultsIn({ blocks, format }: DecodedPicture, { qp, vectors }: Exported): string[] {
  if (!blocks) return ['no block data'];
  const faults: string[] = [];
  const exported = new Set(vectors.map(([list, x, y]) => [list, x >> 4, y >> 4].join()));
  for (const block of blocks) {
    const [column, row] = [block.x >> 4, block.y >> 4];
    // ffmpeg exports the QP that deblocking uses: offset by the bit depth, and 0 for PCM.
    const isPcm = block.mode === 'intra' && block.parts[0].intraMode === undefined;
    const theirs = qp[row * (blocks.codedWidth >> 4) + column];
    if (theirs !== (isPcm ? 0 : block.qp + 6 * (format.bitDepth - 8))) faults.push(`QP at ${block.x},${block.y}`);
    for (const list of [0, 1] as const) {
      const isUsed = block.parts.some((part) => part[`l${list}`]);
      if (isUsed && !exported.has([list, column, row].join())) faults.push(`list ${list} at ${block.x},${block.y}`);
    }
    tally.macroblocks++;
  }
  // It gives one vector for each part down to 8x8, that of its corner, and (0, 0) if only other parts use the list.
  for (const [list, x, y, , , ...mv] of vectors) {
    const block = blocks.blockAt(x, y);
    const ours = block?.parts[partIndexAt(block, x, y)][`l${list}`]?.mv ?? [0, 0];
    if (!block || block.mode === 'intra' || String(ours) !== String(mv))
      faults.push(`vector at ${x},${y}: ${ours}, not ${mv}`);
    tally.vectors++;
  }
  return faults;
}

mkdirSync('build', { recursive: true });
execFileSync('cc', ['-o', PROBE, 'tools/check/support/export-probe.c', '-lavformat', '-lavcodec', '-lavutil'], {
  stdio: 'inherit',
});
for (let seed = firstSeed; seed < firstSeed + count; seed++) {
  const stream = encode(randomOptions(seededChoices(seed), { progressive: true }));
  if (!stream) continue;
  writeFileSync(STREAM, stream);
  const lines = String(execFileSync(PROBE, [STREAM], { maxBuffer: 2 ** 28 }))
    .trim()
    .split('\n');
  const pictures = await decodeAll(stream, { blocks: true });
  const faults = pictures.flatMap((picture, at) => faultsIn(picture, JSON.parse(lines[at])));
  if (pictures.length !== lines.length) faults.push(`${pictures.length} pictures, not ${lines.length}`);
  if (faults.length > 0) console.log(`FAIL seed ${seed}: ${faults.slice(0, 3).join('; ')}`);
  tally.faults += faults.length;
}
console.log(`${tally.macroblocks} QPs and ${tally.vectors} vectors compared: ${tally.faults} differ`);
if (tally.faults > 0 || tally.macroblocks === 0 || tally.vectors === 0) process.exitCode = 1;
