// The values that the command line may hold.
import { InvalidArgumentError } from 'commander';
import { MS_PER_SECOND } from '../model/time.js';
import { STANDARD_INPUT } from './inputs.js';

export function parseInput(argument: string): string {
  if (!argument) throw new InvalidArgumentError('It is empty.');
  if (argument !== '-') return argument;
  if (process.stdin.isTTY) throw new InvalidArgumentError('Standard input is a terminal: pipe the media in.');
  return STANDARD_INPUT;
}

export function collectInput(argument: string, earlier: readonly string[] = []): string[] {
  const uri = parseInput(argument);
  if (uri === STANDARD_INPUT && earlier.includes(uri)) throw new InvalidArgumentError('It can be read only once.');
  return [...earlier, uri];
}

export function parseOutput(argument: string): string {
  if (!argument) throw new InvalidArgumentError('It is empty.');
  return argument === '/dev/stdout' ? '-' : argument;
}

export function parseCount(argument: string): number {
  if (!/^[1-9]\d*$/.test(argument)) throw new InvalidArgumentError('It must be a whole number from 1 up.');
  return Number(argument);
}

export function numberParser(min: number, max: number): (argument: string) => number {
  return (argument) => {
    const value = /^\d*\.?\d+$/.test(argument) ? Number(argument) : NaN;
    if (!(value >= min && value <= max)) throw new InvalidArgumentError(`It must be a number from ${min} to ${max}.`);
    return value;
  };
}

export function parseTimeMs(argument: string): number {
  if (!/^\d{1,9}(:[0-5]\d){0,2}(\.\d+)?$/.test(argument)) {
    throw new InvalidArgumentError('It must be a time such as 90.5, 1:30.5 or 1:02:03.');
  }
  return Math.round(argument.split(':').reduce((seconds, part) => 60 * seconds + Number(part), 0) * MS_PER_SECOND);
}
