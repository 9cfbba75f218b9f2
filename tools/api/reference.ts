// The API reference, from the TSDoc of the entry points.
import { ApiDeclaredItem, ApiItemKind, ApiProtectedMixin } from '@microsoft/api-extractor-model';
import type { ApiItem } from '@microsoft/api-extractor-model';
import type { Entry } from './extract.js';

const INTRODUCTION = `# API reference

\`\`\`js
import 'mv-video'; // defines <mv-video>
import { readPictures } from 'mv-video/codec';
import { goToFrame } from 'mv-video/playwright';
\`\`\`

Look up any name that these imports give. The other pages of the manual show them in use. This page is made from the
comments in the source.`;

/** A type that several entry points give stands under the first. */
export function referenceOf(entries: Entry[]): string {
  const described = new Set<string>();
  const sections = entries.flatMap(({ name, items }) => {
    const fresh = items.filter((item) => !described.has(item.displayName) && item.kind !== ApiItemKind.Namespace);
    const names = [...new Set(fresh.map((item) => item.displayName))];
    for (const known of names) described.add(known);
    const declarationsOf = (wanted: string): ApiItem[] => fresh.filter((item) => item.displayName === wanted);
    return [
      `## ${name}`,
      ...names.map((wanted) => `### ${wanted}\n\n${declarationsOf(wanted).map(describe).join('\n\n')}`),
    ];
  });
  return `${[INTRODUCTION, ...sections].join('\n\n')}\n`;
}

function describe(item: ApiItem): string {
  const members = item.members
    .filter((member) => !(ApiProtectedMixin.isBaseClassOf(member) && member.isProtected))
    .flatMap((member) => {
      const comment = commentOf(member).map((line) => `  // ${line}`.trimEnd());
      return [...comment, `  ${signatureOf(member)}${member.kind === ApiItemKind.EnumMember ? ',' : ''}`];
    });
  const code = item.members.length > 0 ? [`${signatureOf(item)} {`, ...members, '}'] : [signatureOf(item)];
  return [...commentOf(item), '', '```ts', ...code, '```'].join('\n').trimStart();
}

function signatureOf(item: ApiItem): string {
  return item instanceof ApiDeclaredItem ? item.excerpt.text.replace(/^(export )?(declare )?/, '').trim() : '';
}

/** The lines of the comment before its first tag. */
function commentOf(item: ApiItem): string[] {
  const comment = item instanceof ApiDeclaredItem ? item.tsdocComment?.emitAsTsdoc() : undefined;
  const lines = (comment ?? '').split('\n').slice(1, -2);
  const [summary] = lines
    .map((line) => line.replace(/^ \* ?/, ''))
    .join('\n')
    .split(/^\\?@/m);
  return summary.trim() && !summary.startsWith('Constructs a new instance') ? summary.trim().split('\n') : [];
}
