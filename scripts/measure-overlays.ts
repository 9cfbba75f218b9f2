// Prints the main thread's script time a picture in the built tag, without and with overlays: measure-overlays.ts FILE
import { withPage } from './with-page.js';

const PICTURES = 60;

const file = process.argv[2] ?? 'public/sample.mp4';

await withPage('<mv-video></mv-video><input type="file" hidden>', { width: 1940, height: 1100 }, async (page) => {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Performance.enable', { timeDomain: 'threadTicks' });
  const scriptSeconds = async (): Promise<number> =>
    (await devtools.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'ScriptDuration')!.value;

  await page.setInputFiles('input', file);
  const tag = await page.evaluateHandle(() => document.querySelector('mv-video')!);
  await tag.evaluate((video) => void (video.srcObject = document.querySelector('input')!.files![0]));
  for (const overlay of ['', 'mv cu qp']) {
    await tag.evaluate((video, layers) => {
      video.overlay = layers;
      return video.seekToFrame(0);
    }, overlay);
    const before = await scriptSeconds();
    const shown = await tag.evaluate(async (video, count) => {
      for (let step = 0; step < count; step++) await video.step();
      return video.frameIndex;
    }, PICTURES);
    const milliseconds = (1000 * ((await scriptSeconds()) - before)) / shown;
    console.log(`overlay="${overlay}": ${milliseconds.toFixed(2)} ms of script a picture`);
  }
});
