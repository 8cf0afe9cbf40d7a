import { PermanentError } from '../../datasource/errors.js';
import { schemeOf } from '../../datasource/uri-schemes.js';
import { ErrorCode } from '../../model/errors.js';

/** RFC 3986 appendix B, after the scheme. */
const URI_PARTS = /^(\/\/[^/?#]*)?([^?#]*)(\?[^#]*)?(#.*)?$/s;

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
  if (schemeOf(reference)) return reference;
  const scheme = schemeOf(baseUri);
  if (!scheme) return resolvePath(baseUri, reference);
  const base = partsOf(baseUri.slice(scheme.length + 1));
  const { authority, path, query, fragment } = partsOf(reference);
  if (authority) return `${scheme}:${authority}${removeDotSegments(path)}${query}${fragment}`;
  if (!path) return `${scheme}:${base.authority}${base.path}${query || base.query}${fragment}`;
  const folder = base.path.slice(0, base.path.lastIndexOf('/') + 1) || (base.authority && '/');
  const merged = path.startsWith('/') ? path : folder + path;
  return `${scheme}:${base.authority}${removeDotSegments(merged)}${query}${fragment}`;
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
  const path = unescapePath(reference.split('?', 1)[0]);
  if (!path) return basePath;
  if (/^([a-z]:)?[/\\]/i.test(path)) return path;
  return basePath.slice(0, Math.max(basePath.lastIndexOf('/'), basePath.lastIndexOf('\\')) + 1) + path;
}

function unescapePath(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    return path; // Packagers write file names as they are, with any percent sign.
  }
}
