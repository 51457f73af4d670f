// The style sheet of the HTML page, light and dark.
#pragma once

namespace nibproof::report {

inline constexpr const char* kStyleSheet = R"(
:root { color-scheme: light dark; --page: #f4f4f1; --card: #fff; --ink: #1d2125; --soft: #60676f; --rule: #d5d8dc;
  --green: #18703a; --amber: #8a5a00; --red: #c21b1b; --blue: #1c5fb8; --red-wash: #fde8e6; --amber-wash: #fdf3d7;
  --mono: ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace; }
@media (prefers-color-scheme: dark) { :root { --page: #14171a; --card: #1e2226; --ink: #e4e7ea; --soft: #9ba3ac;
  --rule: #3a4047; --green: #5fce87; --amber: #e8b74d; --red: #ff7b72; --blue: #7ab3ff; --red-wash: #43221f;
  --amber-wash: #38301a; } }
* { box-sizing: border-box; }
body { margin: 0 auto; max-width: 64rem; padding: 1rem; background: var(--page); color: var(--ink);
  font: 15px/1.45 system-ui, sans-serif; }
h1, h2, h3, p, li, summary { overflow-wrap: anywhere; }
h1 { font-size: 1.5rem; margin: .5rem 0 0; }
h2 { font-size: 1.15rem; margin: 2rem 0 .5rem; }
h3 { font-size: 1rem; margin: 0; }
h4 { font-size: .9rem; margin: 1.1rem 0 .2rem; }
p, ul { margin: .35rem 0; }
ul { padding-left: 1.2rem; }
a { color: var(--blue); }
pre, code, table, .nibble { font: 13px/1.45 var(--mono); }
pre { margin: 0; }
article, section > details { background: var(--card); border: 1px solid var(--rule); border-radius: 6px;
  padding: .8rem; margin: .7rem 0; }
article.error { border-left: 4px solid var(--red); }
article.warning { border-left: 4px solid var(--amber); }
summary { cursor: pointer; font-weight: 600; }
article details { margin-top: .7rem; }
footer, th, .soft, .gap, .legend { color: var(--soft); font-weight: normal; }
footer { margin: 2rem 0 1rem; font-size: .85rem; }
.proved { color: var(--green); }
.unproved, article.warning h3 b { color: var(--amber); }
.violated, .wrong, article.error h3 b { color: var(--red); }
.scroll { overflow-x: auto; margin: .5rem 0; }
table { border-collapse: collapse; }
td, th { padding: 0 .5rem; text-align: right; vertical-align: top; white-space: nowrap; }
td.gap { text-align: center; font-style: italic; }
.steps tr > :nth-child(2), .source tr > :last-child { text-align: left; }
.source { width: 100%; }
.source td:last-child { width: 100%; }
.source td:nth-child(-n+2) { color: var(--soft); }
.source p { margin: 0 0 .2rem; font: italic 13px/1.4 system-ui, sans-serif; white-space: normal; }
tr.path, tr.warned { background: var(--amber-wash); }
tr.bad { background: var(--red-wash); }
tr.bad p, .timeline tr.bad td { color: var(--red); }
tr:target { outline: 2px solid var(--blue); outline-offset: -2px; }
.timeline { width: 100%; }
.timeline td, .timeline th { vertical-align: middle; padding: 0 .3rem; }
.plot { width: 100%; }
svg { display: block; width: 100%; }
svg text { fill: var(--soft); font-size: 11px; text-anchor: middle; }
line.grid { stroke: var(--rule); }
line.span { stroke: var(--blue); stroke-width: 2; opacity: .4; }
line.edge { stroke: var(--ink); stroke-width: 3; }
circle { stroke: var(--blue); stroke-width: 2; fill: var(--blue); }
circle.wrong, line.wrong { stroke: var(--red); fill: var(--red); }
circle.strobe { fill: var(--card); }
.legend { font-size: .85rem; }
.legend span { margin-right: .8rem; }
.legend i { display: inline-block; height: 11px; vertical-align: -1px; }
i.store, i.strobe { width: 11px; border: 2px solid var(--blue); border-radius: 50%; }
i.store { background: var(--blue); }
i.edge { border-left: 3px solid var(--ink); }
i.grid { border-left: 1px solid var(--soft); }
.sync { --part: #98a1ab; } .prologue, .epilogue { --part: #9a6fd6; } .address { --part: #2aa198; }
.data { --part: #4c8fe0; } .nibbles { --part: #b3a078; }
.strip { height: 22px; margin: .4rem 0 .6rem; }
.strip rect { fill: var(--part); }
.strip rect.wrong { fill: var(--red); stroke: var(--red); vector-effect: non-scaling-stroke; }
.strip rect.proved, .strip rect.unproved, .strip rect.violated { fill: currentColor; }
.track, .field div { display: flex; flex-wrap: wrap; align-items: center; gap: .3rem .6rem; }
.track { gap: .7rem; align-items: flex-start; }
.field { border-top: 4px solid var(--part); }
.field h5 { margin: .1rem 0; color: var(--soft); font-size: .75rem; font-weight: normal; }
.nibble { display: flex; flex-direction: column; }
.nibble small { font-size: 11px; color: var(--soft); }
mark { background: var(--red); color: var(--card); }
span.gap { font-size: .8rem; font-style: italic; }
@media (max-width: 36rem) { body { padding: .5rem; } article, section > details { padding: .5rem; }
  .source tr > :nth-child(2) { display: none; } td, th { padding: 0 .3rem; } pre, code, table { font-size: 12px; } }
)";

} // namespace nibproof::report
