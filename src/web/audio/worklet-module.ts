import processorSource from './generated/processor.js';

const loadsByContext = /* @__PURE__ */ new WeakMap<BaseAudioContext, Promise<string>>();

/** Loads the processor into a context, once for all its players, and resolves with the name that it goes by there. */
export function loadProcessor(context: BaseAudioContext): Promise<string> {
  let load = loadsByContext.get(context);
  if (!load) {
    load = addModule(context);
    loadsByContext.set(context, load);
    load.catch(() => loadsByContext.delete(context));
  }
  return load;
}

async function addModule({ audioWorklet }: BaseAudioContext): Promise<string> {
  if (!audioWorklet) throw new Error('there is no AudioWorklet here; browsers offer it only on https and localhost');
  // A name can be registered once, and a page may hold two copies of this package.
  const name = `exowasm-${Math.random().toString(36).slice(2)}`;
  const source = `const PROCESSOR_NAME = '${name}';${processorSource}`;
  const blobUrl = URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
  try {
    // A page without an origin, such as a local file, cannot load its own blobs.
    await audioWorklet
      .addModule(blobUrl)
      .catch(() => audioWorklet.addModule(`data:text/javascript,${encodeURIComponent(source)}`));
  } catch (cause) {
    throw new Error('the AudioWorklet did not load; a Content Security Policy must allow blob: in script-src', {
      cause,
    });
  } finally {
    URL.revokeObjectURL(blobUrl);
  }
  return name;
}
