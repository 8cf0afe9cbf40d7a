import { create, createSvg, setText } from './dom.js';

/** The highest value leaves a little room above it. */
const HEADROOM = 1.15;

/** A filled line under a name and a figure. Style sheets give it its size and colour. */
export class Plot {
  #figure = create('b');
  #area = createSvg('path', { class: 'area' });
  #line = createSvg('path', { class: 'line' });

  constructor(name) {
    const frame = { viewBox: '0 0 100 100', preserveAspectRatio: 'none', 'aria-hidden': true };
    const caption = create('figcaption', {}, create('span', {}, name), this.#figure);
    this.element = create('figure', { className: 'plot' }, caption, createSvg('svg', frame, this.#area, this.#line));
  }

  /** The values fill the width from the left, and `slotCount` of them would fill it all. The scale starts at zero. */
  show(values, figure, slotCount = values.length) {
    setText(this.#figure, figure);
    if (values.length < 2) return;
    const top = Math.max(...values) * HEADROOM || 1;
    const points = values.map((value, index) => [(index / (slotCount - 1)) * 100, 100 - (value / top) * 100]);
    const line = `M${points.map((point) => point.map((place) => place.toFixed(1))).join('L')}`;
    this.#line.setAttribute('d', line);
    this.#area.setAttribute('d', `${line}V100H0Z`);
  }
}
