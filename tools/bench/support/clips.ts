import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join, parse } from 'node:path';

const FOLDER = 'build/bench-clips';
const SCENE = 'mandelbrot=size=1920x1080:rate=30:maxiter=200,noise=alls=6:allf=t';
const X264 = ['-c:v', 'libx264', '-preset', 'veryfast'];
const X265 = ['-c:v', 'libx265', '-preset', 'veryfast', '-x265-params', 'log-level=error'];
const OWN_CLIPS = {
  '1080p-8bit.h265': [...X265, '-pix_fmt', 'yuv420p', '-b:v', '5M'],
  '1080p-10bit.h265': [...X265, '-pix_fmt', 'yuv420p10le', '-b:v', '8M'],
  '1080p-avc.h264': [...X264, '-pix_fmt', 'yuv420p', '-b:v', '8M'],
  '1080p.vp9.ivf': ['-c:v', 'libvpx-vp9', '-cpu-used', '4', '-pix_fmt', 'yuv420p', '-b:v', '4M'],
  '1080p.av1.ivf': ['-c:v', 'libsvtav1', '-preset', '8', '-pix_fmt', 'yuv420p', '-b:v', '3M'],
};
/** How a clip's name ends, and what ffmpeg calls its codec and its format. */
export const CODECS = [
  { name: 'hevc', title: 'HEVC', ending: '.h265', probed: 'hevc', format: 'hevc' },
  { name: 'avc', title: 'H.264', ending: '.h264', probed: 'h264', format: 'h264' },
  { name: 'vp9', title: 'VP9', ending: '.vp9.ivf', probed: 'vp9', format: 'ivf' },
  { name: 'av1', title: 'AV1', ending: '.av1.ivf', probed: 'av1', format: 'ivf' },
];

export function codecOf(clip: string): string | undefined {
  return CODECS.find(({ ending }) => clip.endsWith(ending))?.name;
}

export function hasEightBits(clip: string): boolean {
  const probe = execFileSync('ffprobe', ['-v', 'error', '-show_entries', 'stream=pix_fmt', '-of', 'csv', clip]);
  return !/p1\d/.test(String(probe));
}

function ffmpeg(...args: string[]): void {
  execFileSync('ffmpeg', ['-v', 'error', '-y', ...args], { stdio: 'inherit' });
}

/** Raw streams and IVF files, which every contender takes: those of the videos in `folder`, or else generated ones. */
export function benchClips(folder: string | undefined, codecs: string[]): string[] {
  mkdirSync(FOLDER, { recursive: true });
  if (!folder)
    return Object.entries(OWN_CLIPS)
      .filter(([name]) => codecs.includes(codecOf(name) ?? ''))
      .map(([name, options]) => generate(name, options));
  const files = readdirSync(folder).map((name) => join(folder, name));
  return files.flatMap((file) => {
    const entries = ['-select_streams', 'v:0', '-show_entries', 'stream=codec_name:format=format_name'];
    const probe = spawnSync('ffprobe', [...entries, '-of', 'default=nw=1:nk=1', file], { encoding: 'utf8' });
    const [probed, format] = probe.stdout.split('\n');
    const codec = CODECS.find((each) => each.probed === probed);
    if (!codec || !codecs.includes(codec.name)) return [];
    if (format === codec.format && file.endsWith(codec.ending)) return [file];
    const raw = join(FOLDER, parse(file).base + codec.ending);
    ffmpeg('-i', file, '-map', '0:v:0', '-c', 'copy', '-f', codec.format, raw);
    return [raw];
  });
}

/** A clip several times over, in which starting up weighs less. */
export function repeated(file: string, times: number): string {
  if (times === 1) return file;
  const clip = join(FOLDER, `${times}x-${parse(file).base}`);
  if (file.endsWith('.ivf')) ffmpeg('-stream_loop', String(times - 1), '-i', file, '-c', 'copy', clip);
  else writeFileSync(clip, Buffer.concat(Array.from({ length: times }, () => readFileSync(file))));
  return clip;
}

/** For a file that the benchmark makes. Its folder exists. */
export function scratchPath(name: string): string {
  mkdirSync(dirname(join(FOLDER, name)), { recursive: true });
  return join(FOLDER, name);
}

/** An MP4 file of 320x180 at 30 pictures a second, with its encoder's usual GOPs: open in x265, closed in x264. */
export function smallClip(codec: 'hevc' | 'avc', seconds: number): string {
  const encoder = codec === 'hevc' ? X265 : X264;
  return generate(`${codec}-${seconds}s.mp4`, encoder, 'testsrc2=size=320x180:rate=30', 30 * seconds);
}

function generate(name: string, options: string[], scene = SCENE, pictures = 60): string {
  const clip = join(FOLDER, name);
  if (existsSync(clip)) return clip;
  console.error(`Encoding ${clip}`);
  const unfinished = scratchPath(`unfinished-${name}`);
  ffmpeg('-f', 'lavfi', '-i', scene, '-frames:v', String(pictures), ...options, unfinished);
  renameSync(unfinished, clip);
  return clip;
}
