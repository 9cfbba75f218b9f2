// Compares `diff` with ffmpeg's filters on seeded encodes: PSNR within 0.01 dB and SSIM within 0.0005, for every plane.
// Takes the number of seeds (8 by default). Needs ffmpeg.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { diffVideos } from '../../src/quality/diff.js';
import { ffmpeg, pattern } from '../support/ffmpeg.js';
import { seededChoices } from '../support/random.js';

const TOLERANCES = { psnr: 0.01, ssim: 0.0005 };
const PLANES = ['y', 'u', 'v'] as const;

/** The plain code is asked, since the assembly of ffmpeg 5.1 gives another SSIM than it and later versions at some widths. */
function figuresOfFfmpeg(filter: string, a: string, b: string): number[] {
  const args = ['-cpuflags', '0', '-i', a, '-i', b, '-lavfi', filter, '-f', 'null', '-'];
  const line = /(?:PSNR y|SSIM Y):.*/.exec(String(spawnSync('ffmpeg', args).stderr))?.[0] ?? '';
  return Array.from(line.matchAll(/\b[yuv]:([\d.]+)/gi), ([, figure]) => Number(figure));
}

const folder = mkdtempSync(`${tmpdir()}/mv-video-quality-`);
const [source, encode] = [`${folder}/source.y4m`, `${folder}/encode.mp4`];
const seeds = Number(process.argv[2] ?? 8);
let failures = 0;
try {
  for (let seed = 1; seed <= seeds; seed++) {
    const { between, pick } = seededChoices(seed);
    const format = `yuv${pick(['420', '422', '444'])}p${seed % 2 ? '' : '10le'}`;
    const size = `${2 * between(40, 200)}x${2 * between(40, 120)}`;
    ffmpeg(...pattern(size, 12), '-pix_fmt', format, '-strict', '-1', source);
    const coding = pick([['libx264'], ['libx265', '-x265-params', 'log-level=none']]);
    ffmpeg('-i', source, '-preset', 'ultrafast', '-crf', String(between(18, 45)), '-c:v', ...coding, encode);
    const { summary } = await diffVideos(source, encode, { threads: 1 });
    for (const metric of ['psnr', 'ssim'] as const) {
      const theirs = figuresOfFfmpeg(metric, source, encode);
      const off = Math.max(...PLANES.map((plane, at) => Math.abs(Number(summary[metric][plane]) - theirs[at])));
      const agrees = off <= TOLERANCES[metric] && summary.notes.length === 0;
      failures += Number(!agrees);
      console.log(
        `${agrees ? 'ok   ' : 'WRONG'} seed ${seed}, ${size} ${format}: ${metric} off by ${off.toExponential(1)}`,
        ...summary.notes,
      );
    }
  }
} finally {
  rmSync(folder, { recursive: true });
}
process.exitCode = failures > 0 || !(seeds > 0) ? 1 : 0;
