/** The Store API sends names as HTML for a theme to print. */
import { unescapeHtml } from '../core/html.js';

/** An entity's name is its letter and one of these: `&eacute;`. */
const ACCENTS: Readonly<Record<string, string>> = {
  grave: '\u0300',
  acute: '\u0301',
  circ: '\u0302',
  tilde: '\u0303',
  uml: '\u0308',
  ring: '\u030a',
  dblac: '\u030b',
  caron: '\u030c',
  cedil: '\u0327',
};

const SIGNS =
  'lsquo‘ rsquo’ ldquo“ rdquo” bdquo„ laquo« raquo» ndash– mdash— hellip… bull• middot· times× deg° plusmn± micro\u00b5 sup2² sup3³ frac12½ frac14¼ frac34¾ copy© reg® trade™ euro€ pound£ yen¥ cent¢ szligß oslashø OslashØ aeligæ AEligÆ';

function characterOf(entity: string, name: string): string {
  const accent = Object.hasOwn(ACCENTS, name.slice(1)) && ACCENTS[name.slice(1)];
  if (accent) return (name[0] + accent).normalize();
  const sign = SIGNS.split(' ').find((pair) => pair.slice(0, -1) === name);
  return sign?.slice(-1) ?? entity;
}

/** Without tags and entities. Spaces stay, since a currency's prefix may end in one. */
export function plainText(html: string): string {
  return unescapeHtml(
    html
      .replace(/<br\s*\/?>/gi, ' ')
      .replace(/<\/?[a-z][^<>]*>/gi, '')
      .replace(/&(\w+);/g, characterOf),
  );
}

/** As `plainText`, but undoes WordPress's typesetting, which turns the SKU `10x20` into `10×20`, and `O'Neil` into `O’Neil`. */
export function typedText(html: string): string {
  return plainText(
    html
      .replace(/&#(?:8216|8217|8242);/g, "'")
      .replace(/&#(?:8220|8221|8243);/g, '"')
      .replaceAll('&#215;', 'x')
      .replaceAll('&#8230;', '...')
      .replace(/(^| )&#8211;(?= |$)/g, '$1-')
      .replace(/(^| )&#8212;(?= |$)/g, '$1--')
      .replaceAll('&#8211;', '--')
      .replaceAll('&#8212;', '---'),
  );
}
