import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';

/** Debian's, which has its python3-zmq and python3-msgpack. */
export const PYTHON = '/usr/bin/python3';
export const PYTHON_NODE = [PYTHON, resolve('examples/python-node/node.py')];
export const hasPython =
  !!process.env.CI || spawnSync(PYTHON, ['-c', 'import zmq, msgpack']).status === 0;
