import { tooMany } from '../../model/limits.js';
import { unsupported } from './attributes.js';

const IDENTIFIER = /\$(?:(RepresentationID|Number|Bandwidth|Time)(?:%0?(\d{0,2})([diuxX]))?)?\$/g;
/** Of what the identifiers of one template stand for. */
const MAX_FILLED_LETTERS = 8192;
export type TemplateValues = Readonly<Record<string, string | number | bigint | undefined>>;

/** ISO/IEC 23009-1 clause 5.3.9.4.4. */
export function fillTemplate(template: string, values: TemplateValues): string {
  let filledLetters = 0;
  return template.replace(IDENTIFIER, (whole, name?: string, width?: string, conversion?: string) => {
    if (!name) return '$';
    const value = values[name];
    filledLetters += Math.max(String(value).length, Number(width ?? 0));
    if (filledLetters > MAX_FILLED_LETTERS)
      throw unsupported(tooMany('letters filled into a template', MAX_FILLED_LETTERS));
    if (typeof value === 'string' || value === undefined) return value ?? whole;
    const digits = value.toString(conversion?.toLowerCase() === 'x' ? 16 : 10).padStart(Number(width ?? 0), '0');
    return conversion === 'X' ? digits.toUpperCase() : digits;
  });
}
