// 7.16

import { clip3 } from '../../../common/math';
import { largestSample, roundShift } from '../../../superblock/samples';
import { job, Pic, subXOf } from '../../state';
import { Frame } from '../../structures';
import { planeHeight, planeWidth } from '../lines';
import { upscalingTaps } from '../tables';
import { read, write } from './planes';

export function upscalePlain(to: Frame, from: Frame, plane: i32): void {
  const narrow = roundShift(job().FrameWidth, subXOf(plane));
  const width = planeWidth(plane);
  const step = ((narrow << 14) + width / 2) / width;
  const error = width * step - (narrow << 14);
  const start = ((-((width - narrow) << 13) + width / 2) / width + 128 - error / 2) & 0x3fff;
  const lastX = 4 * (Pic.columns >> subXOf(plane)) - 1;
  for (let y = 0; y < planeHeight(plane); y++) {
    for (let x = 0; x < width; x++) {
      const position = start + x * step - (1 << 14);
      let sum = 0;
      for (let k = 0; k < 8; k++) {
        const tap = load<i16>(upscalingTaps() + 16 * ((position & 0x3fff) >> 8) + 2 * k);
        sum += read(from, plane, clip3(0, lastX, (position >> 14) + k - 3), y) * tap;
      }
      write(to, plane, x, y, clip3(0, largestSample(), roundShift(sum, 7)));
    }
  }
}
