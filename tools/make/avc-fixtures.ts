// Makes test/fixtures/avc and its expected.json. Needs ffmpeg with libx264.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { joinColourPlanes } from '../support/avc/rewriting.js';
import { expectation, ffmpeg, FIXTURES, make, pattern } from '../support/ffmpeg.js';

const FOLDER = `${FIXTURES}/avc`;

interface Stream {
  x264: string;
  pixelFormat?: string;
  size?: string;
  frames?: number;
  filter?: string;
}

/** Weaves two pictures into one whose fields differ by their motion. */
const INTERLACED = { filter: 'scroll=h=0.02,tinterlace=interleave_top,setpts=N/25/TB', size: '112x96' };
const FULL_CHROMA = { pixelFormat: 'yuv444p' };
const LISTS = ['4iy', '4ic', '4py', '4pc', '8i', '8p']
  .map((name, list) => `cqm${name}=${Array.from({ length: list < 4 ? 16 : 64 }, (_, at) => 10 + 2 * list + (at % 7))}`)
  .join(':');
const GOPS = { size: '64x48', frames: 60 };
const OPEN_GOP = { ...GOPS, x264: 'open-gop=1:keyint=14:min-keyint=14:bframes=3:b-adapt=0:scenecut=0' };
const INTRA_REFRESH = { ...GOPS, x264: 'intra-refresh=1:keyint=14:bframes=0:ref=1:scenecut=0' };
/** Recovers at a B picture, which is shown before pictures that are decoded earlier. */
const PYRAMID_REFRESH = { size: '64x48', frames: 30, x264: 'intra-refresh=1:keyint=8:bframes=3:b-adapt=0:scenecut=0' };

/** One macroblock is noise, which is cheapest as PCM. */
function partlyNoise(format: string, planes: string[], range: number): Omit<Stream, 'x264'> {
  const sample = `'if(lt(X,16)*lt(Y,16),mod(pow(X*31+Y*17+N,3),${range}),p(X,Y))'`;
  const filter = `format=${format},geq=${planes.map((plane) => `${plane}=${sample}`).join(':')}`;
  return { filter, size: '48x32', frames: 2 };
}

/** Raw streams, each for a part of the decoder. */
const STREAMS: Record<string, Stream> = {
  baseline: { x264: 'cabac=0:bframes=0:8x8dct=0:weightp=0:ref=4:partitions=all' },
  high: { x264: 'direct=spatial:partitions=all:b-adapt=0' },
  temporal: { x264: 'direct=temporal:cabac=0:b-adapt=0:b-pyramid=0:cqm=jvt' },
  weighted: { x264: 'weightp=2:weightb=1', filter: 'fade=in:0:12', frames: 12 },
  slices: { x264: 'slices=3:constrained-intra=1:deblock=-2,3' },
  mbaff: { x264: 'tff=1:direct=spatial:b-adapt=0', ...INTERLACED },
  'mbaff-temporal': { x264: 'bff=1:direct=temporal:cabac=0:b-adapt=0', ...INTERLACED },
  high10: { x264: 'chroma-qp-offset=3', pixelFormat: 'yuv420p10le' },
  '422-10': { x264: 'tff=1', pixelFormat: 'yuv422p10le', ...INTERLACED },
  '422-8': { x264: 'cabac=0', pixelFormat: 'yuv422p' },
  mono: { x264: 'ref=2', pixelFormat: 'gray' },
  lossless: { x264: 'qp=0', size: '48x32', frames: 3 },
  '444': { x264: `partitions=all:slices=2:chroma-qp-offset=-5:${LISTS}`, ...FULL_CHROMA, filter: 'fade=in:0:8' },
  '444-mbaff': { x264: 'tff=1:b-adapt=0', ...FULL_CHROMA, ...INTERLACED, frames: 5 },
  '444-10': { x264: 'bff=1:cabac=0:crf=34', pixelFormat: 'yuv444p10le', ...INTERLACED, frames: 5 },
  'rgb-lossless': { x264: 'qp=0', ...partlyNoise('gbrp', ['r', 'g', 'b'], 251), pixelFormat: 'rgb24' },
  '444-10-lossless': {
    x264: 'qp=0:cabac=0',
    ...partlyNoise('yuv444p10le', ['lum', 'cb', 'cr'], 1019),
    pixelFormat: 'yuv444p10le',
  },
  'open-gop': OPEN_GOP,
  'intra-refresh': INTRA_REFRESH,
};

