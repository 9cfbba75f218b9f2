import { basename } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { filesOfPlaylist } from '../../../src/demux/playlists/files.js';
import { chunksOf, fixturePath, FRAME, join, range, withMedia } from '../../../tools/support/fixtures.js';
import { decodeAll, md5Of } from '../../../tools/support/pictures.js';
import {
  digests,
  EXPECTED,
  expectSameBySeeking,
  expectSoundThroughout,
  folder,
  HEVC,
  part,
  parts,
  partText,
  play,
  site,
} from './support.js';

const manifest = (body, attributes = 'mediaPresentationDuration="PT1.44S"') =>
  `<?xml version="1.0"?>\n<!-- ${'long '.repeat(100)}-->\n<MPD xmlns="urn:mpeg:dash:schema:mpd:2011" ${attributes}>${body}</MPD>`;
const representation = (inner = '', more = 'id="0" codecs="hev1" width="96" height="64" bandwidth="500"') =>
  `<Representation ${more}>${inner}</Representation>`;
const video = (inner) => `<AdaptationSet mimeType="video/mp4">${inner}</AdaptationSet>`;
const period = (inner, attributes = '') => `<Period ${attributes}>${inner}</Period>`;
const single = (inner) => manifest(period(video(representation(inner))));
const template = (attributes, inner = '') =>
  `<SegmentTemplate timescale="12800" initialization="hevc-0-init.mp4" ${attributes}>${inner}</SegmentTemplate>`;
const timeline = (steps) => `<SegmentTimeline>${steps}</SegmentTimeline>`;
const NUMBERED = template('duration="6144" media="hevc-0-$Number$.m4s"');
const SOUND = /<AdaptationSet id="1"[^]*<\/AdaptationSet>/.exec(partText('hevc.mpd'))[0];
const renamed = (...names) => Object.fromEntries(names.map((name, at) => [name, part(HEVC[at])]));
const INDEXED = Buffer.from(part('indexed-stream0.mp4'));
const INDEX_AT = INDEXED.indexOf('sidx') - 4;
const INDEX_RANGE = `${INDEX_AT}-${INDEX_AT + INDEXED.readUInt32BE(INDEX_AT) - 1}`;
const FILE = '<BaseURL>indexed-stream0.mp4</BaseURL>';

test.each(['hevc.mpd', 'indexed.mpd'])("ffmpeg's %s plays with sound", async (name) => {
  const source = fixturePath(`playlists/${name}`);
  const played = await play(source);
  expect(played).toMatchObject({ frames: range(0, 36), warnings: [] });
  expectSoundThroughout(played);
  expect(md5Of(await decodeAll(source))).toBe(EXPECTED.hevc);
  expect(await withMedia(source, (media) => [media.container, media.video.duration])).toEqual(['dash', 1_440_000]);
});

