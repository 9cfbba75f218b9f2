// 9.3.2.2: the context variables and their initial values.

import { clip3 } from '../common/math';
import { contextAddress, contextVariable } from './cabac';
import { slice } from './state';

/** The first context variable of each syntax element. */
export enum Context {
  SaoMergeFlag = 0,
  SaoTypeIdx = SaoMergeFlag + 1,
  SplitCuFlag = SaoTypeIdx + 1,
  CuTransquantBypassFlag = SplitCuFlag + 3,
  CuSkipFlag = CuTransquantBypassFlag + 1,
  PredModeFlag = CuSkipFlag + 3,
  PartMode = PredModeFlag + 1,
  PrevIntraLumaPredFlag = PartMode + 4,
  IntraChromaPredMode = PrevIntraLumaPredFlag + 1,
  RqtRootCbf = IntraChromaPredMode + 1,
  MergeFlag = RqtRootCbf + 1,
  MergeIdx = MergeFlag + 1,
  InterPredIdc = MergeIdx + 1,
  RefIdx = InterPredIdc + 5,
  MvpFlag = RefIdx + 2,
  AbsMvdGreater0Flag = MvpFlag + 1,
  AbsMvdGreater1Flag = AbsMvdGreater0Flag + 1,
  SplitTransformFlag = AbsMvdGreater1Flag + 1,
  CbfLuma = SplitTransformFlag + 3,
  CbfChroma = CbfLuma + 2,
  LastSigCoeffXPrefix = CbfChroma + 5,
  LastSigCoeffYPrefix = LastSigCoeffXPrefix + 18,
  CodedSubBlockFlag = LastSigCoeffYPrefix + 18,
  SigCoeffFlag = CodedSubBlockFlag + 4,
  CoeffAbsLevelGreater1Flag = SigCoeffFlag + 44,
  CoeffAbsLevelGreater2Flag = CoeffAbsLevelGreater1Flag + 24,
  // These six start at 139 in all slices.
  TransformSkipFlag = CoeffAbsLevelGreater2Flag + 6,
  ExplicitRdpcmFlag = TransformSkipFlag + 2,
  ExplicitRdpcmDirFlag = ExplicitRdpcmFlag + 2,
  // The rest start at 154.
  CuQpDeltaAbs = ExplicitRdpcmDirFlag + 2,
  CuChromaQpOffsetFlag = CuQpDeltaAbs + 2,
  CuChromaQpOffsetIdx = CuChromaQpOffsetFlag + 1,
  Log2ResScaleAbsPlus1 = CuChromaQpOffsetIdx + 1,
  ResScaleSignFlag = Log2ResScaleAbsPlus1 + 8,
  /** Not a context: the four bytes of StatCoeff, which are saved and restored with them. */
  StatCoeff = ResScaleSignFlag + 2,
}

// Tables 9-5 to 9-37, in the order above, for each initType. 154 also stands where I slices have no value.
// prettier-ignore
const INIT_VALUES = memory.data<u8>([
  153, 200, 139, 141, 157, 154, 154, 154, 154, 154, 184, 154, 154, 154, 184, 63,
  154, 154, 154, 154, 154, 154, 154, 154, 154, 154, 154, 154, 154,
  153, 138, 138, 111, 141, 94, 138, 182, 154, 154,
  110, 110, 124, 125, 140, 153, 125, 127, 140, 109, 111, 143, 127, 111, 79, 108, 123, 63,
  110, 110, 124, 125, 140, 153, 125, 127, 140, 109, 111, 143, 127, 111, 79, 108, 123, 63,
  91, 171, 134, 141,
  111, 111, 125, 110, 110, 94, 124, 108, 124, 107, 125, 141, 179, 153, 125, 107, 125, 141, 179, 153, 125, 107,
  125, 141, 179, 153, 125, 140, 139, 182, 182, 152, 136, 152, 136, 153, 136, 139, 111, 136, 139, 111, 141, 111,
  140, 92, 137, 138, 140, 152, 138, 139, 153, 74, 149, 92, 139, 107, 122, 152, 140, 179, 166, 182, 140, 227, 122, 197,
  138, 153, 136, 167, 152, 152,

  153, 185, 107, 139, 126, 154, 197, 185, 201, 149, 154, 139, 154, 154, 154, 152,
  79, 110, 122, 95, 79, 63, 31, 31, 153, 153, 168, 140, 198,
  124, 138, 94, 153, 111, 149, 107, 167, 154, 154,
  125, 110, 94, 110, 95, 79, 125, 111, 110, 78, 110, 111, 111, 95, 94, 108, 123, 108,
  125, 110, 94, 110, 95, 79, 125, 111, 110, 78, 110, 111, 111, 95, 94, 108, 123, 108,
  121, 140, 61, 154,
  155, 154, 139, 153, 139, 123, 123, 63, 153, 166, 183, 140, 136, 153, 154, 166, 183, 140, 136, 153, 154, 166,
  183, 140, 136, 153, 154, 170, 153, 123, 123, 107, 121, 107, 121, 167, 151, 183, 140, 151, 183, 140, 140, 140,
  154, 196, 196, 167, 154, 152, 167, 182, 182, 134, 149, 136, 153, 121, 136, 137, 169, 194, 166, 167, 154, 167, 137, 182,
  107, 167, 91, 122, 107, 167,

  153, 160, 107, 139, 126, 154, 197, 185, 201, 134, 154, 139, 154, 154, 183, 152,
  79, 154, 137, 95, 79, 63, 31, 31, 153, 153, 168, 169, 198,
  224, 167, 122, 153, 111, 149, 92, 167, 154, 154,
  125, 110, 124, 110, 95, 94, 125, 111, 111, 79, 125, 126, 111, 111, 79, 108, 123, 93,
  125, 110, 124, 110, 95, 94, 125, 111, 111, 79, 125, 126, 111, 111, 79, 108, 123, 93,
  121, 140, 61, 154,
  170, 154, 139, 153, 139, 123, 123, 63, 124, 166, 183, 140, 136, 153, 154, 166, 183, 140, 136, 153, 154, 166,
  183, 140, 136, 153, 154, 170, 153, 138, 138, 122, 121, 122, 121, 167, 151, 183, 140, 151, 183, 140, 140, 140,
  154, 196, 167, 167, 154, 152, 167, 182, 182, 134, 149, 136, 153, 121, 136, 122, 169, 208, 166, 167, 154, 152, 167, 182,
  107, 167, 91, 107, 107, 167,
]);

function initValueOf(context: i32, initType: i32): i32 {
  if (context >= Context.TransformSkipFlag) return context < Context.CuQpDeltaAbs ? 139 : 154;
  return load<u8>(INIT_VALUES + initType * Context.TransformSkipFlag + context);
}

export function initContexts(): void {
  const qp = clip3(0, 51, slice().SliceQpY);
  for (let context = 0; context < Context.StatCoeff; context++) {
    const initValue = initValueOf(context, slice().initType);
    const slope = (initValue >> 4) * 5 - 45;
    const offset = ((initValue & 15) << 3) - 16;
    const preCtxState = clip3(1, 126, ((slope * qp) >> 4) + offset);
    const valMps = i32(preCtxState > 63);
    store<u64>(contextAddress(context), contextVariable(valMps ? preCtxState - 64 : 63 - preCtxState, valMps));
  }
  store<u32>(contextAddress(Context.StatCoeff), 0);
}