function encode(file: string, { x264, pixelFormat = 'yuv420p', size = '120x72', frames = 8, filter }: Stream): void {
  const library = pixelFormat === 'rgb24' ? 'libx264rgb' : 'libx264';
  // The SIMD code of x264 and of ffmpeg's filters rounds in ways that differ from one processor to the next.
  const encoder = ['-pix_fmt', pixelFormat, '-c:v', library, '-x264-params', `crf=28:threads=1:asm=0:${x264}`];
  make(`avc/${file}`, '-cpuflags', '0', ...pattern(size, frames, filter), '-r', '25', ...encoder);
}

rmSync(FOLDER, { recursive: true, force: true });
mkdirSync(FOLDER);

for (const [name, stream] of Object.entries(STREAMS)) encode(`${name}.h264`, stream);
const joined = ['baseline', 'mbaff', 'temporal'].map((name) => readFileSync(`${FOLDER}/${name}.h264`));
writeFileSync(`${FOLDER}/size-change.h264`, Buffer.concat(joined));
const CONTAINERS = ['open-gop.mp4', 'open-gop.mkv', 'open-gop.m2t', 'intra-refresh.mp4'];
for (const file of CONTAINERS) encode(file, file.startsWith('open-gop') ? OPEN_GOP : INTRA_REFRESH);
make('avc/decoding-order.mp4', '-i', `${FOLDER}/open-gop.h264`, '-c', 'copy');
for (const file of ['pyramid-refresh.h264', 'pyramid-refresh.mp4']) encode(file, PYRAMID_REFRESH);
// From the first recovery point on.
const CUT = ['pyramid-cut.h264', 'pyramid-cut.mp4'];
for (const file of CUT) {
  const filters = `noise=drop=lt(n\\,5)${file.endsWith('.h264') ? ',h264_mp4toannexb,dump_extra' : ''}`;
  make(`avc/${file}`, '-i', `${FOLDER}/pyramid-refresh.mp4`, '-c', 'copy', '-bsf:v', filters);
}

const raw = [...Object.keys(STREAMS), 'size-change'].map((name) => `${name}.h264`);
const expected = [...raw, ...CONTAINERS, ...CUT, 'decoding-order.mp4'].map((file) => [
  `avc/${file}`,
  // ffmpeg gives 4:0:0 grey chroma planes.
  expectation(`avc/${file}`, ...(file === 'mono.h264' ? ['-vf', 'extractplanes=y'] : [])),
]);

// ffmpeg decodes no separate colour planes, but it does decode each as a grey stream. They differ in all but their GOP.
const WEIGHTS = [16, 12, 24];
const planes = ['null', 'hflip', 'vflip'].map((flip, plane) => {
  const lists = [4, 8].map((size) => `cqm${size}=${Array(size ** 2).fill(WEIGHTS[plane])}`).join(':');
  const x264 = `tff=1:b-adapt=0:scenecut=0:weightp=0:direct=temporal:slices=${plane + 1}:${lists}`;
  encode('plane.h264', { x264, pixelFormat: 'gray', size: '64x96', frames: 6, filter: `${flip},${INTERLACED.filter}` });
  const samples = ffmpeg('-i', `${FOLDER}/plane.h264`, '-vf', 'extractplanes=y', '-f', 'rawvideo', '-');
  return { stream: readFileSync(`${FOLDER}/plane.h264`), weight: WEIGHTS[plane], samples };
});
rmSync(`${FOLDER}/plane.h264`);
writeFileSync(`${FOLDER}/separate-planes.h264`, joinColourPlanes(planes));
const hash = createHash('md5');
for (let at = 0; at < planes[0].samples.length; at += 64 * 96) {
  for (const { samples } of planes) hash.update(samples.subarray(at, at + 64 * 96));
}
expected.push(['avc/separate-planes.h264', { frames: 6, md5: hash.digest('hex') }]);

writeFileSync(`${FOLDER}/expected.json`, `${JSON.stringify(Object.fromEntries(expected), null, 2)}\n`);
