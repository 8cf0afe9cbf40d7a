import type { DataSpec } from '../../datasource/data-source.js';
import { Cancellation } from '../../model/cancellation.js';
import type { HostParts } from '../pipeline-parts.js';
import { type LoadedResource, loadManifest } from './manifest-loader.js';

export interface TimedManifest extends LoadedResource {
  readonly text: string;
  /** On the `Clock`. */
  readonly requestedAtUs: number;
  readonly loadedAtUs: number;
}

/** The load of a manifest that began while the code of its source was still on its way. */
export interface EarlyManifest {
  readonly manifest: Promise<TimedManifest>;
  readonly cancellation: Cancellation;
}

export async function loadTimedManifest(
  context: HostParts,
  spec: DataSpec,
  cancellation: Cancellation,
): Promise<TimedManifest> {
  const requestedAtUs = context.clock.nowUs();
  const manifest = await loadManifest(context, spec, { cancellation });
  return { ...manifest, requestedAtUs, loadedAtUs: context.clock.nowUs() };
}

export function startManifest(context: HostParts, spec: DataSpec): EarlyManifest {
  const cancellation = new Cancellation();
  const manifest = loadTimedManifest(context, spec, cancellation);
  manifest.catch(() => {}); // Its source reports that, if it comes to be wanted.
  return { manifest, cancellation };
}
