import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';

const FOLDER = new URL('../results/', import.meta.url);

const fileOf = (name: string): URL => new URL(`${name}.json`, FOLDER);

/** Each benchmark keeps its latest result, so that the charts can be drawn from runs made at different times. */
export function saveResult(name: string, result: unknown): void {
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(fileOf(name), JSON.stringify(result));
}

export const loadResult = <T>(name: string): T | undefined =>
  existsSync(fileOf(name)) ? JSON.parse(readFileSync(fileOf(name), 'utf8')) : undefined;
