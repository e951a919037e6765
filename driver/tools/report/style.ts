/** How many `--series-N` colours the style defines. */
export const SERIES_COLOURS = 8;

export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #f5f6f8; --card: #fff; --ink: #1b1f24; --muted: #59626d; --rule: #d9dde3;
  --series-0: #1f6fd0; --series-1: #c95a00; --series-2: #0b8a62; --series-3: #b5379a;
  --series-4: #8f7400; --series-5: #5d6773; --series-6: #cf2f3c; --series-7: #7048d8;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #101317; --card: #1a1f26; --ink: #e6e9ed; --muted: #a0a9b4; --rule: #333b46;
    --series-0: #62a8ff; --series-1: #ff9c4a; --series-2: #3fcf9c; --series-3: #ee85d8;
    --series-4: #e0cc52; --series-5: #b4bec9; --series-6: #ff7480; --series-7: #ab91ff;
  }
}
* { box-sizing: border-box; }
body {
  margin: 0 auto; padding: 1.25rem clamp(.5rem, 2.5vw, 1.5rem) 2rem; max-width: 78rem;
  background: var(--page); color: var(--ink); font: 15px/1.4 system-ui, sans-serif; overflow-wrap: anywhere;
}
h1 { margin: 0; font-size: 1.5rem; }
h2 { margin: 1.5rem 0 .6rem; font-size: 1.15rem; }
h3 { margin: 0; font-size: 1rem; }
p { margin: .15rem 0 .6rem; color: var(--muted); font-size: .875rem; }
figure, details, .tiles div, .panel {
  margin: 0; padding: .75rem; min-width: 0; background: var(--card); border: 1px solid var(--rule); border-radius: 8px;
}
details { margin-top: .75rem; }
summary { cursor: pointer; font-weight: 600; }
.cards, .tiles { display: grid; gap: .75rem; margin: .75rem 0 0; }
.cards { grid-template-columns: repeat(auto-fill, minmax(min(100%, 21rem), 1fr)); }
.tiles { grid-template-columns: repeat(auto-fit, minmax(9rem, 1fr)); }
dt, small { color: var(--muted); font-size: .8rem; font-weight: 400; }
dd { margin: 0; font-size: 1.25rem; font-weight: 600; }
dd small { display: block; }
.chart { display: block; width: 100%; height: auto; color: var(--muted); font: 12px system-ui, sans-serif; }
.legend { display: flex; flex-wrap: wrap; gap: .1rem .9rem; margin: .4rem 0 0; padding: 0; list-style: none; font-size: .8rem; }
.key { margin-right: .3em; vertical-align: -2px; }
.scroll { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: .875rem; font-variant-numeric: tabular-nums; }
th, td { padding: .2rem .5rem; text-align: right; white-space: nowrap; }
th:first-child { position: sticky; left: 0; padding-left: 0; background: var(--card); text-align: left; }
thead th { color: var(--muted); font-weight: 400; }
tbody th { min-width: 7.5rem; font-weight: 400; white-space: normal; }
tbody tr { border-top: 1px solid var(--rule); }
.id { display: block; max-height: 4.2em; overflow-y: auto; white-space: pre-wrap; }
.bar { display: block; min-width: 2px; height: 3px; }
`;
