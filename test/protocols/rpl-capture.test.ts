import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratch } from '../support/cli.js';
import { at, FORK, network, VARIANTS } from '../support/rpl.js';
import { simulateCleanly } from '../support/simulate.js';
import { readWithOurs, readWithTshark, type Fields } from '../support/tshark.js';

const PREFIX = 'fd00:2ff::';
const flow = { start: '45s', stop: '75s' };
const traffic = {
  upward: { ...flow, every: '10s', bytes: 20, reply: { bytes: 200 } },
  peer: { ...flow, every: '10s', bytes: 90 },
};

async function capture(document: unknown) {
  const outDir = scratch();
  await simulateCleanly(document, { outDir });
  return join(outDir, 'frames.pcap');
}

const fork = (protocol: unknown, nodes = FORK) =>
  network(protocol, nodes, { duration: '80s', traffic });
const seen = (frames: Fields[], field: string) =>
  new Set(frames.flatMap((each) => each[field] ?? []));

async function expectAgreement(file: string, context?: string) {
  const [theirs, ours] = await Promise.all([
    readWithTshark(file, context),
    readWithOurs(file, context),
  ]);
  expect(theirs.flatMap(({ complaints }) => complaints)).toEqual([]);
  expect(ours).toEqual(theirs.map(({ fields }) => fields));
  expect(seen(ours, 'icmpv6.checksum.status')).toEqual(new Set(['1']));
  return ours;
}

describe.each(['rpl-storing', 'rpl-non-storing'])('tshark and %s', (name) => {
  test.each([
    ['the defaults', {}],
    ['long addresses', { addressing: 'long', maxElidedOctets: 8 }],
    ['no context and no RPL option', { contextCompression: false, rplOption: false }],
  ])('agree on every frame with %s, down to UDP', async (_, params) => {
    const frames = await expectAgreement(await capture(fork({ name, ...params })), PREFIX);
    expect(seen(frames, 'udp.checksum.status')).toEqual(new Set(['1']));
    expect(seen(frames, 'udp.length')).toEqual(new Set(['28', '98', '208']));
    expect(seen(frames, 'icmpv6.code')).toEqual(new Set(['0', '1', '2', '3']));
    expect(seen(frames, '6lowpan.reassembled.length').size).toBeGreaterThan(0);
    const isSourceRouted = name === 'rpl-non-storing';
    expect(seen(frames, 'ipv6.routing.type').has('3')).toBe(isSourceRouted);
    expect(frames.some((fields) => fields['ipv6.src']?.length === 2)).toBe(isSourceRouted);
    expect(seen(frames, 'ipv6.opt.rpl.flag').size > 0).toBe(!('rplOption' in params));
  });

  test('need no setting up: the checksums hold without the context', async () => {
    const frames = await readWithTshark(await capture(fork(name)));
    expect(frames.flatMap(({ complaints }) => complaints)).toEqual([]);
    const statuses = seen(
      frames.map(({ fields }) => fields),
      'udp.checksum.status',
    );
    expect(statuses).toEqual(new Set(['1']));
  });
});

test('a source route too long for the first fragment goes uncompressed, and tshark reads it', async () => {
  const line = Array.from({ length: 10 }, (_, i) => at(i, 0, i === 0 ? { role: 'sink' } : {}));
  const document = network({ name: 'rpl-non-storing', maxElidedOctets: 0 }, line, {
    traffic: { downward: { to: 10, every: '10s', start: '90s', stop: '110s' } },
  });
  const frames = await expectAgreement(await capture(document), PREFIX);
  const last = frames.filter(
    (fields) => fields['udp.length'] && fields['ipv6.routing.segleft'][0] === '0',
  );
  expect(last.map((fields) => fields['ipv6.routing.len_oct'])).toEqual([['136'], ['136']]);
});

test.each(VARIANTS.slice(3))('tshark reads all of %s, with its mechanism at work', async (name) => {
  const params = { merpl: { maxRoutes: 3 }, 'd-rpl': { maxRoutes: 3 } }[name];
  const nodes = FORK.map((node, i) => ({
    ...node,
    protocol: { mobile: i > 5, ...(name === 'dualmop-rpl' && { storing: i % 2 === 0 }) },
  }));
  const frames = await expectAgreement(await capture(fork({ name, ...params }, nodes)), PREFIX);
  expect(seen(frames, 'udp.checksum.status')).toEqual(new Set(['1']));
});

test('in rpl-hybrid, all that tshark cannot see is the address in the hop extension header', async () => {
  const file = await capture(fork('rpl-hybrid'));
  const [theirs, ours] = await Promise.all([
    readWithTshark(file, PREFIX),
    readWithOurs(file, PREFIX),
  ]);
  expect(seen(ours, 'ipv6.routing.type')).toEqual(new Set(['253']));
  for (const field of ['udp.checksum.status', 'icmpv6.checksum.status'])
    expect(seen(ours, field)).toEqual(new Set(['1']));
  // Until the last hop, that address is the one which the checksum covers.
  const expected = ours.map((fields) => {
    if (fields['ipv6.routing.segleft']?.[0] !== '1' || fields['ipv6.src'].length > 1) return fields;
    return {
      ...fields,
      [fields['udp.length'] ? 'udp.checksum.status' : 'icmpv6.checksum.status']: ['0'],
    };
  });
  expect(theirs.map(({ fields }) => fields)).toEqual(expected);
  for (const { fields, complaints } of theirs) {
    if (fields['ipv6.routing.type']) expect(complaints.join()).not.toMatch(/malformed/i);
    else expect(complaints).toEqual([]);
  }
});

const folder = process.env.MOTEBED_CAPTURES;
const others = folder ? readdirSync(folder).filter((name) => name.endsWith('.pcap')) : [];

test.each(others)('our decoder agrees with tshark on %s', async (name) => {
  const frames = await expectAgreement(join(folder, name), process.env.MOTEBED_CONTEXT);
  expect(seen(frames, 'ipv6.src').size).toBeGreaterThan(0);
});
