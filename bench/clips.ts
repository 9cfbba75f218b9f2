import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join, parse } from 'node:path';

const FOLDER = 'build/bench-clips';
const SCENE = 'mandelbrot=size=1920x1080:rate=30:maxiter=200,noise=alls=6:allf=t';
const OWN_CLIPS = {
  '1080p-8bit': ['-pix_fmt', 'yuv420p', '-b:v', '5M'],
  '1080p-10bit': ['-pix_fmt', 'yuv420p10le', '-b:v', '8M'],
};

function ffmpeg(...args: string[]): void {
  execFileSync('ffmpeg', ['-v', 'error', '-y', ...args], { stdio: 'inherit' });
}

/** Raw HEVC streams, which every contender takes: those of the videos in `folder`, or else generated ones. */
export function benchClips(folder: string | undefined): string[] {
  mkdirSync(FOLDER, { recursive: true });
  if (!folder) return Object.entries(OWN_CLIPS).map(([name, options]) => generate(name, options));
  const files = readdirSync(folder).map((name) => join(folder, name));
  return files.flatMap((file) => {
    const entries = ['-select_streams', 'v:0', '-show_entries', 'stream=codec_name:format=format_name'];
    const probe = spawnSync('ffprobe', [...entries, '-of', 'default=nw=1:nk=1', file], { encoding: 'utf8' });
    const [codec, format] = probe.stdout.split('\n');
    if (codec !== 'hevc') return [];
    if (format === 'hevc') return [file];
    const raw = join(FOLDER, `${parse(file).base}.h265`);
    ffmpeg('-i', file, '-map', '0:v:0', '-c', 'copy', '-f', 'hevc', raw);
    return [raw];
  });
}

function generate(name: string, options: string[]): string {
  const clip = join(FOLDER, `${name}.h265`);
  if (existsSync(clip)) return clip;
  console.error(`Encoding ${clip}`);
  const encoder = ['-c:v', 'libx265', '-preset', 'veryfast', '-x265-params', 'log-level=error'];
  ffmpeg('-f', 'lavfi', '-i', SCENE, '-frames:v', '60', ...encoder, ...options, clip);
  return clip;
}
