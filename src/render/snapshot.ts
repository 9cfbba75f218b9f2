import type { Scene } from './scene.js';
import { leaveShared, paintShared } from './shared-painter.js';

/** Paints a scene, before returning, and encodes it as PNG. */
export async function encodePng(scene: Scene): Promise<Blob> {
  const context = document.createElement('canvas').getContext('2d', { willReadFrequently: true })!;
  try {
    // A second try gets a new context.
    const isPainted = paintShared(context, scene, context) || paintShared(context, scene, context);
    const png = isPainted && (await new Promise<Blob | null>((resolve) => context.canvas.toBlob(resolve)));
    if (png) return png;
    const { width, height } = scene.size;
    throw new DOMException(`The browser has no room for an image of ${width}x${height}.`, 'EncodingError');
  } finally {
    leaveShared(context);
  }
}
