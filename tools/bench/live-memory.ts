// Feeds thirty minutes of live HEVC and AAC to the tag through Media Source, as fast as it takes them, and prints the
// memory of the page and its workers every ten. Nothing is removed by the page. Needs `npm run build -- browser`.
import { chromium } from '@playwright/test';
import type { MvVideo } from '../../src/entries/element.js';
import { CHROMIUM_FLAGS, ensureChromium } from '../support/chromium.js';
import { pageWith, startServer } from '../support/server.js';

const MINUTES = 30;
const REPORT_EVERY = 10;
const CLIP_SECONDS = 30;

/** In the page. Appends the clips at `from`, and plays their last moment. */
async function feed(video: MvVideo & { buffers?: SourceBuffer[] }, [from, to]: number[]): Promise<void> {
  if (!video.buffers) {
    const source = new MediaSource();
    video.srcObject = source;
    await new Promise((resolve) => source.addEventListener('sourceopen', resolve));
    video.buffers = ['video/mp4; codecs="hvc1.1.6.L60.90"', 'audio/mp4; codecs="mp4a.40.2"'].map((type) =>
      source.addSourceBuffer(type),
    );
  }
  for (const [at, name] of ['high', 'sound'].entries()) {
    const buffer = Object.assign(video.buffers[at], { timestampOffset: from });
    buffer.appendBuffer(await (await fetch(`/e2e/flows/streams/${name}.mp4`)).arrayBuffer());
    await new Promise((resolve) => buffer.addEventListener('updateend', resolve, { once: true }));
  }
  await video.whenPainted();
  video.currentTime = to - 0.5;
  await video.play();
  await new Promise((resolve) => video.addEventListener('waiting', resolve, { once: true }));
}

const page = pageWith('<mv-video overlay="mv"></mv-video>', '/dist/media-source.js');
const server = await startServer({ isolated: true, routes: { '/': page } });
// Without the flag, a measurement waits up to a minute for a collection.
const args = [...CHROMIUM_FLAGS, '--enable-blink-features=ForceEagerMeasureMemory'];
const browser = await chromium.launch({ executablePath: ensureChromium(), args });
try {
  const tab = await browser.newPage();
  await tab.goto(server.url);
  for (let time = CLIP_SECONDS; time <= 60 * MINUTES; time += CLIP_SECONDS) {
    await tab.locator('mv-video').evaluate(feed, [time - CLIP_SECONDS, time]);
    if (time % (60 * REPORT_EVERY) !== 0) continue;
    const { bytes } = await tab.evaluate<{ bytes: number }>('performance.measureUserAgentSpecificMemory()');
    console.log(`${String(time / 60).padStart(2)} min  ${(bytes / 1e6).toFixed(1)} MB`);
  }
} finally {
  await browser.close();
  await server.close();
}
