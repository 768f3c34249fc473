import { NodeLost } from '@motebed/engine';
import { encodeMessage, WIRE_VERSION } from '@motebed/wire';
import { pino } from 'pino';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { Hub } from './hub.js';

/** The socket is replaced and the timers are fake, so every message and tick has a fixed order. */
const socket = vi.hoisted(() => ({ listener: undefined }));
vi.mock('./router-socket.js', () => ({
  RouterSocket: class {
    constructor(listener) {
      socket.listener = listener;
    }
    listen = async (endpoint) => endpoint;
    close = async () => {};
    send(peer, message, packed) {
      peer.packed = packed;
      if (peer.closed) queueMicrotask(() => socket.listener.onUnreachable(peer));
      else peer.received.push(message);
    }
  },
}));

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const STEP_TIMEOUT_MS = 10_000;
const JOIN_TIMEOUT_MS = 30_000;
const pass = (ms) => vi.advanceTimersByTimeAsync(ms);

/** A hub for nodes 1 and 2. */
async function startHub({ token = undefined, kind = 'builtin' } = {}) {
  const hub = new Hub({
    nodes: [1, 2].map((id) => ({ id, implementation: { kind }, protocol: {} })),
    token,
    supervisor: undefined,
    stepTimeoutMs: STEP_TIMEOUT_MS,
    joinTimeoutMs: JOIN_TIMEOUT_MS,
    logger: pino({ level: 'silent' }),
    onChange() {},
  });
  await hub.listen('inproc://hub');
  return hub;
}

let peers = 0;

/** A new peer that has said hello. */
function join(node, hello = {}) {
  const peer = {
    key: String(peers++),
    closed: false,
    received: [],
    send: (bytes) => socket.listener.onMessage(peer, [Buffer.from(bytes)]),
    stop: () => peer.received.find(({ type }) => type === 'stop'),
  };
  peer.send(encodeMessage({ type: 'hello', version: WIRE_VERSION, node, ...hello }));
  return peer;
}

const boot = (hub, node, life = 0) =>
  hub.createNode({ type: 'welcome', node, life, protocol: { name: 'one-hop', params: {} } });
const refusal = (cause) => ({
  type: 'stop',
  reason: 'refused',
  message: expect.stringContaining(cause),
});

test.each([
  ['builtin', true, true],
  ['builtin', undefined, false],
  ['command', true, false],
  ['open', true, false],
])('a %s node whose hello has packed: %s gets that form: %s', async (kind, packed, gets) => {
  await startHub({ kind });
  expect(join(1, { packed }).packed).toBe(gets);
});

describe('tokens', () => {
  test.each(['other', 'sesam', '', undefined])(
    'a hello with the token %j is refused, and the id stays free',
    async (token) => {
      const hub = await startHub({ token: 'sesame' });
      expect(join(1, { token }).received).toEqual([refusal('a wrong or missing token')]);
      expect(hub.connected).toEqual([]);
      expect(join(1, { token: 'sesame' }).stop()).toBeUndefined();
      expect([hub.connected, hub.waitingFor]).toEqual([[1], [2]]);
    },
  );

  test('a launch key admits its own node only', async () => {
    const hub = await startHub({ token: 'sesame' });
    const [first, second] = [hub.issueKey(1), hub.issueKey(2)];
    expect(join(2, { token: first }).stop()).toEqual(refusal("another node's"));
    join(2, { token: second });
    expect(hub.connected).toEqual([2]);
  });

  test('a launch key ends with the next launch, and with its process', async () => {
    const hub = await startHub({ token: 'sesame' });
    const [replaced, exited] = [hub.issueKey(1), hub.issueKey(2)];
    hub.issueKey(1);
    hub.onExit(2, 'it exited');
    expect(join(1, { token: replaced }).stop()).toEqual(refusal('a wrong or missing token'));
    expect(join(2, { token: exited }).stop()).toEqual(refusal('a wrong or missing token'));
  });

  test('the id of a process that the channel is starting is reserved for it', async () => {
    const hub = await startHub();
    const token = hub.issueKey(1);
    expect(join(1).stop()).toEqual(refusal('a process that the channel has started'));
    join(1, { token });
    expect(hub.connected).toEqual([1]);
  });
});

describe('versions', () => {
  const version = WIRE_VERSION + 1;

  test('another version is refused with both numbers, and the id stays free', async () => {
    const hub = await startHub();
    expect(join(1, { version }).stop()).toEqual(
      refusal(`version ${version} of the radio protocol, and this channel speaks ${WIRE_VERSION}`),
    );
    expect(hub.waitingFor).toEqual([1, 2]);
  });

  test('the hub stops waiting for its own process if that has another version', async () => {
    const hub = await startHub();
    join(1, { version, token: hub.issueKey(1) });
    expect(hub.waitingFor).toEqual([2]);
    expect(hub.absent).toEqual([{ id: 1, reason: expect.stringContaining(`version ${version}`) }]);
  });
});

