-- The page's style sheet.
return [[
* { box-sizing: border-box; }
html { font: 16px/1.5 system-ui, -apple-system, "Segoe UI", Roboto, Helvetica, Arial, sans-serif; }
body { max-width: 58rem; margin: 0 auto; padding: 2rem 1rem; color: #1c2733; background: #fff; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 2.1rem; line-height: 1.2; color: #17375e; }
h2 { margin: 0; padding-top: .8rem; border-top: 2px solid #17375e; font-size: 1.25rem; color: #17375e; }
h3 { margin: 1.6rem 0 .2rem; font-size: 1rem; }
p { margin: .4rem 0; }
a { color: #00609a; }
code { font: .85em ui-monospace, Menlo, Consolas, monospace; }
section { margin-top: 2.4rem; }
footer { margin-top: 2.4rem; font-size: .85rem; }
.kicker, footer, small, .legend, nav, thead { color: #52606d; }
.kicker, nav { font-size: .9rem; }
nav { display: flex; flex-wrap: wrap; gap: 0 1rem; margin-top: .4rem; }
.cards { display: grid; grid-template-columns: repeat(auto-fit, minmax(14rem, 1fr)); gap: .8rem; margin-top: 1.4rem; }
.card { padding: .8rem 1rem; border-radius: 6px; background: #eef3f8; font-size: .9rem; }
.card.warning { background: #fdf1e3; }
.card b { display: block; font-size: 1.75rem; line-height: 1.3; }
.card small { display: block; font-size: .85rem; }
.failed { margin-top: 1.4rem; }
.notices { margin: .4rem 0 0; padding-left: 1.2rem; font-size: .9rem; }
.findings { margin: .8rem 0 0; padding: 0; list-style: none; }
.findings li { margin-top: .7rem; padding-left: .8rem; border-left: 4px solid #d55e00; }
.findings .accepted { border-color: #9aa5b1; }
.findings p { margin: .15rem 0; }
.findings { font-size: .95rem; }
.findings p + p > small, .findings .more small { display: block; }
.findings code { font-weight: 600; }
figure { margin: .8rem 0 0; }
svg { display: block; overflow: visible; font-size: 12px; }
svg text { fill: #52606d; }
.rows { position: relative; padding: 0 6.5rem 0 24%; }
.rows ol { position: absolute; inset: 8px 0 auto; margin: 0; padding: 0; list-style: none; font-size: .85rem; line-height: 1.15; }
.rows li { display: flex; height: 38px; align-items: center; justify-content: space-between; border-bottom: 1px solid #0000000f; }
.rows li > :first-child { max-width: 26%; }
.rows li > :last-child { white-space: nowrap; }
.legend { margin-bottom: .3rem; display: flex; flex-wrap: wrap; gap: 0 1rem; font-size: .85rem; }
.legend i { display: inline-block; width: .8em; height: .8em; margin-right: .35em; }
summary { cursor: pointer; }
.figures > summary, .more > summary { color: #00609a; font-size: .9rem; }
table { min-width: 100%; margin-top: .5rem; border-collapse: collapse; }
table, .row, .row + div { font-size: .9rem; font-variant-numeric: tabular-nums; }
th, td { padding: .3rem .5rem; border-bottom: 1px solid #dde3e9; text-align: left; vertical-align: top; }
caption { padding: .3rem .5rem; font-weight: 600; text-align: left; }
tbody th { font-weight: normal; }
th.inner { padding-left: 1.6rem; }
thead th { vertical-align: bottom; overflow-wrap: normal; }
.figure { text-align: right; overflow-wrap: normal; }
.total, .total th { font-weight: 600; }
.total { background: #eef3f8; }
.row { display: flex; gap: .5rem; padding: .3rem .5rem; border-bottom: 1px solid #dde3e9; list-style: none; }
.row::-webkit-details-marker { display: none; }
.row::before { content: "▸"; color: #00609a; }
[open] > .row::before { content: "▾"; }
.row:hover { background: #f7f9fb; }
.row > span + span { margin-left: auto; white-space: nowrap; }
.row + div { margin-left: .7rem; padding-left: .5rem; border-left: 1px solid #c5ced6; }
.part { margin: 3.5rem 0 0; padding: .8rem 1rem; border-radius: 6px; background: #17375e; color: #fff; }
.part h2 { padding: 0; border: 0; color: inherit; font-size: 1.5rem; }
.tree, .tree ul { margin: 0; padding: 0 0 0 .5rem; list-style: none; }
.tree { padding: .5rem 1rem; background: #f7f9fb; }
.tree ul { border-left: 1px solid #c5ced6; }
.tree li { padding-left: .9rem; text-indent: -.9rem; }
.tree b { font-weight: 600; }
@media screen and (max-width: 46rem) {
  body { padding-top: 1rem; }
  h1 { font-size: 1.6rem; }
  section { margin-top: 1.4rem; }
  .cards { grid-template-columns: 1fr 1fr; gap: .5rem; margin-top: .8rem; }
  .card { padding: .5rem .7rem; font-size: .8rem; line-height: 1.3; }
  .card small { font-size: .75rem; }
  .card:first-child:nth-last-child(odd) { grid-column: 1 / -1; }
  .card:not(:first-child:nth-last-child(odd)) b { font-size: 1.15rem; }
  .kicker { font-size: .8rem; }
  figure { display: flex; flex-direction: column-reverse; }
  .rows { padding: 0; }
  .rows ol { top: 0; font-size: .75rem; }
  .rows li { align-items: flex-start; gap: .5rem; padding-top: 4px; }
  .rows li > :first-child { max-width: none; }
  .rows span { background: #ffffffb3; }
  .wide thead { display: none; }
  .wide th, .wide .text { grid-column: 1 / -1; }
  .wide, .wide caption, .wide tbody, .wide th { display: block; }
  .wide tr { display: grid; grid-template-columns: 1fr 1fr; padding: .3rem 0; border-bottom: 1px solid #dde3e9; }
  .wide th, .wide td { padding: 0 .5rem; border: 0; }
  .wide tbody th { font-weight: 600; }
  .wide td { display: flex; flex-wrap: wrap; justify-content: space-between; gap: 0 .4rem; font-size: .8rem; }
  .wide td:empty { display: none; }
  .wide td::before { content: attr(data-label); color: #52606d; font-weight: normal; }
  .row { padding: .3rem .2rem; }
  .row + div { margin-left: .1rem; padding-left: .15rem; }
  .tree { padding: .5rem; }
  .tree ul { padding-left: .25rem; }
  .tree li { padding-left: .35rem; text-indent: -.35rem; }
}
@media print {
  html { font-size: 10pt; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
  body { max-width: none; padding: 0; }
  nav, .figures > summary { display: none; }
  p, figure, tr, .row, .card, .findings li { break-inside: avoid; }
  h2, h3, h2 + p, h3 + p { break-after: avoid; }
  .figures::details-content { content-visibility: visible; }
  .bins .figures { display: none; }
}
]]
