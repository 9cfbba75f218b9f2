import { readFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { readPictures } from '../../src/decoder/read-pictures.js';
import { openMedia } from '../../src/demux/open-media.js';
import { ANSWERS } from '../../src/devtools/page-answers.js';
import { DecoderRecorder } from '../../src/devtools/page/decoder-recorder.js';
import { groupsOf, recordedFiles } from '../../src/devtools/recorded-files.js';
import { RecordingCopy } from '../../src/devtools/recording-copy.js';
import { decode, encode } from '../../src/devtools/wire.js';
import { digestsOf, recordedPage } from '../attach/support.js';

const clip = (name: string): Buffer => readFileSync(`e2e/clips/${name}`);

/** Its initialization segment, and then one fragment for each second. */
function segmentsOf(name: string): Buffer[] {
  const file = clip(name);
  const starts = [0];
  for (let at = 0; at < file.length; at += file.readUInt32BE(at))
    if (file.toString('latin1', at + 4, at + 8) === 'moof') starts.push(at);
  return starts.map((start, at) => file.subarray(start, starts[at + 1]));
}

async function copyOf(appends: Uint8Array[]): Promise<RecordingCopy> {
  const page = recordedPage();
  for (const bytes of appends) page.append(bytes);
  const copy = new RecordingCopy();
  for (const event of decode(encode(page.recording.history()))) await copy.add(event);
  return copy;
}

async function chunksOf(name: string, count: number) {
  const { video } = await openMedia(clip(name));
  const chunks = [];
  for await (const { type, timestamp, data } of video.chunks())
    chunks.push({
      serial: chunks.length,
      timestamp,
      duration: 0,
      data,
      config: type === 'key' ? video.config : undefined,
    });
  return chunks.slice(0, count);
}

const bytesOf = async (file: File): Promise<Uint8Array> => new Uint8Array(await file.arrayBuffer());

afterEach(() => vi.unstubAllGlobals());

test('segments tell their gaps and returns, and the file has each picture once, in order', async () => {
  const [header, ...seconds] = segmentsOf('plain-coarse.mp4');
  const copy = await copyOf([header, seconds[0], seconds[3], seconds[1], seconds[1]]);
  expect(copy.segments.map(({ pictureCount, format, notes }) => [pictureCount, format, ...notes])).toEqual([
    [25, 'H.264 160×96'],
    [25, 'H.264 160×96', 'Gap of 2.000 s'],
    [25, 'H.264 160×96', 'Goes back 3.000 s'],
    [25, 'H.264 160×96', 'Goes back 1.000 s'],
  ]);
  const [file] = await recordedFiles(copy.groups);
  const all = await digestsOf(clip('plain-coarse.mp4'));
  expect(await digestsOf(await bytesOf(file))).toEqual([...all.slice(0, 50), ...all.slice(75, 100)]);
  expect((await openMedia(file)).video.duration).toBe(4e6);
});

test('an append that cannot be read is listed with the reason', async () => {
  const [, first] = segmentsOf('plain-coarse.mp4');
  expect((await copyOf([first])).segments[0].notes[0]).toMatch(/malformed/);
});

test("a decoder's chunks make a file for each codec, whatever their times", async () => {
  const avc = (await chunksOf('plain.mp4', 50)).map((chunk) => ({
    ...chunk,
    timestamp: chunk.timestamp / 1000 - 9000,
  }));
  const files = await recordedFiles(groupsOf([...avc, ...(await chunksOf('hevc.mp4', 150))]));
  expect(files.map(({ name }) => name)).toEqual(['recording.mp4', 'recording-2.mp4']);
  expect(await digestsOf(await bytesOf(files[0]))).toEqual((await digestsOf(clip('plain.mp4'))).slice(0, 50));
  let count = 0;
  for await (const picture of readPictures(files[1], { threads: 1 })) count += Number(!picture.info.damaged);
  expect(count).toBe(150);
});

test('the recorder of decoders keeps whole groups within its limit', () => {
  class VideoDecoder {
    configure() {}
    decode() {}
  }
  vi.stubGlobal('VideoDecoder', VideoDecoder);
  const recorder = new DecoderRecorder(10_000);
  const decoder = new VideoDecoder();
  const give = (types: string): number[][] => {
    for (const type of types) decoder.decode({ type: type === 'K' ? 'key' : 'delta', byteLength: 1744, copyTo() {} });
    return recorder.logs[0].groups.map((group) => group.map(({ serial }) => serial));
  };
  expect(give('K')).toEqual([]);
  decoder.configure({ codec: 'vp8' });
  expect(give('dKdKdKd')).toEqual([
    [4, 5],
    [6, 7],
  ]);
  expect(give('dddddd')).toEqual([[6, 7, 8, 9, 10]]);
  expect(give('Kd')).toEqual([[14, 15]]);
});

test('what a page answers is checked', () => {
  const player = {
    id: 'a',
    kind: 'video',
    selector: '',
    source: 'x'.repeat(9999),
    width: 1,
    height: 1,
    state: '',
    overlay: '',
  };
  expect(ANSWERS.list([{ ...player, frame: 'elsewhere' }])).toEqual([{ ...player, source: 'x'.repeat(2000) }]);
  for (const wrong of [{ kind: 'constructor' }, { width: NaN }, { selector: { strings: ['<b>'] } }])
    expect(() => ANSWERS.list([{ ...player, ...wrong }])).toThrow(/makes no sense/);
  const reports = [{ type: 'findings', findings: { mirror: 'https://example.test/' } }];
  expect(() => ANSWERS.exchange({ isNew: true, reports })).toThrow(/makes no sense/);
  expect(() => ANSWERS.chunks([{ serial: 0, timestamp: 0, duration: 0, data: 'text' }])).toThrow(/makes no sense/);
});
