// Makes test/fixtures/old-x264 and its expected.json: npm run make -- old-x264-fixtures X264
// X264 is the program of a build below 151. The committed files are from build 138, conda-forge's x264=20131218.
import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { expectation, ffmpeg, FIXTURES, make, pattern } from '../support/ffmpeg.js';

const FOLDER = `${FIXTURES}/old-x264`;
const [x264] = process.argv.slice(2);
if (!x264) throw new Error('Name the x264 program to use.');

function encode(file: string, sampling: string, size: string, frames: number, options: string): void {
  const input = ffmpeg(
    '-cpuflags',
    '0',
    ...pattern(size, frames, 'fade=in:0:10'),
    '-pix_fmt',
    `yuv${sampling}p`,
    '-f',
    'rawvideo',
    '-',
  );
  const format = `--demuxer raw --input-res ${size} --input-csp i${sampling} --output-csp i${sampling} --fps 25`;
  const args = `--quiet --no-progress --no-asm --threads 1 ${format} ${options} -o ${FOLDER}/${file} -`;
  execFileSync(x264, args.split(' '), { input });
}

rmSync(FOLDER, { recursive: true, force: true });
mkdirSync(FOLDER);
encode('444.h264', '444', '64x48', 8, '--crf 28 --keyint 4 --bframes 0');
encode('lossless.h264', '420', '64x48', 3, '--qp 0 --keyint 1 --subme 1');
for (const file of ['444.mp4', '444.m2t']) make(`old-x264/${file}`, '-i', `${FOLDER}/444.h264`, '-c', 'copy');

const files = ['444.h264', '444.mp4', '444.m2t', 'lossless.h264'].map((file) => `old-x264/${file}`);
const expected = Object.fromEntries(files.map((file) => [file, expectation(file)]));
writeFileSync(`${FOLDER}/expected.json`, `${JSON.stringify(expected, null, 2)}\n`);
