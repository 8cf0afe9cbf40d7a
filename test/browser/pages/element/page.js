import '/dist/element.js';
import * as exowasm from '/dist/index.js';

const EVENTS =
  `abort canplay canplaythrough durationchange emptied ended error loadeddata loadedmetadata loadstart pause
  play playing ratechange resize seeked seeking volumechange waiting`.split(/\s+/);

addEventListener('securitypolicyviolation', ({ violatedDirective, blockedURI }) => {
  throw new Error(`${violatedDirective} forbids ${blockedURI}`);
});

function create(tagName, attributes = {}, ...children) {
  const element = document.createElement(tagName);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/** Adds a media element as `window.media`. Its `log` has the events, less those whose number depends on timing. */
function add(attributes, children = [], tagName = 'exo-player') {
  const media = create(tagName, attributes, ...children);
  media.log = [];
  for (const type of EVENTS) media.addEventListener(type, () => media.log.push(type));
  document.querySelector('main').append(media);
  return (window.media = media);
}

const once = (target, type) => new Promise((resolve) => target.addEventListener(type, resolve, { once: true }));
const rangesOf = (ranges) => Array.from(ranges, (_, index) => [ranges.start(index), ranges.end(index)]);

Object.assign(window, { exowasm, create, add, once, rangesOf });
