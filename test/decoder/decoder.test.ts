import { once } from 'node:events';
import { describe, expect, test, vi } from 'vitest';
import { MvVideoDecoder } from '../../src/entries/codec.js';
import { expected } from '../../tools/support/fixtures.js';
import { chunksOf, decodeAll, md5Of, recordingDecoder } from '../../tools/support/decoding.js';

const HEVC = { codec: 'hvc1.1.6.L93.B0' };
const named = (name) => expect.objectContaining({ name });

test('isConfigSupported tells HEVC from the rest', async () => {
  const codecs = ['hvc1.1.6.L93.B0', 'hev1.4.10.L120.90', 'hvc1.9.200.L93.90', 'vp8'];
  const answers = await Promise.all(codecs.map((codec) => MvVideoDecoder.isConfigSupported({ codec })));
  expect(answers.map(({ supported }) => supported)).toEqual([true, true, false, false]);
  expect(await MvVideoDecoder.isConfigSupported({ ...HEVC, description: new Uint8Array(3), unknown: 1 })).toEqual({
    supported: false,
    config: { ...HEVC, description: new Uint8Array(3) },
  });
  await expect(MvVideoDecoder.isConfigSupported({ codec: '' })).rejects.toThrow(TypeError);
  await expect(MvVideoDecoder.isConfigSupported({ ...HEVC, threads: 0 })).rejects.toThrow(TypeError);
});

test('a coded size is checked as in WebCodecs, and against the limits', async () => {
  const ask = (codedWidth, codedHeight?) => MvVideoDecoder.isConfigSupported({ ...HEVC, codedWidth, codedHeight });
  expect(await ask(7680, 4320)).toEqual({ supported: true, config: { ...HEVC, codedWidth: 7680, codedHeight: 4320 } });
  expect((await ask(16_384, 16_384)).supported).toBe(false);
  await expect(ask(0, 0)).rejects.toThrow(TypeError);
  await expect(ask(64)).rejects.toThrow(TypeError);
});

test('a first chunk that is framed the other way is refused, with the remedy', async () => {
  const [[annexB], [prefixed]] = [await chunksOf('open-gop.h265'), await chunksOf('open-gop.mp4')];
  const refusal = (remedy) => expect.objectContaining({ name: 'DataError', message: expect.stringMatching(remedy) });
  const { decoder } = recordingDecoder();
  decoder.configure(annexB.config);
  expect(() => decoder.decode(prefixed)).toThrow(refusal(/hvcC or avcC/));
  decoder.configure(prefixed.config);
  expect(() => decoder.decode(annexB)).toThrow(refusal(/without a description/));
  decoder.decode(prefixed);
  await decoder.flush();
  decoder.close();
});

test('calls in the wrong state throw as in WebCodecs', async () => {
  const [key, delta] = await chunksOf('main.h265');
  const { decoder } = recordingDecoder();
  expect(() => decoder.decode(key)).toThrow(named('InvalidStateError'));
  await expect(decoder.flush()).rejects.toEqual(named('InvalidStateError'));
  decoder.configure(HEVC);
  expect(() => decoder.decode(delta)).toThrow(named('DataError'));
  expect(() => decoder.decode({ ...key, data: 'text' })).toThrow(TypeError);
  decoder.decode(key);
  await decoder.flush();
  expect(() => decoder.decode(delta)).toThrow(named('DataError'));
  decoder.close();
  expect(decoder.state).toBe('closed');
  expect(() => decoder.configure(HEVC)).toThrow(named('InvalidStateError'));
});

test.each([
  ['vp8', 'unsupported-codec'],
  ['hvc1.9.200.L93.90', 'unsupported-profile'],
])('configuring %s closes the decoder with %s', async (codec, code) => {
  const { decoder, errors } = recordingDecoder();
  decoder.configure({ codec });
  await expect(decoder.flush()).rejects.toMatchObject({ code });
  expect(errors.map((error) => error.code)).toEqual([code]);
  expect(decoder.state).toBe('closed');
});

test('a CRA picture after an end of sequence drops the pictures that still wait, and its own leading ones', async () => {
  const chunks = await chunksOf('open-gop.h265');
  const cra = chunks.findIndex(({ type }, index) => index > 0 && type === 'key');
  const endOfSequence = { type: 'delta', timestamp: 0, data: Uint8Array.of(0, 0, 1, 36 << 1, 1) };
  const { decoder, pictures, warnings } = recordingDecoder();
  await decodeAll(decoder, [...chunks, endOfSequence, ...chunks.slice(cra)], { threads: 1 });
  // As many as ffmpeg outputs.
  expect(pictures).toHaveLength(104);
  expect(warnings).toEqual([]);
});

describe.each([1, 3])('with %i threads', (threads) => {
  test('the queue empties with dequeue events, and buffers may be reused at once', async () => {
    const { decoder, pictures } = recordingDecoder();
    decoder.ondequeue = vi.fn();
    decoder.configure({ ...HEVC, threads });
    for (const chunk of await chunksOf('main.h265')) {
      const data = chunk.data.slice();
      decoder.decode({
        type: chunk.type,
        timestamp: chunk.timestamp,
        byteLength: data.length,
        copyTo: (to) => to.set(data),
      });
      data.fill(0);
    }
    expect(decoder.decodeQueueSize).toBe(8);
    await decoder.flush();
    expect(decoder.decodeQueueSize).toBe(0);
    expect(decoder.ondequeue).toHaveBeenCalled();
    decoder.close();
    expect(md5Of(pictures)).toBe(expected['main.h265'].md5);
  });

  test('reset drops all work, and the decoder starts afresh', async () => {
    const { decoder, pictures } = recordingDecoder();
    const aborted = decodeAll(decoder, await chunksOf('open-gop.h265'), { threads });
    await once(decoder, 'dequeue');
    decoder.reset();
    pictures.length = 0;
    expect([decoder.state, decoder.decodeQueueSize]).toEqual(['unconfigured', 0]);
    await expect(aborted).rejects.toEqual(named('AbortError'));
    await decodeAll(decoder, await chunksOf('main10.h265'), { threads });
    decoder.close();
    expect(md5Of(pictures)).toBe(expected['main10.h265'].md5);
  });

  test('closing from the output callback ends the output', async () => {
    const output = vi.fn(() => decoder.close());
    const decoder = new MvVideoDecoder({ output, error: expect.unreachable });
    await expect(decodeAll(decoder, await chunksOf('open-gop.h265'), { threads })).rejects.toEqual(named('AbortError'));
    expect(output).toHaveBeenCalledOnce();
  });

  test('skipping unreferenced pictures leaves the others right', async () => {
    const chunks = await chunksOf('open-gop.h265');
    const { decoder, pictures, warnings } = recordingDecoder();
    decoder.configure({ ...HEVC, threads, verify: true });
    for (const chunk of chunks) decoder.decode(chunk, { skipIfUnreferenced: true });
    await decoder.flush();
    decoder.close();
    expect(pictures.length).toBeLessThan(chunks.length);
    expect(new Set(pictures.map(({ info }) => info.hash))).toEqual(new Set(['match']));
    expect(warnings).toEqual([]);
  });

  test('decoders side by side keep their pictures apart', async () => {
    const names = ['main.h265', 'wpp.h265', '422-10.h265', 'size-change.h265', 'slices.h265'];
    const md5s = names.map(async (name) => {
      const { decoder, pictures } = recordingDecoder();
      await decodeAll(decoder, await chunksOf(name), { threads });
      decoder.close();
      return md5Of(pictures);
    });
    expect(await Promise.all(md5s)).toEqual(names.map((name) => expected[name].md5));
  });
});
