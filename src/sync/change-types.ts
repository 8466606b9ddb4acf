import type { ShopRenterCustomer, ShopRenterOrder, ShopRenterProduct } from '../shoprenter/index.js';
import type { Customer, Order, Product, Variation } from '../woocommerce/index.js';
import type { WpPage, WpPost } from '../wordpress/index.js';

type Platform = 'woocommerce' | 'wordpress' | 'shoprenter';

interface RowChange<Topic extends string, Row, Previous> {
  /** A row that leaves the trash is `updated`. A variation's topics are those of a product. */
  topic: Topic;
  /** The client's `url`, or a ShopRenter shop's name. */
  shop: string;
  /** For ShopRenter, the `innerId`. */
  id: number;
  /** The row after the change. One that was deleted for good is given as it was last stored. */
  data: Row;
  /** The row as it was stored before the change. Null for a new one. */
  previous: Previous;
}

type ChangesOf<Name extends string, Row> =
  | RowChange<`${Name}.created`, Row, null>
  | RowChange<`${Name}.updated`, Row, Row>
  | RowChange<`${Name}.deleted`, Row, Row>;

interface ChangesByPlatform {
  woocommerce: ChangesOf<'order', Order> | ChangesOf<'product', Product | Variation> | ChangesOf<'customer', Customer>;
  wordpress: ChangesOf<'post', WpPost> | ChangesOf<'page', WpPage>;
  shoprenter:
    | ChangesOf<'order', ShopRenterOrder>
    | ChangesOf<'product', ShopRenterProduct>
    | ChangesOf<'customer', ShopRenterCustomer>;
}

/** One change to a row of the copy. Its `topic` narrows `data` and `previous`. The trash counts as deleted. */
export type SyncChange<Client extends { platform: Platform } = { platform: Platform }> =
  ChangesByPlatform[Client['platform']];

/** Written as a method, so that options for one kind of client stay assignable to those for any. */
export type ChangeHandler<Client extends { platform: Platform }> = {
  handle(change: SyncChange<Client>): unknown;
}['handle'];
