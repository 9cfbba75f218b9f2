import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { compileString } from 'assemblyscript/asc';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Struct } from '../../src/engine/wasm/struct.js';
import { isCurrent, storeCore } from '../../tools/build/binaries.js';

class Point {
  x = 0;
  y = 0;
  visits = 0;
}

function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'struct-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

describe('writing', () => {
  const point = new Struct(Point, ['visits']);

  test('takes each field from the last source that has it, and clears those that start as zero', () => {
    const heap = { words: new Int32Array(5).fill(-1) };
    point.write(heap, 4, { x: 1, y: 2, visits: 3, other: 4 }, { y: true, x: undefined });
    expect([...heap.words]).toEqual([-1, 1, 1, 0, -1]);
  });

  test('keeps the fields that were settled before, in that structure alone', () => {
    const heap = { words: new Int32Array(3).fill(-1) };
    point.with({ x: 1, other: 4 }, { x: 5 }).write(heap, 0, { y: 2 });
    expect([...heap.words]).toEqual([5, 2, 0]);
    expect(() => point.write(heap, 0, { y: 2 })).toThrow('Point.x has no value.');
  });

  test('refuses a field that no source has, and one that the structure lacks', () => {
    const heap = { words: new Int32Array(3) };
    expect(() => point.write(heap, 0, { x: 1, renamedY: 2 })).toThrow('Point.y has no value.');
    expect(() => point.read(heap, 0, 'z')).toThrow('Point has no field z.');
  });

  test('does not compile if a field is missing, or may be', () => {
    const file = join(temporaryFolder(), 'uses.mts');
    const uses = [
      `import { Struct } from ${JSON.stringify(resolve('src/engine/wasm/struct.js'))};`,
      'class Point { x = 0; y = 0; visits = 0 }',
      "const point = new Struct(Point, ['visits']);",
      'declare const heap: never, header: { x: number; renamedY: number }, optional: { y?: number };',
      'point.write(heap, 0, header, { y: true });',
      'point.write(heap, 0, header);',
      'point.write(heap, 0, header, optional);',
    ];
    writeFileSync(file, uses.join('\n'));
    const flags = '--ignoreConfig --noEmit --strict --skipLibCheck --target esnext --module nodenext'.split(' ');
    const { stdout } = spawnSync('node_modules/.bin/tsc', [...flags, file], { encoding: 'utf8' });
    const errors = Array.from(stdout.matchAll(/uses\.mts\((\d+),.*/g));
    expect(errors.map(([, line]) => Number(line))).toEqual([6, 7]);
    for (const [message] of errors) expect(message).toContain('missingField: "y"');
  });
});

describe('the layout', () => {
  /** Where `Struct` puts each field and the end of each class, and where the cores' compiler does. */
  async function layoutsOf(source, shapes) {
    const host = {};
    for (const shape of shapes) {
      const struct = new Struct(shape);
      for (const field of Object.keys(new shape()))
        host[`offsetof<${shape.name}>('${field}')`] = 4 * struct.wordOf(0, field);
      host[`offsetof<${shape.name}>()`] = struct.bytes;
    }
    const questions = Object.keys(host);
    const answers = questions.map((question, at) => `export const answer${at}: usize = ${question};`);
    const { binary, stderr } = await compileString([source, ...answers].join('\n'), { runtime: 'stub', use: 'abort=' });
    expect(binary, stderr.toString()).toBeDefined();
    const { exports } = (await WebAssembly.instantiate(binary)).instance;
    const core = Object.fromEntries(questions.map((question, at) => [question, exports[`answer${at}`].value]));
    return { host, core };
  }

  const files = readdirSync('src/core', { recursive: true })
    .filter((file) => file.endsWith('structures.ts'))
    .map((file) => `src/core/${file}`);

  test.each(files)('of each class in %s is the same for the host and the core', async (file) => {
    const shapes = Object.values(await import(resolve(file))).filter((value) => String(value).startsWith('class'));
    expect(shapes).not.toEqual([]);
    const { host, core } = await layoutsOf(readFileSync(file, 'utf8'), shapes);
    expect(core).toEqual(host);
    expect(wrongTypesIn(readFileSync(file, 'utf8'))).toEqual([]);
  });

  /** A narrow field before a word is padded, and a float is as wide as one, so offsets do not show either. */
  function wrongTypesIn(source) {
    const fields = Array.from(source.matchAll(/^ +(\w+): (\w+)/gm));
    return fields.filter(([, , type]) => !['i32', 'u32', 'usize'].includes(type)).map(([, name]) => name);
  }

  test('differs for a field that is not a whole number of 32 bits', async () => {
    const source = 'class Point {\n  x: u8 = 0;\n  y: f32 = 0;\n  visits: i64 = 0;\n}';
    const { host, core } = await layoutsOf(source, [Point]);
    expect([host['offsetof<Point>()'], core['offsetof<Point>()']]).toEqual([12, 16]);
    expect(wrongTypesIn(source)).toEqual(['x', 'y', 'visits']);
  });
});

test('the build replaces a core that was built from other structures', () => {
  const folder = temporaryFolder();
  const structures = join(folder, 'structures.ts');
  writeFileSync(structures, 'export class Point { x: i32 = 0; y: i32 = 0; }');
  storeCore('avc', { binary: new Uint8Array(), sources: [structures] }, folder);
  expect(isCurrent('avc', folder)).toBe(true);
  writeFileSync(structures, 'export class Point { y: i32 = 0; x: i32 = 0; }');
  expect(isCurrent('avc', folder)).toBe(false);
});
