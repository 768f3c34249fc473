import type { App } from '../app.js';
import { h, type Child } from '../dom.js';
import { showHelp } from '../keys.js';
import { capital, plural } from '../words.js';
import { iconButton } from './parts.js';

export function header(app: App): Child {
  const { world, phase } = app.session;
  const network = world?.network;
  const protocols = [...new Set(network?.nodes.map(({ protocol }) => protocol))].join(' + ');
  return [
    h('img', { src: '/dashboard.svg', alt: '', width: 24, height: 24 }),
    h('span.brand', {}, 'Motebed'),
    h('h1', {}, network?.name),
    h(
      'span.about',
      {},
      network && `${protocols} · ${plural(network.nodes.length, 'node')} · seed ${network.seed}`,
    ),
    h(
      'span.phase',
      { id: 'phase', role: 'status' },
      phase === 'recording' ? 'Recorded run' : capital(phase),
    ),
    iconButton('theme', 'Light or dark (T)', app.switchTheme),
    h('button.icon', { 'aria-label': 'Keys (?)', title: 'Keys (?)', onclick: showHelp }, '?'),
  ];
}
