import { unescapeHtml } from '../../core/html.js';

/** Text as the database compares it: without case or accents. */
export function fold(text: unknown): string {
  return String(text ?? '')
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .toLowerCase();
}

export function slugify(text: string): string {
  const decoded = text.replace(/(?:%[\da-f]{2})+/gi, (run) => new URLSearchParams(`v=${run}`).get('v') ?? run);
  return fold(unescapeHtml(decoded))
    .replace(/<[^<>]*>|[^\p{L}\p{N}\s_./-]/gu, '')
    .replace(/[\s./-]+/g, '-')
    .replace(/^-|-$/g, '')
    .replace(/[^\w-]+/g, (letters) => encodeURIComponent(letters).toLowerCase());
}

/** `slug`, or the first of `slug-2`, `slug-3`… that is free. */
export function uniqueSlug(slug: string, others: readonly { slug?: string }[]): string {
  const taken = new Set(others.map((other) => other.slug));
  let candidate = slug;
  for (let suffix = 2; taken.has(candidate); suffix++) candidate = `${slug}-${suffix}`;
  return candidate;
}

/** Names are stored with their ampersands escaped. */
export function escapeAmpersands(text: string): string {
  return text.replace(/&(?!#?\w+;)/g, '&amp;');
}

/** Plain text as the shop takes it in: on one line, without tags or percent-encoded bytes. */
export function sanitizeText(text: string): string {
  const plain = text.replace(/<[^\s<>][^<>]*>|%[\da-f]{2}/gi, '').replace(/<(?![^<]*>)/g, '&lt;');
  return plain
    .split(/[ \t\r\n]+/)
    .filter(Boolean)
    .join(' ');
}

export function paragraphs(text: unknown): string {
  return String(text ?? '')
    .split(/\n{2,}/)
    .map((block) => block.trim())
    .filter(Boolean)
    .map((block) => (/^<(?:p|div|h\d|ul|ol|!--)/.test(block) ? `${block}\n` : `<p>${block}</p>\n`))
    .join('');
}

/** The curly quotes and numeric entities that WordPress puts into a rendered title. */
export function typeset(text: string): string {
  return text
    .replace(/&(?!#?\w+;)/g, '&#038;')
    .replace(/(^|\s)"/g, '$1&#8220;')
    .replace(/(^|\s)'/g, '$1&#8216;')
    .replaceAll('"', '&#8221;')
    .replaceAll("'", '&#8217;');
}

export function avatarUrls(home: string): Record<number, string> {
  return Object.fromEntries([24, 48, 96].map((size) => [size, `${home}/avatar.png?s=${size}`]));
}
