import { expect, playsSome, test } from './helpers.js';

test('a DASH manifest plays with sound, and seeks', async ({ page, openPage }) => {
  await page.addInitScript(() => {
    const connect = AudioNode.prototype.connect as (this: AudioNode, destination: AudioNode) => AudioNode;
    Object.assign(AudioNode.prototype, {
      connect(this: AudioNode, destination: AudioNode) {
        if (destination instanceof AudioDestinationNode) {
          const meter = new AnalyserNode(this.context, { fftSize: 32_768 });
          connect.call(this, meter);
          Object.assign(window, { meter });
        }
        return connect.call(this, destination);
      },
    });
  });
  await openPage('<mv-video src="/test/fixtures/playlists/clip.mpd" loop></mv-video>');
  await playsSome(page);
  await page.waitForFunction(() => {
    const samples = new Float32Array(32_768);
    (window as { meter?: AnalyserNode }).meter?.getFloatTimeDomainData(samples);
    return samples.some((sample) => sample > 0.2);
  });
  const result = await page.evaluate(async () => {
    video.pause();
    video.currentTime = 4.42;
    await once(video, 'seeked');
    return { shown: await indexIn(await video.snapshot()), duration: video.duration };
  });
  expect(result).toEqual({ shown: 110, duration: 6 });
});
