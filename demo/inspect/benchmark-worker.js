onmessage = async ({ data: { libraryUrl, file, runs } }) => {
  try {
    const { measureMedia } = await import(libraryUrl);
    const onProgress = (job, run) => postMessage({ job, run });
    const { measurements } = await measureMedia(new Uint8Array(await file.arrayBuffer()), { runs, onProgress });
    postMessage({ measurements: measurements.map((one) => ({ ...one, error: one.error?.message })) });
  } catch (error) {
    postMessage({ failure: error.message });
  }
};
