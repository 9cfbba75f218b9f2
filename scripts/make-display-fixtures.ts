// Makes test/fixtures/display: streams whose headers say how to show or number their pictures. Needs libx264 and libx265.
import { mkdirSync, rmSync } from 'node:fs';
import { FIXTURES, make, pattern } from './fixtures/ffmpeg.js';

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
