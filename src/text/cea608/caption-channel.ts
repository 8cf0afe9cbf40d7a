// One caption channel of CTA-608-E (47 CFR 79.101): its two memories, its cursor and its pen.
import type { Cue, CueStyle } from '../../model/cue.js';
import { type CaptionMemory, COLUMN_COUNT, cuesOf, emptyMemory, ROW_COUNT } from './caption-memory.js';
import { basicCharacterOf, EXTENDED_CHARACTERS, SPECIAL_CHARACTERS } from './characters.js';

const Command = {
  RESUME_CAPTION_LOADING: 0x20,
  BACKSPACE: 0x21,
  DELETE_TO_END_OF_ROW: 0x24,
  ROLL_UP_2: 0x25,
  ROLL_UP_3: 0x26,
  ROLL_UP_4: 0x27,
  FLASH_ON: 0x28,
  RESUME_DIRECT_CAPTIONING: 0x29,
  TEXT_RESTART: 0x2a,
  RESUME_TEXT_DISPLAY: 0x2b,
  ERASE_DISPLAYED_MEMORY: 0x2c,
  CARRIAGE_RETURN: 0x2d,
  ERASE_NON_DISPLAYED_MEMORY: 0x2e,
  END_OF_CAPTION: 0x2f,
} as const;

/** From 0, by the low bits of a preamble's first byte. A bit of the second byte picks the row below. */
const PREAMBLE_ROWS = [10, 0, 2, 11, 13, 4, 6, 8];
const COLORS = ['#ffffff', '#00ff00', '#0000ff', '#00ffff', '#ff0000', '#ffff00', '#ff00ff', '#000000'];
/** In place of a pen's colour. */
const ITALICS = 7;

export class CaptionChannel {
  #displayed = emptyMemory();
  #hidden = emptyMemory();
  /** Unknown after a seek, until a command tells. */
  #mode: 'pop-on' | 'roll-up' | 'paint-on' | undefined;
  /** The text service shares the channel, and is not shown. */
  #isTextService = false;
  #rollUpRowCount = 0;
  #row = ROW_COUNT - 1;
  /** One past the last column once that is written. */
  #column = 0;
  #pen: CueStyle = {};

  get cues(): Cue[] {
    return cuesOf(this.#displayed);
  }

  writeBasic(code: number): void {
    if (code >= 0x20 && this.#isCaptioning) this.#write(basicCharacterOf(code));
  }

  /** `group` is the low three bits of the first byte, and `code` the second byte, from 0x20. */
  control(group: number, code: number): void {
    if ((group === 4 || group === 5) && code < 0x30) return this.#command(code);
    if (!this.#isCaptioning) return;
    if (code >= 0x40) this.#preamble(group, code);
    else if (group === 0 && code < 0x30) this.#pen = { ...this.#pen, backgroundColor: COLORS[(code >> 1) & 7] };
    else if (group === 1 && code < 0x30) this.#midRow(code);
    else if (group === 1) this.#write(SPECIAL_CHARACTERS[code - 0x30]);
    else if (group === 7 && code > 0x20 && code <= 0x23)
      this.#column = Math.min(this.#column + code - 0x20, COLUMN_COUNT - 1);
    else if (group === 2 || group === 3) {
      // It replaces the stand-in that was sent for older decoders.
      this.#backspace();
      this.#write(EXTENDED_CHARACTERS[group - 2][code - 0x20]);
    }
  }

  get #isCaptioning(): boolean {
    return this.#mode !== undefined && !this.#isTextService;
  }

  get #target(): CaptionMemory {
    return this.#mode === 'pop-on' ? this.#hidden : this.#displayed;
  }

  #command(code: number): void {
    switch (code) {
      case Command.RESUME_CAPTION_LOADING:
        return this.#setMode('pop-on');
      case Command.RESUME_DIRECT_CAPTIONING:
        return this.#setMode('paint-on');
      case Command.ROLL_UP_2:
      case Command.ROLL_UP_3:
      case Command.ROLL_UP_4:
        return this.#startRollUp(code - Command.ROLL_UP_2 + 2);
      case Command.TEXT_RESTART:
      case Command.RESUME_TEXT_DISPLAY:
        this.#isTextService = true;
        return;
      case Command.ERASE_DISPLAYED_MEMORY:
        this.#displayed = emptyMemory();
        return;
      case Command.ERASE_NON_DISPLAYED_MEMORY:
        this.#hidden = emptyMemory();
        return;
      case Command.END_OF_CAPTION:
        [this.#displayed, this.#hidden] = [this.#hidden, this.#displayed];
        return this.#setMode('pop-on');
    }
    if (!this.#isCaptioning) return;
    if (code === Command.BACKSPACE) this.#backspace();
    if (code === Command.FLASH_ON) this.#write(' ');
    if (code === Command.DELETE_TO_END_OF_ROW) this.#target[this.#row].splice(this.#column);
    if (code === Command.CARRIAGE_RETURN && this.#mode === 'roll-up') {
      this.#moveWindow(this.#rollUpRowCount - 1, this.#row - 1);
      [this.#column, this.#pen] = [0, {}];
    }
  }

  #setMode(mode: 'pop-on' | 'roll-up' | 'paint-on'): void {
    this.#mode = mode;
    this.#isTextService = false;
  }

  #startRollUp(rowCount: number): void {
    if (this.#mode !== 'roll-up') {
      [this.#displayed, this.#hidden] = [emptyMemory(), emptyMemory()];
      [this.#row, this.#column, this.#pen] = [ROW_COUNT - 1, 0, {}];
    }
    this.#setMode('roll-up');
    this.#rollUpRowCount = rowCount;
    this.#setBaseRow(this.#row);
  }

  #setBaseRow(row: number): void {
    const baseRow = Math.max(row, this.#rollUpRowCount - 1);
    this.#moveWindow(this.#rollUpRowCount, baseRow);
    this.#row = baseRow;
  }

  /** Keeps only the `rowCount` rows that end at the cursor's, and moves them to end at `lastRow`. */
  #moveWindow(rowCount: number, lastRow: number): void {
    const moved = emptyMemory();
    for (let up = 0; up < rowCount; up++) moved[lastRow - up] = this.#displayed[this.#row - up] ?? [];
    this.#displayed = moved;
  }

  #preamble(group: number, code: number): void {
    const row = PREAMBLE_ROWS[group] + (group && code & 0x20 ? 1 : 0);
    if (this.#mode === 'roll-up') this.#setBaseRow(row);
    else this.#row = row;
    const isIndent = Boolean(code & 0x10);
    this.#column = isIndent ? 4 * ((code >> 1) & 7) : 0;
    this.#pen = penOf(isIndent ? code & 1 : code, {});
  }

  /** The code takes a cell, as a space. */
  #midRow(code: number): void {
    const pen = penOf(code, this.#pen);
    this.#pen = { backgroundColor: pen.backgroundColor };
    this.#write(' ');
    this.#pen = pen;
  }

  #write(character: string): void {
    const column = Math.min(this.#column, COLUMN_COUNT - 1);
    this.#target[this.#row][column] = { character, style: this.#pen };
    this.#column = column + 1;
  }

  #backspace(): void {
    if (this.#column) this.#target[this.#row][--this.#column] = undefined;
  }
}

/** A colour ends italics, but italics keep the colour. White is left to the view. */
function penOf(code: number, { color, backgroundColor }: CueStyle): CueStyle {
  const index = (code >> 1) & 7;
  const italic = index === ITALICS;
  return {
    italic,
    underline: Boolean(code & 1),
    color: italic ? color : index ? COLORS[index] : undefined,
    backgroundColor,
  };
}
