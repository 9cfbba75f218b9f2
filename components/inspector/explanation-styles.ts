import { css } from 'lit';
import { numberStyles } from './number-items.js';

export const explanationStyles = css`
  ${numberStyles}

  /* In a wide pane, values would drift away from their names. */
  :host {
    max-width: 520px;
  }
  .top,
  .heading {
    display: flex;
    align-items: center;
    justify-content: space-between;
    gap: 8px;
  }
  .top {
    align-items: start;
  }
  .title {
    font-size: 15px;
    font-weight: 650;
  }
  .actions {
    display: flex;
    flex-wrap: wrap;
    gap: 6px;
  }
  .top + .actions:has(button) {
    margin-top: 8px;
  }
  .actions button {
    gap: 1px;
    padding-inline: 6px;
    font-size: 11px;
  }
  .section {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 8px;
    margin-top: 12px;
    padding-top: 9px;
    border-top: 1px solid var(--line);
  }
  .heading {
    min-height: 24px;
    font-size: 13px;
    font-weight: 650;
  }
  .heading button {
    height: calc(var(--target) - 4px);
    font-size: 11px;
  }

  .diagrams {
    display: grid;
    grid-template-columns: repeat(3, minmax(0, 130px));
    gap: 8px;
    text-align: center;
  }
  .diagrams div {
    display: flex;
    flex-direction: column;
    align-items: center;
  }
  .diagram {
    width: 64px;
    height: 64px;
    margin-bottom: 5px;
    overflow: visible;
  }
  rect {
    fill: none;
    stroke: var(--muted);
    vector-effect: non-scaling-stroke;
    shape-rendering: crispEdges;
  }
  rect.filled {
    fill: var(--accent);
    fill-opacity: 0.45;
  }

  .candidates {
    display: grid;
    grid-template-columns: auto auto 1fr auto;
    gap: 1px 8px;
    margin-inline: -6px;
    padding: 0;
    list-style: none;
  }
  li {
    display: grid;
    grid-column: 1 / -1;
    grid-template-columns: subgrid;
    align-items: baseline;
    padding: 3px 6px;
    border-radius: 6px;
  }
  li.rejected {
    color: var(--muted);
  }
  li.chosen {
    background: light-dark(#12b76a1f, #5cf29a1a);
    font-weight: 600;
  }
  li .muted {
    font-weight: 400;
  }
  .badge {
    width: 24px;
    border-radius: 5px;
    color: #0c0e14;
    font-size: 11px;
    font-weight: 700;
    line-height: 17px;
    text-align: center;
  }
  .index {
    white-space: nowrap;
  }
  .sum {
    display: flex;
    flex-wrap: wrap;
    justify-content: space-around;
    gap: 4px 8px;
    padding: 6px 8px;
    border-radius: 8px;
    background: var(--wash);
  }
  .sum > span {
    display: flex;
    flex-direction: column;
    align-items: center;
    font-size: 11px;
  }
  .sum b {
    font-size: 13px;
  }
  .sum > :last-child b {
    color: var(--accent);
  }
  .callout {
    padding: 6px 10px;
    border-left: 3px solid #e0a100;
    border-radius: 6px;
    background: #ffc85722;
  }
  table {
    border-collapse: collapse;
    text-align: start;
  }
  th {
    color: var(--muted);
    font-weight: 400;
    text-align: start;
  }

  .welcome p {
    margin: 4px 0 14px;
    font-size: 13px;
  }
  dl {
    display: grid;
    grid-template-columns: auto 1fr;
    align-items: baseline;
    gap: 7px 12px;
  }
  dt {
    text-align: end;
    white-space: nowrap;
  }
  @media (pointer: coarse) {
    dl {
      display: none;
    }
  }
`;
