import { stat } from 'node:fs/promises';
import type { DataSourceFactory } from '../datasource/data-source.js';
import { type ByteStream, StreamDataSource } from '../datasource/stream-data-source.js';
import { UriDataSource } from '../datasource/uri-data-source.js';
import { joinBytes } from '../model/bytes.js';
import { createDataSourceFactory } from '../node/node-parts.js';
import { MAX_HEAD_BYTES } from '../source/detecting/content-check.js';
import { typeOfContent } from '../source/detecting/content-type.js';

export const STANDARD_INPUT = '/dev/stdin';
/** The most that is held in memory, which also ends a live stream. */
const MAX_WHOLE_GIBIBYTES = 2;

/** Opens URIs, with some of them replaced by streams. Standard input is one, since it may be a socket with no path. */
export function inputFactory(streams: Readonly<Record<string, ByteStream>> = {}): DataSourceFactory {
  const createDefault = createDataSourceFactory();
  return () =>
    new UriDataSource(async (uri) => {
      if (Object.hasOwn(streams, uri)) return new StreamDataSource(streams[uri]);
      return uri === STANDARD_INPUT ? new StreamDataSource(process.stdin) : createDefault();
    });
}

/** Lends `use` two factories that each read `uri` from its start, even a pipe. Only what the first reads is held. */
export async function withTwoPasses(
  uri: string,
  use: (first: DataSourceFactory, second: DataSourceFactory) => Promise<void>,
): Promise<void> {
  if (!(await isReadOnce(uri))) return use(inputFactory(), inputFactory());
  const [first, second] = streamOf(uri).tee();
  try {
    await use(inputFactory({ [uri]: first }), inputFactory({ [uri]: second }));
  } finally {
    // If the second pass never came, the open pipe would keep the process alive.
    second.cancel().catch(() => {});
  }
}

export async function isReadOnce(uri: string): Promise<boolean> {
  const stats = await stat(uri).catch(() => undefined);
  return uri === STANDARD_INPUT || Boolean(stats?.isFIFO() || stats?.isCharacterDevice());
}

/** What the first bytes of `uri` show it to be. Whoever opens it next reports a failure. */
export async function manifestTypeOf(uri: string, factory: DataSourceFactory): Promise<'hls' | 'dash' | undefined> {
  const source = factory();
  try {
    await source.open({ uri, position: 0 });
    let head = new Uint8Array();
    for (let chunk; head.length < MAX_HEAD_BYTES && (chunk = await source.read());) {
      const type = typeOfContent((head = Buffer.concat([head, chunk]).subarray(0, MAX_HEAD_BYTES)));
      if (type) return type === 'progressive' ? undefined : type;
    }
    return undefined;
  } catch {
    return undefined;
  } finally {
    source.close();
    source.release?.();
  }
}

/** All the bytes of `uri`. */
export async function readWhole(uri: string, onProgress: (sizeBytes: number) => void): Promise<Uint8Array> {
  const refuseIfTooLarge = (sizeBytes = 0): void => {
    if (sizeBytes <= MAX_WHOLE_GIBIBYTES * 2 ** 30) return;
    throw new Error(`it is over ${MAX_WHOLE_GIBIBYTES} GiB, which is too much to hold in memory`);
  };
  const source = inputFactory()();
  try {
    refuseIfTooLarge((await source.open({ uri, position: 0 })).sizeBytes);
    const chunks: Uint8Array[] = [];
    let sizeBytes = 0;
    for (let chunk; (chunk = await source.read());) {
      refuseIfTooLarge((sizeBytes += chunk.length));
      chunks.push(new Uint8Array(chunk));
      onProgress(sizeBytes);
    }
    return joinBytes(chunks);
  } finally {
    source.close();
    source.release?.();
  }
}

function streamOf(uri: string): ReadableStream<Uint8Array> {
  const source = inputFactory()();
  return new ReadableStream({
    start: () => source.open({ uri, position: 0 }),
    async pull(stream) {
      const chunk = await source.read();
      if (chunk) stream.enqueue(chunk.slice());
      else stream.close();
    },
    cancel: () => source.release?.(),
  });
}
