/** Whether a codec string names a codec that we have a decoder for, whatever its profile. */
export function isOwnCodec(codec: string): boolean {
  return /^(hvc1|hev1|dvh1|dvhe)\b/.test(codec);
}
