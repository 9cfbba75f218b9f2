/** The text of a playlist, also as Windows editors save it. */
export function playlistText(bytes: Uint8Array): string {
  const isUtf16 = (bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] !== 0 && bytes[1] === 0);
  const isBigEndian = (bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1] !== 0);
  return new TextDecoder(isUtf16 ? 'utf-16le' : isBigEndian ? 'utf-16be' : 'utf-8').decode(bytes).trimStart();
}

/** The first text, after any number of blank lines. */
function openingOf(head: Uint8Array): string {
  const opening = playlistText(head.subarray(0, 256));
  return opening.length > 16 ? opening : playlistText(head);
}

export function isPlaylist(head: Uint8Array): boolean {
  return openingOf(head).startsWith('#EXTM3U');
}

/** Whether this is XML that may be a DASH manifest. */
export function mayBeManifest(head: Uint8Array): boolean {
  return /^<(?:\?xml|!--|(?:\w+:)?MPD)/.test(openingOf(head));
}
