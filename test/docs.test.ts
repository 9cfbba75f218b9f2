import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { describe, expect, test } from 'vitest';

const MAX_LINE_LENGTH = 200;
const ROOT = new URL('../', import.meta.url);

const read = (path) => readFileSync(new URL(path, ROOT), 'utf8');
const PAGES = ['README.md', 'CONTRIBUTING.md'].concat(
  readdirSync(new URL('docs', ROOT))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
);
// npm packs the first two whatever `files` says.
const PACKED = ['README.md', 'package.json', ...JSON.parse(read('package.json')).files];

const withoutFences = (text) => text.replaceAll(/^ *```[^]*?^ *```/gm, '');

/** The targets of links and images, inline or by reference, that have no scheme. */
function relativeLinks(text) {
  const prose = withoutFences(text).replaceAll(/`[^`]*`/g, '');
  const targets = [...prose.matchAll(/\]\(([^)\s]+)|^\[[^\]]+\]: +(\S+)/gm)].map((match) => match[1] ?? match[2]);
  return targets.filter((target) => !/^[a-z]+:/.test(target));
}

/** As GitHub makes them of headings: a repeated one gets a number. */
function anchors(text) {
  const counts = new Map();
  return [...withoutFences(text).matchAll(/^#+ (.+)/gm)].map(([, heading]) => {
    const anchor = heading
      .toLowerCase()
      .replaceAll(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-');
    const count = counts.get(anchor) ?? 0;
    counts.set(anchor, count + 1);
    return count > 0 ? `${anchor}-${count}` : anchor;
  });
}

function faultOf(page, link) {
  const [path, anchor] = link.split('#');
  const target = path ? posix.join(posix.dirname(page), path) : page;
  if (!existsSync(new URL(target, ROOT))) return 'no such file';
  if (!PACKED.some((entry) => `${target}/`.startsWith(`${entry}/`))) return 'not packed';
  if (anchor !== undefined && !anchors(read(target)).includes(anchor)) return 'no such heading';
  return undefined;
}

describe('the manual', () => {
  test('links only to packed files, and to headings that they have', () => {
    const links = PAGES.flatMap((page) => relativeLinks(read(page)).map((link) => ({ page, link })));
    expect(links.length).toBeGreaterThan(0);
    const checked = links.map(({ page, link }) => ({ page, link, fault: faultOf(page, link) }));
    expect(checked.filter(({ fault }) => fault)).toEqual([]);
  });

  test.each([
    ['missing.md', 'no such file'],
    ['../test/docs.test.ts', 'not packed'],
    ['cli.md#missing', 'no such heading'],
    ['#missing', 'no such heading'],
  ])('would fail on a link to %s', (link, fault) => {
    expect(relativeLinks(`See [this](${link}).`).map((found) => faultOf('docs/player.md', found))).toEqual([fault]);
  });

  test(`has no line above ${MAX_LINE_LENGTH} characters`, () => {
    const longLines = PAGES.flatMap((page) =>
      read(page)
        .split('\n')
        .flatMap((line, index) => (line.length > MAX_LINE_LENGTH ? [`${page}:${index + 1}`] : [])),
    );
    expect(longLines).toEqual([]);
  });
});
