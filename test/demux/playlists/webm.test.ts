import { expect, test } from 'vitest';
import { chunksOf, fixturePath, FRAME, range } from '../../../tools/support/fixtures.js';
import { expectSoundThroughout, part, partText, play, site, vod, map, segments } from './support.js';

const dataOf = (chunks) => chunks.map(({ data }) => data);
const CUED = Buffer.from(part('cued.webm'));
const CUES_AT = CUED.lastIndexOf('1c53bb6b', undefined, 'hex');
const CLUSTER_AT = CUED.indexOf('1f43b675', undefined, 'hex');
const onDemand = (inner) => `<MPD mediaPresentationDuration="PT0.8S"><Period><AdaptationSet mimeType="video/webm">
  <Representation id="0" codecs="av01.0.00M.08"><BaseURL>cued.webm</BaseURL>${inner}</Representation>
  </AdaptationSet></Period></MPD>`;
const INDEX = `<SegmentBase indexRange="${CUES_AT}-${CUED.length - 1}"><Initialization range="0-${CLUSTER_AT - 1}"/></SegmentBase>`;

test.each([
  ['VP9 in WebM segments', { 'a.mpd': partText('vp9.mpd') }, 'vp9'],
  ['AV1 in MP4 segments', { 'a.mpd': partText('av1.mpd') }, 'av1'],
  ['AV1 in HLS', { 'a.m3u8': vod(map('av1-0-init.mp4'), segments(['av1-0-1.m4s', 'av1-0-2.m4s'], 0.4)) }, 'av1'],
  ['a WebM file with its cues', { 'a.mpd': onDemand(INDEX) }, 'av1'],
  ['a WebM file whose cues are not named', { 'a.mpd': onDemand('') }, 'av1'],
])('%s plays and seeks', async (_, files, codec) => {
  const { url } = await site(files);
  const played = await play(url);
  expect(played).toMatchObject({ frames: range(0, 20), warnings: [] });
  const plain = dataOf(await chunksOf(fixturePath(`${codec}/main.webm`)));
  expect(dataOf(played.chunks)).toEqual(plain);
  expect(dataOf(await chunksOf(url, { from: 15 * FRAME }))).toEqual(plain.slice(10));
});

test('Opus in WebM segments of its own goes with the pictures', async () => {
  expectSoundThroughout(await play(fixturePath('playlists/vp9.mpd')));
});

test.each([
  ['is cut', (bytes) => bytes.subarray(0, -20), /ends early/],
  ['is damaged', (bytes) => bytes.fill(0, 2000), /cannot be read/],
])('after a WebM segment that %s, the next one plays', async (_, spoil, message) => {
  const { url } = await site({ 'a.mpd': partText('vp9.mpd'), 'vp9-0-1.webm': spoil(part('vp9-0-1.webm')) });
  const { frames, warnings } = await play(url);
  expect(frames.slice(-10)).toEqual(range(10, 20));
  expect(warnings.join()).toMatch(message);
});
