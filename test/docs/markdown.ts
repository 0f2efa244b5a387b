// As much of Markdown as the manual uses.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT: string = fileURLToPath(new URL('../..', import.meta.url));

export interface Block {
  readonly language: string;
  readonly code: string;
  /** All the text before it. */
  readonly lead: string;
  /** Where its code begins in the page. */
  readonly start: number;
}

const FENCED = /^```(\w*)\n(.*?)^```$/gms;

/** `page` is a path from the project's root. */
const textOf = (page: string): string => readFileSync(join(ROOT, page), 'utf8');
const proseOf = (page: string): string => textOf(page).replace(FENCED, '');

export function blocksOf(page: string): Block[] {
  const text = textOf(page);
  return Array.from(text.matchAll(FENCED), ({ 1: language, 2: code, index }) => ({
    language,
    code,
    lead: text.slice(0, index),
    start: text.indexOf('\n', index) + 1,
  }));
}

/** The targets of links and pictures, but for those with a scheme such as `https:`. */
export function relativeLinksOf(page: string): string[] {
  const links = proseOf(page)
    .replace(/`[^`]*`/g, '')
    .matchAll(/\]\(([^)\s]+)|(?:src|href)="([^"]+)"/g);
  return Array.from(links, ([, inline, tagged]) => inline ?? tagged).filter((target) => !/^[a-z]+:/.test(target));
}

/** The anchors that GitHub gives to the headings. */
export function anchorsOf(page: string): string[] {
  return Array.from(proseOf(page).matchAll(/^#+ (.*)$/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}
