import { describe, expect, test, vi } from 'vitest';
import { PicturePipeline } from '../../src/engine/picture-pipeline.js';
import * as decoding from '../../tools/support/decoding.js';
import { expected, fixturePath } from '../../tools/support/fixtures.js';
import { decodeAll, md5Of } from '../../tools/support/pictures.js';

const WITHOUT_HASHES = ['hash-none.h265', 'size-change.h265', 'variable-rate.mp4'];

describe.each([1, 2, 8])('with %i threads', (threads) => {
  test.each(Object.keys(expected))("%s gives ffmpeg's pictures", async (name) => {
    const warnings = [];
    const pictures = await decodeAll(fixturePath(name), { threads, verify: true, warning: (it) => warnings.push(it) });
    expect({ frames: pictures.length, md5: md5Of(pictures) }).toEqual(expected[name]);
    expect(warnings).toEqual([]);
    const allowed = WITHOUT_HASHES.includes(name) ? ['match', 'unchecked'] : ['match'];
    expect(pictures.filter(({ hash }) => !allowed.includes(hash))).toHaveLength(0);
    const times = pictures.map(({ timestamp }) => timestamp);
    expect(times).toEqual([...new Set(times)].toSorted((a, b) => a - b));
  });
});

test.each([1, 2])('each sequence gets the core for its depth, with %i threads', async (threads) => {
  const names = ['main12.h265', 'main10.h265', '444-12.h265', 'mono12.h265', 'main.h265'];
  const sequences = await Promise.all(names.map(decoding.chunksOf));
  const { decoder, pictures, warnings } = decoding.recordingDecoder();
  const open = vi.spyOn(PicturePipeline.prototype, 'openCore');
  decoder.configure({ codec: sequences[0][0].config.codec, threads });
  for (const chunk of sequences.flat()) decoder.decode(chunk);
  await decoder.flush();
  decoder.close();
  expect(open.mock.calls.map(([{ name }]) => name)).toEqual(['hevc-deep', 'hevc', 'hevc-deep', 'hevc']);
  open.mockRestore();
  expect(sequences.map(({ length }) => decoding.md5Of(pictures.splice(0, length)))).toEqual(
    names.map((name) => expected[name].md5),
  );
  expect(warnings).toEqual([]);
});
