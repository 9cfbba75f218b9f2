import { expect, test, vi } from 'vitest';
import { rateAsRatio, Y4mFraming } from '../../src/cli/y4m.js';

test.each([
  [25, '25:1'],
  [1e6 / 33_367, '30000:1001'],
  [240 / 10.01, '24000:1001'],
  [12.5, '25:2'],
  [0.2, '1:5'],
])('a rate of %f is written as %s', (rate, ratio) => {
  expect(rateAsRatio(rate)).toBe(ratio);
});

test('planes of a lower depth are scaled to the deepest', () => {
  const visibleRect = { x: 0, y: 0, width: 1, height: 1 };
  const format = {
    visibleRect,
    chromaFormat: '4:4:4',
    bitDepth: 8,
    chromaBitDepth: 12,
    colorSpace: { fullRange: true },
  };
  const samples = Uint16Array.of(255, 4095, 1);
  const header = new Y4mFraming(format, 50, 1).frame(format, new Uint8Array(samples.buffer));
  expect(header).toBe('YUV4MPEG2 W1 H1 F50:1 Ip A1:1 C444p12 XCOLORRANGE=FULL\nFRAME\n');
  expect(new Y4mFraming(format, 25, 1, { firstField: 'bottom' }).frame(format, new Uint8Array(6))).toContain(' Ib ');
  expect([...samples]).toEqual([4080, 4095, 1]);
});

test.each([
  [0, 'C420mpeg2', 0],
  [1, 'C420jpeg', 0],
  [2, 'C420paldv', 0],
  [3, 'C420jpeg', 1],
  [4, 'C420mpeg2', 1],
])('chroma location %i is written as %s, with %i warnings', (chromaLocation, tag, warnings) => {
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  const visibleRect = { x: 0, y: 0, width: 2, height: 2 };
  const format = { visibleRect, chromaFormat: '4:2:0', bitDepth: 8, chromaBitDepth: 8, colorSpace: {}, chromaLocation };
  const header = new Y4mFraming(format, 25, 1).frame(format, new Uint8Array(6));
  const told = write.mock.calls.length;
  write.mockRestore();
  expect([header.split(' ')[6], told]).toEqual([tag, warnings]);
});
