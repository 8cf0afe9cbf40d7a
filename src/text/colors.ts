/** The named colours of TTML 1 clause 8.3.2, and a few more that subtitle editors offer. */
const NAMED_COLORS = new Map(
  Object.entries({
    transparent: '#00000000',
    black: '#000000',
    silver: '#c0c0c0',
    gray: '#808080',
    grey: '#808080',
    white: '#ffffff',
    maroon: '#800000',
    red: '#ff0000',
    purple: '#800080',
    fuchsia: '#ff00ff',
    magenta: '#ff00ff',
    green: '#008000',
    lime: '#00ff00',
    olive: '#808000',
    yellow: '#ffff00',
    navy: '#000080',
    blue: '#0000ff',
    teal: '#008080',
    aqua: '#00ffff',
    cyan: '#00ffff',
    orange: '#ffa500',
    pink: '#ffc0cb',
    gold: '#ffd700',
    brown: '#a52a2a',
  }),
);
const OPAQUE = 255;

/** Each part is from 0 to 255. */
export function colorOf(red: number, green: number, blue: number, alpha = OPAQUE): string {
  const parts = alpha >= OPAQUE ? [red, green, blue] : [red, green, blue, alpha];
  return `#${parts.map((part) => Math.min(Math.round(part), OPAQUE).toString(16).padStart(2, '0')).join('')}`;
}

/** A name, hexadecimal digits, `rgb()` or `rgba()`, whose alpha is opaque at 1 in CSS and at 255 in TTML. */
export function parseColor(written: string | undefined, opaqueAlpha = 1): string | undefined {
  const text = written?.trim().toLowerCase() ?? '';
  if (/^#[\da-f]{3,4}$/.test(text)) return parseColor(text.replace(/\w/g, '$&$&'));
  const hex = /^#?([\da-f]{6})(?:ff|([\da-f]{2}))?$/.exec(text);
  if (hex) return `#${hex[1]}${hex[2] ?? ''}`;
  const parts = /^rgba?\((\d+),(\d+),(\d+)(?:,(\d+(?:\.\d+)?|\.\d+))?\)$/.exec(text.replace(/\s/g, ''));
  if (!parts) return NAMED_COLORS.get(text);
  const [red, green, blue] = parts.slice(1).map(Number);
  return colorOf(red, green, blue, (Number(parts[4] ?? opaqueAlpha) * OPAQUE) / opaqueAlpha);
}
