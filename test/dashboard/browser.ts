import { existsSync } from 'node:fs';
import { ControlClient } from '@motebed/control-client';
import { chromium, type Browser, type Page } from 'playwright-core';
import { afterAll, expect, onTestFinished } from 'vitest';
import { startMotebed } from '../support/cli.js';
import { PATIENTLY } from '../support/processes.js';

const CHROMIUM = process.env.CHROMIUM ?? '/usr/bin/chromium';
/** CI must fail without a browser, and not skip. */
export const noBrowser = !existsSync(CHROMIUM) && !process.env.CI;

let browser: Promise<Browser> | undefined;
afterAll(async () => (await browser)?.close());

/** Starts a command that prints an address. */
export async function serve(args: string[], cwd: string, env?: NodeJS.ProcessEnv) {
  const started = startMotebed(args, cwd, env);
  await expect.poll(() => started.output.stderr, PATIENTLY).toMatch(/http:/);
  const url = /http:\/\/[\d.:]+/.exec(started.output.stderr)![0];
  return { ...started, url, control: new ControlClient(url, env?.MOTEBED_TOKEN) };
}

/** A page that fails the test if it throws, breaks its security policy, or asks elsewhere. */
export async function open(url: string): Promise<Page> {
  browser ??= chromium.launch({ executablePath: CHROMIUM });
  const page = await (await browser).newPage({ viewport: { width: 1440, height: 900 } });
  const complaints: string[] = [];
  page.setDefaultTimeout(PATIENTLY.timeout);
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('console', (line) => /Policy|Trusted/.test(line.text()) && complaints.push(line.text()));
  page.on('request', (request) => {
    if (new URL(request.url()).origin !== new URL(url).origin) complaints.push(request.url());
  });
  onTestFinished(async () => {
    await page.close();
    expect(complaints).toEqual([]);
  });
  await page.goto(url);
  return page;
}

/** Where a place in the field is on the screen. */
export async function onScreen(page: Page, { xM, yM }: { xM: number; yM: number }) {
  const map = page.locator('#map[data-view]');
  const [leftPx, topPx, pxPerM] = (await map.getAttribute('data-view'))!.split(' ').map(Number);
  const box = (await map.boundingBox())!;
  return [box.x + leftPx + xM * pxPerM, box.y + topPx + yM * pxPerM] as const;
}

export const shows = (page: Page, selector: string) =>
  expect.poll(() => page.locator(selector).innerText(), PATIENTLY);

export const fact = (name: string) => `.facts div:has(dt:text-is("${name}")) dd`;

export async function find(page: Page, what: string) {
  await page.getByRole('searchbox').fill(what);
  await page.keyboard.press('Enter');
}
