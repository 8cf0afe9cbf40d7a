export const CONTROL_STYLES = `
.controls { position: absolute; inset: 0; display: flex; align-items: end; color: #fff; outline-offset: -2px; direction: ltr; }
.bar {
  display: flex; flex: 1; flex-wrap: wrap; align-items: center; min-width: 0; padding: 14px 6px 2px;
  background: linear-gradient(transparent, #000b 45%); transition: opacity 0.2s;
}
.video .resting:not(:has(:focus-visible)) { cursor: none; }
.video .resting:not(:has(:focus-visible)) .bar { opacity: 0; }
.layer:has(.controls:not(.resting), .controls :focus-visible) .cues, .layer:not(.video):has(.controls) .cues { --bar: 56px; }
:focus-visible { outline: 2px solid #fff; outline-offset: -2px; }
button { flex: none; width: 36px; height: 36px; padding: 7px; border: 0; border-radius: 6px; background: none; color: inherit; cursor: pointer; }
button:hover { background: #fff3; }
button[aria-pressed='true'] { color: var(--exo-accent, #6cb4ff); }
svg { display: block; fill: none; stroke: currentColor; stroke-width: 2; stroke-linecap: round; stroke-linejoin: round; }
.solid { fill: currentColor; }
.time { flex: 1; min-width: 0; padding: 0 6px; overflow: hidden; font-variant-numeric: tabular-nums; white-space: nowrap; }
input {
  appearance: none; height: 24px; margin: 0 6px; border-radius: 4px; cursor: pointer;
  background: linear-gradient(to right, var(--fill) var(--done), #fff9 0 var(--ready, 0%), #fff4 0) center / 100% 4px no-repeat;
}
input:focus-visible { outline-offset: 0; }
input:disabled { visibility: hidden; }
input::-webkit-slider-thumb { appearance: none; width: 12px; height: 12px; border-radius: 50%; background: #fff; }
input::-moz-range-thumb { width: 12px; height: 12px; border: 0; border-radius: 50%; background: #fff; }
.seek { flex: 1 0 calc(100% - 12px); --fill: var(--exo-accent, #6cb4ff); }
.volume { width: 64px; --fill: #fff; }
.spoken { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); }
.waiting::before {
  content: ''; position: absolute; inset: 0; width: 36px; height: 36px; margin: auto; border: 4px solid #fff5;
  border-top-color: #fff; border-radius: 50%; opacity: 0; animation: turn 1s linear 0.4s infinite;
}
@keyframes turn { from { opacity: 1; } to { opacity: 1; rotate: 1turn; } }
@container (max-width: 380px) { .volume { display: none; } }
@media (prefers-reduced-motion) { .bar { transition: none; } .waiting::before { animation: none; opacity: 1; } }
@media (forced-colors: active) { .bar { background: Canvas; } input { appearance: auto; } }
`;
