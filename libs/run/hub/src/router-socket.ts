import { encodeMessage, LIMITS, type ChannelMessage } from '@motebed/wire';
import { Router } from 'zeromq';

/** A node's connection, by the routing id that ZeroMQ gave it. */
export interface Peer {
  readonly key: string;
  readonly routingId: Buffer;
}

export interface RouterListener {
  onMessage(peer: Peer, frames: Buffer[]): void;
  /** A message could not be sent, because the peer's connection is closed. */
  onUnreachable(peer: Peer): void;
}

/**
 * ZeroMQ closes the connection of a peer that sends a larger message. A smaller one that is still
 * over the protocol's limit is refused with a reason.
 */
const HARD_LIMIT_BYTES = 8 * LIMITS.messageBytes;
const LINGER_MS = 1000;

/** The channel's ROUTER socket. It allows one send at a time, so sends are queued here. */
export class RouterSocket {
  private readonly router = new Router({
    mandatory: true,
    sendTimeout: 0,
    linger: LINGER_MS,
    maxMessageSize: HARD_LIMIT_BYTES,
    receiveHighWaterMark: 16,
    backlog: 1024,
  });
  private outbox: [Peer, Uint8Array][] = [];
  private sending: Promise<void> | undefined = undefined;

  constructor(private readonly listener: RouterListener) {}

  /** Returns the endpoint, with the port filled in if that was `*`. */
  async listen(endpoint: string): Promise<string> {
    try {
      await this.router.bind(endpoint);
    } catch (error) {
      this.router.close();
      throw new Error(`cannot listen for nodes on ${endpoint}: ${(error as Error).message}`, {
        cause: error,
      });
    }
    void this.receive();
    return this.router.lastEndpoint ?? endpoint;
  }

  send(peer: Peer, message: ChannelMessage, packed = false): void {
    this.outbox.push([peer, encodeMessage(message, packed)]);
    this.sending ??= this.drain();
  }

  async close(): Promise<void> {
    await this.sending;
    this.router.close();
  }

  private async drain(): Promise<void> {
    for (let i = 0; i < this.outbox.length; i++) {
      const [peer, bytes] = this.outbox[i]!;
      const failure = await this.trySend(peer, bytes);
      // EAGAIN is a peer that has stopped reading. It will miss its next deadline.
      if (failure === 'EHOSTUNREACH') this.listener.onUnreachable(peer);
    }
    this.outbox = [];
    this.sending = undefined;
  }

  private async trySend(peer: Peer, bytes: Uint8Array): Promise<string | undefined> {
    try {
      await this.router.send([peer.routingId, bytes]);
      return undefined;
    } catch (error) {
      return (error as NodeJS.ErrnoException).code;
    }
  }

  private async receive(): Promise<void> {
    for await (const frames of this.router) {
      const routingId = frames.shift()!;
      this.listener.onMessage({ key: routingId.toString('latin1'), routingId }, frames);
    }
  }
}
