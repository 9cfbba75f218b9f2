import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { syntaxAt } from '../../src/analysis/syntax-at.js';
import { readPictures } from '../../src/decoder/read-pictures.js';
import { chunksOf, collect, fixture, FRAME, join, seededRandom } from '../../tools/support/fixtures.js';

const syntaxOf = async (name, index = 0) =>
  syntaxAt(await chunksOf(fixture(name), { from: index * FRAME }), index * FRAME);
const flatten = (nodes = []) => nodes.flatMap((node) => [node, ...flatten(node.children)]);
const find = (nodes, ...path) =>
  path.reduce((at, name) => at.children.find((n) => n.name === name), { children: nodes });

test('a picture comes with the parameter sets that it uses, nested as in the standard', async () => {
  const nodes = await syntaxOf('open-gop.mp4', 31);
  expect(nodes.slice(0, 3).map(({ name, note }) => [name, note])).toEqual([
    ['Video parameter set', 'id 0 · sent earlier'],
    ['Sequence parameter set', 'id 0 · 96×64 · Main · sent earlier'],
    ['Picture parameter set', 'id 0 · sent earlier'],
  ]);
  const sps = find(nodes, 'Sequence parameter set').children;
  expect(find(sps, 'chroma_format_idc')).toMatchObject({ name: 'chroma_format_idc', value: 1, note: '4:2:0', bits: 3 });
  expect(find(sps, 'profile_tier_level').bits).toBe(96);
  expect(find(sps, 'profile_tier_level', 'general_progressive_source_flag').value).toBe(1);
  expect(find(sps, 'vui_parameters', 'vui_time_scale').note).toBe('25 ticks a second');
  expect(find(nodes, 'Slice segment', 'slice_pic_order_cnt_lsb').value).toBe(31);
  expect(find(nodes, 'Slice segment', 'st_ref_pic_set', 'num_negative_pics').value).toBeGreaterThan(0);
  expect(find(nodes, 'Slice segment', 'RefPicList0').value).toMatch(/^-\d/);
});

test.each([
  'main',
  'main12',
  '444-12',
  'mono8',
  'wpp',
  'slices',
  'scaling-list',
  'weighted',
  'temporal-layers',
  'fields',
])('the elements of each unit of %s.h265 account for its bits', async (name) => {
  for (const index of [0, 2]) {
    const nodes = await syntaxOf(`${name}.h265`, index);
    expect(flatten(nodes).filter(({ problem }) => problem)).toEqual([]);
    for (const { name: title, bits, children } of nodes.filter((node) => /Slice|Picture/.test(node.name))) {
      const unexplained = children.reduce((left, child) => left - (child.bits ?? 0), bits);
      // All but the bits that fill up the last byte of the header.
      expect(unexplained, title).toSatisfy((left) => left >= 0 && left <= 8);
    }
  }
});

test('the picture hash is that of the decoded picture', async () => {
  const { planes } = (await collect(readPictures(fixture('main.h265'), { threads: 1 })))[2];
  const hash = find(await syntaxOf('main.h265', 2), 'Suffix SEI', 'decoded_picture_hash', 'picture_hash[0]');
  expect(hash.value).toBe(createHash('md5').update(planes[0].data).digest('hex'));
});

test("SEI shows an encoder's settings as text, light levels by name and the unknown as bytes", async () => {
  const [chunk] = await chunksOf(fixture('main.h265'));
  const text = new TextEncoder().encode('coder 1.0 - options: wpp crf=28');
  const messages = [5, 16 + text.length, ...Array(16).fill(7), ...text, 144, 4, 3, 232, 1, 144, 200, 2, 171, 205];
  const data = join(Uint8Array.of(0, 0, 1, 39 << 1, 1, ...messages, 0x80), chunk.data);
  const sei = find(await syntaxAt([{ ...chunk, data }], 0), 'Prefix SEI').children;
  expect(find(sei, 'user_data_unregistered', 'user_data_payload')).toMatchObject({
    value: 'coder 1.0',
    children: [{ name: 'wpp' }, { name: 'crf', value: '28' }],
  });
  expect(find(sei, 'content_light_level_info', 'max_content_light_level').note).toBe('1000 cd/m²');
  expect(find(sei, 'sei_message', 'payload_bytes').value).toBe('ab cd');
});

test('damage is shown in its unit, after the elements that could be read', async () => {
  const [chunk] = await chunksOf(fixture('main.h265'));
  const random = seededRandom(5);
  let faulty = 0;
  for (let round = 0; round < 100; round++) {
    const data = chunk.data.slice();
    data[random(110)] = random(256);
    const nodes = await syntaxAt([{ ...chunk, data }], 0);
    expect(nodes.length).toBeGreaterThan(2);
    if (nodes.some(({ problem, children }) => problem && children?.length > 3)) faulty++;
  }
  expect(faulty).toBeGreaterThan(5);
});

test('another codec has no syntax', async () => {
  expect(await syntaxOf('foreign/vp8.webm')).toEqual([]);
});
