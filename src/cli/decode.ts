import type { Call } from './arguments.js';
import { forEachPicture } from './pictures.js';

export async function decode(call: Call): Promise<void> {
  if (call.output === undefined) return forEachPicture(call, () => true);
  const { PictureFile } = await import('./picture-file.js');
  const file = new PictureFile(call.output);
  try {
    await forEachPicture(call, async (picture, media) => {
      await file.write(picture, media);
      return true;
    });
  } finally {
    await file.finish();
  }
}
