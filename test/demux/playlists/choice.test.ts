import { describe, expect, test } from 'vitest';
import { openMedia } from '../../../src/demux/open-media.js';
import { fixturePath, withMedia } from '../../../tools/support/fixtures.js';
import { AVC, HEVC, map, master, partText, play, segments, site, variant, vod } from './support.js';

const sound = (name, language, more = '') =>
  `#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",NAME="${name}",LANGUAGE="${language}",URI="${language}.m3u8"${more}`;
const sounds = vod(segments([0, 1, 2, 3].map((at) => `sound-${at}.aac`)));
const FILES = {
  'all.m3u8': master(
    sound('Deutsch', 'de'),
    sound('English', 'en-GB', ',DEFAULT=YES'),
    variant('avc.m3u8', 2000, 'CODECS="avc1.64000a",RESOLUTION=1280x720,AUDIO="a"'),
    variant('hevc.m3u8', 1000, 'CODECS="hvc1.1.6.L30.90",RESOLUTION=64x48,AUDIO="a"'),
  ),
  'avc.m3u8': vod(segments(AVC)),
  'hevc.m3u8': vod(map('hevc-0-init.mp4'), segments(HEVC)),
  'de.m3u8': sounds,
  'en-GB.m3u8': sounds,
};
const selected = (items) => items.findIndex((item) => item.selected);

describe('HLS', () => {
  test('lists what it offers in its own order', async () => {
    const { url } = await site(FILES);
    expect(await withMedia(url, ({ variants, audioTracks }) => ({ variants, audioTracks }))).toEqual({
      variants: [
        { codecs: 'avc1.64000a', width: 1280, height: 720, bandwidth: 2000, selected: false },
        { codecs: 'hvc1.1.6.L30.90', width: 64, height: 48, bandwidth: 1000, selected: true },
      ],
      audioTracks: [
        { label: 'Deutsch', language: 'de', selected: false },
        { label: 'English', language: 'en-GB', selected: true },
      ],
    });
  });

  test.each([0, '0', '720p', '1280X720'])('plays variant %j', async (wanted) => {
    const { url } = await site(FILES);
    const found = await withMedia(url, ({ video, variants }) => [video.codec, selected(variants)], { variant: wanted });
    expect(found).toEqual(['avc', 0]);
  });

  test.each([
    [0, 'de'],
    ['deutsch', 'de'],
    ['en', 'en-GB'],
  ])('plays audio track %j', async (audioTrack, language) => {
    const { url, requests } = await site(FILES);
    expect((await play(url, { audioTrack })).sound.length).toBeGreaterThan(0);
    expect(requests.filter((path) => /^(de|en-GB)\./.test(path))).toEqual([`${language}.m3u8`]);
  });

  test('names what there is, for a choice that is not there', async () => {
    const { url } = await site(FILES);
    await expect(openMedia(url, { variant: 2 })).rejects.toThrow(
      'no variant "2". Choose from 0 ("1280x720"), 1 ("64x48")',
    );
    await expect(openMedia(url, { audioTrack: 'fr' })).rejects.toThrow('Choose from 0 ("Deutsch"), 1 ("English")');
  });

  test('does not put another variant in the place of a chosen one', async () => {
    const { url } = await site({ ...FILES, 'avc.m3u8': undefined });
    await expect(openMedia(url, { variant: 0 })).rejects.toMatchObject({ code: 'not-found' });
  });
});

test('DASH offers each representation of the video, and each adaptation set of sound', async () => {
  const manifest = partText('hevc.mpd');
  const [video, audio] = manifest.match(/<AdaptationSet.*?<\/AdaptationSet>/gs);
  const avc = partText('avc.mpd').match(/<AdaptationSet.*?<\/AdaptationSet>/s)[0];
  const french = audio.replace(/lang="\w+"/, '').replace('<AdaptationSet', '<AdaptationSet lang="fr"');
  const { url, requests } = await site({
    'all.mpd': manifest
      .replace(video, () => avc + video)
      .replace(audio, () => audio + french.replaceAll('hevc-', 'clip-')),
  });
  const facts = (media) => [media.video.codec, selected(media.variants), selected(media.audioTracks)];
  expect(await withMedia(url, facts)).toEqual(['hevc', 1, 0]);
  expect(requests).not.toContain('clip-1-init.mp4');
  expect(await withMedia(url, facts, { variant: 0, audioTrack: 'fr' })).toEqual(['avc', 0, 1]);
  expect(requests).toContain('clip-1-init.mp4');
});

test('a plain file has nothing to choose from', async () => {
  const file = fixturePath('playlists/avc-0.mpegts');
  await expect(openMedia(file, { variant: 1 })).rejects.toThrow('Only HLS and DASH');
  expect(await withMedia(file, ({ variants }) => variants, { variant: 0 })).toBeUndefined();
});
