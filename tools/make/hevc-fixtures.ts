// Makes the files directly in test/fixtures, their expected.json, and the folders foreign and hls.
// Needs ffmpeg with libx265 and libvpx.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { expectation, ffmpeg, FIXTURES as FOLDER, make, pattern } from '../support/ffmpeg.js';

interface Stream {
  x265: string;
  pixelFormat?: string;
  size?: string;
  frames?: number;
  filter?: string;
}

/** Raw streams, each for a part of the decoder. All carry MD5 hashes unless they say otherwise. */
const STREAMS: Record<string, Stream> = {
  main: { x265: 'aq-mode=2:qg-size=16:ref=3' },
  intra: { x265: 'keyint=1:tu-intra-depth=3:crf=26', frames: 2 },
  main10: { x265: 'rect=1', pixelFormat: 'yuv420p10le' },
  main12: { x265: 'rect=1', pixelFormat: 'yuv420p12le' },
  mono8: { x265: 'rect=1', pixelFormat: 'gray' },
  mono12: { x265: 'rect=1', pixelFormat: 'gray12le' },
  '422-8': { x265: 'tu-inter-depth=3', pixelFormat: 'yuv422p' },
  '422-10': { x265: 'rect=1:amp=1:cbqpoffs=3', pixelFormat: 'yuv422p10le' },
  '444-8': { x265: 'tu-intra-depth=3', pixelFormat: 'yuv444p' },
  '444-12': { x265: 'tskip=1:scaling-list=default', pixelFormat: 'yuv444p12le' },
  wpp: { x265: 'wpp=1:pools=2:ctu=16' },
  slices: { x265: 'wpp=1:pools=2:ctu=16:slices=3' },
  lossless: { x265: 'lossless=1', size: '96x72', frames: 3 },
  'cu-lossless': { x265: 'cu-lossless=1:crf=8:rd=6:sao=0', size: '96x72', frames: 4 },
  'scaling-list': { x265: 'scaling-list=default' },
  weighted: { x265: 'weightp=1:weightb=1', filter: 'fade=in:0:12', frames: 12 },
  'temporal-layers': { x265: 'temporal-layers=1:bframes=3:b-adapt=0' },
  amp: { x265: 'rect=1:amp=1:rd=6:limit-modes=0:max-merge=5:tu-inter-depth=3' },
  'transform-skip': { x265: 'tskip=1:rd=6:rdoq-level=2:crf=22:signhide=0', frames: 4 },
  'constrained-intra': { x265: 'constrained-intra=1:strong-intra-smoothing=0:deblock=-2,3:b-intra=1' },
  'no-filters': { x265: 'no-deblock=1:sao=0:temporal-mvp=0:ctu=32' },
  'low-delay': { x265: 'bframes=0:keyint=10', size: '96x64', frames: 30 },
  cropped: { x265: 'min-cu-size=16', size: '202x118' },
  'hash-crc': { x265: 'hash=2:ctu=64', pixelFormat: 'yuv420p10le', size: '96x64', frames: 3 },
  'hash-checksum': { x265: 'hash=3', pixelFormat: 'yuv420p10le', frames: 3 },
  'hash-none': { x265: 'hash=0', frames: 3 },
  fields: { x265: 'interlace=tff', size: '96x64' },
  anamorphic: { x265: 'rect=1', filter: 'setsar=4/3', size: '96x64', frames: 3 },
  'open-gop': {
    x265: 'open-gop=1:keyint=14:min-keyint=14:bframes=4:b-adapt=0:scenecut=0:repeat-headers=1',
    size: '96x64',
    frames: 60,
  },
};

const SOUND = ['-f', 'lavfi', '-i', 'sine=440:r=16000:d=2.4', '-c:a', 'aac', '-b:a', '12k'];
const CUE = `data:text/plain;base64,${btoa('1\n00:00:00,100 --> 00:00:01,000\nHello\n')}`;
const HLS = ['-f', 'hls', '-hls_time', '0.9', '-hls_playlist_type', 'vod', '-hls_segment_filename'];

/** The pictures of open-gop.h265 in containers. Transport streams are not named .ts, which tools take for code. */
const REMUXED: Record<string, string[]> = {
  'open-gop.mp4': SOUND,
  'faststart.mp4': [...SOUND, '-movflags', 'faststart', '-tag:v', 'hvc1'],
  'fragmented.mp4': [...SOUND, '-movflags', 'frag_keyframe+empty_moov+default_base_moof'],
  'rotated.mov': ['-metadata:s:v', 'rotate=90', '-aspect', '2:1', '-tag:v', 'hvc1'],
  'open-gop.mkv': SOUND,
  'open-gop.m2t': SOUND,
  'open-gop.m2ts': ['-mpegts_m2ts_mode', '1'],
  'two-tracks.mp4': ['-i', `${FOLDER}/hash-none.h265`, '-map', '0', '-map', '1'],
  'subtitles-first.mp4': ['-i', CUE, ...SOUND, '-map', '1', '-map', '2', '-map', '0', '-c:s', 'mov_text'],
  'hls/ts.m3u8': [...SOUND, ...HLS, `${FOLDER}/hls/ts-%d.mpegts`],
};

