export const STAGE_STYLES = `
:host { display: inline-block; position: relative; overflow: clip; vertical-align: bottom; object-fit: contain; }
:host([controls]) { background: #000; }
:host([hidden]), [hidden] { display: none !important; }
canvas, img { display: block; width: 100%; height: 100%; object-fit: inherit; }
canvas { max-height: inherit; }
canvas.covered { visibility: hidden; }
.layer { position: absolute; inset: 0; container-type: size; object-fit: inherit; font: 13px/1.4 system-ui, sans-serif; }
img, .cues { position: absolute; inset: 0; }
.video .cues { --above: max(0px, 50cqh - 50cqw / var(--ratio)); --beside: max(0px, 50cqw - 50cqh * var(--ratio)); }
.cues { inset: var(--above, 0px) var(--beside, 0px) max(var(--above, 0px), var(--bar, 0px)); }
[role='alert'] {
  position: absolute; inset: 8px 8px auto; z-index: 1; box-sizing: border-box; width: fit-content; margin: 0 auto;
  padding: 8px 12px; border-radius: 6px; background: #7f1d1d; color: #fff; overflow-wrap: anywhere;
}
[role='alert']:empty { padding: 0; }
`;
