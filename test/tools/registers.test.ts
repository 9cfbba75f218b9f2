import binaryen from 'assemblyscript/binaryen';
import { expect, test } from 'vitest';
import { keepGlobalsInRegisters, markedFunctions } from '../../tools/build/wasm/registers.js';

test('a marker names the function below it', () => {
  const source = '// @registers\nexport function a(): void {}\n\n// @registers\r\nfunction b(x: i32): i32 {}';
  expect(markedFunctions('core/bins.ts', source)).toEqual(['core/bins/a', 'core/bins/b']);
});

test.each([
  ['above a comment', '// @registers\n/** Reads. */\nfunction a(): void {}'],
  ['above a blank line', '// @registers\n\nfunction a(): void {}'],
  ['above a generic function', '// @registers\nfunction a<T>(): void {}'],
  ['above a method', '  // @registers\n  a(): void {}'],
  ['misspelt', '//@register\nfunction a(): void {}'],
  ['at the end', '// @registers'],
])('a marker %s stops the build', (_, source) => {
  expect(() => markedFunctions('core/bins.ts', `\n${source}`)).toThrow('core/bins.ts:2:');
});

const MODULE = binaryen
  .parseText(
    `(module
      (global $Cabac.range (export "range") (mut i64) (i64.const 5))
      (func $step (export "step") (param $early i32) (result i32)
        (global.set $Cabac.range (i64.add (global.get $Cabac.range) (i64.const 1)))
        (if (local.get $early) (then (return (i32.const 7))))
        (global.set $Cabac.range (i64.mul (global.get $Cabac.range) (i64.const 2)))
        (i32.const 9))
      (func $calls (drop (call $step (i32.const 0))))
      (func $cold (result i32) (i32.const 0))
      (func $wide (result i64) (global.get $Cabac.range)))`,
  )
  .emitText();

test('the state is loaded once, and stored on every way out', async () => {
  const text = keepGlobalsInRegisters(MODULE, 'step');
  expect(text.slice(text.indexOf('(func $step (param'), text.indexOf('(func $calls')).match(/global\.\w+/g)).toEqual([
    'global.get',
    'global.set',
  ]);
  const { step, range } = (await WebAssembly.instantiate(binaryen.parseText(text).emitBinary())).instance.exports;
  expect([step(1), range.value, step(0), range.value]).toEqual([7, 6n, 9, 14n]);
});

test.each([
  ['calls', 'calls $step'],
  ['cold', 'uses no arithmetic decoder'],
  ['wide', 'returns no i32'],
  ['absent', 'not in the module'],
])('the function %s cannot be marked', (name, reason) => {
  expect(() => keepGlobalsInRegisters(MODULE, name)).toThrow(reason);
});
