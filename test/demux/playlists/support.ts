import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { sendFile, serve, virtualFile } from '../../support/file-server.js';
import { collect, fixture, fixturePath, FRAME, shownFrames, withMedia } from '../../../tools/support/fixtures.js';
import { decodeAll, md5 } from '../../../tools/support/pictures.js';

/** Made by tools/make/playlist-fixtures.ts. A video has three segments of 12 pictures. */
export const part = (name) => fixture(`playlists/${name}`);
export const partText = (name) => String(Buffer.from(part(name)));
export const EXPECTED = JSON.parse(partText('expected.json'));
export const AVC = [0, 1, 2].map((at) => `avc-${at}.mpegts`);
export const HEVC = [1, 2, 3].map((at) => `hevc-0-${at}.m4s`);

export const segments = (names, seconds = 0.48) => names.map((name) => `#EXTINF:${seconds},\n${name}`);
export const map = (name) => `#EXT-X-MAP:URI="${name}"`;
export const live = (...lines) => ['#EXTM3U', '#EXT-X-TARGETDURATION:1', ...lines.flat(), ''].join('\n');
export const vod = (...lines) => live(...lines, '#EXT-X-ENDLIST');
export const master = (...lines) => ['#EXTM3U', ...lines].join('\n');
export const variant = (uri, bandwidth, more = 'CODECS="avc1.64000a",RESOLUTION=64x48') =>
  `#EXT-X-STREAM-INF:BANDWIDTH=${bandwidth},${more}\n${uri}`;
export const BREAK = '#EXT-X-DISCONTINUITY';

/** Serves `files`, and the fixtures by their names. A function may give the content, or answer by itself. */
export async function site(files) {
  const requests = [];
  const origin = await serve((request, response) => {
    const path = decodeURIComponent(request.url.split('?')[0].slice(1));
    requests.push(path);
    const known = [`playlists/${path}`, path].find((name) => existsSync(fixturePath(name)));
    const entry = files[path] ?? (known && fixture(known));
    const content = typeof entry === 'function' ? entry(response) : entry;
    if (content === response) return;
    if (content === undefined) response.writeHead(404).end();
    else void sendFile(request, response, virtualFile(Buffer.from(content)));
  });
  return { requests, url: `${origin}/${Object.keys(files)[0]}`, origin };
}

/** Writes files for the length of the test. Gives the path of the first. */
export function folder(files) {
  const root = mkdtempSync(`${tmpdir()}/playlist-`);
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(`${root}/${name}`), { recursive: true });
    writeFileSync(`${root}/${name}`, content);
  }
  return `${root}/${Object.keys(files)[0]}`;
}

export const parts = (names) => Object.fromEntries(names.map((name) => [name, part(name)]));

/** Reads all pictures and sound, without decoding. */
export async function play(source, options = {}) {
  const warnings = [];
  const use = async ({ video, audio }) => {
    const [chunks, sound] = await Promise.all([collect(video.chunks()), audio && collect(audio.chunks())]);
    return { chunks, frames: shownFrames(chunks), sound, warnings, width: video.width };
  };
  return withMedia(source, use, { warning: ({ message }) => warnings.push(message), ...options });
}

export const digests = (pictures) => pictures.map(({ samples }) => md5(samples));

/** A newly opened source must give at a time what playing gives there. */
export async function expectSameBySeeking(source, indices) {
  const played = await decodeAll(source);
  for (const index of indices) {
    const [found] = await decodeAll(source, { from: { time: played[index].timestamp } }, 1);
    expect([index, found.timestamp, md5(found.samples)]).toEqual([
      index,
      played[index].timestamp,
      md5(played[index].samples),
    ]);
  }
}

/** The sound must cover the pictures, with no hole or overlap longer than a packet. */
export function expectSoundThroughout({ sound, frames }) {
  const [{ duration, timestamp }] = sound;
  const steps = sound.slice(1).map((packet, at) => packet.timestamp - sound[at].timestamp);
  expect(Math.abs(timestamp)).toBeLessThanOrEqual(1.5 * duration);
  expect(steps.filter((step) => step < duration / 2 || step > 2 * duration)).toEqual([]);
  expect(Math.abs(sound.at(-1).timestamp + duration - frames.length * FRAME)).toBeLessThanOrEqual(2 * duration);
}
