// Makes all of test/fixtures but old-x264, with the programs named *-fixtures. Needs ffmpeg with libx264, libx265
// and libvpx, and what av1-vp9-fixtures needs.
import { execFileSync } from 'node:child_process';

/** In this order, since some cut or repack what an earlier one made. */
const KINDS = ['hevc', 'avc', 'mpeg', 'display', 'interleaved', 'av1-vp9', 'playlist', 'check'];

for (const kind of KINDS) {
  execFileSync(process.execPath, [...process.execArgv, `tools/make/${kind}-fixtures.ts`], { stdio: 'inherit' });
}
