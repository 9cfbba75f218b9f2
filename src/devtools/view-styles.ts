import { css } from 'lit';
import type { CSSResult } from 'lit';

export const viewStyles: CSSResult = css`
  .view {
    --mv-inspector-height: calc(var(--view-height) - 28px);
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 4px;
  }
  .bar {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 4px;
  }
  .bar > span {
    flex: 1;
  }
  .chip:disabled {
    border-color: var(--line);
    opacity: 0.5;
    cursor: default;
  }
  .empty > .chip {
    margin-top: 12px;
  }
  p.problem {
    max-width: 60em;
    padding-block: 12px;
    font-size: 13px;
  }
  input,
  ::file-selector-button {
    color: inherit;
    font: inherit;
  }
  ::file-selector-button {
    height: 24px;
    border: 1px solid var(--line);
    border-radius: 5px;
    background: none;
    cursor: pointer;
  }
  mv-video {
    display: block;
    width: 100%;
  }
  .segments {
    max-height: var(--mv-inspector-height);
    border: 1px solid var(--line);
    border-radius: 8px;
    overflow: auto;
  }
  table {
    width: 100%;
    border-spacing: 0;
    white-space: nowrap;
  }
  th,
  td {
    height: 24px;
    padding: 0 10px;
    font-weight: inherit;
    text-align: right;
  }
  thead th {
    position: sticky;
    top: 0;
    border-bottom: 1px solid var(--line);
    background: light-dark(#fff, #191929);
    color: var(--muted);
  }
  .words {
    text-align: left;
  }
  .words:last-child {
    width: 100%;
  }
  .noted {
    background: var(--wash);
  }
  td button {
    color: var(--accent);
    text-decoration: underline;
  }
`;
