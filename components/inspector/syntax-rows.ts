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
    const seen = new Map<string, number>();
    const kept = siblings.flatMap((node) => {
      seen.set(node.name, (seen.get(node.name) ?? 0) + 1);
      const path = `${parentPath}/${node.name}#${seen.get(node.name)}`;
      return keepsAll || matches(node) || leadsToMatch(node) ? { node, path } : [];
    });
    for (const [at, { node, path }] of kept.entries()) {
      const isOpen = node.children?.length ? (toggled.get(path) ?? leadsToMatch(node)) : undefined;
      rows.push({ node, path, parentPath, level, position: at + 1, siblings: kept.length, isOpen });
      if (isOpen) addRows(node.children!, path, level + 1, !leadsToMatch(node));
    }
  };
  addRows(nodes, '', 1, false);
  return rows;
}
