// What the player's page and the comparison's have in common.

import { listed } from '../base/wording.js';

const STATUS_MS = 6000;

let statusTimer: ReturnType<typeof setTimeout> | undefined;

export const byId = (id: string): HTMLElement => document.getElementById(id)!;

export function announce(status: string): void {
  byId('status').textContent = status;
  clearTimeout(statusTimer);
  statusTimer = setTimeout(() => (byId('status').textContent = ''), STATUS_MS);
}

/** `files` are the names of the local files that the link needs. */
export async function copyLink(link: string, files: string[]): Promise<void> {
  const names = files.map((file) => `“${file}”`);
  const needs = ` It needs the ${files.length > 1 ? 'files' : 'file'} ${listed(names, 'and')} too.`;
  try {
    await navigator.clipboard.writeText(link);
    announce(`Link copied.${files.length > 0 ? needs : ''}`);
  } catch {
    announce('Copy the link from the address bar.');
  }
}
