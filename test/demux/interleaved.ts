// What the tests of FLV and AVI share.
import { expect } from 'vitest';
import { sendFile, serve, virtualFile } from '../support/file-server.js';
import { collect, fixture, join, withMedia } from '../../tools/support/fixtures.js';
import { skipPauses } from '../support/network.js';

export const expected = JSON.parse(Buffer.from(fixture('interleaved/expected.json')).toString());

/** 32 ms of one channel at 48 kHz. */
export const AC3_FRAME = join(Uint8Array.of(0x0b, 0x77, 0, 0, 0, 0x40, 0x20), new Uint8Array(121));

/** All that can be read, and all that is said about it. */
export async function readAll(source) {
  const found = { chunks: [], sound: [], warnings: [], media: undefined, error: undefined };
  const read = async (media) => {
    found.media = media;
    for await (const chunk of media.video.chunks()) found.chunks.push(chunk);
    if (media.audio && !media.live) found.sound = await collect(media.audio.chunks());
  };
  const warning = ({ message }) => found.warnings.push(message);
  found.error = await withMedia(source, read, { warning }).catch((error) => error);
  return found;
}

export async function readIntact(source) {
  const found = await readAll(source);
  expect([found.error, found.warnings]).toEqual([undefined, []]);
  return found;
}

export const summaryOf = (chunks) => chunks.map(({ timestamp, data }) => `${timestamp}: ${data.length}`);

/** A seek to each picture starts at most `reach` pictures early, and gives the times that reading in order gives. */
export async function expectSeeks(source, reach) {
  await withMedia(source, async ({ video, audio }) => {
    const all = await collect(video.chunks());
    for (const [at, { timestamp }] of all.entries()) {
      const shown = (chunks) => chunks.map((chunk) => chunk.timestamp).filter((time) => time >= timestamp);
      const chunks = await collect(video.chunks({ from: timestamp }));
      expect(shown(chunks)).toEqual(shown(all));
      expect(chunks.length).toBeLessThanOrEqual(all.length - at + reach);
    }
    const sound = audio ? await collect(audio.chunks()) : [];
    const late = audio ? await collect(audio.chunks({ from: 900_000 })) : [];
    expect(late.map(({ data }) => data)).toEqual(sound.slice(-late.length).map(({ data }) => data));
    if (audio) expect(Math.abs(late[0].timestamp - 700_000)).toBeLessThan(100_000);
  });
}

/** A seek in a long file fails while its server is down, and succeeds afterwards. */
export async function expectRecovery(bytes, time) {
  skipPauses();
  let isDown = false;
  const url = await serve((request, response) =>
    isDown ? response.writeHead(503).end() : sendFile(request, response, virtualFile(bytes)),
  );
  await withMedia(url, async ({ video }) => {
    isDown = true;
    await expect(video.findFrame({ time })).rejects.toMatchObject({ code: 'network' });
    expect((await video.chunks().next()).value.timestamp).toBe(0);
    isDown = false;
    expect(await video.findFrame({ time })).toMatchObject({ timestamp: time });
  });
}

/** Opens a long file on a server, reads pictures and sound from each time, and gives the bytes that this took. */
export async function seekRemotely(bytes, duration, times) {
  const sent = { bytes: 0 };
  const url = await serve((request, response) => sendFile(request, response, virtualFile(bytes), { sent }));
  await withMedia(url, async ({ video, audio }) => {
    expect(video.duration).toBe(duration);
    for (const time of times) {
      expect(await video.findFrame({ time: time + 1 })).toMatchObject({ timestamp: time, index: time / 40_000 });
      const { value: picture } = await video.chunks({ from: time }).next();
      expect(picture.type).toBe('key');
      expect(time - picture.timestamp).toSatisfy((early) => early >= 0 && early < 2_500_000);
      const { value: sound } = await audio.chunks({ from: time }).next();
      expect(time - sound.timestamp).toSatisfy((early) => early >= 200_000 && early <= 240_000);
    }
  });
  return sent.bytes;
}
