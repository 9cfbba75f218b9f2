import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join, parse } from 'node:path';

const FOLDER = 'build/bench-clips';
const SCENE = 'mandelbrot=size=1920x1080:rate=30:maxiter=200,noise=alls=6:allf=t';
const X265 = ['-c:v', 'libx265', '-x265-params', 'log-level=error'];
const OWN_CLIPS = {
  '1080p-8bit.h265': [...X265, '-pix_fmt', 'yuv420p', '-b:v', '5M'],
  '1080p-10bit.h265': [...X265, '-pix_fmt', 'yuv420p10le', '-b:v', '8M'],
  '1080p-avc.h264': ['-c:v', 'libx264', '-pix_fmt', 'yuv420p', '-b:v', '8M'],
};
/** By ffmpeg's name for a codec and for its raw format. */
const EXTENSIONS: Record<string, string> = { hevc: '.h265', h264: '.h264' };

export function codecOf(clip: string): 'hevc' | 'avc' {
  return clip.endsWith('.h264') ? 'avc' : 'hevc';
}

function ffmpeg(...args: string[]): void {
  execFileSync('ffmpeg', ['-v', 'error', '-y', ...args], { stdio: 'inherit' });
}

/** Raw streams, which every contender takes, named .h265 or .h264: those of the videos in `folder`, or else generated ones. */
export function benchClips(folder: string | undefined): string[] {
  mkdirSync(FOLDER, { recursive: true });
  if (!folder) return Object.entries(OWN_CLIPS).map(([name, options]) => generate(name, options));
  const files = readdirSync(folder).map((name) => join(folder, name));
  return files.flatMap((file) => {
    const entries = ['-select_streams', 'v:0', '-show_entries', 'stream=codec_name:format=format_name'];
    const probe = spawnSync('ffprobe', [...entries, '-of', 'default=nw=1:nk=1', file], { encoding: 'utf8' });
    const [codec, format] = probe.stdout.split('\n');
    const extension = EXTENSIONS[codec];
    if (!extension) return [];
    if (format === codec && file.endsWith(extension)) return [file];
    const raw = join(FOLDER, parse(file).base + extension);
    ffmpeg('-i', file, '-map', '0:v:0', '-c', 'copy', '-f', codec, raw);
    return [raw];
  });
}

/** A raw stream several times over, in which starting up weighs less. */
export function repeated(file: string, times: number): string {
  if (times === 1) return file;
  const clip = join(FOLDER, `${times}x-${parse(file).base}`);
  writeFileSync(clip, Buffer.concat(Array.from({ length: times }, () => readFileSync(file))));
  return clip;
}

/** For a file that the benchmark makes. Its folder exists. */
export function scratchPath(name: string): string {
  mkdirSync(dirname(join(FOLDER, name)), { recursive: true });
  return join(FOLDER, name);
}

/** An MP4 file of 320x180 at 30 pictures a second, with its encoder's usual GOPs: open in x265, closed in x264. */
export function smallClip(codec: 'hevc' | 'avc', seconds: number): string {
  const encoder = codec === 'hevc' ? X265 : ['-c:v', 'libx264'];
  return generate(`${codec}-${seconds}s.mp4`, encoder, 'testsrc2=size=320x180:rate=30', 30 * seconds);
}

function generate(name: string, options: string[], scene = SCENE, pictures = 60): string {
  const clip = join(FOLDER, name);
  if (existsSync(clip)) return clip;
  console.error(`Encoding ${clip}`);
  const unfinished = scratchPath(`unfinished-${name}`);
  ffmpeg('-f', 'lavfi', '-i', scene, '-frames:v', String(pictures), '-preset', 'veryfast', ...options, unfinished);
  renameSync(unfinished, clip);
  return clip;
}
