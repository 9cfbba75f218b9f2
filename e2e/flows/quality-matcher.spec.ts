import { matchers } from '../../src/entries/playwright.js';
import { expect as base, test } from '../support/fixtures.js';

const expect = base.extend(matchers);
const CLIP = 'test/fixtures/open-gop.mp4';

/** Three flat pictures of 32x16 in limited range, each given as its Y, Cb and Cr. */
function y4m(...colours) {
  const frames = colours.flatMap(([y, cb, cr]) => [
    Buffer.from('FRAME\n'),
    Buffer.alloc(512, y),
    Buffer.alloc(128, cb),
    Buffer.alloc(128, cr),
  ]);
  return Buffer.concat([Buffer.from('YUV4MPEG2 W32 H16 F25:1 C420\n'), ...frames]);
}

test('a shortfall is named, and the worst picture of both is attached', async ({ page }, { attachments }) => {
  const [grey, red, white] = [
    [126, 128, 128],
    [81, 90, 240],
    [235, 128, 128],
  ];
  const [reference, video] = [y4m(grey, red, white), y4m(grey, [87, 90, 240], white)];
  // An error of 6 in one picture of three.
  await expect(expect(video).toMatchQuality(reference, { minPsnr: 38 })).rejects.toThrow(
    /PSNR is 37\.34 dB. minPsnr is 38[^]*worst is picture 1/,
  );
  expect(attachments.map(({ name }) => name)).toEqual(['worst-picture-expected.png', 'worst-picture-actual.png']);
  const pixels = await page.evaluate(
    (files) =>
      Promise.all(
        files.map(async (bytes) => {
          const context = new OffscreenCanvas(32, 16).getContext('2d');
          context.drawImage(await createImageBitmap(new Blob([new Uint8Array(bytes)])), 0, 0);
          return [...context.getImageData(31, 15, 1, 1).data];
        }),
      ),
    attachments.map(({ body }) => [...body]),
  );
  for (const [at, colour] of [
    [255, 0, 0, 255],
    [255, 7, 7, 255],
  ].entries())
    for (const [channel, value] of colour.entries()) expect(Math.abs(pixels[at][channel] - value)).toBeLessThan(3);

  await expect(video).toMatchQuality(reference, { minPsnr: 37, minSsim: 0.9 });
  await expect(video).not.toMatchQuality(reference, { minSsim: 1 });
  await expect(expect(video).toMatchQuality(reference, {})).rejects.toThrow('needs minPsnr');
});

test("a locator stands for its element's file", async ({ page, openPage }) => {
  await openPage(`<mv-video src="/${CLIP}"></mv-video><video></video>`);
  await expect(page.locator('mv-video')).toMatchQuality(CLIP, { minPsnr: 99 });
  await expect(expect(page.locator('body > video')).toMatchQuality(CLIP, { minPsnr: 1 })).rejects.toThrow(
    'no file to measure',
  );
});
