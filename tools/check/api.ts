// Fails if the built package's public surface is not the one in the committed report and reference.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { apiFiles } from '../api/files.js';

for (const [path, text] of await apiFiles()) {
  if (readFileSync(path, 'utf8') === text) {
    console.log(`${path} is current`);
    continue;
  }
  spawnSync('diff', ['--unified', path, '-'], { input: text, stdio: ['pipe', 'inherit', 'inherit'] });
  console.error(`${path} differs from the build. If that is meant, run: npm run make -- api`);
  process.exitCode = 1;
}
