import type { OwnCodecName } from '../codec/codec-names.js';
import { AvcPictureDescriber } from './avc/picture-describer.js';
import { AvcSyntaxReader } from './avc/syntax-reader.js';
import { HevcPictureDescriber } from './hevc/picture-describer.js';
import { HevcSyntaxReader } from './hevc/syntax-reader.js';
import type { PictureDescriber } from './picture-describer.js';
import type { SyntaxReader } from './syntax-reader.js';

interface Analyser {
  pictureDescriber(): PictureDescriber;
  syntaxReader(): SyntaxReader;
}

export const ANALYSERS: Record<OwnCodecName, Analyser> = {
  hevc: {
    pictureDescriber: () => new HevcPictureDescriber(),
    syntaxReader: () => new HevcSyntaxReader(),
  },
  avc: {
    pictureDescriber: () => new AvcPictureDescriber(),
    syntaxReader: () => new AvcSyntaxReader(),
  },
};
