import { DEFAULT_CONTROL_PORT } from '@motebed/control-client';
import { InputError } from '@motebed/scenario';
import type { RunOptions } from '@motebed/testbed';

export interface ControlFlags {
  dashboard?: string | true;
  control?: string | true;
  host?: string;
  paused?: boolean;
}

export function controlFrom({
  dashboard,
  control,
  host,
  paused,
}: ControlFlags): RunOptions['control'] {
  const given = dashboard ?? control;
  if (given === undefined) {
    if (paused || host !== undefined)
      throw new InputError(`${paused ? '--paused' : '--host'} needs --dashboard or --control`);
    return undefined;
  }
  if (given !== true && !(/^\d+$/.test(given) && Number(given) <= 0xffff)) {
    throw new InputError(
      `--${dashboard === undefined ? 'control' : 'dashboard'}: "${given}" is no port; give a number up to 65535`,
    );
  }
  const tokenHint = process.env.MOTEBED_TOKEN ? '/?token=YOUR_MOTEBED_TOKEN' : '';
  return {
    host,
    port: given === true ? DEFAULT_CONTROL_PORT : Number(given),
    orAnyPort: given === true,
    onListening: (url) =>
      process.stderr.write(
        `${process.stderr.isTTY ? '\r\x1b[K' : ''}Dashboard and control API: ${url}${tokenHint}\n`,
      ),
  };
}
