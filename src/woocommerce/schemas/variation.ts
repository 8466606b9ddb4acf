import { once } from '../../core/once.js';
import * as field from '../../core/schema/fields.js';
import { imageSchema } from './common.js';
import { attributeFields, sellableFields } from './sellable.js';

export const variationSchema = once(() =>
  field.row({
    ...sellableFields(),
    image: field.nullable(imageSchema()),
    attributes: field.list(field.object({ ...attributeFields(), option: field.text() })),
  }),
);

export interface Variation extends field.Infer<typeof variationSchema> {}
