import { once } from '../../core/once.js';
import * as field from '../../core/schema/fields.js';
import { image } from './common.js';
import { type ChosenAttribute, chosenAttribute, sellableFields } from './sellable.js';

/** Reads a variation from raw JSON that reached you another way: `variationSchema().parse(json)`. */
export const variationSchema = once(() =>
  field.row({
    ...sellableFields(),
    /** Its own picture, or else its product's. Null when neither has one. */
    image: field.nullable(image()),
    /** What sets it apart. An attribute for which it takes any value is left out. */
    attributes: field.list<ChosenAttribute>(chosenAttribute()),
  }),
);

/** One buyable form of a variable product, such as red in size L, with its own price and stock. */
export interface Variation extends field.Infer<typeof variationSchema> {}
