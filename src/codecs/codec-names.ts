/** The codecs that we have decoders for. */
export type OwnCodecName = 'hevc' | 'avc';

export function isOwnCodecName(name: string): name is OwnCodecName {
  return name === 'hevc' || name === 'avc';
}

/** The codec of ours that a codec string names, whatever its profile. */
export function ownCodecOf(codecString: string): OwnCodecName | undefined {
  if (/^(hvc1|hev1|dvh1|dvhe)\b/.test(codecString)) return 'hevc';
  return /^avc[13]\b/.test(codecString) ? 'avc' : undefined;
}

/** What people call a track's codec. */
export function codecTitle(name: string): string {
  return name === 'avc' ? 'H.264' : name.toUpperCase();
}
