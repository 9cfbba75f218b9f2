// Encodes seeded scenes with x264 and x265. Each must pass `check` when made with a VBV, and fail it when made without.
// Takes the number of seeds (8 by default). Needs ffmpeg.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { checkStream } from '../../src/analysis/check/check-stream.js';
import { ffmpeg } from '../support/ffmpeg.js';
import { seededChoices } from '../support/random.js';

const ENCODERS = [
  { name: 'x264', raw: 'h264', hrds: ['nal-hrd=none', 'nal-hrd=vbr', 'nal-hrd=cbr'] },
  { name: 'x265', raw: 'h265', hrds: ['hrd=0', 'hrd=1', 'hrd=1:strict-cbr=1'] },
];

const folder = mkdtempSync(join(tmpdir(), 'mv-video-vbv-'));
const seeds = Number(process.argv[2] ?? 8);
let failures = 0;
try {
  for (let seed = 1; seed <= seeds; seed++) {
    for (const { name, raw, hrds } of ENCODERS) {
      const { pick } = seededChoices(seed);
      const [rate, hrd] = [pick([200, 300, 500]), hrds[seed % hrds.length]];
      const size = rate * pick([0.5, 1, 2]);
      const file = join(folder, `clip.${pick([raw, 'mp4', 'mkv', 'ts'])}`);
      const scene = `testsrc2=s=320x192:r=${pick(['24', '25', '30000/1001'])}:d=4,noise=alls=24:allf=t:all_seed=${seed}:enable='gt(t,1)'`;
      const common = `keyint=${pick([24, 50])}:bframes=${pick([0, 3])}`;
      const control = `${hrd.includes('cbr') ? `bitrate=${rate}` : 'crf=16'}:vbv-maxrate=${rate}:vbv-bufsize=${size}:${hrd}`;
      for (const [params, shouldPass] of [
        [`${common}:${control}`, true],
        [`${common}:crf=16`, false],
      ] as const) {
        const quiet = name === 'x265' ? ':log-level=error' : '';
        const coding = ['-c:v', `lib${name}`, '-preset', 'veryfast', `-${name}-params`, params + quiet];
        ffmpeg('-f', 'lavfi', '-i', scene, ...coding, file);
        const { findings } = await checkStream(file, { vbv: { bitRate: 1000 * rate, size: 1000 * size }, threads: 1 });
        const isRight = shouldPass ? findings.length === 0 : findings.some(({ rule }) => rule === 'vbv');
        console.log(`${isRight ? 'ok   ' : 'WRONG'} seed ${seed}, ${name}, ${file.split('.').at(-1)}, ${params}`);
        if (isRight) continue;
        failures++;
        for (const { rule, picture, message } of findings) console.log(`      ${rule}, picture ${picture}: ${message}`);
      }
    }
  }
} finally {
  rmSync(folder, { recursive: true });
}
process.exitCode = failures > 0 || !(seeds > 0) ? 1 : 0;
