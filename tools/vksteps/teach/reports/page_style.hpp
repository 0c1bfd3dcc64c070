#pragma once

namespace steps {

constexpr const char* pageStyle = R"css(
:root { color-scheme: light dark; --good: #1a7f37; --bad: #c62828; --bar: #3b6ea5; --rule: #8884; --shade: #8881; }
@media (prefers-color-scheme: dark) { :root { --good: #57c777; --bad: #ff8a80; --bar: #6fa3dc; } }
body { font: 16px/1.5 system-ui, sans-serif; max-width: 56rem; margin: 2rem auto; padding: 0 1rem; }
h1 { margin-bottom: 0; line-height: 1.2; }
h1, h3, td, li { overflow-wrap: anywhere; }
h2 { margin-top: 2.5rem; }
.quiet { opacity: .75; }
.score { font-size: 2.5rem; font-weight: 600; margin: .5rem 0 1rem; }
table { border-collapse: collapse; width: 100%; }
th, td { text-align: left; vertical-align: top; padding: .35rem .5rem; border-bottom: 1px solid var(--rule); }
.number { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }
.passed { color: var(--good); white-space: nowrap; }
.failed { color: var(--bad); white-space: nowrap; }
pre { white-space: pre-wrap; overflow-wrap: anywhere; background: var(--shade); padding: .75rem; border-radius: 4px; }
.pictures { display: grid; grid-template-columns: repeat(3, 1fr); gap: .75rem; }
figure { margin: 0; }
img { width: 100%; max-height: 20rem; object-fit: contain; image-rendering: pixelated; background: var(--shade); }
.bars { width: 40%; vertical-align: middle; }
.bars div { height: .9rem; background: var(--bar); }
.troubles td:first-child { width: 30%; }
.everyone td:first-child { width: 25%; }
.everyone td:last-child, .everyone th:last-child { white-space: nowrap; }
td pre { margin: .5rem 0; font-size: .85rem; }
caption { text-align: left; opacity: .75; }
blockquote { white-space: pre-wrap; margin: 1rem 0; padding-left: 1rem; border-left: 4px solid var(--bar); }
.source { counter-reset: line; white-space: pre; overflow-x: auto; font-size: .8rem; }
.source span::before { counter-increment: line; content: counter(line); display: inline-block; width: 3em; opacity: .5; }
.spread td { border: 0; padding-block: .1rem; }
.spread .bars { width: 80%; }
)css";

} // namespace steps
