import { signalOf } from '../../core/call-options.js';
import { toBase64 } from '../../core/crypto.js';
import { ConfigError } from '../../core/errors.js';
import type { CallOptions } from '../../core/options.js';
import { checkOptions, type OptionSchema } from '../../core/schema/options.js';
import * as rule from '../../core/schema/rules.js';
import { files } from '../resources/unlisted.js';
import type { ResourceCall } from '../rest/resource.js';
import { update } from '../rest/writes.js';
import type { ShopRenterProduct } from '../schemas/product.js';
import { tableQuery } from '../table/declare.js';
import { changedProduct, productOf } from './product-of.js';

/** What `products().uploadImage()` takes. */
export interface ShopRenterImageInput {
  /** The image itself, of at most 23 MB. ShopRenter recommends JPEG. */
  file: Blob | Uint8Array | ArrayBuffer;
  /**
   * With its extension. It is stored as `product/<innerId>-<filename>`, without accents or spaces.
   * @default the name of a `File`
   */
  filename?: string | undefined;
  /** What the image shows, for search engines and screen readers. */
  alt?: string | undefined;
  /**
   * Whether it becomes the main picture. The old one is then no longer shown.
   * @default true if the product has none
   */
  main?: boolean | undefined;
}

/** A request may have 32 MB, and base64 adds a third. */
const MAX_BYTES = 23_000_000;

const imageOptions = (): OptionSchema<ShopRenterImageInput> => ({
  file: rule.required(
    rule.custom(
      'a Blob or bytes',
      (file) => file instanceof Blob || file instanceof ArrayBuffer || file instanceof Uint8Array,
    ),
  ),
  filename: rule.text(),
  alt: rule.text(),
  main: rule.boolean(),
});

/** In the only characters that the API takes. */
function plainName(filename: string | undefined): string {
  const [, stem, extension] = /([^/\\]+)\.([a-z\d]+)$/i.exec(filename ?? '') ?? [];
  if (!stem || !extension) throw new ConfigError('uploadImage() needs a filename with an extension, such as mug.jpg.');
  const letters = stem.normalize('NFD').replace(/\p{M}/gu, '');
  // Other alphabets become numbers, so that two names do not end up as one.
  const spelled = letters.replace(/(?![a-z])\p{L}/giu, (letter) => String(letter.codePointAt(0)));
  return `${spelled.replace(/[^\w()-]+/g, '-')}.${extension.toLowerCase()}`;
}

export async function uploadImage(
  call: ResourceCall,
  target: unknown,
  image: ShopRenterImageInput,
  options?: CallOptions,
): Promise<ShopRenterProduct> {
  const signal = signalOf(options);
  const { file, filename, alt, main } = checkOptions('uploadImage()', image, imageOptions);
  const name = plainName(filename ?? (file as Partial<File>).name);
  const bytes = new Uint8Array(file instanceof Blob ? await file.arrayBuffer() : file);
  if (bytes.length === 0 || bytes.length > MAX_BYTES)
    throw new ConfigError(
      `An image has from 1 byte to 23 MB, but this one has ${bytes.length} bytes. Nothing was sent.`,
    );

  const product = await productOf(call, 'uploadImage', target, signal);
  // An upload replaces any file at its path, so the number keeps two products' `front.jpg` apart.
  const path = `product/${product.innerId}-${name}`;
  await files(call.shop).create({ type: 'image', filePath: path, attachment: toBase64(bytes) }, { signal });

  const images = tableQuery(call.shop, 'productImages');
  const further = await images.where('productId', product.id).get({ signal });
  const same = further.find(({ imagePath }) => imagePath === path);
  if (main ?? (!same && [path, ''].includes(product.mainPicture)))
    return update(call, product.id, { mainPicture: path, imageAlt: alt }, { signal }) as Promise<ShopRenterProduct>;

  const fields = { imagePath: path, imageAlt: alt, product };
  if (same) await images.update(same.id, fields, { signal });
  else
    await images.create({ ...fields, sortOrder: Math.max(0, ...further.map((row) => row.sortOrder)) + 1 }, { signal });
  return changedProduct(call, product, signal);
}
