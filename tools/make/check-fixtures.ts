// Makes test/fixtures/check: streams that keep their promises, and some that break them. Needs libx264 and libx265.
import { mkdirSync, rmSync } from 'node:fs';
import { FIXTURES, make, pattern } from '../support/ffmpeg.js';

const SCENE = pattern('64x48', 30);
const VBV = 'keyint=10:scenecut=0:vbv-maxrate=40:vbv-bufsize=32';
const HDR = 'master-display=G(13250,34500)B(7500,3000)R(34000,16000)WP(15635,16450)L(10000000,50):max-cll=1000,400';

const x264 = (parameters: string): string[] => ['-c:v', 'libx264', '-x264-params', `threads=1:${parameters}`];
const x265 = (parameters: string): string[] => [
  '-c:v',
  'libx265',
  '-x265-params',
  `log-level=error:pools=none:frame-threads=1:${parameters}`,
];

rmSync(`${FIXTURES}/check`, { recursive: true, force: true });
mkdirSync(`${FIXTURES}/check`);

make('check/cbr.h264', ...SCENE, ...x264(`${VBV}:bitrate=40:nal-hrd=cbr`));
make(
  'check/hdr.mp4',
  ...SCENE,
  ...x265(`${VBV}:crf=24:hrd=1:info=0:hash=1:${HDR}:colorprim=bt2020`),
  '-color_primaries',
  'bt2020',
  '-movflags',
  '+write_colr',
);
// Level 1 allows 80 kbit/s and 219 kbit, and 1,485 macroblocks a second.
make('check/too-many-bits.mp4', ...pattern('64x48', 10, 'noise=alls=40:allf=t'), ...x264('level=1:qp=14:ref=1'));
make('check/too-large.h264', ...pattern('256x160', 3), ...x264('level=1:qp=48:ref=1:bframes=0'));
