import { setFlagsFromString } from 'node:v8';
import { FirmwareMote, readLibrary } from '@motebed/firmware';
import { Mote } from '@motebed/mote';
import { resolveProtocol } from '@motebed/registry';
import {
  CHANNEL_SILENCE_MS,
  decodeChannelMessage,
  encodeMessage,
  isPacked,
  RULES_REVISION,
  WIRE_VERSION,
  type NodeAction,
  type NodeMessage,
  type Stop,
} from '@motebed/wire';
import type { Logger } from 'pino';
import { Dealer } from 'zeromq';

export interface NodeOptions {
  endpoint: string;
  id: number;
  token: string | undefined;
  logger: Logger;
}

export interface SessionEnd {
  reason: Stop['reason'] | 'silence';
  message: string;
}

/** How long a node that starts before its channel waits for it. */
const JOIN_TIMEOUT_MS = 300_000;
const TICK_MS = 500;

/** Connects to the channel and answers its steps, until it says stop or falls silent. */
export async function runSession({
  endpoint,
  id,
  token,
  logger,
}: NodeOptions): Promise<SessionEnd> {
  // Sends never block here, and a timeout of zero saves polling the socket before each one.
  const socket = new Dealer({ linger: 0, sendTimeout: 0 });
  const send = (message: NodeMessage, packed = false): Promise<void> =>
    socket.send(encodeMessage(message, packed));
  let timeoutMs = JOIN_TIMEOUT_MS;
  let silentMs = 0;
  // The timeout counts ticks, not wall time, so that it does not expire while this process is
  // paused.
  const watchdog = setInterval(() => {
    if ((silentMs += TICK_MS) >= timeoutMs) socket.close();
  }, TICK_MS);

  let mote: Mote | FirmwareMote | undefined;
  let actions: NodeAction[] = [];
  // Until a packed step comes, the peer may be a user's program, which knows nothing of promises.
  let packed = false;
  const emit = (action: NodeAction): number => actions.push(action);
  try {
    socket.connect(endpoint);
    logger.debug({ endpoint }, 'waiting for the channel');
    await send({
      type: 'hello',
      version: WIRE_VERSION,
      node: id,
      token,
      implementation: 'motebed',
      inspectable: true,
      revision: RULES_REVISION,
      packed: true,
    });
    for (;;) {
      const bytes = (await socket.receive())[0]!;
      silentMs = 0;
      timeoutMs = CHANNEL_SILENCE_MS;
      const message = decodeChannelMessage(bytes);
      switch (message.type) {
        case 'step': {
          for (let i = 0; i < message.events.length; i++) mote!.handle(message.events[i]!);
          mote!.advance(message.untilUs);
          const wakeUs = mote!.wakeUs < Infinity ? mote!.wakeUs : null;
          packed ||= isPacked(bytes);
          const quiet = packed && mote instanceof Mote ? mote.promise() : undefined;
          await send({ type: 'done', step: message.step, actions, wakeUs, quiet }, packed);
          actions = [];
          break;
        }
        case 'welcome':
          // Each function runs too seldom for V8 to compile it of its own accord.
          setFlagsFromString('--always-sparkplug');
          logger.info({ role: message.role, protocol: message.protocol.name }, 'booting');
          mote = message.firmware
            ? new FirmwareMote(readLibrary(message.firmware.library), message, emit)
            : new Mote(resolveProtocol(message.protocol), message, { emit });
          break;
        case 'inspect':
          for (const event of message.events ?? []) mote!.handle(event);
          await send(mote!.inspect());
          break;
        case 'stop':
          return message;
        case 'ping':
          break;
      }
    }
  } catch (error) {
    if (silentMs < timeoutMs) throw error;
    return {
      reason: 'silence',
      message: `nothing came from ${endpoint} for ${timeoutMs / 1000} s`,
    };
  } finally {
    clearInterval(watchdog);
    socket.close();
    if (mote instanceof FirmwareMote) mote.end();
  }
}
