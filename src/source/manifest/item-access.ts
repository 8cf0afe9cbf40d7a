import type { DataSource, DataSpec } from '../../datasource/data-source.js';
import { dataSourceFor } from '../../datasource/input-data-source.js';
import { UriDataSource } from '../../datasource/uri-data-source.js';
import { isOneShot } from '../../model/media-input.js';
import type { MediaItem } from '../../model/media-item.js';
import type { HostParts } from '../pipeline-parts.js';

/** Stands for a manifest that came as bytes or a Blob. Like any `blob:` URL, it is no file and has no folder. */
const DATA_MANIFEST_URI = 'blob:manifest';

export function manifestUriOf({ uri }: MediaItem): string {
  if (isOneShot(uri)) throw new TypeError('a manifest must be a URL, a path, bytes or a Blob');
  return typeof uri === 'string' ? uri : DATA_MANIFEST_URI;
}

/** The context for all that an item's manifest leads to. Its requests say which item they are made for. */
export function contextForItem<Context extends HostParts>(context: Context, item: MediaItem): Context {
  const { uri: input } = item;
  const itemUri = manifestUriOf(item);
  const createSource = (): DataSource =>
    typeof input !== 'object'
      ? context.dataSourceFactory()
      : new UriDataSource(async (uri) =>
          uri === itemUri ? dataSourceFor(input, context).source : context.dataSourceFactory(),
        );
  const dataSourceFactory = (): DataSource => {
    const source = createSource();
    return {
      open: (spec) => source.open(specForItem(spec, itemUri)),
      read: () => source.read(),
      close: () => source.close(),
      release: () => source.release?.(),
    };
  };
  return { ...context, dataSourceFactory };
}

export function specForItem(spec: DataSpec, itemUri: string): DataSpec {
  return spec.uri === itemUri ? spec : { ...spec, itemUri };
}
