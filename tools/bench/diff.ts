// Times `mv-video diff` against ffmpeg's PSNR and SSIM filters, and compares its memory at two lengths. Needs ffmpeg with
// libx265, and a build. npm run bench -- diff [CLIP] [FFMPEG]...    CLIP is raw HEVC; by default one is generated.
import { parse } from 'node:path';
import { ffmpeg } from '../support/ffmpeg.js';
import { benchClips, repeated, scratchPath } from './support/clips.js';
import { commandLine, ffmpegVersion, peakMegabytes, timed } from './support/processes.js';
import { printTable, speedRatio, takeTurns } from './support/report.js';

const ROUNDS = 3;
const BOTH_METRICS = '[0]split[a0][a1];[1]split[b0][b1];[a0][b0]psnr;[a1][b1]ssim';

const [clip = benchClips(undefined, ['hevc'])[0], ...others] = process.argv.slice(2);
const natives = ['ffmpeg', ...others];
const other = scratchPath(`again-${parse(clip).base}`);
ffmpeg('-i', clip, '-c:v', 'libx265', '-preset', 'ultrafast', '-crf', '26', '-x265-params', 'log-level=error', other);
const [a, b] = [clip, other].map((file) => repeated(file, 4));

const rows: (string | number)[][] = [];
for (const threads of ['1', '2']) {
  const inputs = [a, b].flatMap((file) => ['-threads', threads, '-i', file]);
  const args = [
    '-v',
    'fatal',
    ...inputs,
    '-filter_complex_threads',
    threads,
    '-filter_complex',
    BOTH_METRICS,
    '-f',
    'null',
    '-',
  ];
  const entrants = new Map(natives.map((path) => [path, timed(path, args)]));
  entrants.set('ours', commandLine('diff', a, b, '--threads', threads));
  const times = await takeTurns(`${threads} thread(s)`, entrants, ROUNDS);
  rows.push([threads, ...natives.map((path) => speedRatio(times, 'ours', path))]);
}
printTable(['Threads', ...natives.map((path) => `Speed over ffmpeg ${ffmpegVersion(path)}`)], rows);

const [short, long] = [1, 10].map((times) =>
  peakMegabytes('diff', ...[clip, other].map((file) => repeated(file, times)), '--threads', '1'),
);
console.log(`Memory: ${short.toFixed(0)} MB, and ${long.toFixed(0)} MB for ten times the length.`);
