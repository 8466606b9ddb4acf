import { toDigits } from '../../../core/dates.js';
import { type Random, seededRandom } from '../../shared/random.js';
import type { Collection } from '../rest/collection.js';
import { addRow } from '../rows.js';
import type { Row, State } from '../state.js';
import { slugify } from '../text.js';
import { CATEGORIES, samplePerson, sampleProduct, TAGS } from './catalogue.js';
import { seedOrders } from './orders.js';

/** How many sample rows to make, or the rows themselves. */
export type Rows = number | readonly object[];

export interface Seeds extends Readonly<Record<'orders' | 'products' | 'customers' | 'coupons' | 'posts', Rows>> {
  readonly seed: number;
  readonly username: string;
}

type Add = (route: string, fields: object) => Row;

const DAY = 86_400_000;
/** Older than every sample order. */
const AGE_IN_DAYS = 400;
const VAT = { HU: '27.0000', DE: '19.0000', AT: '20.0000' };
const COUPONS = [
  { code: 'welcome10', discount_type: 'percent', amount: '10' },
  { code: 'fiveoff', discount_type: 'fixed_cart', amount: '5' },
];

function addProduct(state: State, add: Add, index: number, random: Random, dates: Row): void {
  const { fields, category, tag, variations } = sampleProduct(index, random);
  const terms = {
    categories: state.productCategories.where('name', category),
    tags: state.productTags.where('name', tag),
  };
  const { id } = add('wc/v3/products', { ...fields, ...terms, ...dates });
  for (const variation of variations)
    add('wc/v3/products/:parent/variations', { ...variation, ...dates, parent_id: id });
}

function seedSite(state: State, add: Add, posts: Rows): void {
  const term = (route: string, name: string): Row => add(route, { name, slug: slugify(name) });
  for (const name of CATEGORIES) term('wc/v3/products/categories', name);
  for (const name of TAGS) term('wc/v3/products/tags', name);
  for (const [country, rate] of Object.entries(VAT)) add('wc/v3/taxes', { country, rate, name: 'VAT' });
  term('wp/v2/categories', 'Uncategorized');
  const terms = { categories: [term('wp/v2/categories', 'News').id], tags: [term('wp/v2/tags', 'Sample').id] };

  const published = (title: string, daysAgo: number): Row => {
    const date_gmt = toDigits(state.clock() - daysAgo * DAY);
    return {
      title,
      slug: slugify(title),
      content: 'Sample text.',
      status: 'publish',
      date_gmt,
      modified_gmt: date_gmt,
    };
  };
  if (typeof posts !== 'number') {
    for (const post of posts) add('wp/v2/posts', post);
  } else {
    for (let index = 0; index < posts; index++) {
      const post = add('wp/v2/posts', { ...published(`Sample post ${index + 1}`, posts - index), ...terms });
      const author = { author_name: 'Alex Sample', author_email: 'reader@example.com' };
      if (index === 0)
        add('wp/v2/comments', { post: post.id, ...author, content: 'A sample comment.', date_gmt: post.date_gmt });
    }
  }
  add('wp/v2/pages', published('About', AGE_IN_DAYS));
}

export function seedShop(state: State, collectionAt: (route: string) => Collection, seeds: Seeds): void {
  const random = seededRandom(seeds.seed);
  const add: Add = (route, fields) => addRow(state, collectionAt(route), fields);
  const datesOf = (index: number): Row => {
    const date = toDigits(state.clock() - AGE_IN_DAYS * DAY + index * 1000);
    return { date_created_gmt: date, date_modified_gmt: date };
  };
  function fill(route: string, rows: Rows, sample: (index: number) => unknown): void {
    if (typeof rows === 'number') for (let index = 0; index < rows; index++) sample(index);
    else for (const row of rows) add(route, row);
  }

  // The administrator gives way to customers that come with ids of their own.
  const takenIds = new Set(typeof seeds.customers === 'number' ? [] : seeds.customers.map((row: Row) => row?.id));
  while (takenIds.has(state.adminId)) state.adminId++;
  add('wc/v3/customers', {
    id: state.adminId,
    role: 'administrator',
    username: seeds.username,
    email: 'admin@example.com',
    ...datesOf(0),
  });

  seedSite(state, add, seeds.posts);
  fill('wc/v3/products', seeds.products, (index) => addProduct(state, add, index, random, datesOf(index)));
  fill('wc/v3/customers', seeds.customers, (index) =>
    add('wc/v3/customers', { ...samplePerson(index), ...datesOf(index) }),
  );
  fill('wc/v3/coupons', seeds.coupons, (index) => add('wc/v3/coupons', { ...COUPONS[index], ...datesOf(index) }));
  if (typeof seeds.orders === 'number') seedOrders(state, seeds.orders, random);
  else for (const order of seeds.orders) add('wc/v3/orders', order);
}
