import { css } from 'lit';
import type { CSSResult } from 'lit';

export const playerListStyles: CSSResult = css`
  :host {
    --view-height: calc(100vh - 64px);
    --mv-inspector-height: var(--view-height);
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-items: start;
    gap: 4px;
    padding: 4px;
  }
  /* One row of players, which scrolls sideways and leaves the height to the picture. */
  ul {
    display: grid;
    grid-auto-columns: minmax(min(90%, 760px), 1fr);
    grid-auto-flow: column;
    gap: 4px;
    padding: 0;
    overflow: auto;
    list-style: none;
    scrollbar-width: thin;
  }
  mv-inspector {
    border-radius: 8px;
  }
  li {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto;
    align-items: start;
    align-content: start;
    gap: 4px 6px;
    padding: 3px 8px;
    border: 1px solid var(--line);
    border-radius: 8px;
  }
  li:has([aria-current='true']) {
    border-color: var(--accent);
    background: var(--wash);
  }
  button {
    padding: 0;
    border: 0;
    border-radius: 5px;
    background: none;
    color: inherit;
    font: inherit;
    cursor: pointer;
  }
  .choose {
    text-align: left;
  }
  .choose > * {
    display: block;
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  code {
    font: 600 12px/1.5 var(--mono);
  }
  .layers {
    display: flex;
    flex-wrap: wrap;
    grid-column: 1 / -1;
    gap: 3px;
  }
  .chip {
    min-width: 24px;
    height: 24px;
    padding: 0 5px;
    border: 1px solid var(--line);
    font-size: 11px;
  }
  .chip:hover {
    border-color: var(--accent);
  }
  .chip[aria-pressed='true'] {
    border-color: var(--accent);
    background: var(--accent);
    color: var(--on-accent);
  }
  @media (800px <= width < 1200px) and (height >= 590px) {
    li {
      grid-template-columns: minmax(0, 1fr) auto auto;
      align-items: center;
    }
    .layers {
      grid-column: auto;
    }
  }
  @media (width >= 1200px), (width >= 840px) and (height < 590px) {
    :host {
      --view-height: calc(100vh - 8px);
      grid-template-columns: 220px minmax(0, 1fr);
    }
    ul {
      grid-auto-flow: row;
      max-height: calc(100vh - 8px);
    }
    li {
      padding-block: 8px;
    }
  }
  .empty {
    grid-column: 1 / -1;
    padding-block: 30vh 0;
    font-size: 13px;
    text-align: center;
  }
`;
