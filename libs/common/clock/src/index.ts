export { Clock } from './clock.js';
export { Phase, Timer } from './timer.js';
export { Wheel } from './wheel.js';
export { formatDuration, parseDuration } from './duration.js';
