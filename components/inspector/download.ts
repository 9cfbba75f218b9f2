/** Long enough for the browser to have read the file. */
const URL_LIFETIME_MS = 60_000;

/** Browsers limit the length of a data URL in a link, and a CSP may forbid fetching one. */
export function download(name: string, dataUrl: string): void {
  const [head, base64] = dataUrl.split(',');
  const text = atob(base64);
  const bytes = new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
  saveFile(name, new Blob([bytes], { type: head.slice('data:'.length, head.indexOf(';')) }));
}

export function saveFile(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), URL_LIFETIME_MS);
}
