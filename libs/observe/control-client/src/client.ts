import type { IncomingMessage } from 'node:http';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import type { NodeResult, Summary, TimelineRow } from '@motebed/results';
import { InputError, type FaultDocument } from '@motebed/scenario';
import type { Applied, ControlEvent, NodeDetail, RunStatus } from './types.js';

export const DEFAULT_CONTROL_PORT = 8080;

/** A client for the control API of a run. A request that the run refuses throws an InputError. */
export class ControlClient {
  constructor(
    readonly url: string,
    private readonly token?: string,
  ) {
    if (!URL.canParse(url) || new URL(url).protocol !== 'http:') {
      throw new InputError(
        `${url}: expected an address such as http://127.0.0.1:${DEFAULT_CONTROL_PORT}`,
      );
    }
  }

  status(): Promise<RunStatus> {
    return this.call('status');
  }

  /** The results as they would be if the run ended now. */
  summary(): Promise<Summary> {
    return this.call('summary');
  }

  timeline(): Promise<TimelineRow[]> {
    return this.call('timeline');
  }

  nodes(): Promise<NodeResult[]> {
    return this.call('nodes');
  }

  node(id: number): Promise<NodeDetail> {
    return this.call(`nodes/${id}`);
  }

  pause(): Promise<Applied> {
    return this.call('pause', {});
  }

  resume(): Promise<Applied> {
    return this.call('resume', {});
  }

  /** Runs for a time such as "10s", and answers when the run has paused again. */
  step(time: string): Promise<Applied> {
    return this.call('step', { for: time });
  }

  setSpeed(speed: number | 'max'): Promise<Applied> {
    return this.call('speed', { speed });
  }

  /** One fault, as a scenario writes it but without `at`. */
  fault(fault: FaultDocument): Promise<Applied> {
    return this.call('faults', fault);
  }

  /** Ends the run early, with partial results. */
  stop(): Promise<Applied> {
    return this.call('stop', {});
  }

  /** The live stream, from the present status to the end of the run. */
  async *events(): AsyncGenerator<ControlEvent> {
    const response = await this.open('events');
    try {
      for await (const line of createInterface({ input: response })) {
        if (line.startsWith('data: '))
          yield JSON.parse(line.slice('data: '.length)) as ControlEvent;
      }
    } finally {
      response.destroy();
    }
  }

  private async call<Answer>(route: string, body?: object): Promise<Answer> {
    return JSON.parse(await text(await this.open(route, body))) as Answer;
  }

  /** This avoids `fetch`, which times out after five minutes. A step can take longer. */
  private async open(route: string, body?: object): Promise<IncomingMessage> {
    const headers = {
      ...(body && { 'content-type': 'application/json' }),
      ...(this.token !== undefined && { authorization: `Bearer ${this.token}` }),
    };
    // Loaded here, because every command loads this file and few need HTTP.
    const { request } = await import('node:http');
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      request(
        new URL(`/api/${route}`, this.url),
        { method: body ? 'POST' : 'GET', headers, agent: false },
        resolve,
      )
        .on('error', (cause) =>
          reject(new Error(`no run answers at ${this.url}: ${cause.message}`, { cause })),
        )
        .end(body && JSON.stringify(body));
    });
    if (response.statusCode === 200) return response;
    const answer = await text(response);
    const message = apiErrorIn(answer);
    if (message !== undefined && response.statusCode! < 500) throw new InputError(message);
    throw new Error(
      `${this.url} answered with status ${response.statusCode}${message === undefined ? ', and is no Motebed run' : `: ${answer}`}`,
    );
  }
}

/** The message of a control API error, `{ "error": "..." }`. Undefined for any other body. */
function apiErrorIn(body: string): string | undefined {
  try {
    const { error } = JSON.parse(body) as { error?: unknown };
    return typeof error === 'string' ? error : undefined;
  } catch {
    return undefined;
  }
}
