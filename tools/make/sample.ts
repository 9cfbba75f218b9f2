// Makes public/sample.mp4, which the app opens with. Needs an ffmpeg with librsvg and libx265.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { drawScene } from './support/sample-scene.js';

const FRAME_RATE = 30;
const FRAME_COUNT = 8 * FRAME_RATE;

/** Rectangular parts and strong adaptive quantisation give the overlays something to show. */
const X265 = 'crf=26:keyint=60:bframes=3:rect=1:amp=1:aq-mode=1:aq-strength=1.3:qg-size=16:info=0:log-level=error';

const folder = mkdtempSync(join(tmpdir(), 'mv-video-sample-'));
try {
  for (let index = 0; index < FRAME_COUNT; index++) {
    writeFileSync(join(folder, `${index}.svg`), drawScene(index / FRAME_COUNT));
  }
  const options = [
    '-vf scale=out_color_matrix=bt709,format=yuv420p -colorspace bt709 -color_primaries bt709 -color_trc bt709',
    `-c:v libx265 -preset medium -x265-params ${X265} -tag:v hvc1`,
    '-movflags +faststart -fflags +bitexact -v error -y public/sample.mp4',
  ];
  const input = ['-framerate', `${FRAME_RATE}`, '-i', join(folder, '%d.svg')];
  execFileSync('ffmpeg', [...input, ...options.join(' ').split(' ')], { stdio: 'inherit' });
} finally {
  rmSync(folder, { recursive: true });
}
