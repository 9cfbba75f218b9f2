import { readdirSync, readFileSync } from 'node:fs';
import binaryen from 'assemblyscript/binaryen';
import { expect, test } from 'vitest';

test('no core tests a 64-bit value for being zero, which WebKit can compile wrongly', () => {
  const files = readdirSync('build').filter((name) => name.endsWith('.wasm'));
  expect(files).toContain('hevc.wasm');
  for (const file of files) {
    const module = binaryen.readBinary(readFileSync(`build/${file}`));
    module.setFeatures(binaryen.Features.All);
    expect(module.emitStackIR().match(/i64\.eqz|i64\.const 0\s+i64\.(eq|ne)\b/g), file).toBeNull();
    module.dispose();
  }
});
