import * as z from 'zod';
import { expected } from '../input/check.js';
import type { MobilitySpec } from '../model.js';
import type { Awaitable, Place, Resolved } from '../place.js';
import { durationSchema, durationWithin, toUs } from './values.js';

const speed = z.number().positive().max(1000);

const randomWaypoint = z.strictObject({
  model: z.literal('random-waypoint'),
  speed: z
    .union([speed, z.tuple([speed, speed])], expected('a speed or [lowest, highest], in m/s'))
    .describe('In m/s: one speed, or [lowest, highest] to draw from.'),
  speedEvery: durationWithin('1ms')
    .optional()
    .describe('How often the speed is drawn again. Default: once a trip.'),
  pause: durationSchema.default('0s').describe('The wait at each waypoint.'),
});

const models = z.discriminatedUnion('model', [
  z.strictObject({ model: z.literal('static') }),
  randomWaypoint,
]);

export const mobilitySchema = z
  .union([z.literal('static'), models], expected('"static" or { model, ... }'))
  .default('static')
  .describe('How the nodes move.');

/** The spec is that of the group's node at an index. */
type ResolvedMobility = Resolved<(index: number) => MobilitySpec, z.input<typeof mobilitySchema>>;

export function resolveMobility(
  given: z.output<typeof mobilitySchema>,
  place: Place,
): Awaitable<ResolvedMobility> {
  const mobility = given === 'static' ? { model: given } : given;
  switch (mobility.model) {
    case 'static':
      return { document: 'static', spec: () => ({ model: 'static' }) };
    case 'random-waypoint':
      return resolveRandomWaypoint(mobility, place);
  }
}

function resolveRandomWaypoint(
  given: z.output<typeof randomWaypoint>,
  place: Place,
): ResolvedMobility {
  const [low, high] = typeof given.speed === 'number' ? [given.speed, given.speed] : given.speed;
  if (low > high) place.at('speed').problem(`the lowest speed comes first: [${high}, ${low}]`);
  const spec: MobilitySpec = {
    model: given.model,
    speedMps: [low, high],
    speedEveryUs: given.speedEvery === undefined ? undefined : toUs(given.speedEvery),
    pauseUs: toUs(given.pause),
  };
  return { document: given, spec: () => spec };
}
