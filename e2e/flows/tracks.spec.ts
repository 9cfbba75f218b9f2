import { CLIPS, expect, playsSome, test } from '../player/helpers.js';

const vtt = (...cues: string[]) => `WEBVTT\n\n${cues.join('\n\n')}\n`;
const routes = {
  '/en.vtt': vtt(
    'first\n00:00.200 --> 00:00.600\nHello, <b>world</b> &lt;img src=x onerror=alert(1)&gt;',
    '00:02.000 --> 00:04.000\nBelow',
    '00:02.000 --> 00:04.000\nAbove it',
    '00:02.000 --> 00:04.000 line:0 position:0% align:left\nTop left',
  ),
  '/de.vtt': vtt('00:00.000 --> 00:06.000\nHallo'),
  '/not.vtt': 'Not captions',
};
const TRACKS = `<track id="en" src="/en.vtt" srclang="en" label="English" default>
  <track src="/de.vtt" srclang="de" label="Deutsch">`;

test('text tracks behave as those of a <video>', async ({ page, openPage }) => {
  const source = `src="${CLIPS}/vp9.webm" muted`;
  await openPage(`<video ${source}>${TRACKS}</video><mv-video ${source}>${TRACKS}</mv-video>`, { routes });
  const story = (selector: string) =>
    page.locator(selector).evaluate(async (media: HTMLVideoElement) => {
      const log: unknown[] = [];
      const { textTracks } = media;
      const [english, german] = media.querySelectorAll('track');
      await until(() => english.readyState === english.LOADED && english.track.cues?.length && media.readyState > 1);
      log.push([...textTracks].map(({ id, label, kind, mode, cues }) => [id, label, kind, mode, cues?.length]));
      log.push(german.readyState, textTracks.getTrackById('en') === english.track);

      const adding = once(textTracks, 'addtrack');
      const notes = media.addTextTrack('metadata', 'Notes');
      log.push(((await adding) as TrackEvent).track === notes, notes.mode, textTracks[2] === notes);
      const [brief, stop] = [new VTTCue(0.3, 0.301, 'brief'), new VTTCue(0.8, 1, 'stop')];
      stop.pauseOnExit = true;
      for (const cue of [brief, stop]) notes.addCue(cue);
      const heard: string[] = [];
      for (const cue of [english.track.cues![0] as VTTCue, brief, stop]) {
        for (const type of ['enter', 'exit']) cue.addEventListener(type, () => heard.push(`${type} ${cue.text}`));
      }
      await media.play();
      await until(() => media.paused && heard.includes('exit stop'));
      log.push(...heard.toSorted());

      media.currentTime = 3;
      await until(() => english.track.activeCues!.length > 1);
      log.push([...english.track.activeCues!].map((cue) => (cue as VTTCue).text));
      german.track.mode = 'hidden';
      await Promise.all([once(textTracks, 'change'), once(german, 'load')]);
      log.push(german.track.cues!.length);
      german.src = '/not.vtt';
      await once(german, 'error');
      log.push(german.readyState, german.track.cues!.length);
      const removing = once(textTracks, 'removetrack');
      english.remove();
      log.push(textTracks.length, ((await removing) as TrackEvent).track?.label);
      return log;
    });
  const native = await story('video');
  expect(native).toContain('enter brief');
  expect(await story('mv-video')).toEqual(native);
});

test('captions are drawn as text where they ask to be, and chosen in the controls', async ({ page, openPage }) => {
  await openPage(`<mv-video src="${CLIPS}/hevc.mp4#t=0.4" width="700" controls>${TRACKS}</mv-video>`, { routes });
  const cues = page.locator('[part=cue]');
  await expect(cues).toHaveText(['Hello, world <img src=x onerror=alert(1)>']);
  await expect(cues.locator('*')).toHaveText(['world']);

  await page.evaluate(() => (video.currentTime = 3));
  await expect(cues).toHaveText(['Below', 'Above it', 'Top left']);
  const boxOf = async (selector: string, at = 0) => (await page.locator(selector).nth(at).boundingBox())!;
  const [below, above, corner] = await Promise.all([0, 1, 2].map((at) => boxOf('[part=cue]', at)));
  const [tag, position] = [await boxOf('mv-video'), await boxOf('.position')];
  expect(below.x + below.width / 2).toBeCloseTo(tag.x + tag.width / 2, 0);
  expect(below.y + below.height).toBeLessThanOrEqual(position.y);
  expect(above.y + above.height).toBeLessThanOrEqual(below.y + 1);
  expect(Math.hypot(corner.x - tag.x, corner.y - tag.y)).toBeLessThan(20);

  const menu = page.getByRole('combobox', { name: 'Captions' });
  await menu.selectOption('Deutsch');
  await expect(cues).toHaveText(['Hallo']);
  await menu.selectOption('Off');
  await expect(cues).toHaveCount(0);
});

test('a variant and an audio track are chosen by attribute, by script and in the controls', async ({
  page,
  openPage,
}) => {
  const folder = '/test/fixtures/playlists';
  const media = (name: string, count: number) =>
    [`#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXT-X-MAP:URI="${folder}/${name}-init.mp4"`]
      .concat(Array.from({ length: count }, (_, at) => `#EXTINF:0.48,\n${folder}/${name}-${at + 1}.m4s`))
      .concat('#EXT-X-ENDLIST')
      .join('\n');
  const all = `#EXTM3U
    #EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",NAME="English",LANGUAGE="en",URI="en.m3u8",DEFAULT=YES
    #EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",NAME="Deutsch",LANGUAGE="de",URI="de.m3u8"
    #EXT-X-STREAM-INF:BANDWIDTH=9000,CODECS="hvc1.1.6.L30.90",RESOLUTION=64x48,AUDIO="a"
    hevc.m3u8
    #EXT-X-STREAM-INF:BANDWIDTH=20000,CODECS="avc1.64000a",RESOLUTION=64x48,AUDIO="a"
    avc.m3u8`;
  const playlists = { '/all.m3u8': all, '/hevc.m3u8': media('hevc-0', 3), '/avc.m3u8': media('avc-0', 3) };
  const { requests } = await openPage(
    '<mv-video src="/all.m3u8" variant="1" audiotrack="de" width="700" controls muted loop></mv-video>',
    {
      routes: { ...playlists, '/en.m3u8': media('hevc-1', 4), '/de.m3u8': media('hevc-1', 4) },
    },
  );
  const state = () =>
    page.evaluate(async () => ({
      variant: video.variant,
      codec: (await video.getBlocks()).tables.layout.codec,
      index: video.frameIndex,
      audio: [...video.audioTracks].find(({ enabled }) => enabled)?.label,
    }));
  const requested = () => requests.map(({ path }) => path);
  await page.evaluate(() => video.seekToFrame(20));
  expect(await state()).toEqual({ variant: 1, codec: 'avc', index: 20, audio: 'Deutsch' });
  expect(requested()).not.toContain('/en.m3u8');

  await page.getByRole('combobox', { name: 'Quality' }).selectOption('64×48, 9 kbit/s, hvc1');
  await expect.poll(state).toEqual({ variant: 0, codec: 'hevc', index: 20, audio: 'Deutsch' });
  await page.evaluate(() => (video.audioTracks[0].enabled = true));
  await expect(page.getByRole('combobox', { name: 'Audio track' })).toHaveValue('English');
  expect(requested()).toContain('/en.m3u8');
  await playsSome(page);
});