describe('ids', () => {
  test('an id that the run does not have is refused', async () => {
    await startHub();
    expect(join(3).stop()).toEqual(refusal('no free place'));
  });

  test('a connected node keeps its id against a second hello', async () => {
    const hub = await startHub();
    const [holder, second] = [join(1), join(1)];
    expect(second.received).toEqual([]);
    await pass(1000);
    expect(second.received).toEqual([refusal('the id 1, which another node has')]);
    boot(hub, 1);
    expect(holder.stop()).toBeUndefined();
    expect(holder.received.at(-1).type).toBe('welcome');
  });

  test('the first claimant takes over the id of a node that has disconnected', async () => {
    const hub = await startHub();
    join(1).closed = true;
    const [second, third] = [join(1), join(1)];
    expect(third.stop()).toEqual(refusal('which another node has'));
    await pass(500);
    boot(hub, 1);
    expect(second.stop()).toBeUndefined();
    expect(second.received.at(-1).type).toBe('welcome');
  });
});

describe('repeated offences', () => {
  test('a node that was dropped three times may not return, and others still may join', async () => {
    const hub = await startHub();
    for (let offences = 0; offences < 3; offences++) {
      const peer = join(1);
      expect(hub.connected).toEqual([1]);
      peer.send(Uint8Array.of(0xc1));
      expect(peer.stop().reason).toBe('dropped');
    }
    expect(join(1).stop()).toEqual(refusal('dropped too often'));
    expect(hub.canRestart(1)).toBe(false);
    join(2);
    expect(hub.connected).toEqual([2]);
  });

  test('a step that times out counts as an offence', async () => {
    const hub = await startHub();
    for (let boots = 0; boots < 3; boots++) {
      const peer = join(1);
      const node = boot(hub, 1, boots);
      const outcome = node.step([], 0, 1000).catch((error) => error);
      await pass(STEP_TIMEOUT_MS);
      expect(peer.stop()).toBeUndefined();
      await pass(500);
      expect(peer.stop().reason).toBe('timeout');
      expect(await outcome).toBeInstanceOf(NodeLost);
      node.end('killed', 'it was lost');
    }
    expect(join(1).stop()).toEqual(refusal('dropped too often'));
  });

  test('a process that exits is no offender, however often', async () => {
    const hub = await startHub();
    for (let exits = 0; exits < 5; exits++) {
      expect(join(1).stop()).toBeUndefined();
      hub.onExit(1, 'it exited');
    }
  });
});

describe('the join timeout', () => {
  test('nodes that send no hello are given up after it, with the reason', async () => {
    const hub = await startHub();
    await pass(JOIN_TIMEOUT_MS);
    expect(hub.waitingFor).toEqual([1, 2]);
    await pass(500);
    const reason = 'it sent no valid hello within 30 s';
    expect(hub.absent).toEqual([1, 2].map((id) => ({ id, reason })));
    await expect(boot(hub, 1).step([], 0, 1000)).rejects.toThrow(reason);
  });

  test('it starts again when another node joins, but not for a refused hello', async () => {
    const hub = await startHub();
    await pass(JOIN_TIMEOUT_MS - 1000);
    join(1);
    await pass(JOIN_TIMEOUT_MS - 1000);
    expect(hub.waitingFor).toEqual([2]);
    join(2, { version: WIRE_VERSION + 1 });
    await pass(1500);
    expect(hub.absent.map(({ id }) => id)).toEqual([2]);
  });

  test('an open slot waits without limit', async () => {
    const hub = await startHub({ kind: 'open' });
    await pass(3 * JOIN_TIMEOUT_MS);
    expect(hub.waitingFor).toEqual([1, 2]);
  });
});

describe('a killed node that the channel cannot start', () => {
  async function killed() {
    const hub = await startHub();
    const [peer] = [join(1), join(2)];
    const node = boot(hub, 1);
    void node.inspect();
    node.end('killed', 'killed by a fault');
    hub.takeChanges();
    return { hub, peer };
  }

  test('is there to be told when the run is over, so it cannot outlive the channel', async () => {
    const { hub, peer } = await killed();
    peer.send(encodeMessage({ type: 'detail', queued: 0, tables: [] }));
    await pass(60_000);
    expect([peer.stop(), hub.takeChanges()]).toEqual([undefined, []]);
    await hub.close();
    expect(peer.stop()).toMatchObject({ reason: 'finished' });
  });

  test('boots on a new connection, even after the longest delay of a restart policy', async () => {
    const { hub, peer } = await killed();
    boot(hub, 1, 1);
    expect(peer.stop()).toMatchObject({ reason: 'killed' });
    await pass(300_000);
    expect(hub.takeChanges()).toEqual([]);
    expect(join(1).received).toMatchObject([{ type: 'welcome', life: 1 }]);
  });

  test('is given up when its restart policy does not bring it back', async () => {
    const { hub } = await killed();
    boot(hub, 1, 1);
    await pass(400_000);
    expect(hub.takeChanges()).toMatchObject([{ type: 'lost', id: 1 }]);
  });
});
