import { readFileSync } from 'node:fs';
import { FRAMINGS } from '@motebed/mote';
import { decodeChannelMessage, decodeNodeMessage, encodeMessage } from '@motebed/wire';
import { expect, test } from 'vitest';
import { decode, encode } from '../../libs/protocols/adup/src/messages.js';

const bytes = (hex: string) => Uint8Array.from(Buffer.from(hex, 'hex'));
const hexOf = (data: Uint8Array) => Buffer.from(data).toString('hex');
/** msgpackr writes a long time as int 64, and Python as uint 64. Either is right. */
const signed = (hex: string) => hex.replaceAll('cf00000001', 'd300000001');
const vectors = JSON.parse(readFileSync('schema/vectors.json', 'utf8'), (_, value) =>
  value?.$bin === undefined ? value : bytes(value.$bin),
);

test.each(vectors.fromNode)(
  "a node's $message.type is read and written as the vector has it",
  ({ message, hex }) => {
    expect(decodeNodeMessage(bytes(hex))).toEqual(message);
    expect(hexOf(encodeMessage(message))).toBe(signed(hex));
  },
);

test.each(vectors.fromChannel)(
  "the channel's $message.type is read and written as the vector has it",
  ({ message, hex }) => {
    expect(hexOf(encodeMessage(message))).toBe(signed(hex));
    expect(decodeChannelMessage(bytes(hex))).toEqual(message);
  },
);

test.each(vectors.macFrames)('the MAC frame $hex', ({ frame, hex }) => {
  const { destination, source, payload, sequence, panId } = frame;
  expect(hexOf(FRAMINGS.ieee802154.wrap(destination, source, payload, sequence, panId))).toBe(hex);
  expect(FRAMINGS.ieee802154.unwrap(bytes(hex))).toMatchObject(frame);
});

test.each(vectors.adup)("ADUP's frame $hex", ({ frame, hex }) => {
  expect(hexOf(encode(frame))).toBe(hex);
  expect(decode(bytes(hex))).toEqual(frame);
});

test.each(vectors.adupMalformed)('ADUP takes "%s" for malformed', (hex) => {
  expect(decode(bytes(hex))).toBeUndefined();
});
