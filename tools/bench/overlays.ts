// Prints the main thread's script time a picture in the built tag, without and with overlays.
// npm run bench -- overlays [FILE]
import { goToFrame, setView } from '../../src/entries/playwright.js';
import { LAYERS } from '../../src/render/layers/index.js';
import { withPage } from '../support/with-page.js';

const PICTURES = 60;

const VIEWS = {
  'no layer': { layers: [], zoom: 1 },
  'mv cu qp': { layers: ['mv', 'cu', 'qp'], zoom: 1 },
  'all layers': { layers: LAYERS.map(({ name }) => name), zoom: 1 },
  'mv cu qp at 4x, with values': { layers: ['mv', 'cu', 'qp'], zoom: 4 },
};

const file = process.argv[2] ?? 'public/sample.mp4';

await withPage('<mv-video></mv-video><input type="file" hidden>', { width: 1940, height: 1100 }, async (page) => {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Performance.enable', { timeDomain: 'threadTicks' });
  const scriptSeconds = async (): Promise<number> =>
    (await devtools.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'ScriptDuration')!.value;

  await page.setInputFiles('input', file);
  const tag = await page.evaluateHandle(() => document.querySelector('mv-video')!);
  await tag.evaluate((video) => void (video.srcObject = document.querySelector('input')!.files![0]));
  for (const [name, view] of Object.entries(VIEWS)) {
    await setView(tag, view);
    await goToFrame(tag, 0);
    const before = await scriptSeconds();
    const shown = await tag.evaluate(async (video, count) => {
      for (let step = 0; step < count; step++) await video.step();
      return video.frameIndex;
    }, PICTURES);
    if (shown <= 0) throw new Error(`${file} has no pictures to step through.`);
    const milliseconds = (1000 * ((await scriptSeconds()) - before)) / shown;
    console.log(`${name}: ${milliseconds.toFixed(2)} ms of script a picture`);
  }
});
