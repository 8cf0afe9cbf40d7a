// What segments of each container need loaded. A page that plays one kind downloads half of the whole core module.
import type { ExtractorInput } from '../../../extractors/extractor.js';
import { fragmentedMp4Extractor, mp4Extractor } from '../../../extractors/mp4/index.js';
import type { Mp4CoreExports, TsCoreExports } from '../../../wasm/bindings/core.js';
import { type CoreModule, coreModule } from '../../../wasm/core.js';
import { WasmModule } from '../../../wasm/module.js';
import type { MediaPlaylist } from '../playlist/media-playlist.js';

const tsModule = /* @__PURE__ */ new WasmModule<TsCoreExports>(() => import('../../../wasm/generated/core-ts.js'));
const mp4Module = /* @__PURE__ */ new WasmModule<Mp4CoreExports>(() => import('../../../wasm/generated/core-mp4.js'));

const TS_NAME = /\.ts($|[?#])/i;
const MP4_NAME = /\.(mp4|m4[asv]|cmf[av])($|[?#])/i;

export async function isMp4(input: ExtractorInput): Promise<boolean> {
  return (await fragmentedMp4Extractor().sniff(input)) || mp4Extractor().sniff(input);
}

export async function coreModuleFor(input: ExtractorInput): Promise<CoreModule> {
  return moduleOf(await isMp4(input));
}

/** Loads, while the first segment does, what its name and its playlist promise. Its content still decides. */
export function preloadFor({ segments: [{ uri, init }] }: MediaPlaylist): void {
  const isTs = TS_NAME.test(uri);
  const seemsMp4 = !isTs && (init !== undefined || MP4_NAME.test(uri));
  moduleOf(seemsMp4).preload();
  if (seemsMp4) import('../../../extractors/mp4/segment-extractor.js').catch(() => {});
  else if (isTs) import('../../../extractors/ts/ts-extractor.js').catch(() => {});
}

/** The extractors of each container call only what its module exports. */
function moduleOf(isForMp4: boolean): CoreModule {
  const part = (isForMp4 ? mp4Module : tsModule) as unknown as CoreModule;
  return coreModule.isWanted && !part.isWanted ? coreModule : part;
}
