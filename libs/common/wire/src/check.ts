/**
 * The checks on everything that a node sends. They are written out, and not left to a schema
 * library, because they run on every step and are part of every node's small bundle.
 */
import {
  LIMITS,
  TX_POWER_DBM,
  type Delivery,
  type Done,
  type NodeAction,
  type NodeMessage,
  type Quiet,
  type Step,
  type Table,
} from './messages.js';

/** A violation of the radio protocol. Its message completes "the node sent ...". */
export class WireError extends Error {}

const NAME = new RegExp(`^[a-z][a-z0-9-]{0,${LIMITS.nameLength - 1}}$`);
const LINE = new RegExp(`^[^\\n\\r]{0,${LIMITS.textLength}}$`);
const LOG_LEVELS = ['debug', 'info', 'warn', 'error'] as const;
/** Far from overflow, however many values are added up. */
const MAX_MEASURED = 1e100;
const MAX_TIME = Number.MAX_SAFE_INTEGER;

/** Reads the fields of one map. Unknown fields are ignored, and nil stands for absent. */
class Fields {
  private readonly map: Record<string, unknown>;

  constructor(
    value: unknown,
    private what: string,
  ) {
    if (typeof value !== 'object' || value === null || Array.isArray(value)) {
      throw new WireError(`${what} that is not a map`);
    }
    this.map = value as Record<string, unknown>;
  }

  type(): string {
    return this.text('type', LIMITS.nameLength);
  }

  has(key: string): boolean {
    return this.map[key] !== undefined && this.map[key] !== null;
  }

  integer(key: string, min: number, max: number): number {
    const value = this.map[key];
    if (typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max)
      return value;
    return this.refuse(key, `a whole number from ${min} to ${max}`);
  }

  integerIfGiven(key: string, min: number, max: number): number | undefined {
    return this.has(key) ? this.integer(key, min, max) : undefined;
  }

  number(key: string, min = -MAX_MEASURED, max = MAX_MEASURED): number {
    const value = this.map[key];
    if (typeof value === 'number' && value >= min && value <= max) return value;
    return this.refuse(key, `a number from ${min} to ${max}`);
  }

  flagIfGiven(key: string): boolean | undefined {
    const value = this.map[key] ?? undefined;
    return value === undefined || typeof value === 'boolean'
      ? value
      : this.refuse(key, 'true or false');
  }

  text(key: string, maxLength: number = LIMITS.textLength): string {
    const value = this.map[key];
    if (typeof value === 'string' && value.length <= maxLength) return value;
    return this.refuse(key, `a string of at most ${maxLength} characters`);
  }

  matching(key: string, pattern: RegExp, expected: string): string {
    const value = this.map[key];
    return typeof value === 'string' && pattern.test(value) ? value : this.refuse(key, expected);
  }

  name(key: string): string {
    return this.matching(key, NAME, `a name of up to ${LIMITS.nameLength} of a-z, 0-9 and "-"`);
  }

  oneOf<T extends string>(key: string, choices: readonly T[]): T {
    return (
      choices.find((choice) => choice === this.map[key]) ??
      this.refuse(key, `one of ${choices.join(', ')}`)
    );
  }

  /** A copy, so that the message buffer can be freed and the sender cannot change the bytes. */
  bytes(key: string): Uint8Array {
    const value = this.map[key];
    if (value instanceof Uint8Array && value.length <= LIMITS.frameBytes)
      return new Uint8Array(value);
    return this.refuse(key, `binary data of at most ${LIMITS.frameBytes} bytes`);
  }

  list(key: string, maxLength: number): unknown[] {
    const value = this.map[key];
    if (Array.isArray(value) && value.length <= maxLength) return value;
    return this.refuse(key, `an array of at most ${maxLength} items`);
  }

  inner(key: string): Fields {
    return new Fields(this.map[key], `a "${key}"`);
  }

  private refuse(key: string, expected: string): never {
    const type = key !== 'type' && typeof this.map.type === 'string' ? ` "${this.map.type}"` : '';
    throw new WireError(`${this.what}${type} whose "${key}" is not ${expected}`);
  }
}

export function checkNodeMessage(value: unknown): NodeMessage {
  const fields = new Fields(value, 'a message');
  const type = fields.type();
  switch (type) {
    case 'done':
      return {
        type,
        step: fields.integer('step', 0, MAX_TIME),
        actions: fields.list('actions', LIMITS.actionsPerStep).map(checkAction),
        wakeUs: fields.integerIfGiven('wakeUs', 0, MAX_TIME) ?? null,
        quiet: fields.has('quiet') ? checkQuiet(fields.inner('quiet')) : undefined,
      };
    case 'hello':
      return {
        type,
        version: fields.integer('version', 0, MAX_TIME),
        node: fields.integer('node', 1, 0xfffd),
        token: fields.has('token') ? fields.text('token') : undefined,
        implementation: fields.has('implementation')
          ? fields.text('implementation', 100)
          : undefined,
        inspectable: fields.flagIfGiven('inspectable'),
        revision: fields.integerIfGiven('revision', 1, MAX_TIME),
        packed: fields.flagIfGiven('packed'),
      };
    case 'detail':
      return {
        type,
        queued: fields.integer('queued', 0, MAX_TIME),
        tables: fields.list('tables', LIMITS.tables).map(checkTable),
      };
    default:
      throw new WireError(`a message of the unknown type ${JSON.stringify(type)}`);
  }
}

