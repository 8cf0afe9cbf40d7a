import { createPlayer } from 'exowasm';
import { describePlayerContract } from '../support/player-contract.js';

describePlayerContract(createPlayer);
