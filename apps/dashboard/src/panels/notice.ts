/** What the page says over the map. */
import type { App } from '../app.js';
import { h, type Child } from '../dom.js';
import { capital, clock, listed } from '../words.js';

const TOOL_HINTS = {
  select: undefined,
  partition: 'Draw a line across the field, or a loop around some nodes. Esc cancels.',
  jam: 'Click where the jammer should stand. Esc cancels.',
};

export function toast({ toast, tool }: App): Child {
  if (toast && performance.now() < toast.untilMs)
    return h(toast.isError ? 'p.error' : 'p', {}, toast.text);
  return TOOL_HINTS[tool] && h('p', {}, TOOL_HINTS[tool]);
}

export function notice(app: App): Child {
  const { phase, status, ending, error, world, player, knownUs } = app.session;
  const card = (kind: string, title: string, ...lines: Child[]): Child =>
    h(`div.card.${kind}`, {}, h('strong', {}, title), h('p', {}, lines));
  if (phase === 'connecting') return card('middle', 'Connecting…');
  if (phase === 'waiting') {
    const { nodes, waitingFor } = status!;
    const joined = nodes - waitingFor.length;
    return card(
      'middle',
      'Waiting for nodes',
      h('progress', { max: nodes, value: joined }),
      `${joined} of ${nodes} have joined.`,
      waitingFor.length > 0 && ` Still to come: ${listed(waitingFor)}.`,
    );
  }
  if (phase === 'disconnected') {
    const hasPicture = world?.sceneUs !== undefined;
    return card(
      hasPicture ? 'error' : 'error.middle',
      'Disconnected',
      `${capital(error!)}. `,
      hasPicture && `This is the network at ${clock(world.nowUs, 1)}. `,
      player ? 'Start motebed view again, and move the slider.' : 'Trying again…',
    );
  }
  if (ending?.type !== 'finished') return undefined;
  const title = ending.summary.complete ? 'Finished' : `Stopped early, at ${clock(knownUs, 1)}`;
  if (!ending.recorded) return card('done', title, 'This is the final state. No trace was kept.');
  const command = `motebed view ${quoted(ending.dir ?? 'DIR')}`;
  const copy = (): void =>
    void navigator.clipboard.writeText(command).then(
      () => app.say('Copied'),
      () => app.say('The browser did not allow copying', true),
    );
  return card(
    'done',
    title,
    'To move through time, run ',
    h('code', {}, command),
    isSecureContext && h('button', { onclick: copy }, 'Copy'),
  );
}

const quoted = (path: string): string =>
  /^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", `'\\''`)}'`;
