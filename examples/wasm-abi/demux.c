// demux.mjs for a host without JavaScript, with AAC as its only decoder. wasm2c turns the modules into C: see ../README.md.
// demux FILE.ts SOUND.f32
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "aac.h"
#include "core.h"

enum { MPEG_TS = 1, AAC = 1, NEW_FORMAT = 2, CHUNK_BYTES = 65536 };

// As in docs/outputs/wasm-abi.md. These suit a little-endian host.
typedef struct {
  f64 time_us;
  u32 track_id, flags, data, size_bytes, codec, config, config_bytes;
} Sample;

typedef struct {
  u32 planes, stride_bytes, channel_count, frame_count;
} CodecStatus;

static w2c_core core;
static w2c_aac aac;

static _Noreturn void fail(const char *reason) {
  fprintf(stderr, "%s\n", reason);
  exit(1);
}

void w2c_env_abort(struct w2c_env *env, u32 message, u32 file, u32 line, u32 column) { fail("a module has failed"); }
u32 w2c_env_emit(struct w2c_env *env, u32 event, u32 subject, u32 data, u32 size_bytes) { fail("a module has failed"); }

// Any call may move the memory.
static u8 *in_core(u32 address) { return w2c_core_memory(&core)->data + address; }
static u8 *in_aac(u32 address) { return w2c_aac_memory(&aac)->data + address; }

static void pass_to_aac(u32 address, u32 size_bytes) {
  memcpy(in_aac(w2c_aac_inputBuffer(&aac, size_bytes)), in_core(address), size_bytes);
}

// Keeps the first channel.
static void decode(const Sample *sample, FILE *sound) {
  if (sample->flags & NEW_FORMAT) {
    pass_to_aac(sample->config, sample->config_bytes);
    if (!w2c_aac_configure(&aac, sample->config_bytes, 0, 0)) fail("aac.wasm refuses this track");
  }
  pass_to_aac(sample->data, sample->size_bytes);
  if (!w2c_aac_decode(&aac, sample->size_bytes)) fputs("a corrupt sample became silence\n", stderr);
  const CodecStatus *status = (CodecStatus *)in_aac(w2c_aac_codecStatus(&aac));
  fwrite(in_aac(status->planes), sizeof(float), status->frame_count, sound);
}

int main(int argc, char **argv) {
  if (argc != 3) fail("usage: demux FILE.ts SOUND.f32");
  FILE *input = fopen(argv[1], "rb"), *sound = fopen(argv[2], "wb");
  if (!input || !sound) fail("a file cannot be opened");
  wasm_rt_init();
  wasm2c_core_instantiate(&core, NULL);
  wasm2c_aac_instantiate(&aac, NULL);

  u32 demuxer = w2c_core_exo_open(&core, MPEG_TS), sound_id = 0;
  for (u32 size_bytes = 1; size_bytes > 0;) {
    size_bytes = fread(in_core(w2c_core_exo_input(&core, demuxer, CHUNK_BYTES)), 1, CHUNK_BYTES, input);
    if ((s32)w2c_core_exo_feed(&core, demuxer, size_bytes, size_bytes == 0) < 0) fail("it has no samples");
    for (u32 address; (address = w2c_core_exo_read(&core, demuxer));) {
      const Sample *sample = (Sample *)in_core(address);
      printf("%u %u %.0f %u %u\n", sample->track_id, sample->codec, sample->time_us, sample->flags, sample->size_bytes);
      if (sample->codec == AAC && !sound_id) sound_id = sample->track_id;
      if (sample->codec == AAC && sample->track_id == sound_id) decode(sample, sound);
    }
  }
  w2c_core_exo_close(&core, demuxer);
  return fclose(sound) != 0;
}
