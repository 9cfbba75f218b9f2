// Compiles a use of the built package in a project that has one framework or none; `npm run build` comes first.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, test } from 'vitest';

const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
const project = mkdtempSync(join(tmpdir(), 'mv-video-types-'));
afterAll(() => rmSync(project, { recursive: true }));

// A copy, since from inside the checkout every framework would be found.
for (const part of ['package.json', 'dist/lib']) {
  const filter = (path) => !/\.(?:js|wasm)$/.test(path);
  cpSync(join(ROOT, part), join(project, 'node_modules/mv-video', part), { recursive: true, filter });
}

function compile(use, packages, options = {}, otherFiles = []) {
  const links = ['lit', ...packages].map((name) => [ROOT, project].map((folder) => join(folder, 'node_modules', name)));
  for (const [target, link] of links) {
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(target, link, 'junction');
  }
  cpSync(join(import.meta.dirname, use), join(project, use));
  const compilerOptions = { strict: true, noEmit: true, module: 'preserve', jsx: 'preserve', types: [], ...options };
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: [use, ...otherFiles] }));
  const { status, stdout } = spawnSync(join(ROOT, 'node_modules/.bin/tsc'), { cwd: project, encoding: 'utf8' });
  for (const [, link] of links) rmSync(link);
  return { status, stdout };
}

test.each([
  ['react.tsx', ['react', '@types/react'], { jsx: 'react-jsx' }, []],
  ['preact.tsx', ['preact'], { jsxImportSource: 'preact' }, []],
  ['solid.tsx', ['solid-js'], { jsxImportSource: 'solid-js' }, []],
  ['vue.tsx', ['vue'], { jsxImportSource: 'vue' }, []],
  ['svelte.tsx', ['svelte'], {}, ['node_modules/svelte/svelte-html.d.ts']],
  ['plain.tsx', [], {}, []],
  // React without its types, and frameworks that are installed but not used.
  ['plain.tsx', ['react', 'preact', 'solid-js', 'vue', 'svelte'], {}, []],
])('%s compiles beside %j', (use, packages, options, otherFiles) => {
  expect(compile(use, packages, options, otherFiles)).toEqual({ status: 0, stdout: '' });
});
