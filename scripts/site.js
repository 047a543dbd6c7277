// A built page's folder.

import { createHash } from "node:crypto";
import { readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

export const SINGLE_FILE = "xhaul.html";

/** @param {Buffer | string} contents */
export const sha256 = (contents) => createHash("sha256").update(contents).digest();

export class Site {
  /**
   * @param {string} folder
   * @param {string} build
   */
  constructor(folder, build) {
    this.folder = folder;
    this.build = build;
  }

  names() {
    const names = readdirSync(this.folder, { recursive: true, encoding: "utf8" });
    return names.filter((name) => statSync(join(this.folder, name)).isFile()).sort();
  }

  /** @param {RegExp} pattern */
  find(pattern) {
    const name = this.names().find((name) => pattern.test(name));
    if (!name) throw new Error(`${this.folder} has no file like ${pattern}`);
    return name;
  }

  /** @param {string} name */
  read(name) {
    return readFileSync(join(this.folder, name));
  }

  /**
   * @param {string} name
   * @param {Uint8Array | string} contents
   */
  write(name, contents) {
    writeFileSync(join(this.folder, name), contents);
  }

  /**
   * Trunk puts no digest in the workers' names, so the page asks for them with its build.
   * @param {string} name
   */
  url(name) {
    return name.startsWith("worker") ? `${name}?build=${this.build}` : name;
  }

  /** @param {string} name */
  integrity(name) {
    return `sha256-${sha256(this.read(name)).toString("base64")}`;
  }
}
