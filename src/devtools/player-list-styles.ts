import { css } from 'lit';
import type { CSSResult } from 'lit';

export const playerListStyles: CSSResult = css`
  :host {
    --mv-inspector-height: max(480px, 100vh - 16px);
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-items: start;
    gap: 8px;
    padding: 8px;
  }
  ul {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(100%, 300px), 1fr));
    gap: 6px;
    max-height: 40vh;
    padding: 0;
    overflow: auto;
    list-style: none;
  }
  @media (width >= 1200px) {
    :host {
      grid-template-columns: 250px minmax(0, 1fr);
    }
    ul {
      max-height: calc(100vh - 16px);
    }
  }
  mv-inspector {
    border-radius: 8px;
  }
  li {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto;
    align-items: start;
    align-content: start;
    gap: 6px;
    padding: 8px;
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
  .empty {
    grid-column: 1 / -1;
    padding-block: 30vh 0;
    font-size: 13px;
    text-align: center;
  }
`;
