/** seq_profile, if the codec string is well formed. */
export function profileOf(codecString: string): number | undefined {
  const match = /^av01\.(\d)\.\d\d[mh]\.(08|10|12)(\.\d+)*$/i.exec(codecString);
  return match ? Number(match[1]) : undefined;
}
