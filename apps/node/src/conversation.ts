import { Mote } from '@motebed/mote';
import { resolveProtocol } from '@motebed/registry';
import {
  CHANNEL_SILENCE_MS,
  decodeChannelMessage,
  encodeMessage,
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

export interface Ending {
  reason: Stop['reason'] | 'silence';
  message: string;
}

/** How long a node that starts before its channel waits for it. */
const JOIN_PATIENCE_MS = 300_000;
const TICK_MS = 500;

/** One connection to the channel, from hello to its end. */
export async function converse({ endpoint, id, token, logger }: NodeOptions): Promise<Ending> {
  // A send never has to wait here, and saying so spares a look at the socket before each.
  const socket = new Dealer({ linger: 0, sendTimeout: 0 });
  const send = (message: NodeMessage): Promise<void> => socket.send(encodeMessage(message));
  let patienceMs = JOIN_PATIENCE_MS;
  let silentMs = 0;
  // Ticks are counted, not the wall, so that a node that was paused does not blame the channel.
  const watchdog = setInterval(() => {
    if ((silentMs += TICK_MS) >= patienceMs) socket.close();
  }, TICK_MS);

  let mote: Mote | undefined;
  let actions: NodeAction[] = [];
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
    });
    for await (const [bytes] of socket) {
      silentMs = 0;
      patienceMs = CHANNEL_SILENCE_MS;
      const message = decodeChannelMessage(bytes!);
      switch (message.type) {
        case 'step': {
          for (const event of message.events) mote!.handle(event);
          mote!.advance(message.untilUs);
          const wakeUs = mote!.wakeUs < Infinity ? mote!.wakeUs : null;
          await send({ type: 'done', step: message.step, actions, wakeUs });
          actions = [];
          break;
        }
        case 'welcome':
          logger.info({ role: message.role, protocol: message.protocol.name }, 'booting');
          mote = new Mote(resolveProtocol(message.protocol), message, (action) =>
            actions.push(action),
          );
          break;
        case 'inspect':
          await send(mote!.inspect());
          break;
        case 'stop':
          return message;
        case 'ping':
          break;
      }
    }
    return {
      reason: 'silence',
      message: `nothing came from ${endpoint} for ${patienceMs / 1000} s`,
    };
  } finally {
    clearInterval(watchdog);
    socket.close();
  }
}
