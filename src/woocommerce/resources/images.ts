/**
 * The shop downloads every `src` anew, and keeps no record of where a file came from. So each write leaves a digest of
 * its addresses: in a custom field, or for a term, which has none, in the image's name.
 */
import { sha256Hex } from '../../core/crypto.js';
import { readRows } from '../../wordpress/rest/read-before.js';
import type { BeforeWrite } from '../../wordpress/rest/resource.js';
import type { Body } from '../inputs/body.js';
import { linesOf } from './lines.js';

const SOURCES = '_storewire_image_sources';

interface Source {
  readonly src: unknown;
  readonly digest: string;
}

const imagesOf = (row: Body): Body[] => [...linesOf(row, 'images'), ...linesOf(row, 'image')];
const withoutScheme = (url: unknown): string => String(url).replace(/^https?:/, '');
/** The parts of a file's name that WordPress keeps, whatever it respells between them or adds, such as `-1`. */
const wordsOf = (url: unknown): string[] =>
  String(url)
    .toLowerCase()
    .replace(/(?:\.\w+)?(?:[?#].*)?$/, '')
    .replace(/.*\//, '')
    .split(/%..|[^a-z\d]/);

const digestOf = async (src: unknown): Promise<string> => (src ? (await sha256Hex(String(src))).slice(0, 12) : '');
const isNamedAfter = (src: unknown, image: Body): boolean =>
  wordsOf(src).every((word) => wordsOf(image.src).join('').includes(word));

/** Names an image that the row has by its id, in place of its `src`. */
export const reuseImages: BeforeWrite = async (writes, context) => {
  const hasMeta = 'meta_data' in context.resource.schema().shape;
  const uploads = writes.filter(({ body }) => imagesOf(body).some(({ src }) => src));
  const updates = uploads.filter(({ verb }) => verb === 'update');
  const rows = await readRows(updates, { fields: ['image', 'images', 'meta_data'] }, context);

  for (const write of uploads) {
    const { body } = write;
    const before = rows.get(write) ?? {};
    const held = imagesOf(before);
    const recorded = String(linesOf(before, 'meta_data').find(({ key }) => key === SOURCES)?.value ?? '').split(',');
    const wanted = await Promise.all(
      imagesOf(body).map(async (image) => ({ image, src: image.src, digest: await digestOf(image.src) })),
    );
    // Someone may have replaced or reordered the images since, so the file's name must agree too.
    const fits = ({ src, digest }: Source, one: Body, index: number): boolean =>
      String(hasMeta ? recorded[index] : one.name).includes(digest) && isNamedAfter(src, one);
    // `mug-2.jpg` may have moved to the place of `mug.jpg`, whose name it fits as well.
    const moved = wanted.filter(
      (source) => source.src && recorded.includes(source.digest) && !held.some((one, at) => fits(source, one, at)),
    );
    const digests: string[] = [];
    for (const source of wanted) {
      const { image, src, digest } = source;
      const cameFromIt = (one: Body, at: number): boolean =>
        fits(source, one, at) && !moved.some((other) => isNamedAfter(other.src, one));
      const index = held.findIndex((one, at) =>
        src ? withoutScheme(one.src) === withoutScheme(src) || cameFromIt(one, at) : one.id === image.id,
      );
      const known = held[index];
      digests.push(known ? (recorded[index] ?? '') : digest);
      if (known) {
        image.id = known.id;
        delete image.src;
      } else if (!hasMeta) image.name ||= `${wordsOf(src).join('-')} ${digest}`;
    }
    const value = digests.join();
    if (hasMeta && value !== recorded.join() && digests.some(Boolean)) {
      body.meta_data = [...linesOf(body, 'meta_data').filter(({ key }) => key !== SOURCES), { key: SOURCES, value }];
    }
  }
};
