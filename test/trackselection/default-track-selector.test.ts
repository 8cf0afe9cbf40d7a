import { DefaultTrackSelector, FormatSupport, RoleFlag, SelectionFlag } from 'exowasm';
import { describe, expect, it } from 'vitest';
import { PlayerRig } from '../support/player-rig.js';

const { DEFAULT, FORCED } = SelectionFlag;

/** Each format has an `id`, by which `pick` names what is selected. */
const group = (type, ...formats) => ({
  group: { id: formats[0].id, type, formats: formats.map((format) => ({ sampleMimeType: `${type}/a`, ...format })) },
  support: formats.map(({ support = FormatSupport.HANDLED }) => support),
});
const apart = (type, ...formats) => formats.map((format) => group(type, format));
const pick = (candidates, parameters = {}, options = {}) =>
  new DefaultTrackSelector(options)
    .selectTracks(candidates, parameters)
    .map(({ group, trackIndices }) => trackIndices.map((index) => group.formats[index].id).join('+'))
    .join(' ');

describe('audio', () => {
  const tracks = apart(
    'audio',
    { id: 'en', language: 'en', selectionFlags: DEFAULT, channelCount: 6 },
    { id: 'de', language: 'de', channelCount: 2 },
    { id: 'de6', language: 'de', channelCount: 6, sampleMimeType: 'audio/b' },
    { id: 'talk', language: 'de', roleFlags: RoleFlag.COMMENTARY, label: 'Director', channelCount: 8 },
    { id: 'pt', language: 'pt-PT' },
    { id: 'br', language: 'pt-BR' },
    { id: 'fr', language: 'fr', support: FormatSupport.UNSUPPORTED_SUBTYPE },
  );

  it.each([
    [{}, 'en'],
    [{ preferredAudioLanguages: ['ger'] }, 'de6'],
    [{ preferredAudioLanguages: ['fr', 'DEU', 'en'] }, 'de6'],
    [{ preferredAudioLanguages: ['por_BR'] }, 'br'],
    [{ preferredAudioLanguages: ['de'], maxAudioChannelCount: 2 }, 'de'],
    [{ preferredAudioLanguages: ['de'], maxAudioChannelCount: 1 }, 'de'],
    [{ preferredAudioLanguages: ['de'], preferredAudioMimeTypes: ['audio/a'] }, 'de'],
    [{ preferredAudioRoleFlags: RoleFlag.COMMENTARY }, 'talk'],
    [{ preferredAudioLabels: ['Director'] }, 'talk'],
    [{ overrides: [{ group: structuredClone(tracks[4].group), trackIndices: [0] }] }, 'pt'],
    [{ overrides: [{ group: tracks[4].group, trackIndices: [] }] }, ''],
    [{ overrides: [{ group: { ...tracks[4].group, id: 'de' }, trackIndices: [0] }] }, 'en'],
    [{ overrides: [{ group: tracks[4].group, trackIndices: [0] }], disabledTrackTypes: ['audio'] }, ''],
  ])('case %#', (parameters, expected) => expect(pick(tracks, parameters)).toBe(expected));

  it('adapts among like tracks within the limits', () => {
    const other = { id: 'other', bitrate: 1, sampleMimeType: 'audio/b' };
    const set = [group('audio', ...[32, 64, 128].map((bitrate) => ({ id: String(bitrate), bitrate })), other)];
    expect(pick(set)).toBe('32+64+128');
    expect(pick(set, { maxAudioBitrate: 64 })).toBe('32+64');
    expect(pick(set, { forceHighestSupportedBitrate: true })).toBe('128');
    expect(pick(set, { forceLowestBitrate: true })).toBe('other');
    expect(pick(set, {}, { allowAudioMixedMimeTypeAdaptiveness: true })).toBe('32+64+128+other');
    expect(pick(set, { maxAudioBitrate: 0 }, { exceedAudioConstraintsIfNecessary: false })).toBe('');
  });

  it('lets the system choose the language, but not the bit rate', () => {
    const two = apart('audio', { id: 'en', language: 'en', bitrate: 1 }, { id: 'de', language: 'de', bitrate: 2 });
    expect(pick(two)).toBe('en');
    expect(pick(two, {}, { systemLanguages: ['de-AT'] })).toBe('de');
  });
});

describe('video', () => {
  const rung = (height) => ({ id: String(height), width: (height * 16) / 9, height, bitrate: height * 1000 });
  const ladder = [group('video', ...[360, 720, 1080].map(rung), { ...rung(90), roleFlags: RoleFlag.TRICK_PLAY })];

  it.each([
    [{}, '360+720+1080'],
    [{ maxVideoHeight: 720 }, '360+720'],
    [{ minVideoBitrate: 500_000 }, '720+1080'],
    [{ maxVideoWidth: 100 }, '360'],
    [{ viewportWidth: 730, viewportHeight: 1300 }, '360+720'],
    [{ viewportWidth: 640, viewportHeight: 1300, viewportOrientationMayChange: false }, '360'],
  ])('%j', (parameters, expected) => expect(pick(ladder, parameters)).toBe(expected));

  it('is passed over without a renderer', () => {
    expect(pick(apart('video', { id: 'v', support: FormatSupport.UNSUPPORTED_TYPE }))).toBe('');
  });
});

describe('text and metadata', () => {
  const tracks = [
    ...apart('audio', { id: 'sound', language: 'en' }),
    ...apart(
      'text',
      { id: 'signs', language: 'eng', selectionFlags: FORCED },
      { id: 'en', language: 'en' },
      { id: 'und' },
    ),
    ...apart('metadata', { id: 'id3' }),
  ];

  it.each([
    [{}, 'sound signs id3'],
    [{ preferredTextLanguages: ['en'] }, 'sound en id3'],
    [{ ignoredTextSelectionFlags: FORCED }, 'sound id3'],
    [{ ignoredTextSelectionFlags: FORCED, selectTextByDefault: true }, 'sound signs id3'],
    [{ preferredTextLanguages: ['fi'], selectUndeterminedTextLanguage: true }, 'sound und id3'],
    [{ disabledTrackTypes: ['text', 'metadata'] }, 'sound'],
  ])('%j', (parameters, expected) => expect(pick(tracks, parameters)).toBe(expected));
});

it.each([
  [{ preferredAudioLanguage: 'de' }, /no track selection parameter/],
  [{ preferredAudioLanguages: 'de' }, /must be an array/],
  [{ preferredTextLanguages: ['German'] }, /language tag/],
  [{ maxAudioBitrate: NaN }, /maxAudioBitrate/],
  [{ disabledTrackTypes: ['sound'] }, /one of audio/],
  [{ overrides: [{ group: group('audio', { id: 'a' }).group, trackIndices: [1] }] }, /trackIndices\[0\]/],
])('the player refuses %j at the call', (parameters, message) => {
  expect(() => new PlayerRig().player.setTrackSelectionParameters(parameters)).toThrow(message);
});
