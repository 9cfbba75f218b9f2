import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BINARIES } from '../../tools/build/binaries.js';

test("each core's URL is spelled out once, in a form that also holds in the command line's bundle", () => {
  const urls = readdirSync('src', { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .flatMap((file) => readFileSync(`src/${file}`, 'utf8').match(/(?<=new URL\(')[^']*\.wasm/g) ?? []);
  const built = Object.keys(BINARIES).map((name) => `../../../build/${name}.wasm`);
  expect(urls.toSorted()).toEqual(built.toSorted());
});
