// Makes test/fixtures/display: streams whose headers say how to show or number their pictures. Needs libx264 and libx265.
import { mkdirSync, rmSync } from 'node:fs';
import { FIXTURES, make, pattern } from '../support/ffmpeg.js';

const FOLDER = `${FIXTURES}/display`;
/** x265 writes picture timing for frames only along with a buffer model. */
const TIMING = 'hrd=1:vbv-maxrate=500:vbv-bufsize=500';

function x265(parameters: string): string[] {
  return ['-c:v', 'libx265', '-x265-params', `log-level=error:info=0:crf=36:pools=none:frame-threads=1:${parameters}`];
}

rmSync(FOLDER, { recursive: true, force: true });
mkdirSync(FOLDER);

// Frames of two fields, top or bottom first, and frames of film that repeat a field.
for (const picStruct of [3, 4, 5]) {
  make(`display/pic-struct-${picStruct}.h265`, ...pattern('64x64', 2), ...x265(`pic-struct=${picStruct}:${TIMING}`));
}

// Open GOPs whose order counts wrap several times. At five pictures a second they last 24 s.
const SLOW = [...pattern('32x32', 120, 'setpts=5*PTS'), '-r', '5'];
const OPEN_GOPS = 'open-gop=1:keyint=11:min-keyint=11:scenecut=0:bframes=2:b-adapt=0';
make('display/wrapping.mp4', ...SLOW, ...x265(`${OPEN_GOPS}:b-pyramid=0:ctu=16:log2-max-poc-lsb=4`));
const COPY = ['-i', `${FOLDER}/wrapping.mp4`, '-c', 'copy'];
for (const ending of ['h265', 'mkv']) make(`display/wrapping.${ending}`, ...COPY);
make('display/wrapping.m2t', ...COPY, '-pat_period', '30', '-sdt_period', '30', '-pcr_period', '1000');
make('display/wrapping-mbaff.mp4', ...SLOW, '-c:v', 'libx264', '-x264-params', `${OPEN_GOPS}:tff=1:crf=36:threads=1`);

// So many of them that order counts are found from the key pictures alone.
const LONG_GOPS = 'keyint=20:min-keyint=20:scenecut=0:bframes=2:b-adapt=0:ctu=16:log2-max-poc-lsb=4:qp=51';
make('display/long-open-gop.h265', ...pattern('16x16', 600), ...x265(`open-gop=1:${LONG_GOPS}`));
