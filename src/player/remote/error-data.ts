// A structured clone keeps neither an error's class nor its fields.
import { HttpStatusError } from '../../datasource/errors.js';
import { PlaybackError, toPlaybackError } from '../../model/errors.js';
import { IllegalClippingError } from '../../source/clipping/clipping-media-source.js';
import { IllegalMergeError } from '../../source/merging/merging-media-source.js';
import { cloneable } from './cloneable.js';

/** Causes may form a ring. */
const MAX_CAUSES = 8;
/** Each comes before those that it extends. */
const CLASSES = [
  HttpStatusError,
  IllegalClippingError,
  IllegalMergeError,
  PlaybackError,
  TypeError,
  RangeError,
  SyntaxError,
  Error,
];

export type ErrorData =
  | { readonly thrown: unknown }
  | { readonly classIndex: number; readonly message: string; readonly fields: object; readonly cause?: ErrorData };

export function errorToData(error: unknown, depth = 0): ErrorData {
  if (!(error instanceof Error)) return { thrown: cloneable(error) };
  const { name, message, stack, cause } = error;
  return {
    classIndex: CLASSES.findIndex((errorClass) => error instanceof errorClass),
    message,
    fields: cloneable({ ...error, name, stack, cause: undefined }),
    cause: cause === undefined || depth === MAX_CAUSES ? undefined : errorToData(cause, depth + 1),
  };
}

export function errorFromData(data: ErrorData): PlaybackError {
  return toPlaybackError(revive(data));
}

function revive(data: ErrorData): unknown {
  if ('thrown' in data) return data.thrown;
  const cause = data.cause && revive(data.cause);
  const error = Object.assign(new Error(data.message, { cause }), data.fields, { cause });
  return Object.setPrototypeOf(error, CLASSES[data.classIndex].prototype);
}