export function checkAction(value: unknown): NodeAction {
  const fields = new Fields(value, 'an action');
  const type = fields.type();
  const atUs = fields.integer('atUs', 0, MAX_TIME);
  switch (type) {
    case 'send':
      return {
        type,
        atUs,
        bytes: fields.bytes('bytes'),
        packet: fields.integerIfGiven('packet', 1, 0xffff_ffff),
        partOf: fields.integerIfGiven('partOf', 1, 0xffff_ffff),
        control: fields.has('control') ? fields.name('control') : undefined,
      };
    case 'deliver':
      return { type, atUs, bytes: fields.bytes('bytes') };
    case 'drop':
      return {
        type,
        atUs,
        packet: fields.integer('packet', 1, 0xffff_ffff),
        cause: fields.name('cause'),
      };
    case 'radio':
      return {
        type,
        atUs,
        channel: fields.integerIfGiven('channel', 0, 26),
        panId: fields.integerIfGiven('panId', 0, 0xffff),
        shortAddress: fields.integerIfGiven('shortAddress', 0, 0xfffe),
        longAddress: fields.has('longAddress')
          ? fields.matching('longAddress', /^[0-9a-f]{16}$/i, '16 hexadecimal digits')
          : undefined,
        promiscuous: fields.flagIfGiven('promiscuous'),
        on: fields.flagIfGiven('on'),
        txPower: fields.has('txPower')
          ? fields.number('txPower', TX_POWER_DBM.min, TX_POWER_DBM.max)
          : undefined,
        rangePercent: fields.integerIfGiven('rangePercent', 0, 100),
      };
    case 'cca':
      return { type, atUs };
    case 'state':
      return {
        type,
        atUs,
        parent: fields.integerIfGiven('parent', 0, 0xffff) ?? null,
        rank: fields.integerIfGiven('rank', 0, 0xffff_ffff) ?? null,
        routes: fields.integerIfGiven('routes', 0, 0xffff_ffff) ?? 0,
      };
    case 'count':
      return { type, atUs, name: fields.name('name') };
    case 'measure':
      return { type, atUs, name: fields.name('name'), value: fields.number('value') };
    case 'log':
      return {
        type,
        atUs,
        level: fields.oneOf('level', LOG_LEVELS),
        message: fields.text('message'),
      };
    case 'serial':
      return { type, atUs, text: fields.matching('text', LINE, 'one line of text') };
    case 'crash':
      return { type, atUs, message: fields.text('message') };
    default:
      throw new WireError(`an action of the unknown type ${JSON.stringify(type)}`);
  }
}

function checkQuiet(fields: Fields): Quiet {
  const hasBroadcasts = fields.has('low') || fields.has('high');
  const low = hasBroadcasts ? fields.bytes('low') : undefined;
  const high = hasBroadcasts ? fields.bytes('high') : undefined;
  if (low?.length !== high?.length)
    throw new WireError('a "quiet" whose "low" and "high" differ in length');
  return {
    attempts: fields.integerIfGiven('attempts', 0, MAX_TIME),
    ackRssiDbm: fields.integerIfGiven('ackRssiDbm', -MAX_TIME, MAX_TIME),
    failure: fields.flagIfGiven('failure'),
    untilUs: fields.integerIfGiven('untilUs', 0, MAX_TIME),
    deliveries: fields.flagIfGiven('deliveries'),
    low,
    high,
    except:
      hasBroadcasts && fields.has('except')
        ? fields.list('except', LIMITS.quietExceptions).map(checkException)
        : undefined,
  };
}

function checkException(except: unknown): number {
  return new Fields({ except }, 'a "quiet"').integer('except', 0, 0xffff);
}

function checkTable(value: unknown): Table {
  const fields = new Fields(value, 'a table');
  const cell = (item: unknown): string | number | null => {
    if (typeof item === 'string') return item.slice(0, LIMITS.textLength);
    return typeof item === 'number' && Number.isFinite(item) ? item : null;
  };
  return {
    title: fields.text('title'),
    columns: fields.list('columns', LIMITS.tableColumns).map((item) => String(cell(item))),
    rows: fields
      .list('rows', LIMITS.tableRows)
      .map((row) => new Fields({ row }, 'a table').list('row', LIMITS.tableColumns).map(cell)),
  };
}

/** An answer begins with the deliveries that its node had promised. Returns it without those. */
export function withoutPromised(done: Done, promised: readonly Delivery[]): Done {
  if (promised.length === 0) return done;
  promised.forEach(({ atUs, bytes }, i) => {
    const action = done.actions[i];
    if (action?.type !== 'deliver' || action.atUs !== atUs || Buffer.compare(action.bytes, bytes))
      throw new WireError(`an answer without the delivery that it had promised for ${atUs} us`);
  });
  return { ...done, actions: done.actions.slice(promised.length) };
}

/**
 * Checks an answer against its step. `fromUs` is when the step begins: at its first event that was
 * not deferred, or at the wake-up that the node had asked for if that is earlier.
 */
export function checkStepAnswer(step: Step, fromUs: number, done: Done): void {
  if (done.step !== step.step) {
    throw new WireError(`an answer to step ${done.step} while step ${step.step} was open`);
  }
  let earliestUs = fromUs;
  for (const { type, atUs } of done.actions) {
    if (atUs < earliestUs) {
      throw new WireError(`a "${type}" action in the past: at ${atUs} us, after ${earliestUs} us`);
    }
    if (atUs >= step.untilUs) {
      throw new WireError(
        `a "${type}" action in the future: at ${atUs} us, in a step that ends before ${step.untilUs} us`,
      );
    }
    earliestUs = atUs;
  }
  if (done.wakeUs !== null && done.wakeUs < step.untilUs) {
    throw new WireError(
      `a wake-up at ${done.wakeUs} us, before the end of its step at ${step.untilUs} us: ` +
        'a timer in the past, or zero-delay timers without end',
    );
  }
}
