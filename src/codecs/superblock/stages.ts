// The stages of a frame with super-resolution are narrower than its picture. To line up with that, they repeat samples.

import type { FrameBuffer } from './frame-buffer.js';

/** Spreads the first `codedWidth` luma samples of each line, and their chroma, over the whole line. */
export function stretchStage(stage: FrameBuffer, codedWidth: number): void {
  const { planes, sampleShift } = stage.layout;
  const upscaledWidth = planes[0].width;
  for (const [plane, { width, height }] of planes.entries()) {
    for (let y = 0; y < height; y++) {
      const bytes = stage.line(plane, 0, y, width);
      const line = sampleShift ? new Uint16Array(bytes.buffer, bytes.byteOffset, width) : bytes;
      for (let x = width - 1; x > 0; x--) line[x] = line[Math.floor((x * codedWidth) / upscaledWidth)];
    }
  }
}
