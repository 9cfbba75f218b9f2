// Runs aomenc, SVT-AV1 and vpxenc, which must be on PATH, on scenes from ffmpeg.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { ffmpeg, pattern } from './ffmpeg.js';

export type Encoder = 'aomenc' | 'svt' | 'vpxenc';

export interface Encoding {
  encoder: Encoder;
  /** Such as `64x48`. */
  size: string;
  frames: number;
  /** As ffmpeg names it. The default is `yuv420p`. */
  pixels?: string;
  /** One of ffmpeg's filters, or a chain of them, for the test pattern. */
  filter?: string;
  /** For the encoder, with spaces between them. */
  options: string;
}

/** Flat colours and lettering that repeats, for palettes and intra block copy. It needs a size of its own. */
export const SCREEN_CONTENT =
  "format=yuv444p,geq=lum='if(gt(mod(mod(X+2*N,16)*(mod(Y,16)+3)*(1+mod(floor(X/64),2)),7),3),220,30+40*mod(floor(Y/32),3))'" +
  ":cb='100+50*mod(floor(X/12),2)':cr='110+40*mod(floor(Y/20),2)'";

export function encode({ encoder, size, frames, pixels = 'yuv420p', filter, options }: Encoding, output: string): void {
  const [width, height] = size.split('x');
  const [, sampling, depth = '8'] = /^yuv(\d+)p(\d+)?/.exec(pixels) ?? [];
  // aomenc fails on input of 12 bits, but makes them of 10.
  const inputDepth = encoder === 'aomenc' && depth === '12' ? '10' : depth;
  const source = `${output}.yuv`;
  ffmpeg(...pattern(size, frames, filter), '-pix_fmt', pixels.replace(/12(?=le$)/, inputDepth), source);
  const av1Profile = depth === '12' || sampling === '422' ? 2 : Number(sampling === '444');
  const vp9Profile = (depth === '8' ? 0 : 2) + Number(sampling !== '420');
  const common = `-q -y --threads=1 --fps=25/1 -w ${width} -h ${height} --i${sampling} -b ${depth} --input-bit-depth=${inputDepth}`;
  const container = output.endsWith('.obu') ? '--obu' : '--ivf';
  const [program, fixed, ...files] = {
    aomenc: ['aomenc', `${common} ${container} --profile=${av1Profile}`, '-o', output, source],
    vpxenc: ['vpxenc', `--codec=vp9 ${common} --ivf --profile=${vp9Profile}`, '-o', output, source],
    svt: [
      'SvtAv1EncApp',
      `--lp 1 --fps-num 25 --fps-denom 1 -w ${width} -h ${height} --input-depth ${depth}`,
      '-b',
      output,
      '-i',
      source,
    ],
  }[encoder];
  try {
    execFileSync(program, [...`${fixed} ${options}`.trim().split(/ +/), ...files], { stdio: 'pipe' });
  } finally {
    rmSync(source);
  }
}
