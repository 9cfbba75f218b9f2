// Streams from x264 with seeded options, and what ffmpeg makes of them.
import { execFileSync, spawnSync } from 'node:child_process';
import { pattern } from '../ffmpeg.js';
import type { Choices } from '../random.js';

export interface X264Case {
  /** As `-x264-params` takes them. */
  x264: string;
  pixelFormat: string;
  size: string;
  filter: string;
}

const ffmpeg = (args: string[], input?: Uint8Array): Buffer =>
  execFileSync('ffmpeg', ['-v', 'fatal', ...args], { input, maxBuffer: 2 ** 28 });

/** Scaling lists for luma and chroma. Those that are left out fall back on others. */
function randomLists(between: Choices['between']): Record<string, string> {
  const list = (length: number): string => Array.from({ length }, () => between(8, 48)).join();
  const names = ['4iy', '4ic', '4py', '4pc', '8i', '8p'].filter(() => between(0, 2));
  return Object.fromEntries(names.map((name) => [`cqm${name}`, list(Number(name[0]) ** 2)]));
}

export function randomOptions({ between, pick }: Choices, { progressive = false } = {}): X264Case {
  const fieldOrder = progressive ? '' : pick(['', '', 'tff', 'bff']);
  const x264 = {
    threads: 1,
    ...pick([
      { crf: between(12, 40) },
      { crf: between(12, 40) },
      { qp: between(1, 51) },
      { bitrate: between(50, 900) },
      { qp: 0 },
    ]),
    cabac: between(0, 1),
    '8x8dct': between(0, 1),
    bframes: pick([0, 1, 3, 5]),
    'b-adapt': between(0, 1),
    'b-pyramid': pick(['none', 'strict', 'normal']),
    ref: pick([1, 2, 4, 16]),
    direct: pick(['spatial', 'temporal', 'auto']),
    weightp: between(0, 2),
    weightb: between(0, 1),
    partitions: pick(['all', 'all', 'none', 'p8x8,b8x8,i4x4']),
    ...pick([{}, { cqm: 'jvt' }, randomLists(between)]),
    'aq-mode': between(0, 3),
    'chroma-qp-offset': between(-6, 6),
    'constrained-intra': pick([0, 0, 1]),
    subme: pick([1, 4, 7, 9]),
    keyint: pick([1, 5, 9, 250]),
    ...pick([{}, { 'open-gop': 1 }, { 'intra-refresh': 1 }]),
    ...pick([{}, { deblock: `${between(-6, 6)},${between(-6, 6)}` }, { 'no-deblock': 1 }]),
    ...pick([{}, { slices: between(2, 4) }, { 'slice-max-mbs': between(5, 30) }, { 'slice-max-size': 300 }]),
    ...(fieldOrder && { [fieldOrder]: 1 }),
  };
  const filters = [
    pick(['null', 'fade=in:0:10', 'noise=alls=20:allf=t', 'noise=alls=100:allf=t', 'scroll=h=0.05:v=-0.03']),
    ...(fieldOrder ? ['tinterlace=interleave_top,setpts=N/25/TB'] : []),
  ];
  return {
    x264: Object.entries(x264)
      .map((option) => option.join('='))
      .join(':'),
    pixelFormat: pick([
      'yuv420p',
      'yuv420p',
      'yuv420p',
      'yuv420p10le',
      'yuv422p',
      'yuv422p10le',
      'gray',
      'yuv444p',
      'yuv444p',
      'yuv444p10le',
      'rgb24',
    ]),
    size: `${2 * between(8, 130)}x${4 * between(4, 48)}`,
    filter: filters.join(),
  };
}

/** Gives nothing where x264 itself crashes, as it does with a few options on 4:0:0. */
export function encode({ x264, pixelFormat, size, filter }: X264Case): Buffer | undefined {
  const encoder = [
    '-pix_fmt',
    pixelFormat,
    '-c:v',
    pixelFormat === 'rgb24' ? 'libx264rgb' : 'libx264',
    '-x264-params',
    x264,
  ];
  try {
    return ffmpeg([...pattern(size, 14, filter), '-r', '25', ...encoder, '-f', 'h264', '-']);
  } catch (error) {
    const { signal } = error as { signal?: string };
    if (!signal) throw error;
    console.log(`skipped: x264 ended by ${signal} with ${pixelFormat} and ${x264}`);
    return undefined;
  }
}

/** x264 can break the rules of constrained intra prediction in MBAFF frames. */
export function ffmpegFindsDamage(stream: Uint8Array): boolean {
  const args = ['-v', 'error', '-f', 'h264', '-i', '-', '-f', 'null', '-'];
  return spawnSync('ffmpeg', args, { input: stream }).stderr.includes('error while decoding');
}

/** Laid out as `mv-video decode` writes them. With some scaling lists, only ffmpeg's plain C code is exact. */
export function ffmpegSamples(stream: Uint8Array, isGrey = false): Buffer {
  const planes = isGrey ? ['-vf', 'extractplanes=y'] : [];
  const input = ['-cpuflags', '0', '-threads', '1', '-f', 'h264', '-i', '-'];
  return ffmpeg([...input, '-vsync', '0', ...planes, '-f', 'rawvideo', '-'], stream);
}
