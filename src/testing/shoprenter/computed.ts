import type { RawRow } from '../../shoprenter/rest/replies.js';
import type { Database } from './database.js';
import type { Row } from './tables.js';

const idOf = (link: unknown): unknown => (link as Row | null | undefined)?.id;

function attributesOf(database: Database, product: Row): RawRow[] {
  const rows = (name: string, link: string, id: unknown): Row[] =>
    database.rows(name).filter((row) => idOf(row[link]) === id);
  const texts = (descriptions: Row[]) => descriptions.map(({ name, language }) => ({ value: name, language }));
  const own = (name: string): Row[] => rows(name, 'product', product.id);

  function valuesOf({ id, type }: Row): unknown {
    if (type === 'LIST') {
      const choices = rows('listAttributeValues', 'listAttribute', id).map((choice) => choice.id as unknown);
      const chosen = own('productListAttributeValueRelations').map((relation) => idOf(relation.listAttributeValue));
      const values = chosen.filter((choice) => choices.includes(choice));
      return values.length === 0
        ? null
        : texts(values.flatMap((choice) => rows('listAttributeValueDescriptions', 'listAttributeValue', choice)));
    }
    const link = type === 'TEXT' ? 'textAttribute' : 'numberAttribute';
    const value = own(`${link}Values`).find((row) => idOf(row[link]) === id);
    if (!value) return null;
    return type === 'TEXT'
      ? texts(rows('textAttributeValueDescriptions', 'textAttributeValue', value.id))
      : { value: String(value.value) };
  }

  return rows('productClassAttributeRelations', 'productClass', idOf(product.productClass)).flatMap((relation) =>
    ['numberAttributes', 'textAttributes', 'listAttributes']
      .flatMap((name) => database.find(name, idOf(relation.attribute)) ?? [])
      .map((attribute) => ({
        id: attribute.id,
        type: attribute.type,
        name: attribute.name,
        value: valuesOf(attribute),
      })),
  );
}

function imagesOf(database: Database, product: Row): RawRow {
  const further = database.rows('productImages').filter((image) => idOf(image.product) === product.id);
  const paths = [
    ['mainImage', product.mainPicture],
    ...further.map(({ imagePath }, index) => [`image${index + 1}`, imagePath]),
  ];
  return Object.fromEntries(
    paths.filter(([, path]) => path).map(([key, path]) => [key, `https://images.example/${path}`]),
  );
}

/** A row with what the shop works out from other rows. What a test has stored in those fields stays. */
export function withComputed(database: Database, name: string, row: Row): Row {
  if (name !== 'products') return row;
  return {
    ...row,
    allImages: { ...imagesOf(database, row), ...(row.allImages as RawRow) },
    productAttributeExtend: [
      ...(row.productAttributeExtend as RawRow[]),
      ...(row.productClass ? attributesOf(database, row) : []),
    ],
  };
}
