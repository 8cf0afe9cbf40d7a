import { describePlayerContract } from '../support/player-contract.js';
import { createChannel, createOverChannel } from '../support/worker-rig.js';

// The rig takes 250 ms of sound in no time, and would so outrun any message. Here, as in real time, a message is the
// faster. What happens when it is not is in worker-races.test.ts.
describePlayerContract((options) => {
  const channel = createChannel();
  const { audioOutput } = options;
  const read = audioOutput.read.bind(audioOutput);
  audioOutput.read = (planes) => (channel.page.isQuiet ? read(planes) : 0);
  return createOverChannel(options, channel);
});
