import { describe, expect, test } from 'vitest';
import { convertFrame, formatFor } from '../../src/encoder/convert-frame.js';
import { copyFrame } from '../../src/encoder/copy-frame.js';
import { MvVideoDecoder, MvVideoEncoder, readPictures } from '../../src/entries/codec.js';
import { fixture, FRAME } from '../../tools/support/fixtures.js';
import { scene } from '../../tools/support/encoding.js';

const CONFIG = { codec: 'hvc1', width: 34, height: 18 };

function open(config?) {
  const [outputs, errors] = [[], []];
  const encoder = new MvVideoEncoder({
    output: (chunk, metadata) => outputs.push({ chunk, ...metadata }),
    error: (error) => errors.push(error),
  });
  if (config) encoder.configure({ ...CONFIG, ...config });
  return { encoder, outputs, errors };
}

async function decode(outputs) {
  const pictures = [];
  const decoder = new MvVideoDecoder({ output: (picture) => pictures.push(picture), error: () => {} });
  for (const { chunk, decoderConfig } of outputs) {
    if (decoderConfig) decoder.configure({ ...decoderConfig, verify: true, threads: 1 });
    decoder.decode(chunk);
  }
  await decoder.flush();
  decoder.close();
  return pictures;
}

test('gives chunks in decoding order, with a configuration for the decoder', async () => {
  const { encoder, outputs } = open({
    codec: 'hvc1.2.4.L93.B0',
    bFrames: 2,
    qp: 30,
    displayWidth: 68,
    displayHeight: 18,
  });
  let dequeues = 0;
  encoder.ondequeue = () => dequeues++;
  for (const [index, frame] of scene(CONFIG, 6).entries()) {
    encoder.encode(frame, { keyFrame: index === 4, hevc: { quantizer: index === 5 ? 40 : null } });
    frame.planes[0].data.fill(0);
  }
  expect(encoder.encodeQueueSize).toBe(6);
  await encoder.flush();
  expect([encoder.encodeQueueSize, dequeues > 0]).toEqual([0, true]);
  const order = outputs.map(({ chunk }) => `${chunk.type[0]}${chunk.timestamp / FRAME}`);
  expect(order).toEqual(['k0', 'd3', 'd1', 'd2', 'k4', 'd5']);
  expect(outputs[5].statistics.qp - outputs[1].statistics.qp).toBe(10);
  expect(outputs[0].decoderConfig).toMatchObject({ codec: 'hvc1.2.4.L30.B0', codedWidth: 34, displayAspectWidth: 68 });

  const pictures = await decode(outputs);
  expect(pictures.map(({ timestamp, info }) => [timestamp / FRAME, info.hash])).toEqual(
    order.map((_, at) => [at, 'match']),
  );
  expect(pictures[0].format).toMatchObject({ bitDepth: 10, pixelAspectRatio: 2 });
  // The frames were copied before they were overwritten.
  expect(Math.min(...pictures[5].planes[0].data)).toBeGreaterThan(40);
});

test('takes the format of a Picture, goes on after flush, and starts anew after configure', async () => {
  const { encoder, outputs } = open({ latencyMode: 'realtime', hevc: { format: 'annexb' } });
  let count = 0;
  for await (const picture of readPictures(fixture('422-10.h265'), { threads: 1 })) {
    if (count === 2) encoder.configure({ ...CONFIG, width: 16, chromaFormat: '4:4:4', bitDepth: 8 });
    encoder.encode(picture);
    picture.close();
    expect(() => encoder.encode(picture)).toThrow(TypeError);
    await encoder.flush();
    if (++count === 3) break;
  }
  expect(outputs.map(({ chunk }) => chunk.type)).toEqual(['key', 'delta', 'key']);
  const shapes = (await decode(outputs)).map(
    ({ width, format }) => `${width} ${format.chromaFormat} ${format.bitDepth}`,
  );
  expect(shapes).toEqual(['34 4:2:2 10', '34 4:2:2 10', '16 4:4:4 8']);
});

test('keeps samples that are almost square, unless it scales them', async () => {
  const shapeAt = async (width) => {
    const { encoder, outputs } = open({ width, height: 2 });
    encoder.encode({ ...scene({ width: 400, height: 2 }, 1)[0], pixelAspectRatio: 201 / 200 });
    await encoder.flush();
    const { displayAspectWidth, displayAspectHeight } = outputs[0].decoderConfig;
    return [displayAspectWidth / width, displayAspectHeight / 2];
  };
  expect(await shapeAt(400)).toEqual([201, 200]);
  expect(await shapeAt(404)).toEqual([1, 1]);
});

