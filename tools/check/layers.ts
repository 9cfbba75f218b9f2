// Fails if a folder imports from one that comes after it, or reaches into a codec.
import { readdirSync, readFileSync } from 'node:fs';
import { sep } from 'node:path';
import { breachOf, importsOf } from '../support/layer-rules.js';

const files = ['src', 'components']
  .flatMap((root) =>
    readdirSync(root, { recursive: true }).map((path) => `${root}/${String(path).replaceAll(sep, '/')}`),
  )
  .filter((file) => file.endsWith('.ts'));
const imports = files.flatMap((file) =>
  importsOf(file, readFileSync(file, 'utf8')).map((target) => ({ file, target })),
);
const breaches = imports.flatMap(({ file, target }) => {
  const breach = breachOf(file, target);
  return breach ? [`${file} imports ${target}: ${breach}`] : [];
});

for (const breach of breaches) console.error(breach);
console.log(`${imports.length} imports in ${files.length} files, ${breaches.length} against the layers`);
if (imports.length === 0 || breaches.length > 0) process.exitCode = 1;
