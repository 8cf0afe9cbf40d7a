import { stat } from 'node:fs/promises';
import type { DataSourceFactory } from '../datasource/data-source.js';
import { type ByteStream, StreamDataSource } from '../datasource/stream-data-source.js';
import { UriDataSource } from '../datasource/uri-data-source.js';
import { createDataSourceFactory } from '../node/node-parts.js';

export const STANDARD_INPUT = '/dev/stdin';

/** What a command-line argument stands for. */
export function uriOfArgument(argument: string): string {
  return argument === '-' ? STANDARD_INPUT : argument;
}

/** Opens URIs, with some of them replaced by streams. Standard input is one, since it may be a socket with no path. */
export function inputFactory(streams: Readonly<Record<string, ByteStream>> = {}): DataSourceFactory {
  const createDefault = createDataSourceFactory();
  return () =>
    new UriDataSource(async (uri) => {
      if (Object.hasOwn(streams, uri)) return new StreamDataSource(streams[uri]);
      return uri === STANDARD_INPUT ? new StreamDataSource(process.stdin) : createDefault();
    });
}

/** Two factories that each can read `uri` from its start, even if it is a pipe. Only what the first reads is held. */
export async function factoriesForTwoPasses(uri: string): Promise<[DataSourceFactory, DataSourceFactory]> {
  const stats = await stat(uri).catch(() => undefined);
  const isReadOnce = uri === STANDARD_INPUT || stats?.isFIFO() || stats?.isCharacterDevice();
  if (!isReadOnce) return [inputFactory(), inputFactory()];
  const [first, second] = streamOf(uri).tee();
  return [inputFactory({ [uri]: first }), inputFactory({ [uri]: second })];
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
