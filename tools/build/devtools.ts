import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'vite';

const SOURCE = resolve('src/devtools');
const TARGET = resolve('dist/devtools');

/** The DevTools panel, as a folder that Chrome loads unpacked. */
export async function buildDevtools(): Promise<void> {
  await build({
    configFile: false,
    logLevel: 'warn',
    root: SOURCE,
    base: './',
    worker: { format: 'es' },
    build: {
      target: 'es2022',
      outDir: TARGET,
      emptyOutDir: true,
      modulePreload: false,
      assetsInlineLimit: 0,
      license: { fileName: 'THIRD-PARTY-LICENSES.md' },
      rolldownOptions: { input: [`${SOURCE}/devtools.html`, `${SOURCE}/panel.html`] },
    },
  });
  // One plain script, which the panel evaluates in the inspected page.
  await build({
    configFile: false,
    logLevel: 'warn',
    publicDir: false,
    build: {
      target: 'es2022',
      outDir: TARGET,
      emptyOutDir: false,
      rolldownOptions: { input: `${SOURCE}/page/main.ts`, output: { format: 'iife', entryFileNames: 'page.js' } },
    },
  });
  // The script can run itself for a frame, without eval: within `with`, all global names are that frame's.
  const script = readFileSync(`${TARGET}/page.js`, 'utf8');
  writeFileSync(
    `${TARGET}/page.js`,
    `(function mvVideoRunIn(frame) { with (frame) {\n${script}\n} return true; })(globalThis)`,
  );
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  const manifest = JSON.parse(readFileSync(`${SOURCE}/manifest.json`, 'utf8'));
  // Chrome takes only numbers as a version.
  writeFileSync(`${TARGET}/manifest.json`, JSON.stringify({ ...manifest, version: version.split(/[-+]/)[0] }, null, 2));
}
