import { describePlayerContract } from '../support/player-contract.js';
import { createOverChannel } from '../support/worker-rig.js';

describePlayerContract(createOverChannel);
