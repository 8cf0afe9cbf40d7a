import { byId } from './dom.js';

const STEPS = { ArrowLeft: -1, ArrowRight: 1 };

export function setUpTabs(list) {
  const tabs = [...list.children];

  function select(chosen) {
    for (const tab of tabs) {
      tab.ariaSelected = String(tab === chosen);
      tab.tabIndex = tab === chosen ? 0 : -1;
      byId(tab.getAttribute('aria-controls')).hidden = tab !== chosen;
    }
    chosen.focus();
  }

  tabs.forEach((tab, index) => {
    tab.onclick = () => select(tab);
    tab.onkeydown = ({ key }) => {
      if (key in STEPS) select(tabs.at((index + STEPS[key]) % tabs.length));
    };
  });
}
