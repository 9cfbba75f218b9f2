import { CSV_HEADER, writeCsvRows } from '../blocks/csv.js';
import { writeJsonLine } from '../blocks/ndjson.js';
import { TextWriter } from '../blocks/text-writer.js';
import type { ExportFormat } from './protocol.js';
import type { Subject } from './subject.js';

/** The shown picture, or its block data as the command line writes it. */
export async function exportFile(subject: Subject, format: ExportFormat): Promise<{ name: string; dataUrl: string }> {
  const { index, blob } = await (format === 'png' ? pictureFile(subject) : blockFile(subject, format));
  return { name: `${stemOf(subject.source.name)}-${index}.${format}`, dataUrl: await toDataUrl(blob) };
}

export function toDataUrl(blob: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.addEventListener('load', () => resolve(reader.result as string));
    reader.addEventListener('error', () => reject(reader.error));
    reader.readAsDataURL(blob);
  });
}

async function pictureFile({ video, screen }: Subject): Promise<{ index: number; blob: Blob }> {
  await video.whenPainted();
  return { index: video.frameIndex, blob: await screen.snapshot({ asShown: video.view.zoom > 1 }) };
}

async function blockFile({ video }: Subject, format: 'json' | 'csv'): Promise<{ index: number; blob: Blob }> {
  const { tables } = await video.getBlocks();
  const writer = new TextWriter();
  (format === 'csv' ? writeCsvRows : writeJsonLine)(writer, tables);
  const text = writer.take() as Uint8Array<ArrayBuffer>;
  const [parts, type] = format === 'csv' ? [[CSV_HEADER, text], 'text/csv'] : [[text], 'application/json'];
  return { index: tables.index, blob: new Blob(parts, { type }) };
}

function stemOf(name: string | undefined): string {
  return (
    name
      ?.replace(/\.[^.]*$/, '')
      .replaceAll(/%[\dA-F]{2}|[^\p{L}\p{N}_-]+/giu, '-')
      .slice(0, 80) || 'video'
  );
}