test.each([
  ['numbers and a duration', single(NUMBERED)],
  [
    'format tags',
    single(template('duration="6144" startNumber="9" media="$Bandwidth%05d$$$$Number%03d$"')),
    renamed('00500$009', '00500$010', '00500$011'),
  ],
  [
    'times that repeat to the end',
    single(template('media="t$Time$"', timeline('<S d="6144" r="-1"/>'))),
    renamed('t0', 't6144', 't12288'),
  ],
  [
    'times that repeat to the next',
    single(template('media="t$Time$"', timeline('<S t="0" d="6144" r="-1"/><S t="12288" d="6144"/>'))),
    renamed('t0', 't6144', 't12288'),
  ],
  [
    'a last number',
    manifest(period(video(representation(NUMBERED.replace('duration', 'endNumber="3" duration')))), ''),
  ],
  [
    'a list',
    single(
      `<SegmentList duration="48" timescale="100"><Initialization sourceURL="hevc-0-init.mp4"/>${HEVC.map((name) => `<SegmentURL media="${name}?a=1&b=2"/>`).join('')}</SegmentList>`,
    ),
  ],
  [
    'an index',
    single(`${FILE}<SegmentBase indexRange="${INDEX_RANGE}"><Initialization range="0-${INDEX_AT - 1}"/></SegmentBase>`),
  ],
  ['an index and no initialization range', single(`${FILE}<SegmentBase indexRange="${INDEX_RANGE}"/>`)],
  ['one file', single(FILE)],
  ['one file of segments', single('<BaseURL>all</BaseURL>'), { all: join(...['hevc-0-init.mp4', ...HEVC].map(part)) }],
  [
    'inherited attributes',
    manifest(
      period(
        template('') +
          video(
            '<SegmentTemplate duration="6144" media="no"/>' +
              representation('<SegmentTemplate media="hevc-$RepresentationID$-$Number$.m4s"/>'),
          ),
      ),
    ),
  ],
  [
    'a base at each level',
    manifest(
      `<BaseURL>a/</BaseURL>${period(`<BaseURL>b/</BaseURL>${video(`<BaseURL>../c/</BaseURL>${representation(`<BaseURL>d/</BaseURL>${NUMBERED}`)}`)}`)}`,
    ),
    Object.fromEntries(['hevc-0-init.mp4', ...HEVC].map((name) => [`a/c/d/${name}`, part(name)])),
  ],
  ['prefixed names', single(NUMBERED).replaceAll(/<(\/?)([A-Z])/g, '<$1d:$2')],
  ['UTF-16', Buffer.from(`\ufeff${single(NUMBERED)}`, 'utf16le')],
  ['segments that last longer than it says', single(NUMBERED.replace('6144', '1536'))],
  ['a duration that was rounded up', single(NUMBERED).replace('1.44S', '1.5S')],
  [
    'a better variant that is not first',
    manifest(
      period(
        video(
          representation(
            NUMBERED.replaceAll('hevc', 'avc'),
            'id="1" codecs="avc1.64" width="64" height="48" bandwidth="900"',
          ),
        ) + video(representation(NUMBERED)),
      ),
    ),
  ],
])('reads a manifest with %s', async (_, text, files = {}) => {
  const { url } = await site({ 'a.mpd': text, ...files });
  expect(await play(url)).toMatchObject({ frames: range(0, 36), warnings: [] });
  expect(md5Of(await decodeAll(url))).toBe(EXPECTED.hevc);
  expect((await decodeAll(url, { from: { time: 1_200_000 } }, 1))[0].timestamp).toBe(1_200_000);
});

test('finds a last local segment that a rounded duration hides', async () => {
  const source = folder({ 'a.mpd': single(NUMBERED).replace('1.44S', '0.9S'), ...parts(['hevc-0-init.mp4', ...HEVC]) });
  expect(await play(source)).toMatchObject({ frames: range(0, 36), warnings: [] });
});

test('finds sound in the segments of the pictures', async () => {
  const { url } = await site({ 'a.mpd': single('<BaseURL>fragmented.mp4</BaseURL>') });
  const { frames, sound } = await play(url);
  expect(frames).toEqual(range(0, 60));
  expect(sound.map(({ data }) => data)).toEqual(
    (await play(fixturePath('fragmented.mp4'))).sound.map(({ data }) => data),
  );
});

test('joins periods, which may differ in codec and start at any time of their media', async () => {
  const second = template('duration="6144" startNumber="2" presentationTimeOffset="6144" media="hevc-0-$Number$.m4s"');
  const periods = [
    period(video(representation(NUMBERED)) + SOUND, 'duration="PT1.44S"'),
    period(video(representation(second.replaceAll('hevc', 'avc')))),
    period(video(representation(NUMBERED)) + SOUND, 'start="PT2.4S"'),
  ];
  const { url } = await site({ 'a.mpd': manifest(periods.join(''), 'mediaPresentationDuration="PT3.84S"') });
  const played = await play(url);
  expect(played).toMatchObject({ frames: range(0, 96), warnings: [] });
  const soundFrom = (start) =>
    played.sound
      .map(({ timestamp, data }) => [timestamp - start, data])
      .filter(([time]) => time >= 0 && time < 1_400_000);
  expect(soundFrom(0).length).toBeGreaterThan(20);
  expect(soundFrom(2_400_000)).toEqual(soundFrom(0));
  await expectSameBySeeking(url, [35, 36, 59, 60, 90]);
});

