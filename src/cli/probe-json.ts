import type { Description, Report } from './probe-report.js';
import { printableLines } from './text.js';

/** Enough for a codec's configuration, but not for a picture. */
const MAX_HEX_BYTES = 8192;

export const jsonReport: Report = {
  describe,
  startSamples: (description) => `${describe(description).replace(/\n}$/, '')},\n  "samples": [`,
  sample: ({ trackIndex, timeUs, data, flags, isKeyFrame }, index) =>
    `${index ? ',' : ''}\n    ${JSON.stringify({ trackIndex, timeUs, sizeBytes: data.length, flags, isKeyFrame })}`,
  endOfSamples: '\n  ]\n}\n',
};

function describe(description: Description): string {
  return formatJson(description, description.metadata.artwork?.data);
}

export function formatJson(description: object, artwork?: Uint8Array): string {
  const showBytes = (_key: string, value: unknown): unknown => {
    if (!(value instanceof Uint8Array)) return value;
    const isShown = value.length <= MAX_HEX_BYTES && value !== artwork;
    return isShown ? Buffer.from(value).toString('hex') : { sizeBytes: value.length };
  };
  return printableLines(JSON.stringify(description, showBytes, 2));
}
