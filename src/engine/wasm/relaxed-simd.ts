/**
 * (module (func (export "f") (result i32)
 *   (i16x8.extract_lane_s 0 (i16x8.relaxed_dot_i8x16_i7x16_s (i8x16.splat (i32.const -1)) (i8x16.splat (i32.const -1))))))
 */
// prettier-ignore
const PROBE = [
  0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 127, 3, 2, 1, 0, 7, 5, 1, 1, 102, 0, 0,
  10, 18, 1, 16, 0, 65, 127, 253, 15, 65, 127, 253, 15, 253, 146, 2, 253, 24, 0, 11,
];

/** Whether the relaxed dot product takes its second operand as unsigned, as on x86. The relaxed build rests on that. */
export function hasExactRelaxedSimd(): boolean {
  const probe = Uint8Array.from(PROBE);
  if (!WebAssembly.validate(probe)) return false;
  const dotOfMinusOnes = new WebAssembly.Instance(new WebAssembly.Module(probe)).exports.f as () => number;
  return dotOfMinusOnes() === 2 * -1 * 255;
}
