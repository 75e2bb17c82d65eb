// Runs the command line and Chromium.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { chromium } from "playwright-core";

/** @param {string} name */
export function setting(name) {
  const value = process.env[name];
  if (!value) throw new Error(`${name} is not set; start this with scripts/browser-test.sh`);
  return value;
}

const folder = mkdtempSync(join(tmpdir(), "glasswork-browser-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

/** @param {string} name */
export function scratch(name) {
  return join(folder, name);
}

/**
 * @param {string[]} command
 * @param {Iterable<string>} input
 * @returns {Promise<string>} What it wrote on standard error.
 */
export async function run([program, ...args], input = [], status = 0) {
  const child = spawn(program, args, { stdio: ["pipe", "ignore", "pipe"] });
  let messages = "";
  child.stderr.on("data", (text) => (messages += text));
  // A program that fails closes the pipe, and its own message says more than that error.
  const [[code]] = await Promise.all([once(child, "close"), pipeline(input, child.stdin).catch(() => {})]);
  if (code !== status) throw new Error(`${args.join(" ")} ended with ${code}:\n${messages}`);
  return messages;
}

export function launch() {
  const args = ["gpu", "quic", "background-networking", "component-update", "sync"].map((what) => `--disable-${what}`);
  return chromium.launch({ executablePath: setting("CHROMIUM"), args: [...args, "--no-first-run"] });
}
