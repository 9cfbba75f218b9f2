import type { SyntaxNode } from '../../src/codecs/syntax-node.js';

/** A node that is in sight. */
export interface SyntaxRow {
  node: SyntaxNode;
  /** The same for the same element in another picture. */
  path: string;
  parentPath: string;
  /** From 1, as are `position` and ARIA's counterparts. */
  level: number;
  position: number;
  siblings: number;
  /** `undefined` for a node without children. */
  isOpen: boolean | undefined;
}

/**
 * Flattens the tree. A filter keeps the nodes that match, with all that is below and above them, and opens the way to
 * them. `toggled` overrides whether a node is open.
 */
export function visibleRows(nodes: SyntaxNode[], filter: string, toggled: Map<string, boolean>): SyntaxRow[] {
  const words = filter.toLowerCase().split(/\s+/).filter(Boolean);
  const matches = ({ name, value, note }: SyntaxNode): boolean => {
    const text = `${name} ${value ?? ''} ${note ?? ''}`.toLowerCase();
    return words.every((word) => text.includes(word));
  };
  const leadsToMatch = ({ children = [] }: SyntaxNode): boolean =>
    words.length > 0 && children.some((child) => matches(child) || leadsToMatch(child));

  const rows: SyntaxRow[] = [];
  const addRows = (siblings: SyntaxNode[], parentPath: string, level: number, keepsAll: boolean): void => {
    const kept = withPaths(siblings, parentPath).filter(({ node }) => keepsAll || matches(node) || leadsToMatch(node));
    for (const [at, { node, path }] of kept.entries()) {
      const isOpen = node.children?.length ? (toggled.get(path) ?? leadsToMatch(node)) : undefined;
      rows.push({ node, path, parentPath, level, position: at + 1, siblings: kept.length, isOpen });
      if (isOpen) addRows(node.children!, path, level + 1, !leadsToMatch(node));
    }
  };
  addRows(nodes, '', 1, false);
  return rows;
}

function withPaths(siblings: SyntaxNode[], parentPath: string): Pick<SyntaxRow, 'node' | 'path'>[] {
  const seen = new Map<string, number>();
  return siblings.map((node) => {
    seen.set(node.name, (seen.get(node.name) ?? 0) + 1);
    return { node, path: `${parentPath}/${node.name.replaceAll('/', '|')}#${seen.get(node.name)}` };
  });
}

export function unitPathOf(path: string): string {
  return path.split('/', 2).join('/');
}

export function nodeAt(nodes: SyntaxNode[], wanted: string, parentPath = ''): SyntaxNode | undefined {
  const found = withPaths(nodes, parentPath).find(({ path }) => `${wanted}/`.startsWith(`${path}/`));
  return !found || found.path === wanted ? found?.node : nodeAt(found.node.children ?? [], wanted, found.path);
}

/** The paths of the innermost nodes that have bits in a byte of a unit. */
export function fieldsInByte(unit: SyntaxNode, unitPath: string, byte: number): string[] {
  const isEscape = unit.escapes?.includes(byte);
  const holds = ({ start = 0, end = 0 }: SyntaxNode): boolean =>
    isEscape ? start === 8 * byte && end === start + 8 : start < end && start < 8 * byte + 8 && end > 8 * byte;
  const search = (parent: SyntaxNode, parentPath: string): string[] =>
    withPaths(parent.children ?? [], parentPath).flatMap(({ node, path }) => {
      const inner = search(node, path);
      return inner.length === 0 && holds(node) ? path : inner;
    });
  return search(unit, unitPath);
}