test('takes the start from the media where the manifest does not state it', async () => {
  const late = (id) =>
    `<SegmentTemplate duration="2" startNumber="2" initialization="clip-${id}-init.mp4" media="clip-${id}-$Number$.m4s"/>`;
  const sound = `<AdaptationSet mimeType="audio/mp4">${representation(late(1), 'id="1"')}</AdaptationSet>`;
  const { url } = await site({
    'a.mpd': manifest(period(video(representation(late(0))) + sound), 'mediaPresentationDuration="PT4S"'),
  });
  const played = await play(url);
  expect(played).toMatchObject({ frames: range(0, 100), warnings: [] });
  const packet = played.sound.find(({ timestamp }) => timestamp >= 500_000);
  const whole = await play(fixturePath('playlists/clip.mpd'));
  expect(whole.sound.find(({ timestamp }) => timestamp === packet.timestamp + 2_000_000).data).toEqual(packet.data);
  // The stated duration includes four leading pictures, which cannot be shown.
  expect(await withMedia(url, (media) => media.video.duration)).toBe(4_000_000 - 4 * FRAME);
});

test('shows each picture once where periods meet inside a segment', async () => {
  const cut = (offset, first, steps) =>
    video(
      representation(
        template(
          `presentationTimeOffset="${offset}" startNumber="${first}" media="hevc-0-$Number$.m4s"`,
          timeline(steps),
        ),
      ),
    );
  const periods =
    period(cut(0, 1, '<S d="6144" r="1"/>'), 'duration="PT0.6S"') +
    period(cut(7680, 2, '<S t="6144" d="6144" r="1"/>'));
  const { url, origin } = await site({ 'a.mpd': manifest(periods) });
  expect(await play(url)).toMatchObject({ frames: range(0, 36), warnings: [] });
  expect(digests(await decodeAll(url))).toEqual(digests(await decodeAll(`${origin}/hevc.mpd`)));
  await expectSameBySeeking(url, [14, 15, 30]);
});

test.each([
  ['is dynamic', manifest(period(video(representation(NUMBERED))), 'type="dynamic"'), 'unsupported-profile', /dynamic/],
  [
    'is protected',
    manifest(period(video(`<ContentProtection/>${representation(NUMBERED)}`))),
    'unsupported-codec',
    /encrypted/,
  ],
  ['has only sound', manifest(period(SOUND)), 'no-video-track', /no video/],
  ['is other XML', '<?xml version="1.0"?><Error>AccessDenied</Error>', 'unknown-format', /not a video/],
  ['is cut short', single(NUMBERED).slice(0, -30), 'damaged-stream', /cut short/],
  ['has no duration', manifest(period(video(representation(NUMBERED))), ''), 'damaged-stream', /how long/],
  [
    'has endless segments',
    single(template('media="$Time$"', timeline('<S d="1" r="99999999999"/>'))),
    'limit-exceeded',
    /500,000/,
  ],
  ['is nested without end', manifest('<a>'.repeat(100_000)), 'damaged-stream', /nested/],
  ['is too large', manifest(' '.repeat(2 ** 24)), 'limit-exceeded', /16 MiB/],
  [
    'names a local file',
    single(`<BaseURL>${pathToFileURL(fixturePath('fragmented.mp4'))}</BaseURL>`),
    'not-found',
    /cannot be reached/,
  ],
  [
    'has a local base',
    single(`<BaseURL>${pathToFileURL(fixturePath('playlists/'))}</BaseURL>${NUMBERED}`),
    'not-found',
    /cannot be reached/,
  ],
])('refuses a manifest that %s', async (_, text, code, message) => {
  const { url } = await site({ 'a.mpd': text });
  await expect(chunksOf(url)).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
});

test('lists the files of a manifest', async () => {
  const files = await filesOfPlaylist(pathToFileURL(fixturePath('playlists/hevc.mpd')));
  const sound = ['init.mp4', '1.m4s', '2.m4s', '3.m4s', '4.m4s'].map((end) => `hevc-1-${end}`);
  expect(files.map((url) => basename(fileURLToPath(url)))).toEqual(['hevc-0-init.mp4', ...HEVC, ...sound]);
});
