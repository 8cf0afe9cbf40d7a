// Builds the page's parts. Strings become text nodes, so nothing that media says can become markup.

export const byId = (id) => document.getElementById(id);

export function create(tagName, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tagName), properties);
  element.append(...children.filter(Boolean));
  return element;
}

export function createSvg(tagName, attributes = {}, ...children) {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tagName);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

export const createIcon = (name) =>
  createSvg('svg', { class: 'icon' }, createSvg('use', { href: `icons.svg#${name}` }));

/** Writes only a change, so that a screen reader does not repeat itself. */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** Moves a slider, fills its track, and writes `text` in the element that follows it. */
export function showSlider(slider, value, text) {
  slider.value = value;
  slider.ariaValueText = text;
  slider.style.setProperty('--share', (slider.value - slider.min) / (slider.max - slider.min) || 0);
  setText(slider.nextElementSibling, text);
}