test('keeps to the states of WebCodecs', async () => {
  const { encoder, outputs, errors } = open();
  const [frame] = scene(CONFIG, 1);
  expect(() => encoder.encode(frame)).toThrow(/unconfigured/);
  encoder.configure(CONFIG);
  encoder.encode(frame);
  const flushed = encoder.flush();
  encoder.reset();
  await expect(flushed).rejects.toMatchObject({ name: 'AbortError' });
  expect([encoder.state, encoder.encodeQueueSize]).toEqual(['unconfigured', 0]);
  encoder.configure(CONFIG);
  encoder.encode(frame);
  await encoder.flush();
  encoder.close();
  expect([outputs.length, errors.length]).toEqual([1, 0]);
  expect(() => encoder.configure(CONFIG)).toThrow(/closed/);
  await expect(encoder.flush()).rejects.toMatchObject({ name: 'InvalidStateError' });
});

test.each([
  [{ codec: 'vp8' }, 'unsupported-codec', /vp8/],
  [{ tools: ['warp'] }, 'unsupported-config', /"warp" is not a tool/],
  [{ codec: 'hvc1.1.6.L93.B0', bitDepth: 10 }, 'unsupported-config', /conflicts with the profile/],
  [{ codec: 'hvc1.1.6.L93.B0', tools: ['wpp', 'direct-p=copy'] }, 'unsupported-config', /^direct-p=copy conflicts/],
  [{ bitrateMode: 'constant' }, 'unsupported-config', /no rate control/],
  [{ width: 33 }, 'unsupported-config', /even/],
  [{ width: 20_000 }, 'limit-exceeded', /20000/],
])('does not support %j', async (config, code, message) => {
  expect(await MvVideoEncoder.isConfigSupported({ ...CONFIG, ...config })).toMatchObject({ supported: false });
  const { encoder, errors } = open(config);
  await expect(encoder.flush()).rejects.toThrow(message);
  expect([encoder.state, errors.map((error) => error.code)]).toEqual(['closed', [code]]);
});

test('refuses at once what is malformed, and drops what it does not know', async () => {
  expect(await MvVideoEncoder.isConfigSupported({ ...CONFIG, bitrate: 1 })).toEqual({
    supported: true,
    config: CONFIG,
  });
  const { encoder } = open({});
  for (const config of [{ codec: '' }, { width: 0 }, { qp: '3' }, { displayWidth: 4 }, { tools: 'wpp' }]) {
    expect(() => encoder.configure({ ...CONFIG, ...config })).toThrow(TypeError);
  }
  const [frame] = scene(CONFIG, 1);
  const [luma, chroma] = frame.planes;
  const planes = [[luma, chroma], [luma, luma, chroma], [{ ...luma, height: 19 }], [{ ...luma, data: [1] }]];
  for (const wrong of [null, { ...frame, timestamp: NaN }, ...planes.map((each) => ({ ...frame, planes: each }))]) {
    expect(() => encoder.encode(wrong)).toThrow(TypeError);
  }
  encoder.close();
});

describe('conversion', () => {
  const convert = (rows, extra, wanted) => {
    const planes = rows.map((row) => ({ data: Uint16Array.from([...row, ...row]), width: row.length, height: 2 }));
    const raw = copyFrame({ planes, timestamp: 0, bitDepth: 8, ...extra });
    const format = { ...formatFor(raw, wanted), width: rows[0].length, height: 2, ...wanted };
    return convertFrame(raw, format).map(({ data, width }) => [...data.subarray(0, width)]);
  };

  test('of red gives the values of BT.709', () => {
    const red = [
      [0, 0],
      [0, 0],
      [255, 255],
    ];
    const colorSpace = { matrix: 'rgb', fullRange: true };
    expect(convert(red, { colorSpace }, { chromaFormat: '4:2:0' })).toEqual([[63, 63], [102], [240]]);
    expect(convert(red, { colorSpace }, {})).toEqual(red);
  });

  test('rounds depths, clips what is out of range, and gives grey for missing chroma', () => {
    expect(convert([[6, 4095]], { bitDepth: 12 }, {})).toEqual([[2, 1023], [512], [512]]);
    expect(convert([[1, 5000]], { bitDepth: 10 }, {})[0]).toEqual([1, 1023]);
  });

  test('keeps chroma where it is sited', () => {
    const ramp = [0, 10, 20, 30, 40, 50];
    expect(convert([ramp, ramp, ramp], {}, { chromaFormat: '4:2:2' })[1].slice(1)).toEqual([20, 40]);
  });
});
