import { test as base } from '../../support/fixtures.js';
import { Image } from './image.js';

export const CLIPS = 'e2e/render/clips';

/** Shows a picture of a clip in the tag, on a page that loads only dist/mv-video.js and is not isolated. */
type ShowClip = (clip: string, options?: { overlay?: string; index?: number }) => Promise<Image>;

export const test = base.extend<{ showClip: ShowClip }>({
  showClip: async ({ page, openPage }, use) => {
    await openPage('<mv-video></mv-video>');
    const tag = page.locator('mv-video');
    await use(async (clip, { overlay = '', index = 2 } = {}) => {
      await tag.evaluate(
        (video, [src, layers, picture]) => {
          video.overlay = layers;
          if (video.getAttribute('src') !== src) video.src = src;
          return video.seekToFrame(picture);
        },
        [`/${CLIPS}/${clip}`, overlay, index],
      );
      return Image.of(tag);
    });
  },
});
