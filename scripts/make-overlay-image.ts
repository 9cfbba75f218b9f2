// Makes docs/images/overlays.png: one picture of the sample in the built tag, cut in two to show every layer.
import { execFileSync } from 'node:child_process';
import { withPage } from './with-page.js';

const PICTURE = 14;

const MARKUP = `
  <style>mv-video { position: absolute; inset: 0; width: 960px }</style>
  <mv-video src="/public/sample.mp4" overlay="mv cu"></mv-video>
  <mv-video src="/public/sample.mp4" overlay="cu qp" style="clip-path: inset(0 0 0 65%)"></mv-video>
  <mv-legend layers="mv cu qp" style="position: absolute; left: 12px; top: 12px"></mv-legend>`;

/** Six bits a component shrink the file, and unlike a palette they keep the legend's colours. */
const SHRINK = '-v error -i - -vf lutrgb=r=bitand(val\\,252):g=bitand(val\\,252):b=bitand(val\\,252) -pred mixed -y';

await withPage(MARKUP, { width: 960, height: 540 }, async (page) => {
  await page.evaluate(
    (index) => Promise.all([...document.querySelectorAll('mv-video')].map((video) => video.seekToFrame(index))),
    PICTURE,
  );
  execFileSync('ffmpeg', [...SHRINK.split(' '), 'docs/images/overlays.png'], { input: await page.screenshot() });
});
