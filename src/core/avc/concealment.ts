// Stands in for macroblocks whose data is lost: the same place of an earlier frame or of the other field, or grey.

import { copyBlock } from '../common/copy';
import { keepIntra } from './collocated';
import { placeMacroblock } from './neighbours';
import { nextPlane } from './planes';
import { Flag, Record } from './record';
import { awaitFrame } from './references';
import { advance, Walk } from './rows';
import { rightOf, setSample } from './samples';
import { keepMacroblock, keepsStages } from './stage-copies';
import { job, Mb, Pic, Plane } from './state';
import { Structure } from './structures';
import { planeOfMacroblock } from './unfiltered-lines';

export function concealUntil(limit: i32): void {
  const picture = job();
  for (; Walk.address < limit; advance()) {
    picture.damaged = 1;
    for (let half = 0; half <= picture.MbaffFrameFlag; half++) {
      placeMacroblock(Walk.column, Walk.row + half, i32(picture.structure != Structure.Frame));
      v128.store(Mb.record, i32x4(Flag.Intra | (Mb.isField * Flag.Field), 0, 0, 0), Record.Flags);
      if (picture.keepsMotion) keepIntra();
      if (PARSE_ONLY) continue;
      do concealPlane(0);
      while (nextPlane());
      for (let cIdx = 1; Pic.chromaHeight && cIdx < 3; cIdx++) concealPlane(cIdx);
      if (!keepsStages()) continue;
      keepMacroblock(picture.predictionFrame);
      keepMacroblock(picture.unfilteredFrame);
    }
  }
}

function concealPlane(cIdx: i32): void {
  const picture = job();
  const source = picture.concealmentSource;
  const at = planeOfMacroblock(cIdx);
  const stride = cIdx ? Mb.chromaStride : Mb.lumaStride;
  const width = cIdx ? 8 : 16;
  const height = cIdx ? Pic.chromaHeight : 16;
  if (!source) {
    for (let x = 0; x < width; x++) setSample(rightOf(at, x), ((cIdx ? Pic.largestChroma : Plane.largest) + 1) >> 1);
    copyBlock(at, stride, at, 0, rightOf(0, width), height);
    return;
  }
  const isOtherField = source == picture.frame;
  awaitFrame(source, isOtherField ? Structure.Frame - picture.structure : picture.structure, (Mb.y + 16) << Mb.isField);
  const from = isOtherField ? at + (stride >> 1) - (Mb.row & 1) * stride : at + source - picture.frame;
  copyBlock(at, stride, from, stride, rightOf(0, width), height);
}
