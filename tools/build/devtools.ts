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
    build: {
      target: 'es2022',
      outDir: TARGET,
      emptyOutDir: true,
      modulePreload: false,
      license: { fileName: 'THIRD-PARTY-LICENSES.md' },
      rolldownOptions: { input: [`${SOURCE}/devtools.html`, `${SOURCE}/panel.html`] },
    },
  });
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  const manifest = JSON.parse(readFileSync(`${SOURCE}/manifest.json`, 'utf8'));
  // Chrome takes only numbers as a version.
  writeFileSync(`${TARGET}/manifest.json`, JSON.stringify({ ...manifest, version: version.split(/[-+]/)[0] }, null, 2));
}