/** Files that `mv-video decode` refuses. */
const FOREIGN: Record<string, string[]> = {
  'vp8.webm': ['-c:v', 'libvpx', '-b:v', '20k'],
  'mpeg2.m2t': ['-c:v', 'mpeg2video', '-q:v', '31'],
  'mjpeg.mov': ['-c:v', 'mjpeg', '-q:v', '31'],
  'sound.m4a': [...SOUND, '-vn', '-t', '0.3'],
};

function encode(file: string, { x265, pixelFormat = 'yuv420p', size = '200x136', frames = 8, filter }: Stream): void {
  const parameters = `log-level=error:info=0:hash=1:crf=32:pools=none:frame-threads=1:wpp=0:${x265}`;
  const encoder = ['-pix_fmt', pixelFormat, '-c:v', 'libx265', '-x265-params', parameters];
  make(file, ...pattern(size, frames, filter), ...encoder);
  // With some settings x265 and ffmpeg disagree, and then neither is a reference.
  ffmpeg('-xerror', '-err_detect', 'crccheck+explode', '-i', `${FOLDER}/${file}`, '-f', 'null', '-');
}

// The other folders are not ours, and old-x264 cannot be made again without its encoder.
for (const entry of readdirSync(FOLDER, { withFileTypes: true })) {
  if (entry.isFile() || ['foreign', 'hls'].includes(entry.name)) rmSync(`${FOLDER}/${entry.name}`, { recursive: true });
}
for (const folder of ['hls', 'foreign']) mkdirSync(`${FOLDER}/${folder}`, { recursive: true });

for (const [name, stream] of Object.entries(STREAMS)) encode(`${name}.h265`, stream);
const joined = ['hash-none', 'anamorphic', 'cropped'].map((name) => readFileSync(`${FOLDER}/${name}.h265`));
writeFileSync(`${FOLDER}/size-change.h265`, Buffer.concat(joined));

// A raw stream has no times to copy, so the containers are made from an MP4 that is encoded alike.
const master = `${FOLDER}/master.mp4`;
encode('master.mp4', STREAMS['open-gop']);
for (const [file, args] of Object.entries(REMUXED)) make(file, '-i', master, ...args, '-c:v', 'copy');
make('copied.m2t', '-i', `${FOLDER}/open-gop.m2t`, '-an', '-c', 'copy');
const KEY = '00'.repeat(16);
const CENC = ['-encryption_scheme', 'cenc-aes-ctr', '-encryption_key', KEY, '-encryption_kid', KEY];
make('foreign/encrypted.mp4', '-i', master, '-frames:v', '1', '-c', 'copy', ...CENC);
const BROADCAST_SOUND = { mp2: ['-c:a', 'mp2', '-b:a', '16k'], latm: ['-mpegts_flags', 'latm'] };
for (const [name, args] of Object.entries(BROADCAST_SOUND)) {
  make(`${name}.m2t`, '-i', master, ...SOUND, ...args, '-t', '0.3', '-c:v', 'copy');
}
make('trimmed.mp4', '-ss', '0.68', '-i', master, '-c', 'copy');
make('decoding-order.mp4', '-i', `${FOLDER}/open-gop.h265`, '-c', 'copy');
// ffmpeg gives the key pictures that open these segments wrong times.
make('hls/fmp4.m3u8', '-i', master, '-c', 'copy', '-hls_segment_type', 'fmp4', ...HLS, `${FOLDER}/hls/fmp4-%d.m4s`);
rmSync(master);
const still = pattern('96x64', 20, "setpts='PTS+gte(N,10)*20/TB'");
make('long-picture.m2t', ...still, '-vsync', 'vfr', '-c:v', 'libx265', '-x265-params', 'log-level=error:info=0:crf=36');
const uneven = pattern('96x64', 20, "select='lt(mod(n,7),3)'");
make(
  'variable-rate.mp4',
  ...uneven,
  '-vsync',
  'vfr',
  '-c:v',
  'libx265',
  '-x265-params',
  'log-level=error:info=0:crf=36',
);
for (const [file, args] of Object.entries(FOREIGN)) make(`foreign/${file}`, ...pattern('64x48', 3), ...args);

const decodable = [
  ...[...Object.keys(STREAMS), 'size-change'].map((name) => `${name}.h265`),
  ...Object.keys(REMUXED),
  'hls/fmp4.m3u8',
  'copied.m2t',
  'trimmed.mp4',
  'decoding-order.mp4',
  'variable-rate.mp4',
];
const expected = Object.fromEntries(decodable.map((file) => [file, expectation(file)]));
writeFileSync(`${FOLDER}/expected.json`, `${JSON.stringify(expected, null, 2)}\n`);
