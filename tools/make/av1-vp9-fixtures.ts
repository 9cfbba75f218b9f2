// Makes test/fixtures/av1 and test/fixtures/vp9. Needs ffmpeg, aomenc, aomdec, SvtAv1EncApp, vpxenc and vpxdec.
// npm run make -- av1-vp9-fixtures [av1|vp9]
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { encode, SCREEN_CONTENT } from '../support/av1-vp9-encoders.js';
import type { Encoding } from '../support/av1-vp9-encoders.js';
import { FIXTURES, make } from '../support/ffmpeg.js';

const NOISY = 'noise=alls=12:allf=t';
const aom = (size: string, frames: number, options: string, more?: Partial<Encoding>): Encoding => ({
  encoder: 'aomenc',
  size,
  frames,
  options: `--end-usage=q --cq-level=40 --cpu-used=3 ${options}`,
  ...more,
});
const vpx = (size: string, frames: number, options: string, more?: Partial<Encoding>): Encoding => ({
  encoder: 'vpxenc',
  size,
  frames,
  options: `--end-usage=q --cq-level=40 --cpu-used=1 --passes=2 --auto-alt-ref=1 ${options}`,
  ...more,
});
const svt = (size: string, frames: number, options: string): Encoding => ({ encoder: 'svt', size, frames, options });

const AV1: Record<string, Encoding> = {
  'main.ivf': aom('96x64', 20, '--kf-min-dist=10 --kf-max-dist=10'),
  'tools.ivf': aom('160x96', 10, '--cpu-used=0 --cq-level=36'),
  'intra.ivf': aom('96x64', 2, '--cpu-used=0 --cq-level=20 --kf-max-dist=0'),
  'tiles.ivf': aom('200x136', 4, '--cq-level=52 --sb-size=64 --tile-columns=1 --tile-rows=1 --num-tile-groups=2'),
  'deltas.ivf': aom(
    '136x72',
    5,
    '--sb-size=64 --deltaq-mode=2 --delta-lf-mode=1 --enable-qm=1 --enable-chroma-deltaq=1',
  ),
  'segments.ivf': aom('96x64', 6, '--aq-mode=1 --passes=2 --end-usage=vbr --target-bitrate=40 --error-resilient=1'),
  'screen.ivf': aom('256x128', 3, '--cpu-used=1 --sb-size=64 --tune-content=screen', { filter: SCREEN_CONTENT }),
  'grain.ivf': aom('72x40', 6, '--film-grain-test=1'),
  'grain-10.ivf': aom('66x34', 4, '--film-grain-test=16', { pixels: 'yuv420p10le' }),
  'restoration.ivf': aom('136x72', 4, '--cpu-used=1 --cq-level=44', { filter: NOISY }),
  'superres.ivf': aom('128x64', 5, '--superres-mode=1 --superres-denominator=12 --superres-kf-denominator=11'),
  'scaled.ivf': aom('96x64', 5, '--resize-mode=1 --resize-kf-denominator=8 --resize-denominator=12'),
  'lossless.ivf': aom('24x16', 2, '--lossless=1'),
  'odd.ivf': aom('35x19', 4, ''),
  '1x1.ivf': aom('1x1', 3, ''),
  'mono.ivf': aom('48x32', 4, '--monochrome'),
  '420-10.ivf': aom('96x64', 6, '--cpu-used=1', { pixels: 'yuv420p10le' }),
  '444-8.ivf': aom('48x32', 4, '', { pixels: 'yuv444p' }),
  '422-10.ivf': aom('48x32', 4, '', { pixels: 'yuv422p10le' }),
  '444-12.ivf': aom('48x32', 4, '', { pixels: 'yuv444p12le' }),
  'forward-keys.ivf': aom('48x32', 36, '--cq-level=55 --fwd-kf-dist=16'),
  'still.ivf': aom('48x32', 1, '--limit=1'),
  'low-overhead.obu': aom('48x32', 10, '--kf-min-dist=5 --kf-max-dist=5'),
  'annex-b.obu': aom('48x32', 10, '--kf-min-dist=5 --kf-max-dist=5 --annexb=1 --timing-info=constant --fps=50/1'),
  'svt.ivf': svt('128x64', 17, '--preset 2 --crf 45'),
};

const VP9: Record<string, Encoding> = {
  'main.ivf': vpx('96x64', 20, '--kf-min-dist=10 --kf-max-dist=10 --min-gf-interval=4 --max-gf-interval=6'),
  'tools.ivf': vpx('160x96', 16, '--cpu-used=0 --cq-level=32 --auto-alt-ref=6'),
  'tiles.ivf': vpx('520x136', 3, '--cq-level=58 --tile-columns=1 --tile-rows=1'),
  'segments.ivf': vpx('96x64', 6, '--aq-mode=1 --end-usage=vbr --target-bitrate=60 --frame-parallel=0 --sharpness=3'),
  'resilient.ivf': vpx(
    '96x64',
    6,
    '--rt --cpu-used=7 --passes=1 --end-usage=cbr --target-bitrate=60 --aq-mode=3 --error-resilient=1',
  ),
  'scaled.ivf': vpx(
    '480x272',
    18,
    '--rt --cpu-used=7 --passes=1 --lag-in-frames=0 --end-usage=cbr --fps=5/1 --target-bitrate=10 --resize-allowed=1 --buf-sz=200 --buf-initial-sz=100 --buf-optimal-sz=100',
  ),
  'lossless.ivf': vpx('24x16', 2, '--lossless=1 --cq-level=0'),
  'odd.ivf': vpx('35x19', 4, ''),
  '1x1.ivf': vpx('1x1', 3, ''),
  '420-10.ivf': vpx('96x64', 6, '', { pixels: 'yuv420p10le' }),
  '444-8.ivf': vpx('48x32', 4, '', { pixels: 'yuv444p' }),
  '440-8.ivf': vpx('47x33', 4, '', { pixels: 'yuv440p' }),
  '422-12.ivf': vpx('48x32', 4, '', { pixels: 'yuv422p12le' }),
};

/** What the reference decoder gives, with each picture at its own size. */
function expectation(path: string, { encoder, frames, options }: Encoding): { frames: number; md5: string } {
  const output = `${path}.yuv`;
  if (encoder === 'vpxenc') {
    // Given one file, vpxdec scales all pictures to the first.
    execFileSync('vpxdec', ['--rawvideo', '-o', `${output}%1`, path]);
  } else {
    execFileSync('aomdec', [
      '--rawvideo',
      ...(options.includes('--annexb') ? ['--annexb'] : []),
      '-o',
      `${output}%1`,
      path,
    ]);
  }
  const hash = createHash('md5');
  for (let number = 1; number <= frames; number++) {
    hash.update(readFileSync(output + number));
    rmSync(output + number);
  }
  return { frames, md5: hash.digest('hex') };
}

for (const [codec, encodings] of Object.entries({ av1: AV1, vp9: VP9 })) {
  if (codec !== (process.argv[2] ?? codec)) continue;
  const folder = `${FIXTURES}/${codec}`;
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  const expected: Record<string, ReturnType<typeof expectation>> = {};
  for (const [name, encoding] of Object.entries(encodings)) {
    encode(encoding, `${folder}/${name}`);
    expected[name] = expectation(`${folder}/${name}`, encoding);
  }
  for (const name of ['main.mp4', 'main.webm']) {
    make(`${codec}/${name}`, '-i', `${folder}/main.ivf`, '-c', 'copy');
    expected[name] = expected['main.ivf'];
  }
  writeFileSync(`${folder}/expected.json`, `${JSON.stringify(expected, null, 2)}\n`);
}
