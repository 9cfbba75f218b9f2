import type { Call } from './arguments.js';
import { forEachPicture } from './pictures.js';

export async function decode(call: Call): Promise<void> {
  if (call.output === undefined) return forEachPicture(call, () => {});
  const { PictureFile } = await import('./picture-file.js');
  const file = new PictureFile(call.output);
  try {
    await forEachPicture(call, (picture, media) => file.write(picture, media));
  } finally {
    await file.finish();
  }
}
