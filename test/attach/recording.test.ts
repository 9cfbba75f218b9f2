import { beforeAll, describe, expect, it } from 'vitest';
import { ParserSession } from '../../src/attach/parser-session.js';
import { readClip } from '../player/support.js';
import { digestOf, digestsOf, recordedPage, replayed } from './support.js';

/** Six fragments of a second each. Its first picture is at 0.08 s. */
const clip = readClip('plain-coarse.mp4');
const firstFragment = clip.indexOf('moof') - 4;
const fragments = clip.subarray(firstFragment, clip.indexOf('mfra') - 4);
const timeOf = (index: number, offset = 0) => ({ time: Math.round(80_000 + 40_000 * index + offset * 1e6) });
const bytesIn = (recording) => recording.history().reduce((sum, { bytes }) => sum + (bytes?.length ?? 0), 0);
const NOT_RECORDED = { code: 'not-recorded' };

let digests: string[];
beforeAll(async () => void (digests = await digestsOf(clip)));

async function expectPicture(session: ParserSession, moment, index: number) {
  expect(digestOf((await session.parse(moment)).blocks)).toBe(digests[index]);
}

describe('the recorder', () => {
  it('is installed once, copies what is appended, and leaves out sound and calls that fail', () => {
    const { recorder, install, recording, source, buffer } = recordedPage();
    expect(install()).toBe(recorder);
    source.addSourceBuffer('audio/mp4').appendBuffer(clip);
    const bytes = Uint8Array.of(9, 1, 2, 3);
    buffer.appendBuffer(bytes.subarray(1));
    expect(() => buffer.appendBuffer(clip)).toThrow('It is updating.');
    bytes.fill(0);
    Object.assign(buffer, { updating: false }).remove(0, 1);
    expect(recording.history().map(({ type, bytes: copy }) => `${type} ${copy ?? ''}`)).toEqual([
      'type ',
      'append 1,2,3',
      'remove ',
    ]);
  });

  it('stays within its limit however the bytes are cut, and what is left can be parsed', async () => {
    const { recording, buffer, append } = recordedPage(fragments.length);
    append(clip.subarray(0, firstFragment));
    for (let round = 0; round < 20; round++) {
      buffer.timestampOffset = 6 * round;
      for (let at = 0; at < fragments.length; at += 333) append(fragments.subarray(at, at + 333));
    }
    expect(bytesIn(recording)).toBeLessThanOrEqual(clip.length);
    const session = await replayed(recording);
    await expectPicture(session, timeOf(77, 6 * 19), 77);
    await expect(session.parse(timeOf(77, 6 * 18))).rejects.toMatchObject(NOT_RECORDED);
  });

  it('lets go of what the browser has let go of, and so does the parser', async () => {
    const { recording, buffer, append } = recordedPage();
    const session = await replayed(recording);
    recording.listen((event) => session.record(event));
    append(clip.subarray(0, firstFragment), { range: [0, 0] });
    for (let round = 0; round < 100; round++) {
      buffer.timestampOffset = 6 * round;
      append(fragments, { range: [Math.max(0, 6 * round - 12), 6 * round + 6] });
    }
    expect(bytesIn(recording)).toBeLessThan(5 * clip.length);
    await expectPicture(await replayed(recording), timeOf(3, 6 * 97), 3);
    await expectPicture(session, timeOf(3, 6 * 97), 3);
    await expect(session.parse(timeOf(3, 6 * 90))).rejects.toMatchObject(NOT_RECORDED);
  });
});

describe('the parser', () => {
  it('lays the jumps within one append end to end in sequence mode', async () => {
    const { recording, buffer, append } = recordedPage();
    buffer.mode = 'sequence';
    append(Buffer.concat([clip.subarray(0, firstFragment), fragments, fragments]), { timestampOffset: 5.92 });
    const session = await replayed(recording);
    await expectPicture(session, timeOf(40, -0.08), 40);
    await expectPicture(session, timeOf(40, 5.92), 40);
  });

  it('gives no picture for a time between two, or for another size', async () => {
    const { recording, append } = recordedPage();
    append(clip);
    const session = await replayed(recording);
    await expect(session.parse(timeOf(10.5))).rejects.toMatchObject(NOT_RECORDED);
    await expect(session.parse({ ...timeOf(10), size: { width: 320, height: 192 } })).rejects.toMatchObject(
      NOT_RECORDED,
    );
    await expectPicture(session, { ...timeOf(10.5), isLoose: true }, 10);
  });

  it('keeps the replaced picture that shows, doubts those just after it, and takes the new ones after a seek', async () => {
    const { recording, video, buffer, append } = recordedPage();
    append(clip);
    video.currentTime = timeOf(30.5).time / 1e6;
    buffer.timestampOffset = 7 / 25;
    append(clip);
    const session = await replayed(recording);
    await expectPicture(session, timeOf(30), 30);
    await expect(session.parse(timeOf(35))).rejects.toThrow('either version');
    await expectPicture(session, timeOf(100), 93);
    video.dispatchEvent(new Event('seeking'));
    await expectPicture(await replayed(recording), timeOf(30), 23);
  });

  it('forgets what an aborted or unreadable append may have replaced', async () => {
    const { recording, video, buffer, append } = recordedPage();
    video.currentTime = 500;
    append(clip);
    buffer.timestampOffset = 3;
    buffer.appendBuffer(clip);
    buffer.abort();
    await expectPicture(await replayed(recording), timeOf(100), 100);
    buffer.appendBuffer(clip);
    buffer.dispatchEvent(new Event('updatestart'));
    buffer.abort();
    await expect((await replayed(recording)).parse(timeOf(100))).rejects.toMatchObject(NOT_RECORDED);
    await expectPicture(await replayed(recording), timeOf(10), 10);
    append(Buffer.from('no box at all'));
    await expect((await replayed(recording)).parse(timeOf(10))).rejects.toThrow('malformed');
  });

  it('gives the leading pictures and the order counts of open GOPs, from a file and from appends', async () => {
    const expected = await digestsOf(readClip('hevc.mp4'));
    const fromFile = new ParserSession(() => {});
    await fromFile.openFile(new Blob([readClip('hevc.mp4')]), 'same-origin');
    const { recording, append, buffer } = recordedPage(undefined, 'video/mp2t');
    buffer.timestampOffset = -1.4;
    append(readClip('hevc.m2t'));
    const fromAppends = await replayed(recording);
    for (const session of [fromFile, fromAppends]) {
      for (const index of [123, 124, 125, 126, 24]) {
        const { blocks } = await session.parse({ time: await session.timeOf(index), isLoose: true });
        expect([blocks.index, digestOf(blocks)]).toEqual([index, expected[index]]);
      }
    }
  });
});
