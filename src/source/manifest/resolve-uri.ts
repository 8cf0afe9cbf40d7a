import { PermanentError } from '../../datasource/errors.js';
import { escapeStrayPercents, unescapePath } from '../../datasource/percent-encoding.js';
import { schemeOf } from '../../datasource/uri-schemes.js';
import { ErrorCode } from '../../model/errors.js';

/** RFC 3986 appendix B, after the scheme. */
const URI_PARTS = /^(\/\/[^/?#]*)?([^?#]*)(\?[^#]*)?(#.*)?$/s;

/** Schemes of what has no folder. */
const PLACELESS = ['data', 'blob'];
/** A name that goes on to its extension after a `?` or `#`, which then starts no query or fragment. */
const NAME_WITH_DELIMITER = /^(?:[^?#]*\/)?[^?#./]*[?#][^=&.]*\.[a-z][a-z\d]{1,4}(?=\?|$)/i;

/** Whether it is a path or a `file:` URL. */
export function isLocalUri(uri: string): boolean {
  return (schemeOf(uri) ?? 'file') === 'file';
}

/**
 * Resolves a reference in the manifest at `baseUri`, which may be a file path, as in RFC 3986 section 5.2. Only a local
 * manifest may lead to a local file: for any other that is error 2006.
 */
export function resolveUri(baseUri: string, reference: string): string {
  const uri = resolve(baseUri, reference.trim());
  if (isLocalUri(baseUri) || !isLocalUri(uri)) return uri;
  throw new PermanentError(ErrorCode.IO_NO_PERMISSION, `a manifest that is not a local file may not lead to ${uri}`);
}

function resolve(baseUri: string, reference: string): string {
  const scheme = schemeOf(baseUri);
  if (isAbsolute(reference, scheme)) return reference;
  if (!scheme) return resolvePath(baseUri, reference);
  if (PLACELESS.includes(scheme) && reference) {
    const reason = `a manifest that is given as data needs absolute URLs, but has ${JSON.stringify(reference.split('?', 1)[0].slice(0, 80))}`;
    throw new PermanentError(ErrorCode.PARSING_MANIFEST_UNSUPPORTED, reason);
  }
  return (
    baseUri.slice(0, scheme.length + 1) +
    resolveAfterScheme(baseUri.slice(scheme.length + 1), reference, scheme === 'file')
  );
}

/** A colon alone makes no URI: `take12:30.ts` is a name. Node would take it for a path, whoever named it. */
function isAbsolute(reference: string, baseScheme: string | undefined): boolean {
  const scheme = schemeOf(reference);
  if (!scheme) return false;
  return reference.startsWith('://', scheme.length) || [baseScheme, 'file', ...PLACELESS].includes(scheme);
}

function resolveAfterScheme(baseRest: string, reference: string, isFile: boolean): string {
  const base = partsOf(baseRest);
  const { authority, path, query, fragment } = partsOf(escapeName(reference, isFile));
  if (authority) return `${authority}${removeDotSegments(path)}${query}${fragment}`;
  if (!path) return `${base.authority}${base.path}${query || base.query}${fragment}`;
  const folder = base.path.slice(0, base.path.lastIndexOf('/') + 1) || (base.authority && '/');
  const merged = path.startsWith('/') ? path : folder + path;
  return `${base.authority}${removeDotSegments(merged)}${query}${fragment}`;
}

/** Packagers and people write file names as they are, and on Windows with backslashes. */
function escapeName(reference: string, isFile: boolean): string {
  // To a server, what follows a question mark is a query, whatever it looks like.
  const named = isFile ? reference : reference.split('?', 1)[0];
  const name = NAME_WITH_DELIMITER.exec(named)?.[0] ?? reference.split(/[?#]/, 1)[0];
  const escaped = escapeStrayPercents(name).replace(/[?#]/g, encodeURIComponent).replaceAll('\\', '/');
  return escaped + reference.slice(name.length);
}

function partsOf(text: string): Record<'authority' | 'path' | 'query' | 'fragment', string> {
  const [, authority = '', path = '', query = '', fragment = ''] = URI_PARTS.exec(text) ?? [];
  return { authority, path, query, fragment };
}

function removeDotSegments(path: string): string {
  if (!path.includes('/.')) return path;
  const segments = path.split('/');
  const kept: string[] = [];
  for (const [index, segment] of segments.entries()) {
    if (segment === '..' && kept.length > 1) kept.pop();
    if (segment !== '.' && segment !== '..') kept.push(segment);
    else if (index === segments.length - 1) kept.push('');
  }
  return kept.join('/');
}

/** Dot segments stay, since only the file system knows where they lead. */
function resolvePath(basePath: string, reference: string): string {
  const path = unescapePath(
    (NAME_WITH_DELIMITER.exec(reference)?.[0] ?? reference.split('?', 1)[0]).replaceAll('\\', '/'),
  );
  if (!path) return basePath;
  if (/^([a-z]:)?[/\\]/i.test(path)) return path;
  return basePath.slice(0, Math.max(basePath.lastIndexOf('/'), basePath.lastIndexOf('\\')) + 1) + path;
}
