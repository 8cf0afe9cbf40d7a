// Reads resources through a cache in a directory until it is killed. It exits by itself only on a wrong byte.
import { BytesDataSource } from '../../../dist/node.js';
import { createCacheDataSourceFactory, DirectoryCacheStore, openCache } from '../../../dist/node-cache.js';

const cache = await openCache({ store: new DirectoryCacheStore(process.argv[2]), maxSizeBytes: 600_000 });
const contentOf = (uri) => Buffer.alloc(200_000, `\0${uri} is here`);

function upstream() {
  let source;
  return {
    open: async (spec) => ({
      ...(await (source = new BytesDataSource(contentOf(spec.uri))).open(spec)),
      access: 'remote',
    }),
    read: () => source.read(),
    close: () => source.close(),
  };
}

const listener = { onCacheError: () => process.exit(2) };
const factory = createCacheDataSourceFactory({ cache, upstream, listener });
for (;;) {
  const [source, uri, chunks] = [factory(), `song-${Math.floor(5 * Math.random())}`, []];
  const position = Math.floor(100_000 * Math.random());
  await source.open({ uri, position });
  for (let chunk; (chunk = await source.read());) chunks.push(Buffer.from(chunk));
  source.release();
  if (!Buffer.concat(chunks).equals(contentOf(uri).subarray(position))) process.exit(1);
  process.send('read');
}
