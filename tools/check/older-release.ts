// Encodes seeded combinations of the tools that need no more than version 1 of the extension. The command line of a
// release that knows only that version must decode each to the reconstruction.
// npm run check -- older-release PATH_OF_ITS_MAIN_JS [COUNT] [FIRST_SEED]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { encodeAll } from '../support/encoding.js';
import { experimentalCase } from '../support/extension/cases.js';
import { md5 } from '../support/pictures.js';

const [program, count = '100', firstSeed = '0'] = process.argv.slice(2);
if (!program || !(Number(count) >= 1))
  throw new Error('Give the path of a release’s dist/lib/src/cli/main.js, and a count.');
const folder = mkdtempSync(join(tmpdir(), 'mv-video-'));
const [input, output] = ['stream.h265', 'pictures.yuv'].map((name) => join(folder, name));
let failed = 0;
try {
  for (let seed = Number(firstSeed); seed < Number(firstSeed) + Number(count); seed++) {
    const { config, frames } = experimentalCase(seed, 200, 1);
    const { stream, reconstruction } = await encodeAll(config, frames);
    writeFileSync(input, stream);
    rmSync(output, { force: true });
    execFileSync(process.execPath, [program, 'decode', input, '-o', output], { stdio: 'pipe' });
    if (md5(readFileSync(output)) === md5(reconstruction)) continue;
    failed++;
    console.log(`Seed ${seed}: the pictures differ. ${JSON.stringify(config)}`);
  }
} finally {
  rmSync(folder, { recursive: true });
}
console.log(`${failed} of ${count} streams differ.`);
if (failed > 0) process.exitCode = 1;
