import { expect, test } from 'vitest';
import { readBlocks } from '../../src/decoder/read-blocks.js';
import { collect, fixture } from '../../tools/support/fixtures.js';
import { run, save } from './support.js';

const file = save('syntax.mp4', fixture('open-gop.mp4'));

test('syntax writes a range as text and as JSON', async () => {
  const [text, json] = await Promise.all(
    [[], ['--json']].map((more) => run(['syntax', file, '--frames', '3:5', ...more])),
  );
  expect([text.status, json.status]).toEqual([0, 0]);
  expect(String(text.output).match(/^Picture \d.*|slice_pic_order_cnt_lsb.*/gm)).toEqual([
    'Picture 3 at 0.120 s',
    'slice_pic_order_cnt_lsb = 3',
    'Picture 4 at 0.160 s',
    'slice_pic_order_cnt_lsb = 4',
  ]);
  expect(String(text.output)).toMatch(/Sequence parameter set.*\(as above\)/);
  expect(JSON.parse(json.output).pictures.map(({ index, units }) => [index, units[0].name])).toEqual([
    [3, 'Video parameter set'],
    [4, 'Video parameter set'],
  ]);
});

test('stats sums up the blocks', async () => {
  const [text, json] = await Promise.all(
    [[], ['--json']].map((more) => run(['stats', file, '--frames', '3', ...more])),
  );
  const blocks = (await collect(readBlocks(fixture('open-gop.mp4'), { threads: 1 })))[3];
  const { type, sliceDataBits } = blocks.tables;
  expect(JSON.parse(json.output).pictures).toMatchObject([{ index: 3, type, blockCount: [...blocks].length }]);
  expect(String(text.output)).toMatch(new RegExp(`^picture type.*\\n +3 +${type} +3 +${sliceDataBits} .*\\n$`));
});

test('a range past the end is a wrong call, and a cut file gives whole JSON and status 1', async () => {
  const whole = fixture('faststart.mp4');
  const [past, cut] = await Promise.all([
    run(['stats', file, '--frames', '999:']),
    run(['syntax', save('cut.mp4', whole.subarray(0, -200)), '--json']),
  ]);
  expect([past.status, cut.status]).toEqual([2, 1]);
  expect(cut.errors).toContain('truncated-file');
  expect(JSON.parse(cut.output).pictures.length).toBeGreaterThan(0);
});
